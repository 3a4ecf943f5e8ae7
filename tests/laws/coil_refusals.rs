//! Coils that have no source field, or more than one.

use crate::coils::{Model, ring_from};
use crate::common::voxels::{SPLITS, Split, voxels};
use hss::ErrorKind::{self, Argument, Cancelled, NotSolenoidal};
use hss::{Coil, CoilOptions, Culprit, Error, Face, MeshOptions, Stage, Tree, TreeOptions};
use std::ops::ControlFlow;

#[track_caller]
fn refused(tree: &Tree, coil: Coil, options: &CoilOptions, kind: ErrorKind, words: &str) -> Error {
    let error = tree.source_from_coils(&[coil], options, &mut vec![0.0; tree.mesh().edge_count()], None).unwrap_err();
    assert!(error.kind() == kind && error.message().contains(words), "{error}");
    error
}

#[test]
fn a_coil_has_one_current() {
    for split in SPLITS {
        // A plate with two holes (2), a block (3), a bar that touches the floor alone (4), and a T (5).
        let model = Model::new(voxels([11, 7, 3], split, |at| match at {
            [1..6, 1 | 3, 1] | [1 | 3 | 5, 2, 1] => 2,
            [1, 5, 1] => 3,
            [3, 5, 0 | 1] => 4,
            [8, 2, _] | [9 | 10, 2, 1] => 5,
            _ => 1,
        }));
        let tree = model.tree(&[], &[]);
        let none = CoilOptions::new();
        for (tag, words) in
            [(2, "2 independent currents"), (3, "no loop"), (4, "no loop"), (5, "name just two terminals")]
        {
            let error = refused(&tree, Coil::new(tag, 1.0), &none, Argument, words);
            assert_eq!(error.culprits().next(), Some(Culprit::Conductor(tag)));
        }
        let [floor, side] = [model.faces(|p| p[2] == 0.0), model.faces(|p| p[0] == 11.0)];
        let both = [&floor[..], &side].concat();
        let t = Coil::new(5, 1.0);
        let source = model.source_on(&tree, &[t], &none.clone().terminal_faces(&both));
        assert!((model.current(&source, 0, |p| p[0] == 11.0) - 1.0).abs() < 1e-14);
        assert_eq!(model.current(&source, 2, |p| p[2] == 3.0), 0.0);

        let named = |faces| none.clone().terminal_faces(faces);
        refused(&tree, t, &named(&floor), Argument, "no path joins two");
        refused(&tree, t.closed(true), &named(&both), Argument, "said to be closed");
        refused(&model.tree(&[], &side), t, &named(&both), Argument, "lies on gamma");
        let [inner, far] = [model.faces(|p| p[0] == 10.0), model.faces(|p| p[0] == 0.0)];
        refused(&tree, t, &named(&inner), Argument, "inside the domain");
        refused(&tree, t, &named(&far), Argument, "none of the faces lies on a coil");
        refused(&tree, t, &named(&[Face(1 << 20)]), Argument, "out of range");
        refused(&tree, t, &none.clone().terminal_groups(&[1]), Argument, "no physical surface 1");
    }
}

#[test]
fn a_current_needs_a_way_back() {
    let none = CoilOptions::new();
    // Two bars from the floor into a cavity.
    let model = Model::new(voxels([5, 3, 4], Split::Mixed, |at| match at {
        [1..4, 1, 2] => 0,
        [x @ (1 | 3), 1, 0 | 1] => 2 + x as i32 / 2,
        _ => 1,
    }));
    let tree = model.tree(&[], &[]);
    let error = refused(&tree, Coil::new(3, 1.0), &none, NotSolenoidal, "different components of the boundary");
    assert!(matches!(
        Vec::from_iter(error.culprits())[..],
        [Culprit::Conductor(3), Culprit::Face(_), Culprit::Face(_), _]
    ));
    // One is the way back for the other.
    model.source_on(&tree, &[Coil::new(2, 1.5), Coil::new(3, -1.5)], &none);

    let model = Model::new(voxels([3, 3, 2], Split::Tetrahedra, |[x, y, _]| 1 + i32::from((x, y) == (1, 1))));
    let sides =
        [(0, 0.0), (0, 3.0), (1, 0.0), (1, 3.0)].map(|(axis, level)| model.faces(|p| p[axis] == level)).concat();
    refused(&model.tree(&[], &sides), Coil::new(2, 1.0), &none, NotSolenoidal, "boundary outside gamma");
}

#[test]
fn bad_arguments_are_refused_and_the_call_can_be_cancelled() {
    let model = ring_from([0; 3], Split::Tetrahedra);
    let coil = Coil::new(2, 1.0);
    let none = CoilOptions::new();
    let tree = model.tree(&[], &[]);
    let n_edges = model.mesh.edge_count();
    refused(&tree, Coil::new(7, 1.0), &none, Argument, "no cell has the tag 7");
    refused(&tree, Coil::new(2, f64::NAN), &none, Argument, "conductor 2 has NaN ampere-turns");
    refused(&tree, coil.direction([0.0, f64::INFINITY, 0.0]), &none, Argument, "not finite");
    refused(&model.tree(&[1], &[]), coil, &none, Argument, "outside the tree's regions");
    let bare = Tree::new(&model.arrays.try_mesh(false, MeshOptions::new()).unwrap(), &TreeOptions::new()).unwrap();
    refused(&bare, coil, &none, Argument, "needs a mesh with coordinates");
    let stop = |stage, _| if stage == Stage::Source { ControlFlow::Break(()) } else { ControlFlow::Continue(()) };
    refused(&tree, coil, &CoilOptions::new().progress(&stop), Cancelled, "cancelled");

    let mut field = vec![9.0; 2 * n_edges];
    assert!(tree.source_from_coils(&[coil], &none, &mut field, None).unwrap_err().message().contains("circulations"));
    let short = tree.source_from_coils(&[coil], &none, &mut field[..n_edges], Some(&mut [0.0]));
    assert!(short.unwrap_err().message().contains("room for 1 fluxes"));
    tree.source_from_coils(&[], &none, &mut field[..n_edges], None).unwrap();
    tree.source_from_coils(&[Coil::new(2, 0.0)], &none, &mut field[n_edges..], None).unwrap();
    assert!(field.iter().all(|&x| x == 0.0));
}
