//! The currents through the faces, from a current density.

use crate::algebra::chain::{Cell, NONE, Signed};
use crate::algebra::sparse::{self, Sparse};
use crate::geometry::{Point, cross, difference, dot, length, step};
use crate::ranks::Subdomain;
use crate::runtime::error::{Result, fail};
use crate::runtime::memory;
use crate::runtime::run::{Run, Stage};

/// A current density J.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub enum Density<'a> {
    /// One vector for each cell of the mesh.
    PerCell(&'a [[f64; 3]]),
    /// The vector at a point in a cell or on its faces. It is called on the caller's thread only.
    Function(&'a dyn Fn(Cell, [f64; 3]) -> [f64; 3]),
}

/// A current that crosses the boundary at a smaller angle runs along it.
const GRAZING: f64 = 1e-6;

/// By inner cell and face.
pub(crate) struct Sample {
    /// True for the cells in which the density is not zero.
    pub carries: Vec<bool>,
    /// The mean of what the carrying cells on the two sides give.
    pub flux: Vec<f64>,
    /// The number of carrying cells at each face between two ranks.
    pub shared_sides: Sparse,
}

impl Sample {
    /// Only the `chosen` cells are looked at.
    pub fn new(part: &Subdomain, density: Density, chosen: Vec<bool>, run: &Run) -> Result<Self> {
        let domain = &part.domain;
        let complex = domain.complex();
        let xyz = domain.mesh.needed_coordinates("a current density")?;
        if let Density::PerCell(all) = density
            && all.len() != domain.mesh.cell_count()
        {
            fail!(Argument, "there are {} densities for {} cells", all.len(), domain.mesh.cell_count());
        }
        let ids = memory::collect(domain.cell_ids())?;
        let is_flat = domain.mesh.dimension() == 2;
        let at = |cell: u32, place: Point| {
            let value = match density {
                Density::PerCell(all) => all[ids[cell as usize] as usize],
                Density::Function(function) => function(Cell(ids[cell as usize]), place),
            };
            if !value.iter().all(|x| x.is_finite()) {
                fail!(Argument, "the density in {} is {value:?}", complex.names.cell(ids[cell as usize]));
            }
            Ok(value)
        };

        // A face of the air may lie on a conductor, so a cell is judged from inside: half way to each corner.
        let mut carries = chosen;
        for (cell, carries) in (0..).zip(&mut carries).filter(|cell| *cell.1) {
            *carries = match density {
                Density::PerCell(_) => at(cell, [0.0; 3])? != [0.0; 3],
                Density::Function(_) => {
                    let corners =
                        if is_flat { complex.face_points(cell, xyz) } else { complex.cell_points(cell, xyz).collect() };
                    let half = corners.iter().fold([0.0; 3], |sum, &x| step(sum, 0.5 / corners.len() as f64, x));
                    let mut values = corners.iter().map(|&corner| at(cell, step(half, 0.5, corner)));
                    values.find(|value| *value != Ok([0.0; 3])).transpose()?.is_some()
                }
            };
        }

        let carriers = || ids.iter().zip(&carries).filter(|cell| *cell.1).map(|cell| *cell.0);
        domain.mesh.check_shapes(carriers())?;
        part.check_joined(carriers(), |_| "the current".into())?;

        let mut flux = memory::zeros::<f64>(complex.n_faces())?;
        let shared_sides =
            part.faces.lists.count(part.team(), |face| carries[complex.cell_of(face) as usize].into())?;
        for (face, flux) in (0..).zip(&mut flux) {
            if face % (1 << 16) == 0 {
                run.report(Stage::Repair, 0.0)?;
            }
            let sides = domain.cells_at(face);
            let cells = sides.into_iter().enumerate().filter(|&(_, cell)| cell != NONE && carries[cell as usize]);
            let n_cells =
                if part.faces.has(face) { sparse::at(&shared_sides, face) as usize } else { cells.clone().count() };
            let is_outer = sides.contains(&NONE) && !part.faces.has(face);
            let mut size = 0.0;
            for (side, cell) in cells {
                // A periodic face lies in another place for each of its cells.
                let corners = match complex.face_ids.partners_of(face).next().filter(|_| !is_flat) {
                    Some(_) => complex.side_points(cell, complex.slot(cell, Signed::new(face, side == 1)), xyz),
                    None => complex.face_points(face, xyz),
                };
                for (place, area) in quadrature(corners.into_iter()) {
                    let value = at(cell, place)?;
                    *flux += dot(value, area) / n_cells as f64;
                    size += if is_outer { length(value) * length(area) } else { 0.0 };
                }
            }
            if !flux.is_finite() {
                fail!(Overflow, "the current through {} overflows", complex.face_name(face));
            }
            if flux.abs() < GRAZING * size {
                *flux = 0.0;
            }
        }
        part.faces.on(part.team()).add_shared(&mut flux, true)?;
        Ok(Self { carries, flux, shared_sides })
    }
}

/// Points on a face, each with its share of the area times the normal. They are exact for a quadratic density on a
/// triangle or a parallelogram, and for a linear one on any quadrilateral.
fn quadrature(corners: impl ExactSizeIterator<Item = Point>) -> impl Iterator<Item = (Point, Point)> {
    let n = corners.len();
    let mut x = [[0.0; 3]; 4];
    x.iter_mut().zip(corners).for_each(|(x, corner)| *x = corner);
    (0..n).map(move |k| {
        let [next, across, last] = [1, 2, n - 1].map(|ahead| difference(x[(k + ahead) % n], x[k]));
        // The point's two coordinates from corner k, its weight, and the offset of the opposite corner from that of a
        // parallelogram.
        let (t, weight, twist) = match n {
            3 => (1.0 / 6.0, 1.0 / 6.0, [0.0; 3]),
            _ => (0.5 - 0.5 / 3f64.sqrt(), 0.25, difference(difference(across, next), last)),
        };
        let [u, v] = [next, last].map(|side| step(side, t, twist));
        (step(step(x[k], t, u), t, last), cross(u, v).map(|x| weight * x))
    })
}
