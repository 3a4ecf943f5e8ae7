//! An error gives what its message names as data, and lets the caller rename it.

use crate::common::voxels::{Split, voxels};
use crate::common::{batch, times, vectors};
use crate::world::World;
use hss::{BasisOptions, Culprit, SolveOptions, Tree, TreeOptions};

fn ring() -> World {
    World::plain(voxels([3, 3, 1], Split::Hexahedra, |at| (at != [1, 1, 0]).into()))
}

#[test]
fn an_open_chain_names_its_place_and_an_end() {
    let world = ring();
    let cycles = batch([&world.incidence.d2[0], &[(7, 1)].into()]);
    let error = world.tree.surfaces(&cycles, &SolveOptions::new()).unwrap_err();
    let [Culprit::Cycle(1), Culprit::Vertex(end)] = error.culprits().collect::<Vec<_>>()[..] else {
        panic!("{error:?}")
    };
    assert!(world.incidence.edges[7].contains(&end));
    assert!(error.message().is_ascii() && error.message().starts_with("cycle 1: "), "{error}");
    assert_eq!(error.message_with(|_, name| name.into()), error.message());
    let expected = error.message().replace("cycle 1", "<cycle 1>").replace(&format!("vertex {end}"), "there");
    let rename = |culprit, name: &str| if culprit == Culprit::Cycle(1) { format!("<{name}>") } else { "there".into() };
    assert_eq!(error.message_with(rename), expected);
}

#[test]
fn a_dependent_loop_names_the_loops_that_it_depends_on() {
    let world = ring();
    let loops = vectors(&world.tree.loops(&BasisOptions::new()).unwrap());
    let given = batch([&loops[0], &times(&loops, &[(0, 2)].into())]);
    let error = world.tree.thick_cuts(&BasisOptions::new().loops(&given)).unwrap_err();
    assert_eq!(error.culprits().collect::<Vec<_>>(), [Culprit::Loop(1), Culprit::Loop(0)]);
}

#[test]
fn a_face_outside_the_regions_in_gamma_names_both() {
    let mesh = voxels([2, 1, 1], Split::Hexahedra, |[x, ..]| 1 + x as i32).mesh();
    let far = mesh.cell_faces(hss::Cell(1)).unwrap().nth(3).unwrap().index;
    let error = Tree::new(&mesh, &TreeOptions::new().regions(&[1]).gamma_faces(&[far])).err().unwrap();
    assert_eq!(error.culprits().collect::<Vec<_>>(), [Culprit::Gamma, Culprit::Face(far.0)]);
}
