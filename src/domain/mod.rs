//! The domain of a tree: the regions Ω of a mesh, and the set Γ that results are relative to.
//!
//! It is made in three steps: choose the cells and faces, open them along sheets, and glue their periodic faces. The
//! result is a complex with a map to the caller's numbering. Only conductors and source fields, which need to know
//! where things lie, look at the sheets and seams.

mod beside_sheets;
mod choice;
mod gamma;
mod links;
mod masters;
mod offer;
mod pairs;
mod seams;
mod sheets;
mod skeletons;
mod thin;
mod twofold;
mod unjoined;

pub(crate) use choice::Choice;
pub(crate) use offer::{DomainKind, Service};
pub(crate) use thin::{Crossings, thin_through};
pub(crate) use twofold::{twin_faces, twins};

use crate::algebra::chain::{Edge, NONE, Signed, Term};
use crate::algebra::rows::Rows;
use crate::algebra::sets::Marks;
use crate::algebra::sparse::Sparse;
use crate::mesh::{Complex, Few, Mesh, Names, Untiled};
use crate::runtime::counted::Counted;
use crate::runtime::culprit::gamma;
use crate::runtime::error::{Error, Result, error, unsupported};
use crate::runtime::memory;
use choice::Selection;
use gamma::{Gamma, Named};
use seams::Seams;
use sheets::Sheets;
use std::sync::OnceLock;
use twofold::Half;

pub(crate) struct Domain {
    /// The caller's mesh, opened along the sheets.
    pub mesh: Mesh,
    /// The complex, unless it is that of the mesh.
    part: Option<Complex>,
    pub gamma: Gamma,
    pub sheets: Sheets,
    /// The faces that the caller chose as regions of their own beside their cells. No current crosses them.
    pub insulation: Marks,
    /// True for one rank's part of a domain.
    pub is_spread: bool,
    /// In the twofold domain of an antiperiodic one: the mesh of which it has two copies.
    pub half: Option<Half>,
    seams: Seams,
    /// The edges with Γ as the ground; nothing without Γ.
    grounded_edges: Vec<[u32; 2]>,
    stars: OnceLock<Rows<Signed>>,
    pinch: OnceLock<Option<String>>,
    glued_whole: OnceLock<Complex>,
    tiling: OnceLock<std::result::Result<Counted<Domain>, Untiled>>,
}

impl Domain {
    pub fn new(mesh: &Mesh, choice: &Choice) -> Result<Self> {
        let selection = Selection::new(mesh, choice)?;
        let mut seams = Seams::default();
        let signs = choice.signs()?;
        let (of_maps, of_groups) = signs.split_at(signs.len() - choice.periodic_groups.len());
        pairs::add(&mut seams, mesh, choice, of_maps)?;
        for sign in [1, -1] {
            let groups = choice.periodic_groups.iter().zip(of_groups).filter(|group| *group.1 == sign);
            let groups = memory::collect(groups.map(|group| *group.0))?;
            seams.with_sign(sign, |seams| links::add(seams, mesh, &groups))?;
        }
        Self::glued(mesh, choice, selection, seams)
    }

    fn glued(mesh: &Mesh, choice: &Choice, selection: Selection, mut seams: Seams) -> Result<Self> {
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
            is_spread: false,
            half: None,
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
            let cells = memory::filled(complex.n_cells(), true)?;
            let loose = memory::collect(complex.loose_faces())?;
            complex.part(&cells, &loose, &self.seams.gluing(complex)?)
        })
    }

    /// The domain as cells that meet in faces, which cuts and jumps need: itself, or in 2D its tiling.
    pub fn tiling(&self) -> Result<&Self> {
        match self.tiled()? {
            Ok(tiling) => Ok(tiling),
            Err(_) => self.require(Service::CUT_PATHS).map(|()| self),
        }
    }

    fn tiled(&self) -> Result<std::result::Result<&Self, Untiled>> {
        if !self.complex().is_flat() {
            return Ok(Ok(self));
        }
        let tile = || match self.complex().tiling(self.mesh.coordinates())? {
            Ok(tiling) => {
                let named = Named::of_faces(memory::collect(self.gamma.edges.iter())?);
                Counted::new(Self::relative_to(named, self.mesh.clone(), Some(tiling))?).map(Ok)
            }
            Err(flaw) => Ok(Err(flaw)),
        };
        Ok(memory::cached(&self.tiling, tile)?.as_deref().map_err(|&flaw| flaw))
    }

    /// The cells behind and before a face, by their places in [`Self::cell_ids`]. A face of a 2D mesh is its own cell.
    #[inline]
    pub fn cells_at(&self, face: u32) -> [u32; 2] {
        if self.mesh.dimension() == 2 { [face, NONE] } else { self.complex().face_cells[face as usize] }
    }

    pub fn is_periodic(&self) -> bool {
        !self.seams.is_empty()
    }

    /// The complex is then glued as for periodic fields, and the services work on [`Self::twofold`].
    pub fn is_antiperiodic(&self) -> bool {
        self.seams.negated().next().is_some()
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

    /// Fails if a cut has an inner face of Γ. Both its sides have one number, so the caller could not tell which is
    /// meant.
    pub fn check_off_films(&self, cut: &[(u32, i64)]) -> Result<()> {
        match cut.iter().find(|term| self.gamma.films.has(term.0)) {
            None => Ok(()),
            Some(&(face, _)) => Err(unsupported!(
                Cells,
                "it lies on {}, an inner face of {}, and nothing tells on which side; use thick cuts, or put two \
                 layers of cells between the parts of {1}",
                self.complex().face_name(face),
                gamma()
            )),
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
        let complex = self.complex();
        let chain = self.complex().inner_edges(cycle)?;
        let ends = complex.ends(&chain)?.into_iter().filter(|end| !self.gamma.vertices.has(end.0));
        match ends.min_by_key(|end| complex.vertex_ids[end.0 as usize]) {
            Some((vertex, excess)) => Err(self.open_end(vertex, excess)),
            None => Ok(chain),
        }
    }

    /// The refusal of a chain that ends at a vertex outside Γ.
    pub fn open_end(&self, vertex: u32, excess: i64) -> Error {
        let vertex = self.complex().vertex_name(vertex);
        let remark = if self.is_relative() { format!(", which is not on {}", gamma()) } else { String::new() };
        error!(NotACycle, "the chain is not a cycle: its boundary has the coefficient {excess} at {vertex}{remark}")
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
