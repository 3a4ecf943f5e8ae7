//! Finds the traces of volumes that were meshed apart and never joined: coincident vertices and hanging nodes.
//!
//! Such volumes meet in boundary faces, so only the boundary is searched. Two things touch if their distance is at
//! most the tolerance times the shortest edge at any of their vertices.

use super::misfits::Flaw;
use super::space::TOLERANCE;
use crate::algebra::chain::{Edge, Face, Vertex};
use crate::geometry::{Nearby, Patch, Point, difference, length};
use crate::mesh::{Complex, Few, Mesh};
use crate::runtime::error::{Result, fail};
use crate::runtime::memory::{self, Grow};

/// With a larger tolerance, a sound cell's own corners could touch.
const MOST_TOLERANCE: f64 = 0.25;

/// What a vertex touches without being joined to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Defect {
    /// It lies at the place of another vertex. Of the vertices at one place, all but the first are reported.
    Coincident(Vertex),
    /// It hangs on an edge.
    OnEdge(Edge),
    /// It hangs on a face.
    OnFace(Face),
    /// One of its edges crosses this edge, as where two cells split their common quadrilateral in different ways.
    Crosses(Edge),
}

impl Mesh {
    /// The coincident vertices, hanging nodes and ends of crossed diagonals, ascending and each once. They show cells
    /// that touch without being joined. `tolerance` is a share of the shortest edge nearby, at most 0.25 and by default
    /// 10⁻⁴. Unused vertices are passed over, and volumes that overlap are not looked for.
    ///
    /// ```
    /// use hss::{Defect, Mesh, MeshOptions, Vertex};
    ///
    /// let xyz = [[0., 0., 0.], [1., 0., 0.], [0., 1., 0.], [0., 0., 1.], [0., 0., -1.], [0., 1., 0.]];
    /// let mesh = Mesh::new(6, Some(&xyz), &[0, 1, 2, 3, 0, 1, 5, 4], &MeshOptions::new())?;
    /// assert_eq!(mesh.diagnose(None)?, [(Vertex(5), Defect::Coincident(Vertex(2)))]);
    /// # Ok::<(), hss::Error>(())
    /// ```
    pub fn diagnose(&self, tolerance: Option<f64>) -> Result<Vec<(Vertex, Defect)>> {
        let tolerance = tolerance.unwrap_or(TOLERANCE);
        if !(tolerance > 0.0 && tolerance <= MOST_TOLERANCE) {
            fail!(Argument, "the tolerance is {tolerance}, and must be above 0 and at most {MOST_TOLERANCE}");
        }
        let complex = self.complex();
        let xyz = self.needed_coordinates("the diagnosis")?;
        let boundary = Boundary::new(complex, xyz, tolerance)?;
        let mut nearby = Nearby::new(memory::collect(boundary.vertices.iter().map(|&v| (boundary.point(v), v)))?)?;
        let mut defects = memory::with_capacity(boundary.vertices.len())?;
        let mut report = |v: u32, defect| defects.push((Vertex(complex.vertex_ids[v as usize]), defect));
        let firsts = boundary.find_coincident(&mut nearby, &mut report)?;
        boundary.faces.iter().for_each(|&face| boundary.find_hanging(face, &firsts, &mut nearby, &mut report));
        defects.sort_unstable_by_key(|defect| defect.0);
        self.add_misfits(&mut defects)?;
        memory::copied(&defects)
    }

    /// Adds to sorted defects those that no tolerance finds: crossed diagonals, and nodes that hang on a curved wall.
    fn add_misfits(&self, defects: &mut Vec<(Vertex, Defect)>) -> Result<()> {
        let mesh = self.original();
        let id = |vertex: u32| Vertex(mesh.complex().vertex_ids[vertex as usize]);
        let edge = |[tail, head]: [u32; 2]| mesh.find_edge(id(tail), id(head)).map(|term| term.index);
        let mut is_listed = memory::zeros::<bool>(self.vertex_count())?;
        defects.iter().for_each(|defect| is_listed[defect.0.0 as usize] = true);
        for misfit in &self.contacts()?.misfits {
            let defect = match misfit.flaw {
                Flaw::OnEdge(ends) => Defect::OnEdge(edge(ends)?),
                Flaw::OnFace => Defect::OnFace(Face(mesh.complex().face_ids.outer(misfit.facet.side.id()).id())),
                // In a quadrilateral, `ends` are opposite corners. No edge joins them, so there is none to report.
                Flaw::Crosses(ends) => match edge(ends) {
                    Ok(edge) => Defect::Crosses(edge),
                    Err(_) => continue,
                },
            };
            if !std::mem::replace(&mut is_listed[id(misfit.vertex).0 as usize], true) {
                defects.try_push((id(misfit.vertex), defect))?;
            }
        }
        defects.sort_unstable_by_key(|defect| defect.0);
        Ok(())
    }
}

struct Boundary<'a> {
    complex: &'a Complex,
    xyz: &'a [Point],
    /// The boundary faces, and the loose faces with a free edge.
    faces: Vec<u32>,
    /// The vertices of `faces`, in the caller's order.
    vertices: Vec<u32>,
    /// How near something must come to touch each boundary vertex; negative for the others.
    reach: Vec<f64>,
}

impl<'a> Boundary<'a> {
    fn new(complex: &'a Complex, xyz: &'a [Point], tolerance: f64) -> Result<Self> {
        let mut reach = memory::filled(complex.n_vertices(), -1.0)?;
        let mut faces = memory::collect(complex.boundary_faces().map(|face| face.id()))?;
        faces.try_extend(complex.free_edges()?.into_iter().map(|free| free.1))?;
        let corners = faces.iter().flat_map(|&face| complex.face_vertices(face));
        corners.for_each(|v| reach[v as usize] = f64::MAX);
        let mut vertices = memory::collect((0..reach.len() as u32).filter(|&v| reach[v as usize] > 0.0))?;
        vertices.sort_unstable_by_key(|&v| complex.vertex_ids[v as usize]);
        let mut this = Self { complex, xyz, faces, vertices, reach };
        for ends in &complex.edges {
            if ends.iter().any(|&v| this.reach[v as usize] > 0.0) {
                let share = tolerance * length(difference(this.point(ends[0]), this.point(ends[1])));
                ends.iter().for_each(|&v| this.reach[v as usize] = this.reach[v as usize].min(share));
            }
        }
        Ok(this)
    }

    fn point(&self, vertex: u32) -> Point {
        self.xyz[self.complex.vertex_ids[vertex as usize] as usize]
    }

    /// Takes out all but the first of the vertices at each place, and returns that first one for each vertex.
    fn find_coincident(&self, nearby: &mut Nearby, report: &mut impl FnMut(u32, Defect)) -> Result<Vec<u32>> {
        let mut firsts = memory::collect(0..self.complex.n_vertices() as u32)?;
        for &v in &self.vertices {
            if firsts[v as usize] != v {
                continue;
            }
            let centre = self.point(v);
            let reach = self.reach[v as usize];
            let meets =
                |low: Point, high: Point| (0..3).all(|i| (low[i] - centre[i]).max(centre[i] - high[i]) <= reach);
            nearby.take(meets, |point, other| {
                let touches = other != v
                    && meets(point, point)
                    && length(difference(point, centre)) <= reach.min(self.reach[other as usize]);
                if touches {
                    firsts[other as usize] = v;
                    report(other, Defect::Coincident(Vertex(self.complex.vertex_ids[v as usize])));
                }
                touches
            });
        }
        Ok(firsts)
    }

    /// Takes out the vertices that hang on a face or on one of its edges.
    fn find_hanging(&self, face: u32, firsts: &[u32], nearby: &mut Nearby, report: &mut impl FnMut(u32, Defect)) {
        let complex = self.complex;
        let reach = complex.face_vertices(face).fold(f64::MAX, |least, v| least.min(self.reach[v as usize]));
        let patch = Patch::new(complex.face_vertices(face).map(|v| self.point(v)));
        // The corners of the face's own cell are skipped: in a flat cell they lie near the face without hanging on it.
        let own: Few<u32> = match complex.is_loose(face) {
            true => complex.face_vertices(face).collect(),
            false => Few::from_slice(complex.cell_vertices.row(complex.cell_of(face))),
        };
        let meets = |low, high| patch.may_meet(low, high, reach);
        nearby.take(meets, |point, v| {
            if own.iter().any(|&corner| firsts[corner as usize] == v) || !meets(point, point) {
                return false;
            }
            let point = patch.local(point);
            let reach = reach.min(self.reach[v as usize]) / patch.size;
            let mut sides = complex.face_edges.row(face).iter().enumerate();
            let defect = match sides.find(|&(k, _)| patch.distance_to_side(k, point) <= reach) {
                Some((_, edge)) => Defect::OnEdge(Edge(complex.edge_ids.outer(edge.id()).id())),
                None if patch.holds(point, reach) => Defect::OnFace(Face(complex.face_ids.outer(face).id())),
                None => return false,
            };
            report(v, defect);
            true
        });
    }
}
