//! The set Γ that results are relative to: faces, or in 2D edges.

use super::choice::{self, Choice};
use crate::algebra::chain::Signed;
use crate::algebra::sets::Marks;
use crate::mesh::{Complex, Mesh, Slit};
use crate::runtime::culprit::gamma;
use crate::runtime::error::{Result, fail};
use crate::runtime::memory::{self, Grow};

/// Γ, with the edges and vertices of its faces.
pub(crate) struct Gamma {
    pub faces: Marks,
    pub edges: Marks,
    pub vertices: Marks,
    /// The faces that the caller named outside the regions, in the caller's numbering.
    pub elsewhere: Vec<u32>,
    /// Both sides of the inner faces of Γ.
    pub films: Marks,
}

/// What the caller named, by the inner indices of a complex.
#[derive(Default)]
pub(super) struct Named {
    faces: Vec<u32>,
    edges: Vec<u32>,
    elsewhere: Vec<u32>,
    films: Vec<u32>,
}

impl Named {
    pub fn of_faces(faces: Vec<u32>) -> Self {
        Self { faces, ..Self::default() }
    }

    pub fn new(mesh: &Mesh, complex: &Complex, choice: &Choice) -> Result<Self> {
        let named =
            if complex.is_flat() { Self::edges(mesh, complex, choice) } else { Self::faces(mesh, complex, choice) };
        named.map_err(|error| error.about(gamma()))
    }

    fn faces(mesh: &Mesh, complex: &Complex, choice: &Choice) -> Result<Self> {
        if !choice.gamma_edges.is_empty() {
            fail!(Argument, "in 3D it is made of faces, not of edges");
        }
        let whole = mesh.complex();
        let mut this = Self::default();
        // Γ covers both sides of a sheet.
        let mut add = |faces: &[u32]| -> Result<bool> {
            let before = this.faces.len();
            for face in faces.iter().flat_map(|&face| mesh.with_copies(2, Signed::new(face, false))) {
                let outer = whole.face_ids.outer(face.id()).id();
                match complex.face_ids.inner(outer) {
                    Some(inner) => this.faces.try_push(inner.id())?,
                    // A symmetry plane cuts the conductors as well as the air.
                    None => this.elsewhere.try_push(mesh.origin(2, outer))?,
                }
            }
            Ok(this.faces.len() > before)
        };
        let listed = choice::inner_faces(mesh, choice.gamma_faces)?;
        add(&listed)?;
        for &tag in choice.gamma_groups {
            if !add(&choice::group_faces(mesh, tag)?)? {
                fail!(Argument, "physical surface {tag} has no face in the domain");
            }
        }
        if let ([], [outside, ..]) = (&this.faces[..], &listed[..]) {
            fail!(Argument, "all faces lie outside the regions, such as {}", whole.face_name(*outside));
        }
        Ok(this)
    }

    fn edges(mesh: &Mesh, complex: &Complex, choice: &Choice) -> Result<Self> {
        if !choice.gamma_faces.is_empty() {
            fail!(Argument, "in 2D it is made of edges, not of faces");
        }
        let listed = choice.gamma_edges.iter().map(|edge| edge.0);
        let ids = &complex.edge_ids;
        if let Some(edge) = listed.clone().find(|&edge| edge as usize >= ids.count) {
            return Err(ids.refusal(edge, "edge", mesh.names(), listed));
        }
        let mut edges = memory::collect(listed.clone().filter_map(|edge| ids.inner(edge)).map(Signed::id))?;
        for &tag in choice.gamma_groups {
            let before = edges.len();
            edges.try_extend(
                mesh.group_edges_within(tag)?.iter().filter_map(|edge| ids.inner(edge.index.0)).map(Signed::id),
            )?;
            if edges.len() == before {
                fail!(Argument, "physical curve {tag} has no edge in the domain");
            }
        }
        if let Some(outside) = listed.clone().next().filter(|_| edges.is_empty()) {
            return Err(ids.refusal(outside, "edge", mesh.names(), listed));
        }
        Ok(Self { edges, ..Self::default() })
    }

    /// Opens the complex along the inner faces of Γ, if it has any. Each side of such a face is then boundary, as Γ is
    /// for every service. The copies keep their numbers, since no result has a value on Γ.
    pub fn open(&mut self, complex: &Complex) -> Result<Option<Complex>> {
        let inner = memory::collect(self.faces.iter().copied().filter(|&face| !complex.is_boundary(face)))?;
        if inner.is_empty() {
            return Ok(None);
        }
        // At a pinch, opening may split a vertex or edge so that one copy lies on no face of Γ. That would separate
        // cells that Γ does not separate. Such vertices are added to `whole`, which is never split, and the opening is
        // repeated.
        let mut whole = memory::collect(complex.loose_faces().flat_map(|face| complex.face_vertices(face)))?;
        loop {
            let marks = Marks::new(complex.n_vertices(), whole.iter().copied())?;
            let further = [Marks::none(); 2];
            let slit = Slit { faces: &inner, further, cells: &|_| true, whole: &marks, first_new_vertex: None };
            let (opened, copies) = complex.opened(&slit)?;
            let faces =
                memory::collect(self.faces.iter().copied().chain(complex.n_faces() as u32..opened.n_faces() as u32))?;
            let on = Gamma::new(&opened, Self::of_faces(memory::copied(&faces)?))?;
            let strays = |marks: &Marks, first: usize, origins: &[u32]| {
                memory::collect(
                    (first as u32..)
                        .zip(origins)
                        .filter(|&(copy, &origin)| !marks.has(copy) || !marks.has(origin))
                        .map(|pair| *pair.1),
                )
            };
            let before = whole.len();
            whole.try_extend(strays(&on.vertices, complex.n_vertices(), &copies[0])?)?;
            whole.try_extend(
                strays(&on.edges, complex.n_edges(), &copies[1])?.iter().flat_map(|&e| complex.edges[e as usize]),
            )?;
            if whole.len() == before {
                self.films = memory::collect(inner.iter().chain(&faces[self.faces.len()..]).copied())?;
                self.faces = faces;
                return Ok(Some(opened));
            }
        }
    }
}

impl Gamma {
    pub(super) fn new(complex: &Complex, Named { faces, edges, elsewhere, films }: Named) -> Result<Self> {
        let edges = faces
            .iter()
            .flat_map(|&face| complex.face_edges.row(face))
            .map(|edge| edge.id())
            .chain(edges.iter().copied());
        Ok(Self {
            edges: Marks::new(complex.n_edges(), edges.clone())?,
            vertices: Marks::new(complex.n_vertices(), edges.flat_map(|edge| complex.edges[edge as usize]))?,
            faces: Marks::new(complex.n_faces(), faces.iter().copied())?,
            elsewhere,
            films: Marks::new(complex.n_faces(), films.into_iter())?,
        })
    }
}
