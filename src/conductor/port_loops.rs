//! The loops round the ports of a basis.

use super::Conductors;
use super::body::Places;
use super::cutter::Cutter;
use super::sections::owners;
use super::spots::{Element, Spot};
use crate::algebra::sparse::{self, Sparse};
use crate::runtime::error::{Result, error};
use crate::runtime::memory::{self, Grow};
use crate::runtime::run::Run;
use crate::team::common;

impl Conductors<'_> {
    /// For each port in the caller's order, the place of its conductor and this rank's share of its section's rim.
    pub fn port_loops(&self, run: &Run) -> Result<Vec<(u32, Sparse)>> {
        if self.spots.is_empty() {
            return Ok(Vec::new());
        }
        let with_ports = memory::collect(self.spots.chunk_by(|a, b| a.conductor == b.conductor))?;
        let alone = |places: &mut Places, spots: &[Spot]| {
            run.poll()?;
            self.rims_of([self.cells.row(spots[0].conductor), self.faces.row(spots[0].conductor)], spots, places)
        };
        let (found, mut places) =
            run.map_with(self.threads(), with_ports.into_iter(), |_| Places::new(self.whole), alone)?;
        let mut found = memory::collect(self.spots.iter().zip(found.into_iter().flatten()))?;

        // A section that ends on other cells, such as a conductor's insulation, must go on through those.
        if found.iter().any(|port| port.1.is_none()) {
            for [cells, faces] in self.groups(&owners(&self.cells, self.whole.n_cells())?)? {
                let holds = |spot: &Spot| match spot.element {
                    Some(Element::Cell(cell)) => cells.binary_search(&cell).is_ok(),
                    Some(Element::Face(face)) => faces.contains(&face),
                    None => false,
                };
                for (spot, rim) in found.iter_mut().filter(|port| port.1.is_none()) {
                    if self.subdomain.team().any(holds(spot))? {
                        *rim = self.rims_of([&cells, &faces], &[**spot], &mut places[0])?.remove(0);
                    }
                }
            }
        }
        found.sort_unstable_by_key(|port| port.0.port);
        memory::try_collect(found.into_iter().map(|(spot, rim)| {
            let names = self.domain.names();
            let refusal = || {
                error!(
                    Argument,
                    "{} has no section across {}, since its plane runs into a terminal; its direction must be that of \
                     the current",
                    names.port(spot.port),
                    names.conductor(self.description.tags[spot.conductor as usize])
                )
            };
            Ok((spot.conductor, rim.ok_or_else(|| common(refusal()))?))
        }))
    }

    /// The rim of each port's section through some cells and faces, if it is a loop of the domain.
    fn rims_of(&self, [cells, faces]: [&[u32]; 2], spots: &[Spot], places: &mut Places) -> Result<Vec<Option<Sparse>>> {
        let collared = self.collared(cells, faces, places)?;
        let xyz = self.domain.mesh.needed_coordinates("a port")?;
        let cutter = Cutter::new(collared.shapes(xyz), &collared.walls, |edge| collared.open.has(edge))?;
        let mut rims = Vec::new();
        for spot in spots {
            let Some(section) = cutter.section(spot)? else {
                rims.try_push(None)?;
                continue;
            };
            let share = collared.body.share(&section)?.into_iter().map(|(arc, k)| (self.key(&collared, arc), k));
            let (mut rim, is_open) = self.rims(&[sparse::gather(share)?])?;
            rims.try_push((!self.subdomain.team().any(is_open[0] == 1)?).then(|| rim.remove(0)))?;
        }
        Ok(rims)
    }
}
