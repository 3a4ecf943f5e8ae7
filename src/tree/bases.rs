//! The tree's calls for bases, and for the forms of a cut.

use super::Tree;
use crate::algebra::chain::{Chains, Edge, Face, Term};
use crate::basis::{self, Basis, BasisOptions, Jump, Part};
use crate::domain::Service;
use crate::runtime::error::{Result, fail};
use crate::runtime::memory;
use crate::shrink::{Shrink, Weights};

impl Tree {
    /// Cuts, thick cuts and loops that belong together, with all that follows from them.
    pub fn basis(&self, options: &BasisOptions) -> Result<Basis> {
        self.check_conforming()?;
        options.require(&self.domain)?;
        self.team().agree(options)?;
        let run = self.run(options.threads, options.progress);
        let basis = match self.sector() {
            Some(sector) => {
                Basis::antiperiodic(&self.bases, &sector.twofold.domain, sector.basis(options, &run)?, &run)?
            }
            None => {
                let basis = Basis::new(&self.bases, options, &run)?;
                basis.compute(options.parts.unwrap_or(&[Part::Cuts, Part::ThickCuts, Part::Loops]), &run)?;
                basis
            }
        };
        options.warn_of_signs(self.domain.names(), basis.directions())?;
        Ok(basis)
    }

    /// [`Basis::cuts`] of the basis for these options.
    pub fn cuts(&self, options: &BasisOptions) -> Result<Chains<Face>> {
        self.basis_for_cuts(options)?.cuts()
    }

    /// [`Basis::cuts`] and [`Basis::labels`] of the basis for these options.
    pub fn conductor_cuts(&self, options: &BasisOptions) -> Result<(Chains<Face>, Vec<Option<usize>>)> {
        if options.unpaired {
            fail!(Argument, "unpaired cuts have no loops to label them by");
        }
        let basis = self.basis_for_cuts(options)?;
        Ok((basis.cuts()?, memory::copied(basis.labels())?))
    }

    /// [`Basis::rims`] of the basis for these options.
    pub fn cut_boundaries(&self, options: &BasisOptions) -> Result<Chains<Edge>> {
        self.domain.require(Service::RIMS)?;
        self.basis_for_cuts(options)?.rims()
    }

    /// [`Basis::thick_cuts`] of the basis for these options.
    pub fn thick_cuts(&self, options: &BasisOptions) -> Result<Chains<Edge>> {
        self.basis_without_cuts(options, &[Part::ThickCuts])?.thick_cuts()
    }

    /// [`Basis::loops`] of the basis for these options.
    pub fn loops(&self, options: &BasisOptions) -> Result<Chains<Edge>> {
        self.basis_without_cuts(options, &[Part::Loops])?.loops()
    }

    /// [`Basis::classes`] in the basis for these options.
    pub fn classes(&self, cycles: &Chains<Edge>, options: &BasisOptions) -> Result<Chains<u32>> {
        self.basis_without_cuts(options, &[])?.classes(cycles)
    }

    /// The thick cut of each of any cuts: it sums to 1 round a loop that crosses the cut once, along its normal.
    /// A cut may meet itself, and its rim must lie on the boundary outside Γ.
    pub fn thicken(&self, cuts: &Chains<Face>) -> Result<Chains<Edge>> {
        self.check_conforming()?;
        basis::thicken(&self.domain, cuts, &self.run(0, None))
    }

    /// The jumps of each cut, by ascending cell and corner. In each cell their differences are [`Self::thicken`].
    pub fn jumps(&self, cuts: &Chains<Face>) -> Result<Vec<Vec<Jump>>> {
        self.check_conforming()?;
        basis::jumps_of_cuts(&self.domain, cuts, &self.run(0, None))
    }

    pub(super) fn describe_class(&self, cycle: &[Term<Edge>]) -> Result<String> {
        let basis = self.basis_without_cuts(&BasisOptions::new().shrink(Shrink::None), &[])?;
        Ok(format!("its class is [{}], in the basis of loops without shrinking", basis.describe_class(cycle)?))
    }

    fn basis_for_cuts(&self, options: &BasisOptions) -> Result<Basis> {
        self.basis(&options.clone().parts(&[Part::Cuts]))
    }

    /// The options that concern only cuts are not read.
    fn basis_without_cuts(&self, options: &BasisOptions, parts: &[Part]) -> Result<Basis> {
        self.basis(&options.clone().weights(Weights::Unit).unpaired(false).parts(parts))
    }
}
