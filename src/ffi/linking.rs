//! Linking numbers of polygons, of chains of segments, and of a mesh's cycles.

use super::chains::hss_batch;
use super::handles::on;
use super::mesh::hss_mesh;
use super::pointers::{self, area, count, counted, optional, output, put, raw_indices, write};
use super::status::{guard, hss_status};
use crate::geometry::Point;
use crate::linking::{Curve, Segment, linking_matrix_named_from, linking_number};
use crate::mesh::Names;
use crate::runtime::error::{Result, fail};
use crate::runtime::memory;
use std::ops::Range;

fn names_from(index_base: i32) -> Result<Names> {
    if !(0..=1).contains(&index_base) {
        fail!(Argument, "index_base is {index_base}, and must be 0 or 1");
    }
    Ok(Names { base: index_base as u32, ..Names::default() })
}

/// Gives the exact linking number of two closed polygons, by the right-hand rule. `first` and `second` have three
/// coordinates for each point, and the last point is joined to the first. Polygons that touch are
/// `HSS_ERROR_ARGUMENT`. Messages count points from `index_base`.
// Bindings: first[n_first][3], second[n_second][3], number[1] wide
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_linking_number(
    index_base: i32,
    n_first: i64,
    first: *const f64,
    n_second: i64,
    second: *const f64,
    number: *mut i64,
) -> hss_status {
    guard(|| unsafe {
        let base = names_from(index_base)?.base as usize;
        let polygon = |xyz: *const f64, n, name| {
            Curve::polygon_named_from(counted(xyz.cast(), n, name)?, base).map_err(|error| error.about(name))
        };
        put(
            number,
            linking_number(&polygon(first, n_first, "first")?, &polygon(second, n_second, "second")?)?,
            "number",
        )
    })
}

/// Writes the exact linking numbers of all pairs of closed curves to `matrix`, which has `n_curves * n_curves`
/// entries; its diagonal is zero. `xyz` has three coordinates for each point, and `offsets` has `n_curves + 1` entries.
/// If `segments` is NULL, curve i is the polygon through the points from `offsets[i]` up to `offsets[i + 1]`.
/// Otherwise it is the sum of the segments in that range: `segments` has two points for each, and `coefficients` is
/// NULL for ones or has a weight for each. Curves that touch are `HSS_ERROR_ARGUMENT`.
// Bindings: check check_curves, xyz[n_points][3], offsets[n_curves + 1], matrix[n_curves][n_curves]
// Bindings: segments[n_segments][2] optional, coefficients[n_segments] optional
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_linking_matrix(
    index_base: i32,
    n_points: i64,
    xyz: *const f64,
    n_curves: i64,
    offsets: *const i64,
    segments: *const i32,
    coefficients: *const i32,
    matrix: *mut i64,
) -> hss_status {
    guard(|| unsafe {
        let names = names_from(index_base)?;
        let n = count(n_curves, "n_curves")?;
        let points: &[Point] = pointers::input(xyz.cast(), count(n_points, "n_points")?, "xyz")?;
        let offsets = pointers::offsets(offsets, n, &names, "offsets")?;
        let weights = optional(coefficients, offsets[n], "coefficients")?;
        let ends = (!segments.is_null()).then(|| raw_indices(segments, area(offsets[n], 2, "segments")?, "segments"));
        let ends = ends.transpose()?;
        if ends.is_none() && weights.is_some() {
            fail!(Argument, "coefficients are given, but no segments");
        }
        if ends.is_none() && offsets[n] > points.len() {
            fail!(Argument, "the offsets end at {}, but there are {n_points} points", names.nth(offsets[n]));
        }
        let curve = |i: usize| match (ends, offsets[i]..offsets[i + 1]) {
            (Some(ends), range) => chain(points, ends, weights, range, &names),
            (None, range) => Curve::polygon_named_from(&points[range.clone()], names.nth(range.start)),
        };
        put_matrix(n, curve, &names, matrix)
    })
}

fn chain(points: &[Point], ends: &[u32], weights: Option<&[i32]>, range: Range<usize>, names: &Names) -> Result<Curve> {
    let point = |name: u32| {
        let index = name.wrapping_sub(names.base);
        let all = ends.iter().map(|name| name.wrapping_sub(names.base));
        points.get(index as usize).copied().ok_or_else(|| names.out_of_range("point", index, points.len(), all))
    };
    Curve::from_segments(memory::try_collect(range.map(|k| {
        let names = [ends[2 * k], ends[2 * k + 1]];
        let weight = weights.map_or(1, |weights| weights[k].into());
        Ok(Segment { ends: [point(names[0])?, point(names[1])?], names, weight })
    }))?)
}

/// As `hss_linking_matrix`, for a batch of cycles in a mesh with coordinates. `offsets` has `n_cycles + 1` entries;
/// `edges` and `coefficients` have one for each term, and `matrix` has `n_cycles * n_cycles`.
// Bindings: matrix[n_cycles][n_cycles]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_mesh_linking_matrix(
    mesh: *const hss_mesh,
    n_cycles: i64,
    offsets: *const i64,
    edges: *const i32,
    coefficients: *const i32,
    matrix: *mut i64,
) -> hss_status {
    unsafe {
        on(mesh, |mesh| {
            let cycles = hss_batch { n_chains: n_cycles, offsets, indices: edges, coefficients }.read(mesh.names())?;
            put_matrix(cycles.len(), |i| mesh.curve(&cycles[i]), mesh.names(), matrix)
        })
    }
}

unsafe fn put_matrix(n: usize, curve: impl Fn(usize) -> Result<Curve>, names: &Names, matrix: *mut i64) -> Result<()> {
    let matrix = unsafe { output(matrix, area(n, n, "matrix")?, "matrix") }?;
    let named = |i| curve(i).map_err(|error| error.about(format_args!("curve {}", names.nth(i))));
    write(matrix, linking_matrix_named_from(&memory::try_collect((0..n).map(named))?, names.nth(0))?);
    Ok(())
}
