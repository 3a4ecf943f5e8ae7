//! The Rust face of trees and bases on several ranks. Each call is that of one rank, made so that all fail together.

use super::{Tree, TreeOptions};
use crate::algebra::chain::{Chains, Edge, Face};
use crate::basis::{Basis, BasisOptions, Jump};
use crate::conductor::Direction;
use crate::mesh::Mesh;
use crate::potential::PotentialOptions;
use crate::ranks::DistributedMesh;
use crate::runtime::counted::Counted;
use crate::runtime::error::Result;
use crate::source::{Coil, CoilOptions, CoilReport, Density, DensityOptions};
use crate::surface::{Failures, SolveOptions};

/// Gives a type some methods of the one that it wraps, as collective calls.
macro_rules! together {
    ($type:ty: $($(#[$doc:meta])* fn $name:ident($($argument:ident: $kind:ty),*) -> $result:ty;)*) => {
        impl $type {$(
            $(#[$doc])*
            pub fn $name(&self, $($argument: $kind),*) -> Result<$result> {
                self.0.subdomain().team().together(|| self.0.$name($($argument),*))
            }
        )*}
    };
}

/// As a [`Tree`], on a [`DistributedMesh`]. Results are in each rank's own numbering, and agree on all edges, faces and
/// cells that ranks share, ghosts included. All ranks give the same options, apart from their own lists and weights.
#[derive(Clone, Debug)]
pub struct DistributedTree(Counted<Tree>);

impl DistributedTree {
    /// Chooses the domain, and finds its Betti numbers. A face belongs to Γ if any rank lists it.
    pub fn new(mesh: &DistributedMesh, options: &TreeOptions) -> Result<Self> {
        mesh.team().together(|| Counted::new(Tree::spread(mesh, options)?).map(Self))
    }

    /// This rank's mesh. It is not collective.
    pub fn mesh(&self) -> &Mesh {
        self.0.mesh()
    }

    /// As [`Tree::betti`], of the whole domain. It is not collective.
    pub fn betti(&self) -> [usize; 3] {
        self.0.betti()
    }

    /// As [`Tree::torsion`], of the whole domain. It is not collective.
    pub fn torsion(&self) -> impl Iterator<Item = u64> {
        self.0.torsion()
    }

    /// As [`Tree::basis`], but the cuts wait until they are asked for. Each rank gives its own edges of each loop.
    pub fn basis(&self, options: &BasisOptions) -> Result<DistributedBasis> {
        self.0.team().together(|| self.0.basis(options)).map(DistributedBasis)
    }
}

together! { DistributedTree:
    /// As [`Tree::cuts`].
    fn cuts(options: &BasisOptions) -> Chains<Face>;
    /// As [`Tree::conductor_cuts`].
    fn conductor_cuts(options: &BasisOptions) -> (Chains<Face>, Vec<Option<usize>>);
    /// As [`Tree::thick_cuts`].
    fn thick_cuts(options: &BasisOptions) -> Chains<Edge>;
    /// As [`Tree::surfaces`]. Every rank gives the same number of cycles, each with the edges that it knows of. An edge
    /// that several ranks list counts once, and must have one coefficient.
    fn surfaces(cycles: &Chains<Edge>, options: &SolveOptions) -> Chains<Face>;
    /// As [`Self::surfaces`], but a cycle that fails gets an empty surface and an entry in every rank's list.
    fn surfaces_or_failures(cycles: &Chains<Edge>, options: &SolveOptions) -> (Chains<Face>, Failures);
    /// As [`Tree::vector_potential`], but in no particular gauge. All ranks give the same number of fields, and each
    /// the flux through the faces of its own cells. Circulations need their loops.
    fn vector_potential(flux: &[f64], options: &PotentialOptions, circulation: &mut [f64]) -> ();
    /// As [`Tree::source_from_coils`]. All ranks give the same coils. A face is a terminal if any rank lists it.
    fn source_from_coils(coils: &[Coil], options: &CoilOptions, circulation: &mut [f64], flux: Option<&mut [f64]>)
        -> Vec<Direction>;
    /// As [`Tree::source_with_resistances`].
    fn source_with_resistances(coils: &[Coil], options: &CoilOptions, circulation: &mut [f64], flux: Option<&mut [f64]>)
        -> Vec<CoilReport>;
    /// As [`Tree::source_from_density`]. The density is read in each rank's own cells. A cell is chosen if any rank
    /// lists it.
    fn source_from_density(density: Density, options: &DensityOptions, circulation: &mut [f64], flux: Option<&mut [f64]>)
        -> f64;
}

/// As a [`Basis`], on a [`DistributedTree`]. Every rank gets b₁ chains, of which some may be empty.
#[derive(Debug)]
pub struct DistributedBasis(Basis);

impl DistributedBasis {
    /// This rank's mesh. It is not collective.
    pub fn mesh(&self) -> &Mesh {
        self.0.mesh()
    }

    /// As [`Basis::labels`]. It is not collective.
    pub fn labels(&self) -> &[Option<usize>] {
        self.0.labels()
    }

    /// As [`Basis::directions`]. It is not collective.
    pub fn directions(&self) -> &[Direction] {
        self.0.directions()
    }
}

together! { DistributedBasis:
    /// As [`Basis::thick_cuts`].
    fn thick_cuts() -> Chains<Edge>;
    /// As [`Basis::cuts`], but refused wherever the boundary or the rim of Γ is pinched.
    fn cuts() -> Chains<Face>;
    /// As [`Basis::jumps`], in ghost cells too.
    fn jumps() -> Vec<Vec<Jump>>;
}
