//! The value and the curl of an edge field in each cell.

use crate::algebra::chain::Signed;
use crate::geometry::{Point, Polyhedron, area_vector, cross, difference, dot, length, mean, step};
use crate::mesh::{Complex, Mesh};
use crate::runtime::error::{Error, Result, error, fail};
use crate::runtime::run::Run;

/// The shape of a cell in space. Its faces come in the order of `Complex::cell_faces`.
pub(super) fn polyhedron(complex: &Complex, xyz: &[Point], cell: u32) -> Result<Polyhedron> {
    Polyhedron::new(complex.shape(cell), |k| xyz[complex.corner_id(cell, k) as usize])
        .ok_or_else(|| flat(complex, cell))
}

#[cold]
fn flat(complex: &Complex, cell: u32) -> Error {
    error!(Mesh, "{} is flat, so no field has a value in it", complex.cell_name(cell))
}

impl Mesh {
    /// Writes the value and the curl of an edge field in each cell, for each field in `circulation`, of one value per
    /// edge. Both are taken at the mean of the cell's corners, and are exact for the fields a + b × x on every shape.
    /// On a tetrahedron they are those of Whitney's edge element.
    pub fn cell_fields(
        &self,
        circulation: &[f64],
        mut values: Option<&mut [[f64; 3]]>,
        mut curls: Option<&mut [[f64; 3]]>,
    ) -> Result<()> {
        let xyz = self.needed_coordinates("a field")?;
        let n_edges = self.edge_count();
        let n_cells = self.cell_count();
        let n_given = circulation.len();
        let n_fields = circulation.len() / n_edges.max(1);
        if n_given != n_fields * n_edges {
            fail!(Argument, "there are {n_given} circulations, which is no whole number of fields of {n_edges} edges");
        }
        for (room, what) in [(&values, "values"), (&curls, "curls")] {
            if let Some(room) = room.as_ref().filter(|room| room.len() != n_fields * n_cells) {
                fail!(Argument, "there is room for {} {what}, not for {n_fields} fields of {n_cells}", room.len());
            }
        }
        self.check_shapes(0..n_cells as u32)?;
        let complex = self.complex();
        let run = Run::new(0, || self.threads(), None);
        let chunk = run.chunk(n_cells);
        for (field, circulation) in circulation.chunks(n_edges.max(1)).enumerate() {
            let mut parts = [values.as_deref_mut(), curls.as_deref_mut()]
                .map(|all| all.map(|all| all[field * n_cells..][..n_cells].chunks_mut(chunk)));
            let jobs = (0..n_cells).step_by(chunk).map(|first| (first, parts.each_mut().map(|p| p.as_mut()?.next())));
            run.map(jobs, |(first, [mut values, mut curls])| {
                for k in 0..chunk.min(n_cells - first) {
                    let cell = self.inner_cell(((first + k) as u32).into())?;
                    let (value, curl) = in_cell(complex, xyz, cell, circulation, values.is_some())?;
                    values.iter_mut().for_each(|values| values[k] = value);
                    curls.iter_mut().for_each(|curls| curls[k] = curl);
                }
                Ok(())
            })
            .map_err(|error| error.about(self.names().field(field)))?;
        }
        Ok(())
    }
}

/// The value, or zero unless it is wanted, and the curl.
fn in_cell(complex: &Complex, xyz: &[Point], cell: u32, field: &[f64], with_value: bool) -> Result<(Point, Point)> {
    let along = |edge: Signed| {
        let outer = complex.edge_ids.outer(edge.id());
        edge.apply(outer.apply(field[outer.index()]))
    };
    if complex.is_flat() {
        return in_face(complex, xyz, cell, along);
    }
    let shape = polyhedron(complex, xyz, cell)?;
    let faces = complex.cell_faces.row(cell);
    let rim = |face: &Signed| complex.face_edges.row(face.id()).iter().copied();
    let mut value = [0.0; 3];
    let curl = shape.density(faces.iter().map(|face| face.apply(rim(face).map(along).sum())));
    if with_value {
        let corners = complex.cell_vertices.row(cell);
        let mut between = [[0.0; 8]; 8];
        for edge in complex.cell_edges(cell) {
            let [from, to] = complex.edges[edge as usize].map(|v| corners.iter().take_while(|&&c| c != v).count());
            between[from][to] = along(Signed::new(edge, false));
            between[to][from] = -between[from][to];
        }
        let found = shape.value(curl, |from, to| between[usize::from(from)][usize::from(to)]);
        value = found.ok_or_else(|| flat(complex, cell))?;
    }
    if !value.iter().chain(&curl).all(|x| x.is_finite()) {
        match faces.iter().flat_map(rim).find(|&edge| !along(edge).is_finite()) {
            Some(edge) => fail!(Argument, "the circulation along {} is not finite", complex.edge_name(edge.id())),
            None => fail!(Overflow, "the field overflows in {}", complex.cell_name(cell)),
        }
    }
    // Adding zero turns a negative zero into the plain one.
    Ok((value.map(|x| x + 0.0), curl.map(|x| x + 0.0)))
}

/// For a cell of a 2D mesh: the value lies in it, and the curl stands on it.
fn in_face(complex: &Complex, xyz: &[Point], face: u32, along: impl Fn(Signed) -> f64) -> Result<(Point, Point)> {
    let points = complex.face_points(face, xyz);
    let edges = complex.face_edges.row(face);
    let centre = mean(&points);
    let area = area_vector(&points);
    let n = points.len();
    let normal = area.map(|x| x / length(area));
    // Stokes's theorem gives the curl, and with the position as a weight the value at the centroid.
    let mut circulation = 0.0;
    let mut moment = [0.0; 3];
    let mut centroid = [0.0; 3];
    for (k, &edge) in edges.iter().enumerate() {
        let [from, to] = [k, (k + 1) % n].map(|k| difference(points[k], centre));
        let value = along(edge) / length(area);
        let middle = mean(&[from, to]);
        circulation += value;
        moment = step(moment, value, middle);
        centroid = step(centroid, dot(cross(from, to), normal) / length(area) / 3.0, middle);
    }
    let value = cross(normal, step(moment, -1.5 * circulation, centroid));
    if !value.iter().all(|x| x.is_finite()) {
        match edges.iter().find(|&&edge| !along(edge).is_finite()) {
            Some(edge) => fail!(Argument, "the circulation along {} is not finite", complex.edge_name(edge.id())),
            None => fail!(Mesh, "{} has no area, or the field overflows in it", complex.face_name(face)),
        }
    }
    Ok((value.map(|x| x + 0.0), normal.map(|x| x * circulation + 0.0)))
}
