//! A tree from the caller's own zero faces.
//!
//! A Seifert tree spans each component of the boundary by itself, so that component can be drawn together into one
//! node. The faces of a Seifert tree are then just the spanning forests of the cells and those nodes.

use crate::algebra::chain::{Face, NONE};
use crate::algebra::sets::Sets;
use crate::domain::{Domain, Service};
use crate::runtime::culprit::gamma;
use crate::runtime::error::{Result, fail};
use crate::runtime::memory;

/// The caller's faces as a mark on each inner face. Fails unless they are a Seifert tree.
pub(crate) fn checked_zero_faces(domain: &Domain, faces: &[Face]) -> Result<Vec<bool>> {
    let complex = domain.complex();
    domain.require(Service::OWN_TREE)?;
    let zero = marked(domain, faces)?;
    let n_cells = complex.n_cells() as u32;
    let shells = domain.shells()?;
    let mut outside = memory::filled(complex.n_faces(), NONE)?;
    for (node, shell) in (n_cells..).zip(shells.iter()) {
        shell.iter().for_each(|face| outside[face.index()] = node);
    }
    let nodes =
        |face: u32| complex.face_cells[face as usize].map(|c| if c == NONE { outside[face as usize] } else { c });
    let mut joined = Sets::new(complex.n_cells() + shells.len())?;
    let mut join = |face: u32| joined.join(nodes(face)[0], nodes(face)[1]);

    // Inner faces go first, so that a loop is blamed on a plug only if it runs through the boundary.
    let chosen = || faces.iter().filter_map(|face| complex.face_ids.inner(face.0)).map(|face| face.id());
    if let Some(face) = chosen().filter(|&face| !complex.is_boundary(face)).find(|&face| !join(face)) {
        fail!(Argument, "{} closes a loop of cells, so some cycles would have no surface", complex.face_name(face));
    }
    if let Some(face) = chosen().filter(|&face| complex.is_boundary(face)).find(|&face| !join(face)) {
        fail!(
            Argument,
            "{} closes a loop through the boundary: other faces already join {} to that component of it",
            complex.face_name(face),
            complex.cell_name(complex.cell_of(face))
        );
    }
    let mut missing = (0..complex.n_faces() as u32).filter(|&face| !domain.gamma.faces.has(face) && join(face));
    if let Some(face) = missing.next() {
        let [cell, other] = [complex.cell_of(face), nodes(face)[0].max(nodes(face)[1])];
        let other = if other < n_cells { complex.cell_name(other) } else { "the boundary".into() };
        fail!(
            Argument,
            "they are {} too few, so surfaces would not be unique: nothing joins {} to {other}, as {} would",
            1 + missing.count(),
            complex.cell_name(cell),
            complex.face_name(face)
        );
    }
    Ok(zero)
}

/// The faces as a mark on each inner face.
fn marked(domain: &Domain, faces: &[Face]) -> Result<Vec<bool>> {
    let complex = domain.complex();
    let mut zero = memory::zeros::<bool>(complex.n_faces())?;
    for face in faces {
        let refusal = || complex.face_ids.refusal(face.0, "face", &complex.names, faces.iter().map(|face| face.0));
        let inner = complex.face_ids.inner(face.0).ok_or_else(refusal)?;
        if domain.gamma.faces.has(inner.id()) {
            fail!(
                Argument,
                "{} lies in {}, where surfaces have no coefficients",
                complex.face_name(inner.id()),
                gamma()
            );
        }
        if std::mem::replace(&mut zero[inner.index()], true) {
            fail!(Argument, "{} is listed twice", complex.face_name(inner.id()));
        }
    }
    Ok(zero)
}
