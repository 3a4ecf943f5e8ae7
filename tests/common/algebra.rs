//! Plain, slow integer linear algebra.

use super::Vector;
use std::collections::BTreeMap;

/// The rank modulo a prime.
pub fn rank_modulo(columns: impl IntoIterator<Item = Vector>, prime: i64) -> usize {
    let mut reduced: BTreeMap<u32, Vector> = BTreeMap::new();
    for mut column in columns {
        column.retain(|_, x| *x % prime != 0);
        while let Some((&last, &x)) = column.last_key_value() {
            let Some(other) = reduced.get(&last) else {
                reduced.insert(last, column);
                break;
            };
            column.values_mut().for_each(|y| *y = *y * other[&last] % prime);
            for (&index, &y) in other {
                let entry = column.entry(index).or_default();
                *entry = (*entry - x * y) % prime;
            }
            column.retain(|_, x| *x != 0);
        }
    }
    reduced.len()
}

/// The rank over the rationals, short of a torsion of this prime's order.
pub fn rank(columns: impl IntoIterator<Item = Vector>) -> usize {
    rank_modulo(columns, 1_000_000_007)
}

/// True if the vectors generate all of Zⁿ, and not merely a sublattice of full rank.
pub fn spans_lattice(vectors: impl IntoIterator<Item = Vector>, n: usize) -> bool {
    let mut echelon: BTreeMap<u32, Vector> = BTreeMap::new();
    for mut vector in vectors {
        while let Some((&first, &x)) = vector.first_key_value() {
            let Some(other) = echelon.get_mut(&first) else {
                echelon.insert(first, vector);
                break;
            };
            let q = x / other[&first];
            vector = super::sum(vector.into_iter().chain(other.iter().map(|(&i, &y)| (i, -q * y))));
            if vector.contains_key(&first) {
                std::mem::swap(&mut vector, other);
            }
        }
    }
    echelon.len() == n && echelon.iter().all(|(first, vector)| vector[first].abs() == 1)
}
