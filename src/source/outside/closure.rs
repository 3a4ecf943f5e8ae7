//! Closes loops in space, along ways on which a source field sums to zero.
//!
//! | A loop has loose ends | They are joined |
//! |---|---|
//! | On one part of Γ | Along Γ |
//! | On parts of Γ that face the outside | Far from the model |
//! | On two sides of a shifted period | Far from the model, by ways out and back that are each other's images |
//! | On two sides of a sector | Through its axis, likewise |
//!
//! All these ways stay between the periodic planes, so the currents of other periods pass through no cone.

use super::cone::Cones;
use super::symmetry::{Motion, Period, Symmetry};
use crate::algebra::chain::Signed;
use crate::algebra::graph::OwnedGraph;
use crate::algebra::sets::Sets;
use crate::algebra::sparse::{self, Pairing, Sparse};
use crate::domain::Domain;
use crate::geometry::{Point, cross, difference, dot, mean, scaled, step, unit};
use crate::runtime::error::Result;
use crate::runtime::memory::{self, Grow, Map};

/// How far from the model the ways through the outside run, in units of the domain's extent.
const FAR: f64 = 10.0;
/// How many facets of a part of Γ are asked whether they face the outside.
const TRIES: usize = 16;

pub(super) struct Closure<'a> {
    pub cones: Cones<'a>,
    /// For each loop, its segments among those of the cones.
    pub polygons: Vec<Sparse>,
    /// The freedoms that remain whatever the current is. The parent module defines the term.
    pub freedoms: Vec<Sparse>,
    pub forks: Vec<Fork>,
}

/// Two ways that are equally good, such as above and below a slab. They differ if a net current passes between them.
pub(super) struct Fork {
    /// The polygon out along one and back along the other.
    pub between: Sparse,
    pub freedom: Sparse,
}

/// What joins two vertices.
#[derive(Clone, Copy)]
enum Connection {
    /// An edge of Γ.
    Straight,
    /// A periodic pair, with its index in `Symmetry::periods`.
    Period(usize),
    /// The directions in which the two face the outside.
    Outside([Point; 2]),
}

/// The links between the caller's vertices, as a forest.
struct Links {
    ends: Vec<[u32; 2]>,
    kinds: Vec<Connection>,
    sets: Sets,
}

impl Links {
    fn add(&mut self, ends: [u32; 2], kind: Connection) -> Result<()> {
        if self.sets.join(ends[0], ends[1]) {
            self.ends.try_push(ends)?;
            self.kinds.try_push(kind)?;
        }
        Ok(())
    }
}

impl<'a> Closure<'a> {
    /// Nothing if the place of the domain in space is not known.
    pub fn new(domain: &'a Domain, loops: &[Sparse]) -> Result<Option<Self>> {
        let Some((symmetry, xyz)) = Symmetry::new(domain)?.zip(domain.mesh.coordinates()) else { return Ok(None) };
        let cones = Cones { domain, xyz, apex: symmetry.centre, normal: symmetry.normal, segments: Vec::new() };
        let mut this = Self { cones, polygons: Vec::new(), freedoms: Vec::new(), forks: Vec::new() };
        let mut segment_of = Map::default();
        let mut loose_ends = Vec::new();
        for round in loops {
            let mut polygon = memory::with_capacity(round.len())?;
            for &(edge, k) in round {
                let segment = *memory::entry(&mut segment_of, edge, this.cones.segments.len() as u32)?;
                if segment as usize == this.cones.segments.len() {
                    this.cones
                        .segments
                        .try_push(ends(domain, domain.complex().edge_ids.outer(edge)).map(|v| xyz[v as usize]))?;
                }
                polygon.push((segment, k));
            }
            this.polygons.try_push(polygon)?;
            let signed_ends = |edge: u32| ends(domain, domain.complex().edge_ids.outer(edge)).into_iter().zip([-1, 1]);
            loose_ends.try_push(sparse::combine(round, signed_ends)?)?;
        }
        if loose_ends.iter().any(|ends| !ends.is_empty()) {
            this.close(&symmetry, &loose_ends)?;
        }
        Ok(Some(this))
    }

    /// Adds the ways from each loop's `loose_ends` to the roots of their trees of links.
    fn close(&mut self, symmetry: &Symmetry, loose_ends: &[Sparse]) -> Result<()> {
        let Links { ends, kinds, mut sets } = links(self.cones.domain, symmetry)?;
        let graph = OwnedGraph::new(self.cones.xyz.len(), ends)?;
        let graph = graph.view();
        let forest = graph.forest(|_| true)?;
        let way_to_root = |vertex: u32| {
            let entry = |vertex: u32| Some(forest.entry[vertex as usize]).filter(|&entry| entry != Signed::NONE);
            std::iter::successors(entry(vertex), move |&arc| entry(graph.tail(arc))).map(|arc| arc.flipped(true).pair())
        };
        let ways = memory::try_collect(loose_ends.iter().map(|ends| sparse::combine(ends, way_to_root)))?;

        // Ends in different trees cannot be joined, so the field may be anything between them.
        let roots = memory::try_collect(loose_ends.iter().map(|ends| sparse::combine(ends, |v| [(sets.find(v), 1)])))?;
        self.freedoms = memory::collect(columns(&roots)?.into_iter().map(|column| column.1))?;

        let mut by_period = memory::filled(symmetry.periods.len(), (None, Sparse::new()))?;
        for (link, users) in columns(&ways)? {
            let ends = graph.arcs[link as usize].map(|v| self.cones.xyz[v as usize]);
            let [way, other_way] = self.ways(symmetry, ends, kinds[link as usize])?;
            for &(round, k) in &users {
                self.polygons[round as usize].try_extend(way.iter().flatten().map(|&(segment, _)| (segment, k)))?;
            }
            let between = way.as_ref().zip(other_way).map(|(way, other)| sparse::add(way, -1, &other)).transpose()?;
            if let Connection::Period(place) = kinds[link as usize] {
                let (known, windings) = &mut by_period[place];
                *known = known.take().or(Some((way.is_some(), between)));
                *windings = sparse::add(windings, 1, &users)?;
            } else {
                self.note(way.is_some(), between, users)?;
            }
        }
        for (known, windings) in by_period {
            known.map_or(Ok(()), |(has_way, between)| self.note(has_way, between, windings))?;
        }
        Ok(())
    }

    /// Records the freedom of a link that has no way, or two.
    fn note(&mut self, has_way: bool, between: Option<Sparse>, freedom: Sparse) -> Result<()> {
        match between {
            Some(between) => self.forks.try_push(Fork { between, freedom }),
            None => self.freedoms.try_extend((!has_way).then_some(freedom)),
        }
    }

    /// The way of a link between two points if it has one, and another that is as good.
    fn ways(&mut self, symmetry: &Symmetry, [from, to]: [Point; 2], link: Connection) -> Result<[Option<Sparse>; 2]> {
        let far = |point: Point, direction: Point| step(point, FAR * symmetry.extent, direction);
        let both_ways = |beside: Option<Point>| {
            let way = symmetry.way_out(beside);
            [way, way.map(|way| scaled(way, -1.0)).filter(|&way| symmetry.stays_in_sector(way))]
        };
        let mut through =
            |points: &[Point]| self.polyline(std::iter::once(from).chain(points.iter().copied()).chain([to]));
        let mut ways = [None, None];
        match link {
            Connection::Straight => ways[0] = Some(through(&[])?),
            Connection::Period(place) => match &symmetry.periods[place] {
                Period { motion: Motion::Screw, .. } => {}
                period @ Period { motion: Motion::Turn, .. } => {
                    ways[0] = Some(through(&[on_axis(period, [from, to], symmetry.centre)])?);
                }
                Period { motion: Motion::Shift, .. } => {
                    for (way, out) in ways.iter_mut().zip(both_ways(None)) {
                        *way = out.map(|out| through(&[far(from, out), far(to, out)])).transpose()?;
                    }
                }
            },
            // Two planes of symmetry meet on the side of their normals, unless they are parallel.
            Connection::Outside([out, back]) if dot(out, back) > -0.9999 => {
                let between = far(symmetry.centre, unit(step(out, 1.0, back)));
                ways[0] = Some(through(&[far(from, out), between, far(to, back)])?);
            }
            Connection::Outside([out, back]) => {
                for (way, round) in ways.iter_mut().zip(both_ways(Some(out))) {
                    let corners = |round| [far(from, out), far(symmetry.centre, round), far(to, back)];
                    *way = round.map(|round| through(&corners(round))).transpose()?;
                }
            }
        }
        Ok(ways)
    }

    /// Adds the segments through some points to the cones.
    fn polyline(&mut self, points: impl Iterator<Item = Point> + Clone) -> Result<Sparse> {
        let first = self.cones.segments.len() as u32;
        self.cones.segments.try_extend(points.clone().zip(points.skip(1)).map(<[Point; 2]>::from))?;
        memory::collect((first..self.cones.segments.len() as u32).map(|segment| (segment, 1)))
    }
}

/// The caller's vertices at the tail and the head of one of its edges.
fn ends(domain: &Domain, edge: Signed) -> [u32; 2] {
    let whole = domain.mesh.complex();
    let inner = whole.edge_ids.inner(edge.id()).expect("the mesh has every edge").flipped(edge.negative());
    [inner, inner.flipped(true)].map(|way| whole.vertex_ids[whole.tail(way) as usize])
}

/// Each index that some of the `rows` have, with its value in each.
fn columns(rows: &[Sparse]) -> Result<Vec<(u32, Sparse)>> {
    let pairing = Pairing::new(rows)?;
    let indices = sparse::gather(rows.iter().flatten().map(|term| (term.0, 1)))?;
    memory::try_collect(indices.into_iter().map(|(index, _)| Ok((index, memory::collect(pairing.at(index))?))))
}

/// A point on the axis of a sector. It lies a little towards the `centre` from two partners, so that the ways to it run
/// along no row of faces.
fn on_axis(period: &Period, [from, to]: [Point; 2], centre: Point) -> Point {
    let [one, other] = period.planes;
    let middle = mean(&[from, to]);
    let backwards = step(one.normal, 1.0, other.normal);
    let foot = step(middle, dot(one.normal, difference(from, middle)) / dot(one.normal, backwards), backwards);
    let axis = unit(cross(unit(backwards), unit(difference(to, from))));
    if axis[0].is_finite() { step(foot, 0.013_7 * dot(difference(centre, foot), axis), axis) } else { foot }
}

/// The links along Γ, then across the periods, and last through the outside.
fn links(domain: &Domain, symmetry: &Symmetry) -> Result<Links> {
    let mesh = &domain.mesh;
    let complex = domain.complex();
    let mut links = Links { ends: Vec::new(), kinds: Vec::new(), sets: Sets::new(mesh.vertex_count())? };
    let on_gamma = memory::collect(domain.gamma.edges.iter().flat_map(|edge| complex.edge_ids.outers(edge)))?;
    on_gamma.iter().try_for_each(|&edge| links.add(ends(domain, edge), Connection::Straight))?;
    // The two sides of a sheet lie at one place.
    let mut copies = (mesh.original().vertex_count() as u32..).zip(mesh.origins(0));
    copies.try_for_each(|(copy, &origin)| links.add([origin, copy], Connection::Straight))?;
    for (place, period) in symmetry.periods.iter().enumerate() {
        period.pairs.iter().try_for_each(|&pair| links.add(pair, Connection::Period(place)))?;
    }

    let space = symmetry.space;
    let is_on_gamma = |side: u32| match complex.is_flat() {
        true => complex
            .edge_ids
            .inner(space.complex.edge_ids.outer(side).id())
            .is_some_and(|e| domain.gamma.edges.has(e.id())),
        false => complex
            .face_ids
            .inner(space.complex.face_ids.outer(side).id())
            .is_some_and(|f| domain.gamma.faces.has(f.id())),
    };
    let facets = if on_gamma.is_empty() { Vec::new() } else { space.facets()? };
    let with_part = facets.into_iter().filter(|facet| is_on_gamma(facet.side.id())).map(|facet| {
        let vertex = space.corners(facet.side.id())[0];
        (links.sets.find(space.complex.vertex_ids[vertex as usize]), vertex, facet)
    });
    let mut facets = memory::collect(with_part)?;
    facets.sort_unstable();
    let mut first = None;
    for part in facets.chunk_by(|a, b| a.0 == b.0) {
        let outwards = part.iter().step_by(part.len().div_ceil(TRIES)).find_map(|&(_, vertex, facet)| {
            let out = symmetry.across(space.away_from(facet.cell, facet.side.id()))?;
            let is_outermost = symmetry.stays_in_sector(out) && symmetry.supports(space.point(vertex), out);
            is_outermost.then_some((space.complex.vertex_ids[vertex as usize], out))
        });
        if let Some((vertex, out)) = outwards {
            let (hub, back) = *first.get_or_insert((vertex, out));
            links.add([vertex, hub], Connection::Outside([out, back]))?;
        }
    }
    Ok(links)
}
