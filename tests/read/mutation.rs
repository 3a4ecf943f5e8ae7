//! Seeded damage to valid files: each result is a lawful mesh or an error that blames the input.

use crate::{Random, all_fixtures, laws};
use hss::{ErrorKind, MeshFile};

const WORDS: [&[u8]; 12] = [
    b"0",
    b"-1",
    b" ",
    b"\n",
    b"$",
    b"\"",
    b"-2147483648",
    b"4294967295",
    b"18446744073709551615",
    b"\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF",
    b"\0\0\0\x80",
    b"\0\0\0\0",
];

fn mutate(bytes: &mut Vec<u8>, random: &mut Random) {
    let at = random.below(bytes.len());
    let end = bytes.len().min(at + random.below(40));
    let word = WORDS[random.below(WORDS.len())];
    match random.below(6) {
        0 => bytes[at] ^= 1 << random.below(8),
        1 => bytes[at] = b'0' + random.below(10) as u8,
        2 => bytes[at..].iter_mut().zip(word).for_each(|(old, new)| *old = *new),
        3 => drop(bytes.splice(at..=at, word.iter().copied())),
        4 => drop(bytes.drain(at..end)),
        _ => {
            let piece = bytes[at..end].to_vec();
            let to = random.below(bytes.len());
            bytes.splice(to..to, piece);
        }
    }
}

#[test]
fn no_mutation_breaks_the_reader() {
    let random = &mut Random(5);
    let mut accepted = 0;
    let mut refused = 0;
    for (name, original) in all_fixtures() {
        for round in 0..2000 {
            let mut bytes = original.clone();
            (0..1 + round % 3).for_each(|_| mutate(&mut bytes, random));
            match MeshFile::parse(&bytes, &["air"][..round % 2]) {
                Ok(file) => {
                    laws::check(&file);
                    accepted += 1;
                }
                Err(error) => {
                    assert!(matches!(error.kind(), ErrorKind::Io | ErrorKind::Argument), "{name}, {round}: {error}");
                    assert!(!error.message().contains(char::is_control), "{name}, {round}: {error}");
                    refused += 1;
                }
            }
        }
    }
    assert!(accepted > 1000 && refused > 1000, "{accepted} accepted, {refused} refused");
}
