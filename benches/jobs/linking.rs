//! Linking numbers of two curves of 100,000 segments each, in shapes that are hard in different ways.

use criterion::Criterion;
use hss::{Curve, linking_number};
use std::f64::consts::TAU;

type Pair = [Vec<[f64; 3]>; 2];

const SEGMENTS: usize = 100_000;

/// Two strands that wind round a torus and link `turns` times.
fn torus_link(turns: f64, scale: [f64; 3]) -> Pair {
    [0.0, TAU / 2.0].map(|phase| {
        let at = |t: f64| {
            let (sin, cos) = (turns * t + phase).sin_cos();
            [scale[0] * (3.0 + cos) * t.cos(), scale[1] * (3.0 + cos) * t.sin(), -scale[2] * sin]
        };
        (0..SEGMENTS).map(|i| at(TAU * i as f64 / SEGMENTS as f64)).collect()
    })
}

/// Unit steps that fill a square of an upright grid, and a copy beside it: along two axes each looks like a line.
fn grid_sheets() -> Pair {
    let side = 316;
    [0.0, 1.0].map(|y| {
        let step = |i: usize| [i / side, if (i / side).is_multiple_of(2) { i % side } else { side - 1 - i % side }];
        let sheet = (0..side * side).map(|i| [step(i)[0] as f64, y, step(i)[1] as f64]);
        sheet.chain([[side as f64 - 1.0, y, -1.0], [0.0, y, -1.0]]).collect()
    })
}

/// Two combs in one slanted plane, the teeth of one inside those of the other, each tooth about as long as the comb.
fn long_teeth() -> Pair {
    [0.0, 1.0].map(|gap| {
        let size = 2.0 * SEGMENTS as f64;
        let tooth = |i: usize| {
            let x = 8.0 * i as f64;
            let top = size + (i * 7919 % SEGMENTS) as f64 - gap;
            [[x + gap, -gap], [x + gap, top], [x + 4.0 - gap, top], [x + 4.0 - gap, -gap]]
        };
        let back = [[size - gap, -4.0 + gap], [gap, -4.0 + gap]];
        let corner = [[size - gap, -gap]];
        (0..SEGMENTS / 4).flat_map(tooth).chain(corner).chain(back).map(|[u, v]| [u + v, v - u, v]).collect()
    })
}

/// One star inside another, with rays that almost meet in the middle.
fn nested_stars() -> Pair {
    [1.0, 1.5].map(|size| {
        let corner = |i: usize| {
            let (sin, cos) = (TAU * i as f64 / SEGMENTS as f64).sin_cos();
            [cos, sin, 0.0].map(|x| x * size * [1.0, 1e-6][i % 2])
        };
        (0..SEGMENTS).map(corner).collect()
    })
}

pub fn pairs(criterion: &mut Criterion) {
    for (name, [a, b], expected) in [
        ("torus link, 10 turns", torus_link(10.0, [1.0; 3]), 10),
        ("torus link, 1000 turns", torus_link(1000.0, [1.0; 3]), 1000),
        ("axes scaled by 1e300, 1 and 1e-300", torus_link(10.0, [1e300, 1.0, 1e-300]), 10),
        ("grid sheets", grid_sheets(), 0),
        ("long teeth", long_teeth(), 0),
        ("nested stars", nested_stars(), 0),
    ] {
        let link = || linking_number(&Curve::polygon(&a)?, &Curve::polygon(&b)?);
        criterion.bench_function(&format!("linking/{name}"), |timer| timer.iter(|| assert_eq!(link(), Ok(expected))));
    }
}
