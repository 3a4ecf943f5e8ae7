//! Linking numbers of known links, and of random curves against Gauss's integral.

use hss::{Curve, ErrorKind, linking_matrix, linking_number};
use std::f64::consts::TAU;

type Point = [f64; 3];

fn sample(n: usize, at: impl Fn(f64) -> Point) -> Vec<Point> {
    (0..n).map(|i| at(TAU * i as f64 / n as f64)).collect()
}

fn link(a: &[Point], b: &[Point]) -> hss::Result<i64> {
    linking_number(&Curve::polygon(a)?, &Curve::polygon(b)?)
}

fn mapped(points: &[Point], map: impl Fn(Point) -> Point) -> Vec<Point> {
    points.iter().copied().map(map).collect()
}

/// Gauss's integral: the solid angle that the differences of two segments' points sweep, as two triangles.
fn gauss(first: &[Point], second: &[Point]) -> i64 {
    let dot = |a: Point, b: Point| a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
    let towards = |a: Point, b: Point| {
        let d = [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
        d.map(|x| x / dot(d, d).sqrt())
    };
    let solid_angle = |a: Point, b: Point, c: Point| {
        let normal = [b[1] * c[2] - b[2] * c[1], b[2] * c[0] - b[0] * c[2], b[0] * c[1] - b[1] * c[0]];
        2.0 * dot(a, normal).atan2(1.0 + dot(a, b) + dot(b, c) + dot(c, a))
    };
    let mut sum = 0.0;
    for (a, b) in sides(first) {
        for (c, d) in sides(second) {
            let [p, q, r, s] = [towards(a, c), towards(a, d), towards(b, d), towards(b, c)];
            sum += (solid_angle(p, q, r) + solid_angle(p, r, s)) / (2.0 * TAU);
        }
    }
    assert!((sum - sum.round()).abs() < 1e-6);
    sum.round() as i64
}

fn sides(points: &[Point]) -> impl Iterator<Item = (Point, Point)> {
    (0..points.len()).map(|i| (points[i], points[(i + 1) % points.len()]))
}

/// Checks a pair, its mirror images, its reversals and its exchange.
fn check(a: &[Point], b: &[Point], expected: i64) {
    let reversed = |points: &[Point]| points.iter().rev().copied().collect::<Vec<_>>();
    assert_eq!(gauss(a, b), expected);
    assert_eq!(link(a, b), Ok(expected));
    assert_eq!(link(b, a), Ok(expected));
    assert_eq!(link(&reversed(a), b), Ok(-expected));
    assert_eq!(link(&reversed(a), &reversed(b)), Ok(expected));
    for mirror in [|[x, y, z]: Point| [-x, y, z], |[x, y, z]: Point| [x, z, y], |[x, y, z]: Point| [-x, -y, -z]] {
        assert_eq!(link(&mapped(a, mirror), &mapped(b, mirror)), Ok(-expected));
    }
}

/// The components of a closed braid. Letter ±i exchanges strands i − 1 and i, with a crossing of that sign.
fn closed_braid(strands: usize, word: &[i32]) -> Vec<Vec<Point>> {
    let mut done = vec![false; strands];
    let mut components = Vec::new();
    while let Some(mut strand) = done.iter().position(|done| !done) {
        let mut points = Vec::new();
        while !std::mem::replace(&mut done[strand], true) {
            for (step, &letter) in word.iter().enumerate() {
                let upper = letter.unsigned_abs() as usize;
                let shift = f64::from(strand + 1 == upper) - f64::from(strand == upper);
                for part in [0.0, 0.25, 0.5, 0.75] {
                    let angle = TAU * (step as f64 + part) / word.len() as f64;
                    let radius = 9.0 + strand as f64;
                    let height = shift * f64::from(letter.signum()) * (part * TAU / 2.0).sin();
                    points.push([(radius + shift * part) * angle.cos(), (radius + shift * part) * angle.sin(), height]);
                }
                strand = (strand as f64 + shift) as usize;
            }
        }
        components.push(points);
    }
    components
}

fn hopf() -> [Vec<Point>; 2] {
    [sample(12, |t| [t.cos(), t.sin(), 0.0]), sample(12, |t| [1.0 - t.cos(), 0.0, t.sin()])]
}

#[test]
fn hopf_link() {
    let [a, b] = hopf();
    check(&a, &b, 1);
    check(&a, &mapped(&b, |[x, y, z]| [x + 2.0, y, z]), 0);
}

#[test]
fn torus_links() {
    for (p, q) in [(1, 1), (1, 2), (1, 7), (2, 3), (3, 5)] {
        let [a, b] = [0.0, TAU / 2.0 / f64::from(p)].map(|phase| {
            sample(240, |t| {
                let round = f64::from(p) * t;
                let across = f64::from(q) * t + phase;
                [(3.0 + across.cos()) * round.cos(), (3.0 + across.cos()) * round.sin(), -across.sin()]
            })
        });
        check(&a, &b, (p * q).into());
    }
}

#[test]
fn whitehead_link() {
    let [a, b] = &closed_braid(3, &[1, -2, 1, -2, 1])[..] else { panic!("two components") };
    check(a, b, 0);
    // Changing one crossing between the components shows that the zero is a sum of crossings that cancel.
    let [a, b] = &closed_braid(3, &[1, 2, 1, -2, 1])[..] else { panic!("two components") };
    check(a, b, 1);
}

#[test]
fn borromean_rings() {
    for (word, expected) in [([1, -2, 1, -2, 1, -2], 0), ([1, 2, 1, 2, 1, 2], 1)] {
        let rings = closed_braid(3, &word);
        (0..3).for_each(|i| check(&rings[i], &rings[(i + 1) % 3], expected));
        let curves: Vec<_> = rings.iter().map(|ring| Curve::polygon(ring).unwrap()).collect();
        assert_eq!(linking_matrix(&curves).unwrap(), [0, 1, 1, 1, 0, 1, 1, 1, 0].map(|entry| entry * expected));
    }
}

fn random(state: &mut u64, below: u64) -> f64 {
    *state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
    ((*state >> 33) % below) as f64
}

/// A closed walk along the lines of a small grid, with every point that it passes.
fn grid_walk(state: &mut u64, side: u64, turns: usize) -> Vec<Point> {
    let mut stops: Vec<Point> = (0..turns).map(|_| [(); 3].map(|()| random(state, side))).collect();
    stops.push(stops[0]);
    let mut at = stops[0];
    let mut walk = Vec::new();
    for stop in stops {
        for axis in 0..3 {
            while at[axis] != stop[axis] {
                at[axis] += (stop[axis] - at[axis]).signum();
                walk.push(at);
            }
        }
    }
    walk
}

#[test]
fn grid_curves_agree_with_gauss_at_every_scale() {
    let mut state = 1;
    let mut linked = 0;
    let scales = [[0, 0, 0], [1019, 1019, 1019], [-1000, -1000, -1000], [900, -900, 0], [0, 0, -70]];
    for round in 0..150 {
        let a = grid_walk(&mut state, 5, 8);
        let b = mapped(&grid_walk(&mut state, 5, 8), |p| p.map(|x| x + 0.5));
        let expected = gauss(&a, &b);
        linked += usize::from(expected != 0);
        let scale = |p: Point| std::array::from_fn(|i| p[i] * 2f64.powi(scales[round % 5][i]));
        assert_eq!(link(&mapped(&a, scale), &mapped(&b, scale)), Ok(expected));
        let far = |p: Point| p.map(|x| x - 2f64.powi(51));
        assert_eq!(link(&mapped(&a, far), &mapped(&b, far)), Ok(expected));
    }
    assert!(linked > 40);
}

#[test]
fn curves_on_one_grid_touch_or_agree_with_gauss() {
    let mut state = 2;
    let mut outcomes = [0; 2];
    for _ in 0..1500 {
        let [a, b] = [(); 2].map(|()| grid_walk(&mut state, 6, 3));
        // A step that is walked back again is no part of the chain.
        let support = |walk: &[Point]| -> Vec<Point> {
            let count = |step| sides(walk).filter(|&side| side == step).count();
            sides(walk).filter(|&(p, q)| count((p, q)) != count((q, p))).flat_map(|(p, q)| [p, q]).collect()
        };
        let ours = support(&a);
        if support(&b).iter().any(|p| ours.contains(p)) {
            assert_eq!(link(&a, &b).unwrap_err().kind(), ErrorKind::Argument);
            outcomes[0] += 1;
        } else {
            assert_eq!(link(&a, &b), Ok(gauss(&a, &mapped(&b, |[x, y, z]| [x + 0.1, y + 0.2, z + 0.3]))));
            outcomes[1] += 1;
        }
    }
    assert!(outcomes.iter().all(|&count| count > 300));
}

#[test]
fn long_random_segments_agree_with_gauss() {
    let mut state = 3;
    for n in 3..60 {
        let [a, b] =
            [(); 2].map(|()| (0..n).map(|_| [(); 3].map(|()| random(&mut state, 1 << 30))).collect::<Vec<_>>());
        assert_eq!(link(&a, &b), Ok(gauss(&a, &b)));
    }
}

#[test]
fn fans_of_long_segments_agree_with_gauss() {
    let mut state = 4;
    let mut linked = 0;
    for round in 0..60 {
        let [a, b] = [(); 2].map(|()| {
            let corner = |i: usize| [(); 3].map(|()| (random(&mut state, 1 << 20) + 1e6) * [1.0, 1e-3][i % 2]);
            (0..20 + round).map(corner).collect::<Vec<_>>()
        });
        assert_eq!(link(&a, &b), Ok(gauss(&a, &b)));
        linked += usize::from(gauss(&a, &b) != 0);
    }
    assert!(linked > 40);
}

#[test]
fn the_least_gap_decides() {
    for size in [1.0, 1e300, 1e-300] {
        let ring = [[0.0, -size, 0.0], [0.0, size, 0.0], [-size, 0.0, 0.0]];
        let other = |x| [[x, 0.0, -size], [x, 0.0, size], [size, 0.0, 0.0]];
        assert_eq!(link(&ring, &other(-5e-324)), Ok(1));
        assert_eq!(link(&ring, &other(5e-324)), Ok(0));
        let error = link(&ring, &other(0.0)).unwrap_err();
        assert!(error.message().contains("touch"), "{error}");
    }
}

#[test]
fn every_way_of_touching_is_an_error() {
    let square = [[0.0, 0.0, 0.0], [4.0, 0.0, 0.0], [4.0, 4.0, 0.0], [0.0, 4.0, 0.0]];
    let apex = [1.0, -3.0, 5.0];
    for (p, q, touches) in [
        ([0.0, 0.0, 0.0], [-1.0, -1.0, 0.0], true),
        ([1.0, 0.0, 0.0], [1.0, -1.0, 0.0], true),
        ([1.0, 0.0, 0.0], [2.0, 0.0, 0.0], true),
        ([1.0, 1.0, 0.0], [2.0, -1.0, 0.0], true),
        ([5.0, 0.0, 0.0], [6.0, 0.0, 0.0], false),
        ([3.0, -2.0, 0.0], [6.0, 1.0, 0.0], false),
    ] {
        let expected = if touches { Err(ErrorKind::Argument) } else { Ok(0) };
        assert_eq!(link(&square, &[p, q, apex]).map_err(|error| error.kind()), expected);
    }
    let [a, b] = hopf().map(|ring| Curve::polygon(&ring).unwrap());
    assert!(linking_matrix(&[a, b.clone(), b]).unwrap_err().message().starts_with("curves 1 and 2"));
}

#[test]
fn chains_are_bilinear() {
    let [a, b] = hopf();
    let times = |points: &[Point], weights: &[i32]| {
        let segments = weights.iter().flat_map(|&weight| (0..12).map(move |i| ([i, (i + 1) % 12], weight)));
        Curve::chain(points, &segments.collect::<Vec<_>>()).unwrap()
    };
    assert_eq!(linking_number(&times(&a, &[5, -2]), &times(&b, &[-7])), Ok(-21));
    assert_eq!(linking_number(&times(&a, &[1, -1]), &times(&a, &[1])), Ok(0));
    assert_eq!(linking_number(&times(&a, &[i32::MIN]), &times(&b, &[i32::MIN])), Ok(1 << 62));
    let error = linking_number(&times(&a, &[i32::MIN; 2]), &times(&b, &[i32::MIN])).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Overflow);
}

#[test]
fn bad_curves_name_their_fault() {
    let points = [[0.0; 3], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [-0.0; 3], [f64::NAN; 3]];
    let chain = |last| Curve::chain(&points, &[([0, 1], 1), ([1, 2], 1), ([2, last], 1)]);
    assert!(chain(3).is_ok());
    assert_eq!(chain(1).unwrap_err().kind(), ErrorKind::NotACycle);
    assert!(chain(4).unwrap_err().message().contains("point 4 has a coordinate that is not finite"));
    assert!(chain(5).unwrap_err().message().contains("segment 2 has point 5"));
    assert_eq!(link(&[], &points[..3]), Ok(0));
    assert_eq!(linking_matrix(&[]), Ok(vec![]));
}
