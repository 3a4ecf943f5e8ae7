//! A failure on one rank is every rank's, with one message. A rank that waited in vain would fail the test.

use super::dealt::{Hand, deal, play};
use crate::common::ranks::on_ranks;
use crate::common::voxels::{Arrays, Split, voxels};
use crate::common::{Incidence, batch, sum};
use hss::*;
use std::ops::ControlFlow;

fn ring() -> Arrays {
    voxels([5, 5, 3], Split::Tetrahedra, |[x, y, z]| 1 + i32::from(z == 1 && x.abs_diff(2).max(y.abs_diff(2)) == 1))
}

/// Three ranks with cells, and without ghosts.
fn hands(arrays: &Arrays) -> Vec<Hand> {
    let fits = |hands: &Vec<Hand>| {
        hands.len() == 3 && hands.iter().all(|hand| hand.ghosts.len() > 9 && !hand.ghosts.contains(&true))
    };
    (0..).map(|seed| deal(arrays, true, seed)).find(fits).unwrap()
}

#[track_caller]
fn assert_shared(errors: &[Error], kind: ErrorKind, words: &[&str]) {
    assert!(errors.iter().all(|error| *error == errors[0]), "{errors:?}");
    assert_eq!(errors[0].reason(), (kind == ErrorKind::Unsupported).then_some(Reason::NotBuilt));
    assert!(errors[0].kind() == kind && words.iter().all(|word| errors[0].message().contains(word)), "{:?}", errors[0]);
}

fn refusal(hands: &[Hand]) -> Vec<Error> {
    on_ranks(hands.len(), |thread| hands[thread.rank()].mesh(thread).unwrap_err())
}

/// One rank for each list of cells, on common vertices.
fn by_hand(cells: &[&[(Shape, &[u32])]]) -> Vec<Error> {
    on_ranks(cells.len(), |thread| {
        let (shapes, corners): (Vec<_>, Vec<_>) = cells[thread.rank()].iter().copied().unzip();
        let global = Vec::from_iter(0..12);
        let options = MeshOptions::new().shapes(&shapes);
        DistributedMesh::new(Box::new(thread), &global, None, &corners.concat(), &[], &options).unwrap_err()
    })
}

#[test]
fn a_bad_part_fails_on_every_rank() {
    let good = hands(&ring());
    let spoilt = |spoil: &dyn Fn(&mut Vec<Hand>)| {
        let mut hands = good.clone();
        spoil(&mut hands);
        refusal(&hands)
    };
    assert_shared(
        &spoilt(&|hands| hands[2].arrays.cells[4].1[1] = 999),
        ErrorKind::Argument,
        &["rank 2: cell 4", "999"],
    );
    assert_shared(
        &spoilt(&|hands| hands[1].global[5] = hands[1].global[3]),
        ErrorKind::Argument,
        &["rank 1: ", "vertex 5", "both"],
    );
    assert_shared(&spoilt(&|hands| hands[1].ghosts[7] = true), ErrorKind::Mesh, &["rank 1: cell 7", "no rank owns it"]);
    assert_shared(
        &spoilt(&|hands| hands[1].coordinates = false),
        ErrorKind::Argument,
        &["rank 1: there are no coordinates"],
    );
    assert_shared(
        &spoilt(&|hands| hands.push(hands[1].clone())),
        ErrorKind::Mesh,
        &["rank 1: ", "of rank 3 too", "ghost"],
    );

    use Shape::*;
    assert_shared(&by_hand(&[&[], &[(Triangle, &[0, 1, 2])]]), ErrorKind::Unsupported, &["a 2D cell"]);
    let three = [3, 4, 5].map(|apex| [0, 1, 2, apex]);
    let errors = by_hand(&[&[(Tetrahedron, &three[0])], &[(Tetrahedron, &three[1])], &[(Tetrahedron, &three[2])]]);
    assert_shared(&errors, ErrorKind::Mesh, &["has 3 cells"]);
    let errors =
        by_hand(&[&[(Tetrahedron, &[0, 1, 2, 5]), (Tetrahedron, &[0, 2, 3, 5])], &[(Pyramid, &[0, 1, 2, 3, 4])]]);
    assert_shared(&errors, ErrorKind::Mesh, &["rank 1: the mesh does not conform"]);
    let errors =
        by_hand(&[&[(Prism, &[0, 1, 2, 3, 4, 5]), (Prism, &[3, 4, 5, 6, 7, 8])], &[(Prism, &[6, 7, 8, 1, 0, 2])]]);
    assert_shared(&errors, ErrorKind::Mesh, &["cannot be oriented"]);
}

#[test]
fn shared_vertices_lie_in_one_place_up_to_rounding() {
    for (scale, offset) in [(1.0, 0.0), (1e-9, 0.0), (0.1, 1e3)] {
        let mut arrays = ring();
        arrays.xyz.iter_mut().flatten().for_each(|x| *x = scale * *x + offset);
        let mut hands = hands(&arrays);
        hands[1].arrays.xyz.iter_mut().flatten().for_each(|x| *x = f64::from(*x as f32));
        on_ranks(3, |thread| drop(hands[thread.rank()].mesh(thread).unwrap()));

        // The last rank mixes up two of the numbers that it shares with the first.
        let shared = Vec::from_iter(hands[2].global.iter().copied().filter(|number| hands[0].global.contains(number)));
        let place = |hand: &Hand, number: i64| hand.global.iter().position(|&other| other == number).unwrap();
        let [one, other] = [0, 1].map(|k| place(&hands[2], shared[k]));
        hands[2].global.swap(one, other);
        let number = shared[0].min(shared[1]);
        let vertex = format!("rank 0: vertex {} ", place(&hands[0], number));
        assert_shared(&refusal(&hands), ErrorKind::Mesh, &[&vertex, &format!("global number {number} "), "rank 2"]);
    }
}

#[test]
fn a_bad_call_fails_on_every_rank_and_the_handles_still_work() {
    use ErrorKind::*;
    let arrays = ring();
    let plain = BasisOptions::new();
    let found = play(&hands(&arrays), &Incidence::new(&arrays.mesh()), |rank| {
        let is_odd = rank.rank == 1;
        let build = |options: TreeOptions| DistributedTree::new(&rank.mesh, &options).map(drop);
        let tree = DistributedTree::new(&rank.mesh, &TreeOptions::new().regions(&[1])).unwrap();
        let basis = |options: BasisOptions| tree.basis(&options).map(drop);
        let n_edges = rank.edges.0.len();
        let stop = |_, _| if is_odd { ControlFlow::Break(()) } else { ControlFlow::Continue(()) };
        let potential = |flux: &[f64]| tree.vector_potential(flux, &PotentialOptions::new(), &mut vec![0.0; n_edges]);
        let everywhere = Vec::from_iter((0..rank.faces.0.len() as u32).map(Face));
        let clashing =
            batch([&sum((0..).zip(&rank.edges.0).map(|(edge, whole)| (edge, whole.1 * (1 + rank.rank as i64))))]);
        let outcomes = [
            (build(TreeOptions::new().regions(if is_odd { &[2] } else { &[1] })), Argument, "with the same regions"),
            (build(TreeOptions::new().regions(&[7])), Argument, "no cell of any rank has the tag 7"),
            (
                build(TreeOptions::new().gamma_faces(if is_odd { &[Face(9999)] } else { &[] })),
                Argument,
                "rank 1: gamma: face 9999",
            ),
            (build(TreeOptions::new().gamma_faces(&everywhere)), Unsupported, "is not on the boundary"),
            (
                build(TreeOptions::new().sheet_faces(&everywhere[..usize::from(is_odd)])),
                Unsupported,
                "a conducting sheet",
            ),
            (build(TreeOptions::new().region_faces(&everywhere)), Unsupported, "an insulating sheet"),
            (build(TreeOptions::new().periodic_pairs(&[[Vertex(0); 2]])), Unsupported, "a periodic face"),
            (basis(plain.clone().shrink(Shrink::Exact)), Unsupported, "exact shrinking is not available"),
            (basis(plain.clone().unpaired(is_odd)), Unsupported, "unpaired cuts is not available"),
            (basis(plain.clone().largest_coefficient(Bound::Least)), Unsupported, "a bound on the coefficients"),
            (
                basis(plain.clone().shrink([Shrink::None, Shrink::Local][usize::from(is_odd)])),
                Argument,
                "the same shrink",
            ),
            (basis(plain.clone().conductors(&[2][..usize::from(is_odd)])), Argument, "the same conductors"),
            (basis(plain.clone().progress(&stop)), Cancelled, "rank 1: "),
            (basis(plain.clone().conductors(&[1])), Argument, "conductor 1 overlaps"),
            (basis(plain.clone().loops(&batch([&sum([])]))), Argument, "loop 0: it cannot be part of a basis"),
            (if is_odd { potential(&[]) } else { basis(plain.clone()) }, Argument, "the same call"),
            (potential(&vec![0.0; everywhere.len() + usize::from(is_odd)]), Argument, "rank 1: there are"),
            (
                potential(&vec![if is_odd { f64::NAN } else { 0.0 }; everywhere.len()]),
                Argument,
                "rank 1: field 0: the flux",
            ),
            (potential(&vec![f64::from(is_odd); everywhere.len()]), Argument, "another rank's flux"),
            (tree.surfaces(&clashing, &SolveOptions::new()).map(drop), Argument, "the coefficients"),
            (
                tree.surfaces(&clashing, &SolveOptions::new().internal(true)).map(drop),
                Unsupported,
                "an internal surface",
            ),
        ];
        assert_eq!(tree.cuts(&plain).unwrap().len(), 1);
        outcomes.map(|(outcome, kind, words)| (outcome.expect_err(words), kind, words))
    });
    for (k, &(_, kind, words)) in found[0].iter().enumerate() {
        assert_shared(&Vec::from_iter(found.iter().map(|rank| rank[k].0.clone())), kind, &[words]);
    }
}
