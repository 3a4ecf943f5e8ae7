//! Conductors as the caller describes them, for a basis and for a source field alike: by tags, directions and ports.

use crate::algebra::chain::Cell;
use crate::algebra::rows::Rows;
use crate::domain::twins;
use crate::geometry::Point;
use crate::mesh::Mesh;
use crate::ranks::Subdomain;
use crate::runtime::error::{Result, fail};
use crate::runtime::memory::{self, Grow, Mixer};
use crate::runtime::options::Agreed;

/// A point in a conductor and a direction: "this current passes here, this way". It stands for the conductor's section
/// in the plane through the point and across the direction, or for the terminal on which the point lies.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Port {
    pub(crate) point: Point,
    pub(crate) direction: Point,
    pub(crate) conductor: Option<i32>,
    pub(crate) current: f64,
}

impl Port {
    /// A port of the first conductor that holds the point.
    pub fn new(point: [f64; 3], direction: [f64; 3]) -> Self {
        Self { point, direction, conductor: None, current: 1.0 }
    }

    /// The tag by which its conductor is listed. The point must then lie in that one.
    #[must_use]
    pub fn conductor(self, tag: i32) -> Self {
        Self { conductor: Some(tag), ..self }
    }

    /// In a coil, the current through the port for each of the coil's ampere-turns. The default is 1.
    #[must_use]
    pub fn current(self, current: f64) -> Self {
        Self { current, ..self }
    }
}

impl Agreed for Port {
    fn feed(&self, mixer: &mut Mixer) {
        let Self { point, direction, conductor, current } = self;
        let all: [&dyn Agreed; 4] = [point, direction, conductor, current];
        all.iter().for_each(|field| field.feed(mixer));
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Description<'a> {
    /// The tag by which each conductor is listed and named.
    pub tags: &'a [i32],
    /// Pairs of a further tag, and the listed tag of its conductor.
    pub joined: &'a [[i32; 2]],
    /// Nothing, or for each conductor the vector that its direction is to follow.
    pub directions: &'a [Point],
    pub ports: &'a [Port],
}

/// What the conductors are made of.
pub(crate) struct Members {
    /// This rank's inner cells of the given mesh, for each conductor, ascending.
    pub cells: Rows<u32>,
    /// For each of those, the first of its conductor's tags that it has.
    pub cell_tags: Vec<i32>,
    /// The tags that have no cells here, such as those of sheets, each after the place of its conductor.
    pub other_tags: Vec<(u32, i32)>,
    /// In a twofold domain, the places of the conductors that reach an antiperiodic side. They have their cells in both
    /// copies, and the others only in the first.
    pub twofold: Vec<u32>,
}

impl Description<'_> {
    /// Fails unless the description fits itself and the mesh.
    pub fn check(&self, mesh: &Mesh) -> Result<()> {
        let names = mesh.names();
        if !self.directions.is_empty() && self.directions.len() != self.tags.len() {
            fail!(Argument, "there are {} directions for {} conductors", self.directions.len(), self.tags.len());
        }
        for (&tag, vector) in self.tags.iter().zip(self.directions).filter(|(_, vector)| **vector != [0.0; 3]) {
            if !vector.iter().all(|x| x.is_finite()) {
                fail!(Argument, "the direction of {} is not finite: {vector:?}", names.conductor(tag));
            }
            if mesh.coordinates().is_none() {
                mesh.needed_coordinates(&format!("the direction of {}", names.conductor(tag)))?;
            }
        }
        if let Some([further, listed]) = self.joined.iter().find(|pair| !self.tags.contains(&pair[1])) {
            fail!(Argument, "the tag {further} is joined to {listed}, which is not among the conductors");
        }
        for (k, port) in (0..).zip(self.ports) {
            let Port { point, direction, conductor, current } = *port;
            if !point.iter().chain(&direction).chain([&current]).all(|x| x.is_finite()) || direction == [0.0; 3] {
                let numbers = format!("the point {point:?}, the direction {direction:?} and the current {current}");
                fail!(Argument, "{} has {numbers}; all must be finite, and the direction not zero", names.port(k));
            }
            if let Some(tag) = conductor.filter(|tag| !self.tags.contains(tag)) {
                fail!(Argument, "{} is given to {tag}, which is not among the conductors", names.port(k));
            }
            mesh.needed_coordinates("a port")?;
        }
        Ok(())
    }

    /// All tags of each conductor, the listed one first.
    pub fn all_tags(&self) -> Result<Rows<i32>> {
        let mut joined = memory::collect(self.joined.iter().map(|&[further, listed]| (listed, further)))?;
        joined.sort_unstable();
        let mut all = Rows::empty(None, self.tags.len())?;
        for &tag in self.tags {
            let own = joined[joined.partition_point(|pair| pair.0 < tag)..].iter().take_while(|pair| pair.0 == tag);
            all.push(std::iter::once(tag).chain(own.map(|pair| pair.1)))?;
        }
        Ok(all)
    }

    /// Nothing else tells which of its halves a conductor's current is counted in.
    pub fn check_ports_at_sides(&self, mesh: &Mesh, twofold: &[u32], has_ports: impl Fn(u32) -> bool) -> Result<()> {
        if let Some(&place) = twofold.iter().find(|&&place| !has_ports(place)) {
            let name = mesh.names().conductor(self.tags[place as usize]);
            fail!(Argument, "{name} reaches an antiperiodic side, where its current changes sign; give it a port");
        }
        Ok(())
    }

    /// Each tag must have cells on some rank, or with `or_sheets` be that of a sheet.
    pub fn members(&self, part: &Subdomain, or_sheets: bool) -> Result<Members> {
        let all_tags = self.all_tags()?;
        let by_tag = part.cells_with_tags(&all_tags.items, or_sheets)?;
        let mut rows = by_tag.iter();
        let cells = Rows::empty(None, self.tags.len())?;
        let mut members = Members { cells, cell_tags: Vec::new(), other_tags: Vec::new(), twofold: Vec::new() };
        let mesh = &part.domain.mesh;
        let ids = memory::collect(mesh.outer_cells().take_while(|_| part.domain.half.is_some()))?;
        let mut own = Vec::new();
        for (place, tags) in (0..).zip(all_tags.iter()) {
            for (k, cells) in rows.by_ref().take(tags.len()).enumerate() {
                own.try_extend(cells.iter().map(|&cell| (cell, k as u32)))?;
                members.other_tags.try_extend(cells.is_empty().then_some((place, tags[k])))?;
            }
            if let Some(half) = &part.domain.half
                && own.iter().any(|member| half.at_sides.has(ids[member.0 as usize]))
            {
                members.twofold.try_push(place)?;
                for (cell, k) in memory::copied(&own)? {
                    own.try_push((mesh.inner_cell(Cell(twins(ids[cell as usize], half.mesh.cell_count())[1]))?, k))?;
                }
            }
            own.sort_unstable();
            own.dedup_by_key(|member| member.0);
            members.cell_tags.try_extend(own.iter().map(|member| tags[member.1 as usize]))?;
            members.cells.push(own.drain(..).map(|member| member.0))?;
        }
        Ok(members)
    }
}
