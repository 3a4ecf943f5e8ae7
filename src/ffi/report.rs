//! Reports on surfaces.

use super::chains::hss_batch;
use super::handles::on;
use super::mesh::hss_mesh;
use super::pointers::output;
use super::status::hss_status;

/// What kind of surface a chain of faces is. This struct never grows.
#[repr(C)]
pub struct hss_surface_report {
    /// The number of faces whose coefficient is not zero.
    pub faces: i64,
    /// The number of sets of faces that are joined through edges.
    pub pieces: i64,
    /// The sum of the pieces' genera, or -1 if the surface intersects itself.
    pub genus: i64,
    /// The area, with each face counted as often as it is covered, or -1 without coordinates.
    pub area: f64,
    /// The largest absolute value of a coefficient.
    pub largest_coefficient: i32,
    /// 0 for an embedded, oriented surface. 1 if a face is covered twice, an edge has more than two faces or two that
    /// disagree in orientation, or the faces at a vertex form more than one fan.
    pub self_intersecting: i32,
}

/// Describes each chain of faces. `offsets` has `n_surfaces + 1` entries, `faces` and `coefficients` have one for each
/// term, and `reports` has `n_surfaces`.
// Bindings: reports[n_surfaces]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hss_report_surfaces(
    mesh: *const hss_mesh,
    n_surfaces: i64,
    offsets: *const i64,
    faces: *const i32,
    coefficients: *const i32,
    reports: *mut hss_surface_report,
) -> hss_status {
    unsafe {
        on(mesh, |mesh| {
            let surfaces =
                hss_batch { n_chains: n_surfaces, offsets, indices: faces, coefficients }.read(mesh.names())?;
            for (i, slot) in output(reports, surfaces.len(), "reports")?.iter_mut().enumerate() {
                let blame =
                    |error: crate::runtime::error::Error| error.about(format_args!("surface {}", mesh.names().nth(i)));
                let report = mesh.report(&surfaces[i]).map_err(blame)?;
                slot.write(hss_surface_report {
                    faces: report.faces as i64,
                    pieces: report.pieces as i64,
                    genus: report.genus.map_or(-1, |genus| genus as i64),
                    area: report.area.unwrap_or(-1.0),
                    largest_coefficient: report.largest_coefficient,
                    self_intersecting: report.self_intersecting.into(),
                });
            }
            Ok(())
        })
    }
}
