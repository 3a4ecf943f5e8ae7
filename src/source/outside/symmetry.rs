//! How a domain lies in space: its extent, the plane of a 2D mesh, and the planes of its periodic faces.

use crate::domain::Domain;
use crate::geometry::{Bounds, Point, cross, difference, dot, length, mean, scaled, size, step, unit};
use crate::mesh::{Facet, Few, Space};
use crate::runtime::error::Result;
use crate::runtime::memory::{self, Grow};

/// Planes are the same, and points lie on them, within this share of the domain's extent.
const TOLERANCE: f64 = 1e-3;
/// Three periods have six planes.
const MOST_PLANES: usize = 6;
/// Two oblique directions, which are unlikely to line up with a mesh's edges or faces.
const SLANTS: [Point; 2] = [[0.538_516_48, 0.663_324_95, 0.519_615_24], [-0.734_846_92, 0.282_842_71, 0.616_441_4]];

/// A plane with the whole domain behind it.
#[derive(Clone, Copy)]
pub(super) struct Plane {
    pub normal: Point,
    pub point: Point,
}

/// How a periodic face comes to its partner.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Motion {
    Shift,
    Turn,
    /// A shift with a turn about it.
    Screw,
}

/// Two planes that are glued to each other.
pub(super) struct Period {
    pub planes: [Plane; 2],
    pub motion: Motion,
    /// The caller's vertices on the first, each with its partner.
    pub pairs: Vec<[u32; 2]>,
}

pub(super) struct Symmetry<'a> {
    pub space: Space<'a>,
    /// The vertices of the domain's cells.
    points: Vec<Point>,
    pub extent: f64,
    /// A point among them, in no special place.
    pub centre: Point,
    /// The normal of a 2D mesh's plane.
    pub normal: Option<Point>,
    pub periods: Vec<Period>,
    /// The directions in which the model goes on for ever, at right angles to each other.
    endless: Vec<Point>,
}

impl<'a> Symmetry<'a> {
    /// Nothing for a curved 2D mesh, for one whose periodic faces do not bound it as planes, and for one with merged
    /// periodic vertices.
    pub fn new(domain: &'a Domain) -> Result<Option<Self>> {
        let Some((space, xyz)) = domain.mesh.space().zip(domain.mesh.coordinates()) else { return Ok(None) };
        let complex = domain.complex();
        let ids = match complex.edge_ids.partners().is_empty() {
            true => memory::copied(&complex.vertex_ids)?,
            false => memory::collect((0..complex.n_faces() as u32).flat_map(|face| complex.face_corner_ids(face)))?,
        };
        let points = memory::collect(ids.into_iter().map(|v| xyz[v as usize]))?;
        let weight = |k: usize| 1.0 + (memory::mix(k as u64) >> 11) as f64 / (1u64 << 53) as f64;
        let total: f64 = (0..points.len()).map(weight).sum();
        let centre = points.iter().enumerate().fold([0.0; 3], |sum, (k, &point)| step(sum, weight(k) / total, point));
        let extent = Bounds::round(points.iter().copied()).extent();
        let mut this = Self { space, points, extent, centre, normal: None, periods: Vec::new(), endless: Vec::new() };
        if complex.is_flat() {
            let corners = complex.face_points(0, xyz);
            let normal =
                unit(cross(unit(difference(corners[1], corners[0])), unit(difference(corners[2], corners[0]))));
            if !(this.supports(corners[0], normal) && this.supports(corners[0], scaled(normal, -1.0))) {
                return Ok(None);
            }
            this.normal = Some(normal);
            this.endless.try_push(normal)?;
        }
        let is_sound = domain.mesh.shapeless_cells()?.is_empty() && this.find_periods(domain)?;
        Ok(is_sound.then_some(this))
    }

    /// False if the periodic faces are no planes that bound the domain.
    fn find_periods(&mut self, domain: &Domain) -> Result<bool> {
        let space = self.space;
        let mut facets = Vec::new();
        for [own, image] in domain.seam_corners() {
            if facets.is_empty() {
                facets = space.facets()?;
                facets.sort_unstable_by_key(|facet| facet.side.id());
            }
            let plane = |(side, corners): &(u32, Few<u32>)| {
                let facet: Facet = facets[facets.binary_search_by_key(side, |facet| facet.side.id()).ok()?];
                Some(Plane { normal: space.away_from(facet.cell, *side), point: mean(&space.points(corners)) })
            };
            // The free edges of an insulating sheet are no facets.
            let Some(planes) = plane(&own).zip(plane(&image)).filter(|_| own.1.len() > 2 || self.normal.is_some())
            else {
                continue;
            };
            let is_same = |a: Plane, b: Plane| dot(a.normal, b.normal) > 1.0 - TOLERANCE;
            let known =
                self.periods.iter().position(|period| period.planes.iter().any(|&plane| is_same(plane, planes.0)));
            let place = match known {
                Some(place) => place,
                None if 2 * self.periods.len() == MOST_PLANES => return Ok(false),
                None => {
                    let motion = if dot(planes.0.normal, planes.1.normal) < TOLERANCE * TOLERANCE - 1.0 {
                        Motion::Shift
                    } else {
                        Motion::Turn
                    };
                    self.periods.try_push(Period { planes: planes.into(), motion, pairs: Vec::new() })?;
                    self.periods.len() - 1
                }
            };
            let period = &mut self.periods[place];
            let is_swapped = !is_same(period.planes[0], planes.0);
            let pairs = own.1.iter().zip(&image.1).map(|(&a, &b)| if is_swapped { [b, a] } else { [a, b] });
            period.pairs.try_extend(pairs)?;
        }
        for place in 0..self.periods.len() {
            let Period { planes, motion, pairs } = &self.periods[place];
            let lies_on = |side: usize, pair: &[u32; 2]| {
                let height = dot(difference(space.point(pair[side]), planes[side].point), planes[side].normal);
                height.abs() <= TOLERANCE * self.extent
            };
            let is_flat = pairs.iter().all(|pair| lies_on(0, pair) && lies_on(1, pair));
            if !is_flat || !planes.iter().all(|plane| self.supports(plane.point, plane.normal)) {
                return Ok(false);
            }
            if *motion == Motion::Shift {
                let shift = |pair: &[u32; 2]| difference(space.point(pair[1]), space.point(pair[0]));
                let is_screw =
                    pairs.iter().any(|pair| size(difference(shift(pair), shift(&pairs[0]))) > TOLERANCE * self.extent);
                let across = self.across(planes[0].normal);
                self.endless.try_extend(across)?;
                self.periods[place].motion = if is_screw { Motion::Screw } else { Motion::Shift };
            }
            for pair in &mut self.periods[place].pairs {
                *pair = pair.map(|v| space.complex.vertex_ids[v as usize]);
            }
        }
        Ok(true)
    }

    /// True if the whole domain lies behind the plane through a point.
    pub fn supports(&self, point: Point, normal: Point) -> bool {
        let limit = dot(point, normal) + TOLERANCE * self.extent;
        self.points.iter().all(|&other| dot(other, normal) <= limit)
    }

    /// The direction of the part of a unit vector that is at right angles to the endless ones, if it has any.
    pub fn across(&self, vector: Point) -> Option<Point> {
        without(vector, self.endless.iter().copied())
    }

    fn turns(&self) -> impl Iterator<Item = &Plane> {
        self.periods.iter().filter(|period| period.motion == Motion::Turn).flat_map(|period| &period.planes)
    }

    /// True if a way in this direction stays within a sector.
    pub fn stays_in_sector(&self, direction: Point) -> bool {
        self.turns().all(|plane| dot(plane.normal, direction) <= TOLERANCE)
    }

    /// A direction that leads away from the model between its periodic faces, at right angles to `beside`.
    pub fn way_out(&self, beside: Option<Point>) -> Option<Point> {
        let inwards = self.turns().fold([0.0; 3], |sum, plane| step(sum, -1.0, plane.normal));
        let candidates = SLANTS
            .into_iter()
            .map(|slant| step(inwards, if inwards == [0.0; 3] { 1.0 } else { 0.1 * length(inwards).powi(2) }, slant));
        let mut ways =
            candidates.filter_map(|vector| without(unit(vector), self.endless.iter().copied().chain(beside)));
        ways.find(|&way| self.stays_in_sector(way))
    }
}

/// The direction of what is left of a unit vector without its parts along some `axes` at right angles.
fn without(vector: Point, axes: impl Iterator<Item = Point>) -> Option<Point> {
    let rest = axes.fold(vector, |rest, axis| step(rest, -dot(rest, axis), axis));
    (length(rest) > 10.0 * TOLERANCE).then(|| unit(rest))
}
