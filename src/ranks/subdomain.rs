//! One rank's part of a domain: an ordinary domain on the chosen cells that it owns, and what it shares with others.
//!
//! That domain takes shared faces for boundary, and knows only the rank's own faces of Γ. So a service asks the
//! subdomain what is a wall or lies on Γ. In a single process the subdomain is the whole, and shares nothing.

use super::mesh::DistributedMesh;
use super::sharing::Sharing;
use crate::algebra::chain::{Face, NONE, Signed};
use crate::algebra::rows::Rows;
use crate::algebra::sets::{Labels, Marks};
use crate::algebra::sparse;
use crate::domain::{Choice, Domain, DomainKind, Service};
use crate::mesh::Complex;
use crate::runtime::counted::Counted;
use crate::runtime::culprit::gamma;
use crate::runtime::error::{Error, Result, error};
use crate::runtime::memory::{self, Grow};
use crate::team::{Lists, Pieces, Reduction, Shared, Team, common};

pub(crate) struct Subdomain {
    pub domain: Counted<Domain>,
    pub mesh: Option<DistributedMesh>,
    /// In the inner numbering. A vertex of Γ belongs to a rank that has it on a face of Γ.
    pub vertices: Shared,
    pub edges: Shared,
    pub faces: Shared,
    /// The shared vertices and edges that lie on the Γ of any rank.
    gamma_vertices: Marks,
    gamma_edges: Marks,
    /// True if any rank has a Γ.
    pub is_relative: bool,
}

impl Subdomain {
    pub fn whole(domain: Counted<Domain>) -> Self {
        Self {
            is_relative: domain.is_relative(),
            domain,
            mesh: None,
            vertices: Shared::default(),
            edges: Shared::default(),
            faces: Shared::default(),
            gamma_vertices: Marks::default(),
            gamma_edges: Marks::default(),
        }
    }

    /// This rank's part of the domain that the caller chose. A face belongs to Γ if any rank lists it.
    pub fn chosen(mesh: &DistributedMesh, choice: &Choice) -> Result<Self> {
        let local = mesh.local();
        let mut cells =
            memory::collect(local.outer_cells().map(|c| choice.regions.is_empty() && !mesh.data.ghosts.has(c)))?;
        mesh.cells_with_tags(choice.regions)?.items.iter().for_each(|&cell| cells[cell as usize] = true);
        let listed = local.names().checked("face", choice.gamma_faces, local.face_count());
        let listed = listed.map_err(|error| error.about(gamma()))?;
        let faces = mesh.data.sharing.faces.listed_anywhere(mesh.team(), local.face_count(), listed)?;
        let this = Self::new(mesh, &cells, &faces, choice)?;
        if mesh.team().any(!faces.is_empty())? && !this.is_relative {
            return Err(common(error!(Argument, "{}: all faces lie outside the regions", gamma())));
        }
        Ok(this)
    }

    /// The `chosen` inner cells of the local mesh, with the caller's `gamma_faces`. Those need not all lie on the
    /// cells.
    pub(super) fn new(mesh: &DistributedMesh, chosen: &[bool], gamma_faces: &[u32], rest: &Choice) -> Result<Self> {
        let team = mesh.team();
        let whole = mesh.local().complex();
        let mut own = Vec::new();
        let mut elsewhere = Vec::new();
        for (face, inner) in gamma_faces.iter().filter_map(|&face| Some((face, whole.face_ids.inner(face)?))) {
            match whole.face_cells[inner.index()].iter().filter(|&&cell| cell != NONE && chosen[cell as usize]).count()
            {
                0 => elsewhere.try_push(face)?,
                1 => own.try_push(Face(face))?,
                _ => return Err(inner_gamma(whole, inner.id())),
            }
        }
        let mut domain =
            Domain::new(mesh.local(), &Choice { regions: &[], cells: Some(chosen), gamma_faces: &own, ..*rest })?;
        domain.gamma.elsewhere = elsewhere;
        domain.is_spread = true;

        let complex = domain.complex();
        let sharing = &mesh.data.sharing;
        let mut inner = memory::filled(mesh.local().vertex_count(), None)?;
        (0..).zip(&complex.vertex_ids).for_each(|(v, &outer)| inner[outer as usize] = Some(Signed::new(v, false)));
        let vertices = sharing.vertices.narrowed(team, |v| inner[v as usize])?;
        let vertices = Shared::new(team, vertices, complex.n_vertices(), |v| domain.gamma.vertices.has(v))?;
        let edges = Shared::narrowed(team, &sharing.edges, complex.n_edges(), |edge| complex.edge_ids.inner(edge))?;
        let faces = Shared::narrowed(team, &sharing.faces, complex.n_faces(), |face| complex.face_ids.inner(face))?;
        if let Some(face) = faces.lists.indices().find(|&face| domain.gamma.faces.has(face)) {
            return Err(inner_gamma(complex, face));
        }
        Ok(Self {
            mesh: Some(mesh.clone()),
            gamma_vertices: vertices
                .lists
                .marked_anywhere(team, complex.n_vertices(), |v| domain.gamma.vertices.has(v))?,
            gamma_edges: edges.lists.marked_anywhere(team, complex.n_edges(), |edge| domain.gamma.edges.has(edge))?,
            is_relative: team.any(domain.is_relative())?,
            vertices,
            edges,
            faces,
            domain: Counted::new(domain)?,
        })
    }

    pub fn team(&self) -> Team<'_> {
        self.mesh.as_ref().map_or(Team::ALONE, DistributedMesh::team)
    }

    /// True if there are other ranks.
    pub fn is_split(&self) -> bool {
        !self.team().is_alone()
    }

    /// The threads for jobs that are worth `wanted`. Only the caller's thread may talk to other ranks.
    pub fn threads(&self, wanted: usize) -> usize {
        if self.is_split() { 1 } else { wanted }
    }

    /// True if a collective pass over the domain is worth a thread of its own.
    pub fn is_large(&self) -> bool {
        self.domain.is_large() && !self.is_split()
    }

    /// What the whole local mesh shares, ghosts included.
    pub fn sharing(&self) -> &Sharing {
        static NOTHING: Sharing =
            Sharing { vertices: Lists::none(), edges: Lists::none(), faces: Lists::none(), cells: Lists::none() };
        self.mesh.as_ref().map_or(&NOTHING, |mesh| &mesh.data.sharing)
    }

    pub fn complex(&self) -> &Complex {
        self.domain.complex()
    }

    /// A number for an inner vertex that is the same on all ranks.
    pub(super) fn global(&self, vertex: u32) -> i64 {
        let outer = self.complex().vertex_ids[vertex as usize];
        self.mesh.as_ref().map_or(outer.into(), |mesh| mesh.data.global[outer as usize])
    }

    /// True if another rank owns the caller's cell.
    pub fn is_ghost(&self, cell: u32) -> bool {
        self.mesh.as_ref().is_some_and(|mesh| mesh.data.ghosts.has(cell))
    }

    /// True if a face of one of this rank's own cells in `whole`, which has all cells of the local mesh, lies on the
    /// boundary of the whole mesh.
    pub fn ends_mesh(&self, whole: &Complex, face: u32) -> bool {
        let cells = |mesh: &DistributedMesh| sparse::at(&mesh.data.sides, whole.face_ids.outer(face).id());
        whole.is_boundary(face) && self.mesh.as_ref().is_none_or(|mesh| cells(mesh) < 2)
    }

    /// True for a face on the boundary of the whole domain, outside Γ.
    #[inline]
    pub fn is_wall(&self, face: u32) -> bool {
        self.domain.is_wall(face) && !self.faces.has(face)
    }

    pub fn is_gamma_vertex(&self, vertex: u32) -> bool {
        self.domain.gamma.vertices.has(vertex) || self.gamma_vertices.has(vertex)
    }

    pub fn is_gamma_edge(&self, edge: u32) -> bool {
        self.domain.gamma.edges.has(edge) || self.gamma_edges.has(edge)
    }

    /// This rank's own inner cells of the given mesh with each of the tags, ascending. Only the tag of a sheet need
    /// have none on any rank, and only with `or_sheets`.
    pub fn cells_with_tags(&self, tags: &[i32], or_sheets: bool) -> Result<Rows<u32>> {
        let is_sheet = |tag: i32| or_sheets && self.domain.sheets.with_tag(tag).next().is_some();
        match (&self.mesh, &self.domain.half) {
            (Some(mesh), _) => mesh.cells_with_tags(tags),
            (_, Some(half)) => half.cells_with_tags(&self.domain.mesh, tags),
            _ => self.domain.given_mesh().cells_with_tags_unless(tags, is_sheet),
        }
    }

    /// As [`Domain::examine`]. On several ranks it finds only the misfits between one rank's own cells.
    pub fn examine(&self) -> Result<Option<Error>> {
        if !self.is_split() {
            return self.domain.examine();
        }
        let whole = self.domain.mesh.complex();
        let own = |face: u32| self.complex().face_ids.inner(whole.face_ids.outer(face).id());
        self.domain.misfit_among(|sides| sides.iter().all(|side| own(side.face).is_some_and(|f| self.is_wall(f.id()))))
    }

    /// As [`Domain::check_joined`]. One of several ranks cannot tell, since others' cells may join its pieces.
    pub fn check_joined(&self, cells: impl Iterator<Item = u32>, blame: impl Fn(u32) -> String) -> Result<()> {
        if self.is_split() { Ok(()) } else { self.domain.check_joined(cells, blame) }
    }

    /// This rank's share of the Euler number, relative to Γ.
    pub fn euler(&self) -> i64 {
        // What this rank's domain counts, although another rank owns it or has it on Γ.
        let surplus = |shared: &Shared, own_gamma: &Marks, any_gamma: &Marks| {
            let copies = shared.copies.up.indices().filter(|&index| !any_gamma.has(index));
            (copies.count() + any_gamma.iter().filter(|&index| !own_gamma.has(index)).count()) as i64
        };
        let own = &self.domain.gamma;
        self.domain.euler() - surplus(&self.vertices, &own.vertices, &self.gamma_vertices)
            + surplus(&self.edges, &own.edges, &self.gamma_edges)
            - surplus(&self.faces, Marks::none(), Marks::none())
    }

    /// The number of sets of cells that are joined through faces: all, and those with no boundary outside Γ.
    pub fn solid_pieces(&self) -> Result<(usize, usize)> {
        let complex = self.complex();
        let labels = Labels::new(complex.n_cells(), |_| true, complex.face_cells.iter().copied())?;
        let piece_at = |face: u32| labels.of[complex.cell_of(face) as usize];
        let pieces = Pieces::new(self.team(), &self.faces.lists, labels.count, piece_at)?;
        let walls = complex.boundary_faces().map(Signed::id).filter(|&face| self.is_wall(face));
        let is_walled = pieces.reduce(self.team(), Reduction::Max, walls.map(|face| (piece_at(face), 1)))?;
        Ok((pieces.count, is_walled.iter().filter(|&&walled| walled == 0).count()))
    }
}

fn inner_gamma(complex: &Complex, face: u32) -> Error {
    let place = format!("{}: {} is not on the boundary", gamma(), complex.face_name(face));
    Service::INNER_GAMMA.refusal(DomainKind::Spread).about(place)
}
