//! The domain of a tree: the regions Ω of a mesh, and the set Γ that results are relative to.
//!
//! It is made in three steps: choose the cells and faces, open them along sheets, and glue their periodic faces. The
//! result is a complex with a map to the caller's numbering. Only conductors and source fields, which need to know where
//! things lie, look at the sheets and seams.

mod beside_sheets;
mod choice;
mod gamma;
mod links;
mod masters;
mod pairs;
mod seams;
mod sheets;
mod skeletons;
mod unjoined;

pub(crate) use choice::Choice;

use crate::algebra::chain::{Edge, Signed, Term};
use crate::algebra::rows::Rows;
use crate::algebra::sets::Marks;
use crate::algebra::sparse::Sparse;
use crate::mesh::{Complex, Few, Mesh, Names};
use crate::runtime::counted::Counted;
use crate::runtime::culprit::gamma;
use crate::runtime::error::{Result, fail};
use crate::runtime::memory;
use choice::Selection;
use gamma::{Gamma, Named};
use seams::Seams;
use sheets::Sheets;
use std::sync::OnceLock;

pub(crate) struct Domain {
    /// The caller's mesh, opened along the sheets.
    pub mesh: Mesh,
    /// The complex, unless it is that of the mesh.
    part: Option<Complex>,
    pub gamma: Gamma,
    pub sheets: Sheets,
    /// The faces that the caller chose as regions of their own beside their cells. No current crosses them.
    pub insulation: Marks,
    seams: Seams,
    /// The edges with Γ as the ground; nothing without Γ.
    grounded_edges: Vec<[u32; 2]>,
    stars: OnceLock<Rows<Signed>>,
    pinch: OnceLock<Option<String>>,
    glued_whole: OnceLock<Complex>,
    tiling: OnceLock<Counted<Domain>>,
}

impl Domain {
    pub fn new(mesh: &Mesh, choice: &Choice) -> Result<Self> {
        let (selection, mut seams) = (Selection::new(mesh, choice)?, Seams::default());
        pairs::add(&mut seams, mesh, choice)?;
        links::add(&mut seams, mesh, choice.periodic_groups)?;
        seams.tidy(mesh.complex())?;
        let sheets = Sheets::new(mesh, choice, &selection, &seams)?;
        let mesh = sheets.open(mesh, &selection)?;
        let insulation =
            memory::collect(selection.insulation.iter().map(|&face| mesh.complex().face_ids.outer(face).id()))?;
        let part =
            (!selection.is_all || !seams.is_empty()).then(|| part(&mesh, selection, &sheets, &seams)).transpose()?;
        let named = Named::new(&mesh, part.as_ref().unwrap_or(mesh.complex()), choice)?;
        let domain = Self::relative_to(named, mesh, part)?;
        let insulation = insulation.iter().filter_map(|&face| domain.complex().face_ids.inner(face)).map(Signed::id);
        Ok(Self { sheets, seams, insulation: Marks::new(domain.complex().n_faces(), insulation)?, ..domain })
    }

    fn relative_to(mut named: Named, mesh: Mesh, part: Option<Complex>) -> Result<Self> {
        let part = named.open(part.as_ref().unwrap_or(mesh.complex()))?.or(part);
        let gamma = Gamma::new(part.as_ref().unwrap_or(mesh.complex()), named)?;
        let mut domain = Self {
            mesh,
            part,
            gamma,
            sheets: Sheets::default(),
            insulation: Marks::default(),
            seams: Seams::default(),
            grounded_edges: Vec::new(),
            stars: OnceLock::new(),
            pinch: OnceLock::new(),
            glued_whole: OnceLock::new(),
            tiling: OnceLock::new(),
        };
        if domain.is_relative() {
            domain.grounded_edges =
                memory::collect(domain.complex().edges.iter().map(|ends| ends.map(|v| domain.node(v))))?;
        }
        Ok(domain)
    }

    /// The mesh that the caller gave, before any sheets opened it.
    pub fn given_mesh(&self) -> &Mesh {
        if self.sheets.slit.is_empty() { &self.mesh } else { self.mesh.original() }
    }

    /// The number in [`Self::given_mesh`] of a vertex, edge or face of [`Self::mesh`].
    pub fn given(&self, dimension: u32, outer: u32) -> u32 {
        if self.sheets.slit.is_empty() { outer } else { self.mesh.origin(dimension, outer) }
    }

    /// How many vertices, edges or faces the sheets have added to that mesh.
    pub fn copies(&self, dimension: u32) -> usize {
        if self.sheets.slit.is_empty() { 0 } else { self.mesh.origins(dimension).len() }
    }

    /// All cells of the given mesh, with their inner indices, glued like the domain. Conductors lie in it.
    pub fn whole(&self) -> Result<&Complex> {
        let complex = self.given_mesh().complex();
        if self.seams.is_empty() {
            return Ok(complex);
        }
        memory::cached(&self.glued_whole, || {
            let (cells, loose) = (memory::filled(complex.n_cells(), true)?, memory::collect(complex.loose_faces())?);
            complex.part(&cells, &loose, &self.seams.gluing(complex)?)
        })
    }

    /// The domain as cells that meet in faces, which cuts and jumps need: itself, or in 2D its tiling.
    pub fn tiling(&self) -> Result<&Self> {
        if !self.complex().is_flat() {
            return Ok(self);
        }
        let tile = || {
            let tiling = self.complex().tiling(self.mesh.coordinates());
            let tiling = tiling
                .map_err(|error| error.about("cuts and jumps need an oriented manifold").and("ask for thick cuts"))?;
            let named = Named::of_faces(memory::collect(self.gamma.edges.iter())?);
            Counted::new(Self::relative_to(named, self.mesh.clone(), Some(tiling))?)
        };
        Ok(memory::cached(&self.tiling, tile)?)
    }

    pub fn is_periodic(&self) -> bool {
        !self.seams.is_empty()
    }

    /// For both sides of each seam: the face or edge of the given mesh, and its inner vertices, partner by partner.
    pub fn seam_corners(&self) -> impl Iterator<Item = [(u32, Few<u32>); 2]> {
        let complex = self.given_mesh().complex();
        let faces = self.seams.faces.iter().map(|seam| {
            let pairs = seams::paired_edges(complex, seam);
            [0, 1].map(|side| (seam.faces[side], pairs.iter().map(|pair| complex.tail(pair[side])).collect()))
        });
        let ends =
            |edge: Signed| (edge.id(), Few::from_slice(&[edge, edge.flipped(true)].map(|way| complex.tail(way))));
        faces.chain(self.seams.edges.iter().map(move |pair| pair.map(ends)))
    }

    /// The caller's index of each cell of the domain.
    pub fn cell_ids(&self) -> impl Iterator<Item = u32> {
        self.mesh.cells_of(self.complex())
    }

    /// Fails if a cut has an inner face of Γ. Both its sides have one number, so the caller could not tell which is meant.
    pub fn check_off_films(&self, cut: &[(u32, i64)]) -> Result<()> {
        match cut.iter().find(|term| self.gamma.films.has(term.0)) {
            None => Ok(()),
            Some(&(face, _)) => fail!(
                Unsupported,
                "it lies on {}, an inner face of {}, and nothing tells on which side; use thick cuts, or put two \
                 layers of cells between the parts of {1}",
                self.complex().face_name(face),
                gamma()
            ),
        }
    }

    /// Fails unless cuts can be made of the faces of this domain.
    pub fn check_cuts(&self) -> Result<()> {
        match self.complex().loose_faces().next() {
            None => Ok(()),
            Some(_) if self.complex().is_flat() => {
                fail!(
                    Unsupported,
                    "in 2D a cut is a path of edges, and has no faces or rim; ask a basis for its cut paths or its jumps"
                )
            }
            Some(face) => fail!(
                Unsupported,
                "cuts of faces have no meaning beside an insulating sheet, such as {}, since no cell is there to cut; \
                 ask for thick cuts",
                self.complex().face_name(face)
            ),
        }
    }

    #[inline]
    pub fn complex(&self) -> &Complex {
        self.part.as_ref().unwrap_or(self.mesh.complex())
    }

    pub fn names(&self) -> &Names {
        self.mesh.names()
    }

    /// The components of the boundary outside Γ, pointing out.
    pub fn shells(&self) -> Result<Rows<Signed>> {
        self.complex().shells(|face| !self.gamma.faces.has(face))
    }

    /// True if a pass over the domain is worth a thread of its own.
    pub fn is_large(&self) -> bool {
        self.complex().n_faces() > 1 << 15
    }

    pub fn is_relative(&self) -> bool {
        !self.gamma.edges.is_empty()
    }

    /// True for a boundary face outside Γ.
    #[inline]
    pub fn is_wall(&self, face: u32) -> bool {
        self.complex().is_boundary(face) && !self.gamma.faces.has(face)
    }

    /// The name of an edge or vertex where the boundary, or the rim of Γ, is no manifold.
    pub fn pinch(&self) -> Result<Option<&str>> {
        Ok(memory::cached(&self.pinch, || self.complex().pinch(|face| self.gamma.faces.has(face)))?.as_deref())
    }

    /// A caller's cycle in the inner numbering. Fails unless it is closed, or ends only on Γ.
    pub fn inner_cycle(&self, cycle: &[Term<Edge>]) -> Result<Sparse> {
        let (complex, chain) = (self.complex(), self.complex().inner_edges(cycle)?);
        let ends = complex.ends(&chain)?.into_iter().filter(|end| !self.gamma.vertices.has(end.0));
        if let Some((vertex, excess)) = ends.min_by_key(|end| complex.vertex_ids[end.0 as usize]) {
            let (vertex, remark) = (
                complex.vertex_name(vertex),
                if self.is_relative() { format!(", which is not on {}", gamma()) } else { String::new() },
            );
            fail!(NotACycle, "the chain is not a cycle: its boundary has the coefficient {excess} at {vertex}{remark}");
        }
        Ok(chain)
    }

    /// Fails unless the domain is one that the paper's theory covers.
    pub fn check_paper_domain(&self, subject: &str) -> Result<()> {
        let complex = self.complex();
        if complex.loose > 0 || !self.seams.is_empty() || self.mesh.is_opened() {
            fail!(
                Unsupported,
                "{subject} is defined for tetrahedra in space only, not with surfaces, sheets or periodic faces"
            );
        }
        if let Some(cell) = complex.shapes.iter().position(|&shape| shape != crate::geometry::Shape::Tetrahedron) {
            let (name, shape) = (complex.cell_name(cell as u32), complex.shapes[cell]);
            fail!(Unsupported, "{subject} is defined for tetrahedra only, and {name} is a {shape:?}");
        }
        if self.is_relative() {
            fail!(Unsupported, "{subject} is not defined relative to {}", gamma());
        }
        if let Some(pinch) = self.pinch()? {
            fail!(Unsupported, "{subject} needs a manifold boundary, and this one is pinched at {pinch}");
        }
        Ok(())
    }
}

/// The chosen cells and faces of the opened mesh, glued.
fn part(mesh: &Mesh, selection: Selection, sheets: &Sheets, seams: &Seams) -> Result<Complex> {
    let complex = mesh.complex();
    let gluing = if sheets.slit.is_empty() || seams.is_empty() {
        seams.gluing(complex)?
    } else {
        beside_sheets::gluing(mesh, &selection, sheets, seams)?
    };
    let (cells, loose) = selection.into_cells(complex.n_cells())?;
    complex.part(&cells, &loose, &gluing)
}
