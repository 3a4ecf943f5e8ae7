//! The seams of a host's periodic pairs. Each map takes one side to the other, vertex by vertex.

use super::choice::Choice;
use super::masters;
use super::seams::{Glued, SeamSide, Seams};
use crate::algebra::chain::{NONE, Vertex};
use crate::algebra::sets::Marks;
use crate::geometry::{Point, cross, difference, dot, length, mean};
use crate::mesh::{Complex, Few, Mesh};
use crate::runtime::error::{Result, fail};
use crate::runtime::memory::{self, Grow, Map};

pub(super) fn add(seams: &mut Seams, mesh: &Mesh, choice: &Choice, signs: &[i32]) -> Result<()> {
    let complex = mesh.complex();
    let Choice { periodic_pairs: pairs, periodic_maps: maps, .. } = *choice;
    if !maps.is_empty() && maps.len() != pairs.len() {
        fail!(Argument, "there are {} numbers of maps for {} periodic pairs", maps.len(), pairs.len());
    }
    if pairs.is_empty() {
        return Ok(());
    }
    let all = pairs.as_flattened().iter().map(|v| v.0);
    let n = mesh.vertex_count();
    if let Some(v) = all.clone().find(|&v| v as usize >= n) {
        return Err(mesh.names().out_of_range("vertex", v, n, all).about("the periodic pairs"));
    }
    let free = Marks::new(complex.n_edges(), complex.free_edges()?.iter().map(|free| free.0))?;
    let facets = memory::collect(
        complex.boundary_faces().map(|face| SeamSide::Face(face.id())).chain(free.iter().map(SeamSide::Edge)),
    )?;
    let mut sorted = memory::collect(pairs.iter().enumerate().map(|(k, &pair)| (maps.get(k).copied(), pair)))?;
    sorted.sort_unstable();
    sorted.dedup();
    let mut glued = Vec::new();
    for (map, &sign) in sorted.chunk_by(|a, b| a.0 == b.0).zip(signs) {
        let pairs = memory::collect(map.iter().map(|entry| entry.1))?;
        seams.with_sign(sign, |seams| add_map(seams, mesh, &pairs, (&facets, &free), &mut glued)).map_err(|error| {
            match map[0].0 {
                Some(number) => error.about(format_args!("periodic map {number}")),
                None => error.about("the periodic map"),
            }
        })?;
    }
    mesh.coordinates().map_or(Ok(()), |xyz| check_gaps(complex, xyz, &facets, &glued))
}

fn add_map(
    seams: &mut Seams,
    mesh: &Mesh,
    pairs: &[[Vertex; 2]],
    (facets, free): (&[SeamSide], &Marks),
    glued: &mut Vec<Glued>,
) -> Result<()> {
    let complex = mesh.complex();
    let names = mesh.names();
    let mut image = memory::filled(mesh.vertex_count(), NONE)?;
    let mut is_image = memory::zeros::<bool>(mesh.vertex_count())?;
    for &[Vertex(from), Vertex(to)] in pairs {
        let is_taken = std::mem::replace(&mut is_image[to as usize], true);
        if std::mem::replace(&mut image[from as usize], to) != NONE || is_taken {
            return masters::add(seams, mesh, pairs, (facets, free), glued);
        }
    }
    // Pairs of unused vertices, such as nodes of higher order, mean nothing.
    let mut is_idle = memory::zeros::<bool>(mesh.vertex_count())?;
    complex.vertex_ids.iter().for_each(|&v| is_idle[v as usize] = true);
    for &facet in facets {
        let corners = facet.corners(complex);
        let images: Few<u32> = corners.iter().map(|&v| image[v as usize]).collect();
        if !images.contains(&NONE) && images != corners {
            seams.add(mesh, facet, &images, true, free)?;
            corners.iter().for_each(|&v| is_idle[v as usize] = false);
            glued.try_push([corners, images])?;
        }
    }
    if let Some([from, to]) = pairs.iter().find(|[from, to]| from != to && is_idle[from.0 as usize]) {
        fail!(
            Argument,
            "it takes {} to {}, but no {} there; list every vertex of one side first in its pair, and pair those on an axis with themselves",
            names.vertex(from.0),
            names.vertex(to.0),
            if complex.is_flat() { "whole edge of the boundary" } else { "whole face of the boundary" }
        );
    }
    Ok(())
}

/// A pair that is missing leaves a gap: two facets that the map would take to each other stay unglued, and count as a
/// cavity. Such a facet lies beside a glued one just as its partner lies beside the image.
fn check_gaps(complex: &Complex, xyz: &[Point], facets: &[SeamSide], glued: &[Glued]) -> Result<()> {
    let sorted = |corners: &[u32]| {
        let mut key = [NONE; 4];
        key[..corners.len()].copy_from_slice(corners);
        key.sort_unstable();
        key
    };
    // Where a facet meets its neighbours: at each side of a face, and at each end of an edge.
    let hinge = |corners: &[u32], k: usize| {
        sorted(&[corners[k], corners[if corners.len() == 2 { k } else { (k + 1) % corners.len() }]])
    };
    let mut is_glued = Map::default();
    let mut beside = Map::default();
    glued.as_flattened().iter().try_for_each(|corners| memory::entry(&mut is_glued, sorted(corners), ()).map(drop))?;
    for (facet, corners) in facets.iter().map(|facet| (facet, facet.corners(complex))) {
        if !is_glued.contains_key(&sorted(&corners)) {
            (0..corners.len()).try_for_each(|k| memory::entry(&mut beside, hinge(&corners, k), *facet).map(drop))?;
        }
    }
    let points = |corners: &[u32]| corners.iter().map(|&v| xyz[v as usize]).collect::<Few<_>>();
    for (both, k) in glued.iter().flat_map(|both| (0..both[0].len()).map(move |k| (both, k))) {
        let [Some(&one), Some(&other)] = both.each_ref().map(|corners| beside.get(&hinge(corners, k))) else {
            continue;
        };
        let [a, b] = [(&both[0], one), (&both[1], other)]
            .map(|(own, next)| seen_from(&points(own), mean(&points(&next.corners(complex)))));
        if one.corners(complex) != other.corners(complex) && length(difference(a, b)) <= 1e-6 {
            fail!(
                Argument,
                "the periodic pairs leave a gap: they would take {} to {}, but one of its vertices has no pair; those \
                 on an axis must be paired with themselves",
                one.name(complex),
                other.name(complex)
            );
        }
    }
    Ok(())
}

/// The coordinates of a point in axes that move with a facet, in units of its first side.
fn seen_from(corners: &[Point], point: Point) -> Point {
    let unit = length(difference(corners[1], corners[0]));
    let from_first = |point: Point| difference(point, corners[0]).map(|x| x / unit);
    let along = from_first(corners[1]);
    let point = from_first(point);
    let normal = corners.get(2).map_or([0.0, 0.0, 1.0], |&third| cross(along, from_first(third)));
    let normal = normal.map(|x| x / length(normal));
    [along, normal, cross(normal, along)].map(|axis| dot(axis, point))
}
