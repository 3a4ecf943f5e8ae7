//! The geometry of one cell, and the vector in it that follows from the fluxes through its faces or from the
//! circulations along its edges.

use super::{Point, Shape, cross, difference, dot, scaled, step};

/// A cell counts as flat if its volume is below this share of the cube round it.
const FLAT: f64 = 1e-15;

/// A cell, measured from the mean of its corners in units of its `size`.
pub(crate) struct Polyhedron {
    shape: Shape,
    corners: [Point; 8],
    pub size: f64,
    pub volume: f64,
    /// For each of [`Shape::faces`], its area times its outward normal.
    pub areas: [Point; 6],
    /// The density of a field is the sum of these, each times the flux out of its face. That is its mean if the faces
    /// are flat and there is no source, and it is exact for a uniform field in any case.
    pub shares: [Point; 6],
}

impl Polyhedron {
    /// `point` gives the corners in Gmsh's order or its mirror image. A flat cell gives nothing.
    pub fn new(shape: Shape, point: impl Fn(usize) -> Point) -> Option<Self> {
        let mut corners = [[0.0; 3]; 8];
        let n = shape.corners();
        (1..n).for_each(|k| corners[k] = difference(point(k), point(0)));
        let centre = mean(corners[..n].iter().copied());
        let size = corners[..n].as_flattened().iter().fold(f64::MIN_POSITIVE, |most, x| most.max(x.abs()));
        corners[..n].iter_mut().for_each(|corner| *corner = scaled(difference(*corner, centre), size.recip()));

        let mut areas = [[0.0; 3]; 6];
        let mut shares = [[0.0; 3]; 6];
        let mut moments = Matrix3::default();
        for (k, face) in shape.faces().iter().enumerate() {
            (areas[k], shares[k]) = area_and_centroid(face, &corners);
            moments.add(shares[k], areas[k]);
        }
        let volume = (0..3).map(|k| moments.0[k][k]).sum::<f64>() / 3.0;
        let inverse = moments.inverse().filter(|_| volume.abs() > FLAT)?;
        // In a mirror image the areas point inwards.
        let outwards = |vector: Point| scaled(vector, volume.signum());
        for k in 0..shape.faces().len() {
            areas[k] = outwards(areas[k]);
            shares[k] = outwards(inverse.times(shares[k]));
        }
        Some(Self { shape, corners, size, volume: volume.abs(), areas, shares })
    }

    /// The density of a field, from the flux out of each face.
    pub fn density(&self, outflows: impl Iterator<Item = f64>) -> Point {
        let sum = self.shares.iter().zip(outflows).fold([0.0; 3], |sum, (&share, flux)| step(sum, flux, share));
        sum.map(|x| x / self.size / self.size)
    }

    /// The value of a field at the mean of the corners, from its `curl` and its circulation from corner to corner.
    /// It is exact for the fields a + b × x.
    pub fn value(&self, curl: Point, circulation: impl Fn(u8, u8) -> f64) -> Option<Point> {
        let mut sum = [0.0; 3];
        let mut moments = Matrix3::default();
        let corner = |k: u8| self.corners[usize::from(k)];
        let curl = curl.map(|x| x * self.size * self.size);
        for face in self.shape.faces() {
            let centre = mean(face.iter().map(|&k| corner(k)));
            for (&from, &to) in face.iter().zip(face.iter().cycle().skip(1)) {
                let edge = difference(corner(to), corner(from));
                let middle = mean([from, to].into_iter().map(corner));
                // Each edge is weighted by the area vector of its dual face in the barycentric subdivision.
                let across = cross(middle, centre);
                sum = step(sum, circulation(from, to) - dot(cross(curl, middle), edge) / 2.0, across);
                moments.add(across, edge);
            }
        }
        Some(moments.inverse()?.times(sum).map(|x| x / self.size))
    }
}

fn mean(points: impl ExactSizeIterator<Item = Point>) -> Point {
    let share = (points.len() as f64).recip();
    points.fold([0.0; 3], |sum, point| step(sum, share, point))
}

#[inline]
fn area_and_centroid(face: &[u8], corners: &[Point; 8]) -> (Point, Point) {
    let corner = |k: usize| corners[usize::from(face[k])];
    let a = corner(0);
    let b = corner(1);
    let c = corner(2);
    let d = corner(face.len() - 1);
    let area = scaled(cross(difference(c, a), difference(d, b)), 0.5);
    if face.len() == 3 {
        return (area, mean([a, b, c].into_iter()));
    }
    // The centroid of a quadrilateral lies off the mean of its corners, towards the longer of two opposite sides.
    let mut centroid = [0.0; 3];
    let centre = mean([a, b, c, d].into_iter());
    for [p, q] in [[a, b], [b, c], [c, d], [d, a]] {
        let share = dot(cross(difference(p, centre), difference(q, centre)), area) / (2.0 * dot(area, area));
        centroid = step(centroid, share, mean([p, q, centre].into_iter()));
    }
    (area, centroid)
}

/// By rows.
#[derive(Default)]
struct Matrix3([Point; 3]);

impl Matrix3 {
    /// Adds `column` times `row`.
    #[inline]
    fn add(&mut self, column: Point, row: Point) {
        (0..3).for_each(|k| self.0[k] = step(self.0[k], column[k], row));
    }

    #[inline]
    fn times(&self, vector: Point) -> Point {
        [dot(self.0[0], vector), dot(self.0[1], vector), dot(self.0[2], vector)]
    }

    #[inline]
    fn inverse(&self) -> Option<Self> {
        let [a, b, c] = self.0;
        let columns = [cross(b, c), cross(c, a), cross(a, b)];
        let scale = dot(a, columns[0]).recip();
        scale.is_finite().then(|| Self([0, 1, 2].map(|k| columns.map(|column| column[k] * scale))))
    }
}
