//! The tree: the public face of a domain. It starts each service on first use, and hands calls on to it.

mod bases;
mod coils;
mod density;
mod distributed;
mod fields;
mod options;
mod sector;
mod surfaces;

pub use distributed::{DistributedBasis, DistributedTree};
pub use options::TreeOptions;

use crate::algebra::chain::{Chains, Face, Vertex};
use crate::basis::Bases;
use crate::domain::{Domain, DomainKind, Service};
use crate::mesh::{Complex, Defect, Mesh};
use crate::potential::Potentials;
use crate::ranks::{DistributedMesh, Subdomain};
use crate::runtime::counted::Counted;
use crate::runtime::error::{Error, Result};
use crate::runtime::memory;
use crate::runtime::run::{Progress, Run, Stage};
use crate::seifert::{self, System, TreeKind};
use crate::team::{Team, common};
use sector::{Sector, Twofold};
use std::sync::OnceLock;

/// A domain, and the services on it. It is named after the Seifert dual spanning tree from which surfaces and
/// potentials come. Any number of threads may use one at the same time.
pub struct Tree {
    pub(crate) domain: Counted<Domain>,
    /// The refusal for hanging nodes or crossed diagonals in the domain.
    nonconformity: Option<Error>,
    kind: TreeKind,
    threads: usize,
    bases: Counted<Bases>,
    system: OnceLock<Counted<System>>,
    potentials: OnceLock<Potentials>,
    /// Only with antiperiodic faces.
    twofold: Option<Counted<Twofold>>,
}

impl Tree {
    /// Chooses the domain, and finds its Betti numbers.
    ///
    /// With coordinates, it warns of cells that touch without being joined. If these show hanging nodes or crossed
    /// diagonals, the tree is still built, but [`Self::find_betti`], bases and fields are refused.
    pub fn new(mesh: &Mesh, options: &TreeOptions) -> Result<Self> {
        Self::deferred(mesh, options)?.with_betti()
    }

    /// As [`Self::new`], but the Betti numbers wait for [`Self::find_betti`], so that a caller who only wants surfaces
    /// does not pay for them. [`Self::betti`] must not be called before. For the C and Python interfaces only.
    #[doc(hidden)]
    pub fn deferred(mesh: &Mesh, options: &TreeOptions) -> Result<Self> {
        Self::build(mesh, options, |run| {
            let is_worthwhile = mesh.cell_count() > 1 << 14 && !options.regions.is_empty();
            let domain = run.both(is_worthwhile, || Domain::new(mesh, &options.choice()), || mesh.contacts())?.0;
            Ok(Subdomain::whole(Counted::new(domain)?))
        })
    }

    /// This rank's tree on a mesh that is spread over ranks. It and its bases must be called within [`Team::together`].
    pub(crate) fn spread(mesh: &DistributedMesh, options: &TreeOptions) -> Result<Self> {
        for (count, service) in [
            (options.sheet_faces.len() + options.sheet_groups.len(), Service::CONDUCTING_SHEETS),
            (options.region_faces.len() + options.region_groups.len(), Service::INSULATING_SHEETS),
            (
                options.periodic_pairs.len() + options.periodic_groups.len() + options.periodic_signs.len(),
                Service::PERIODIC_FACES,
            ),
        ] {
            if count > 0 {
                return Err(common(service.refusal(DomainKind::Spread)));
            }
        }
        mesh.team().agree(options)?;
        let tree = Self::build(mesh.local(), options, |_| Subdomain::chosen(mesh, &options.choice()))?;
        // Asking for the Betti numbers is not collective, so they must be found now. If the mesh does not conform, all
        // ranks fail here.
        tree.find_betti().map(|_| tree)
    }

    fn build(mesh: &Mesh, options: &TreeOptions, choose: impl FnOnce(&Run) -> Result<Subdomain>) -> Result<Self> {
        let run = Run::new(options.threads, || mesh.threads(), options.progress);
        run.report(Stage::Tree, 0.0)?;
        let subdomain = choose(&run)?;
        let nonconformity = subdomain.examine()?;
        subdomain.domain.warn_of_links()?;
        let mut tree = Self { nonconformity, ..Self::on(subdomain, options.kind, run.threads)? };
        if tree.domain.is_antiperiodic() {
            let twofold = Subdomain::whole(Counted::new(tree.domain.twofold(&options.choice())?)?);
            let nonconformity = tree.nonconformity.clone();
            let twofold = Twofold {
                tree: Self { nonconformity, ..Self::on(twofold, options.kind, run.threads)? },
                gauge: OnceLock::new(),
            };
            tree.twofold = Some(Counted::new(twofold)?);
        }
        run.report(Stage::Tree, 1.0)?;
        Ok(tree)
    }

    fn on(subdomain: Subdomain, kind: TreeKind, threads: usize) -> Result<Self> {
        Ok(Self {
            domain: Counted::clone(&subdomain.domain),
            nonconformity: None,
            twofold: None,
            kind,
            threads,
            bases: Counted::new(Bases::new(subdomain))?,
            system: OnceLock::new(),
            potentials: OnceLock::new(),
        })
    }

    /// The tree that sets these faces to zero, in any order; [`Self::zero_faces`] gives such a set. The options'
    /// `kind` is not read.
    ///
    /// The faces must join all cells and all components of the boundary without a loop, in each piece of the domain.
    /// Otherwise the call fails with [`Argument`](crate::ErrorKind::Argument), and names a face that closes a loop
    /// or one that is missing.
    pub fn from_zero_faces(mesh: &Mesh, faces: &[Face], options: &TreeOptions) -> Result<Self> {
        let mut tree = Self::deferred(mesh, options)?;
        let zero = seifert::checked_zero_faces(&tree.domain, faces);
        let zero = zero.map_err(|error| error.about("the faces are no Seifert tree"))?;
        tree.system = Counted::new(System::new(&tree.domain, zero, &tree.run(0, None))?)?.into();
        tree.with_betti()
    }

    /// Finds the Betti numbers now, so that [`Self::betti`] and [`Self::torsion`] cannot fail later.
    fn with_betti(self) -> Result<Self> {
        self.count_classes()?;
        Ok(self)
    }

    /// The classes of a twofold domain are the periodic ones and the antiperiodic ones together.
    fn count_classes(&self) -> Result<[usize; 3]> {
        let run = self.run(0, None);
        let Some(sector) = self.sector() else { return self.bases.betti(&run) };
        let (all, periodic) =
            run.both(self.domain.is_large(), || sector.twofold.bases.betti(&run), || self.bases.betti(&run))?;
        Ok([0, 1, 2].map(|k| all[k] - periodic[k]))
    }

    fn sector(&self) -> Option<Sector<'_>> {
        self.twofold.as_ref().map(|twofold| Sector::new(self, twofold))
    }

    /// [`Self::betti`], or the refusal for a mesh with hanging nodes or crossed diagonals.
    pub fn find_betti(&self) -> Result<[usize; 3]> {
        self.check_conforming()?;
        self.count_classes()
    }

    /// Fails if the topology of the cells is not that of the model.
    fn check_conforming(&self) -> Result<()> {
        self.nonconformity.clone().map_or(Ok(()), Err)
    }

    pub(crate) fn subdomain(&self) -> &Subdomain {
        &self.bases.subdomain
    }

    pub(crate) fn team(&self) -> Team<'_> {
        self.subdomain().team()
    }

    /// The mesh that the tree was built on, whose numbers all inputs and results have. With sheets it is that mesh
    /// opened: the same cells, and [further](Mesh::origins) vertices, edges and faces for the other sides. Cuts, jumps
    /// and weights do without those.
    pub fn mesh(&self) -> &Mesh {
        &self.domain.mesh
    }

    /// The Betti numbers of the domain, relative to Γ: its pieces, handles and cavities. They count the cracks of a
    /// mesh that does not conform, which [`Self::find_betti`] refuses.
    pub fn betti(&self) -> [usize; 3] {
        self.count_classes().expect("they were found when the tree was made")
    }

    /// The orders of the cyclic groups that make up the torsion of H₁(Ω,Γ). A domain in space has none without Γ.
    /// With antiperiodic faces fields are real, and none is reported.
    pub fn torsion(&self) -> impl Iterator<Item = u64> {
        let top = self.bases.top(&self.run(0, None)).expect("it was made with the tree");
        top.torsion.iter().filter(|_| self.twofold.is_none()).map(|&order| order as u64)
    }

    /// How often the elimination for surfaces found no edge with a single unknown face. It runs on first use; if
    /// memory does not suffice for it, this gives `usize::MAX`.
    pub fn stalls(&self) -> usize {
        self.system().map_or(usize::MAX, |system| system.plan.symbols.len())
    }

    /// The faces that the tree sets to zero, ascending.
    pub fn zero_faces(&self) -> Result<Vec<Face>> {
        self.domain.require(Service::ZERO_FACES)?;
        let faces = (0..).zip(&self.system()?.zero).filter(|face| *face.1);
        let mut faces = memory::collect(faces.map(|(face, _)| Face(self.complex().face_ids.outer(face).id())))?;
        faces.sort_unstable();
        Ok(faces)
    }

    /// As [`Mesh::boundary`], for the tree's regions.
    pub fn boundary(&self) -> Result<Chains<Face>> {
        self.domain.require(Service::BOUNDARY)?;
        self.complex().outer_shells()
    }

    /// As [`Mesh::diagnose`], but a crack that is named as a sheet is no defect, nor is a periodic seam.
    pub fn diagnose(&self, tolerance: Option<f64>) -> Result<Vec<(Vertex, Defect)>> {
        self.domain.require(Service::DIAGNOSIS)?;
        self.domain.diagnose(tolerance)
    }

    #[inline]
    pub(crate) fn complex(&self) -> &Complex {
        self.domain.complex()
    }

    fn run<'a>(&self, threads: usize, progress: Option<Progress<'a>>) -> Run<'a> {
        Run::new(threads, || self.threads, progress)
    }

    pub(crate) fn system(&self) -> Result<&Counted<System>> {
        self.system_in(&self.run(0, None))
    }

    /// Bases do without the system, so it waits for the first surface or potential.
    fn system_in(&self, run: &Run) -> Result<&Counted<System>> {
        let eliminate = || System::new(&self.domain, seifert::zero_faces(&self.domain, self.kind)?, run);
        memory::cached(&self.system, || eliminate().and_then(Counted::new))
    }
}

impl std::fmt::Debug for Tree {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Tree").field("betti", &self.betti()).finish()
    }
}
