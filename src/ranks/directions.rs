//! The direction of each conductor on several ranks, from the current that a voltage across its section drives.

use super::conductors::Conductors;
use super::sections::Section;
use crate::algebra::chain::Signed;
use crate::algebra::sparse;
use crate::conductor::{Direction, DirectionKind};
use crate::runtime::error::Result;
use crate::runtime::memory::{self, Grow};
use crate::runtime::run::Run;

impl Conductors<'_> {
    /// The direction of each conductor, and the sections that must be turned round to have it. `sections` are sorted by
    /// their conductors.
    pub fn directions(&self, sections: &[&Section], run: &Run) -> Result<(Vec<Direction>, Vec<usize>)> {
        let (mut directions, mut backwards) = (Vec::new(), Vec::new());
        for place in 0..self.tags.len() as u32 {
            let first = sections.partition_point(|section| section.conductor < place);
            let own = sections[first..].iter().take_while(|section| section.conductor == place).count();
            let (direction, turned) = match (own, self.tree.mesh().coordinates()) {
                (0, _) => (Direction::without_vector(DirectionKind::NoLoop), false),
                (1, Some(_)) => self.direction(sections[first], run)?,
                (1, None) => (Direction::without_vector(DirectionKind::NoCoordinates), false),
                _ => (Direction::without_vector(DirectionKind::SeveralLoops), false),
            };
            directions.try_push(direction)?;
            backwards.try_extend(turned.then_some(first))?;
        }
        Ok((directions, backwards))
    }

    fn direction(&self, section: &Section, run: &Run) -> Result<(Direction, bool)> {
        let (body, xyz) = (
            self.body(&self.cells_of(section.conductor)?, run)?.0,
            self.tree.mesh().needed_coordinates("a direction")?,
        );
        let (complex, mesh) = (body.0.complex(), &body.0.mesh);
        let voltage = sparse::combine(&section.faces, |face| complex.face_ids.inner(face).map(|face| face.pair()))?;
        // The current closes in the conductor if it can. Else it leaves through the mesh's boundary, or elsewhere.
        let ways: [&dyn Fn(u32) -> bool; 3] =
            [&|_| false, &|face| mesh.is_boundary(complex.face_ids.outer(face).id()), &|_| true];
        for open in ways {
            if let Some(flux) = body.current(&voltage, open, xyz, run)? {
                let (cells, wanted) =
                    (memory::collect(0..complex.n_cells() as u32)?, self.wanted.get(section.conductor as usize));
                let outflow = |face: Signed| (face.apply(flux[face.index()]), body.is_terminal(face.id()));
                return Direction::of_current(
                    complex,
                    xyz,
                    &cells,
                    outflow,
                    wanted.copied().unwrap_or_default(),
                    &body.faces()?,
                );
            }
        }
        Ok((Direction::without_vector(DirectionKind::Vanishing), false))
    }
}
