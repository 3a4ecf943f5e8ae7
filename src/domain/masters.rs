//! The seams of periodic pairs that mix several directions, as when each vertex on a far side names one master.
//!
//! The pairs then tell only which vertices are the same. A facet on a far side is glued to the facet that has a vertex
//! of the same class at each corner. Away from the corners of the period a class has two vertices, so there is no
//! choice.

use super::seams::{Glued, SeamSide, Seams};
use crate::algebra::chain::Vertex;
use crate::algebra::rows::Rows;
use crate::algebra::sets::{Marks, Sets};
use crate::geometry::{Point, difference, length};
use crate::mesh::{Few, Mesh};
use crate::runtime::error::{Result, fail};
use crate::runtime::memory::{self, Grow};

/// Three periods make eight vertices the same.
const MOST_PARTNERS: usize = 8;
const ADVICE: &str = "give each direction as a map of its own";

pub(super) fn add(
    seams: &mut Seams,
    mesh: &Mesh,
    pairs: &[[Vertex; 2]],
    (facets, free): (&[SeamSide], &Marks),
    glued: &mut Vec<Glued>,
) -> Result<()> {
    let complex = mesh.complex();
    let n = mesh.vertex_count();
    let mut sets = Sets::new(n)?;
    pairs.iter().for_each(|[one, other]| _ = sets.join(one.0, other.0));
    let class_of = memory::collect((0..n as u32).map(|v| sets.find(v)))?;
    let classes = Rows::group(n, || class_of.iter().copied().zip(0..))?;
    let class = |v: u32| classes.row(class_of[v as usize]);
    if let Some([crowded, _]) = pairs.iter().find(|pair| class(pair[0].0).len() > MOST_PARTNERS) {
        fail!(Argument, "{} has more than seven partners; {ADVICE}", mesh.names().vertex(crowded.0));
    }
    // One master serves several vertices. So the column of `pairs` with more distinct vertices holds the far sides.
    let [firsts, seconds] = [0, 1].map(|column| Marks::new(n, pairs.iter().map(|pair| pair[column].0)));
    let far = std::cmp::max_by_key(seconds?, firsts?, Marks::count);

    let mut joined = Sets::new(n)?;
    for &facet in facets {
        let corners = facet.corners(complex);
        if !corners.iter().all(|&v| far.has(v)) || corners.iter().all(|&v| class(v).len() == 1) {
            continue;
        }
        let choices: Few<&[u32]> = corners.iter().map(|&v| class(v)).collect();
        let images = match choose(mesh, facet, &choices, free)? {
            Some(images) => images,
            // A facet of another wall may have all its corners on far sides, where two of them meet.
            None if choices.iter().any(|choice| choice.len() > 2) => continue,
            // Each corner has at most one partner, and these form no matching facet. Pass them on, so that `Seams::add`
            // reports it.
            None => corners.iter().map(|&v| class(v).iter().copied().find(|&other| other != v).unwrap_or(v)).collect(),
        };
        seams.add(mesh, facet, &images, true, free)?;
        corners.iter().zip(&images).for_each(|(&v, &image)| _ = joined.join(v, image));
        glued.try_push([corners, images])?;
    }
    let used = Marks::new(n, complex.vertex_ids.iter().copied())?;
    if let Some(pair) = pairs.iter().find(|[one, other]| used.has(one.0) && joined.find(one.0) != joined.find(other.0))
    {
        let [one, other] = pair.map(|vertex| mesh.names().vertex(vertex.0));
        fail!(Argument, "it takes {one} to {other}, but no part of the boundary there; check that pair, or {ADVICE}");
    }
    Ok(())
}

/// The images of a facet's corners, each from its `choices`. If several facets fit, the one with the least `strain` is
/// taken, which prefers a shift to a rotation.
fn choose(mesh: &Mesh, facet: SeamSide, choices: &[&[u32]], free: &Marks) -> Result<Option<Few<u32>>> {
    let complex = mesh.complex();
    let corners = facet.corners(complex);
    let mut fitting = Vec::new();
    for mut number in 0..choices.iter().map(|choice| choice.len()).product::<usize>() {
        let mut next = |choice: &&[u32]| {
            let place = number % choice.len();
            number /= choice.len();
            choice[place]
        };
        let images: Few<u32> = choices.iter().map(&mut next).collect();
        // Only a vertex on an axis may be its own image. Its class has at most two members: itself, and its image under
        // a period along the axis.
        let stays = |k: usize| images[k] == corners[k] && choices[k].len() > 2;
        if (0..images.len()).any(stays) || images.iter().all(|image| corners.contains(image)) {
            continue;
        }
        if facet.image(mesh, &images, free)?.is_some_and(|image| !facet.is_mirrored(complex, image)) {
            let fixed = corners.iter().zip(&images).filter(|(corner, image)| corner == image).count();
            fitting
                .try_push((mesh.coordinates().map_or(fixed as f64, |xyz| strain(xyz, &corners, &images)), images))?;
        }
    }
    fitting.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    if let [best, next, ..] = &fitting[..]
        && next.0 - best.0 < 1e-3
    {
        fail!(Argument, "it does not tell which of several partners {} has; {ADVICE}", facet.name(complex));
    }
    Ok(fitting.into_iter().next().map(|best| best.1))
}

/// How far the sides of a facet are from those of its image, over their lengths. A change of length counts most.
fn strain(xyz: &[Point], corners: &[u32], images: &[u32]) -> f64 {
    let side = |row: &[u32], k: usize| difference(xyz[row[(k + 1) % row.len()] as usize], xyz[row[k] as usize]);
    let of_side = |k: usize| {
        let [own, image] = [corners, images].map(|row| side(row, k));
        (10.0 * (length(own) - length(image)).abs() + length(difference(own, image))) / length(own)
    };
    (0..corners.len()).map(of_side).sum()
}
