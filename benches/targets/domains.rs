//! What each kind of domain costs beside a plain one, from cells to default thick cuts and to default cuts.

use crate::common::{Random, shapes};
use crate::measure::Target::AtMost;
use crate::measure::print_ratio;
use hss::*;
use std::collections::HashMap;
use std::hint::black_box;
use std::time::Instant;

const SIDE: usize = 46;
/// A square of 18 cubes in the middle of a side.
const MIDDLE: std::ops::RangeInclusive<f64> = 14.0..=32.0;

type Case<'a> = (&'a dyn Fn() -> Mesh, &'a TreeOptions<'a>);

/// The least nanoseconds per cell. The cases take turns, so that a slow moment of the machine meets both.
fn times(cases: [Case; 2], part: Part) -> [f64; 2] {
    let time = |(mesh, options): Case| {
        let start = Instant::now();
        let mesh = mesh();
        black_box(Tree::new(&mesh, options).unwrap().basis(&BasisOptions::new().parts(&[part])).unwrap());
        start.elapsed().as_nanos() as f64 / mesh.cell_count() as f64
    };
    (0..7).map(|_| cases.map(time)).fold([f64::INFINITY; 2], |best, lap| [0, 1].map(|i| best[i].min(lap[i])))
}

/// Triangles round a square hole.
fn plane(side: u32) -> (Vec<[f64; 3]>, Vec<u32>) {
    let random = &mut Random(1);
    let mut numbers = Vec::from_iter(0..(side + 1).pow(2));
    random.shuffle(&mut numbers);
    let mut xyz = vec![[0.0; 3]; numbers.len()];
    (0..)
        .zip(&numbers)
        .for_each(|(v, &number)| xyz[number as usize] = [v % (side + 1), v / (side + 1), 0].map(f64::from));
    let is_air = |k: &u32| [k % side, k / side].iter().any(|x| x.abs_diff(side / 2) > side / 5);
    let squares = (0..side * side).filter(is_air).map(|k| k + k / side);
    let mut cells: Vec<_> = squares
        .flat_map(|v| [1, side + 1].map(|step| [v, v + step, v + side + 2].map(|v| numbers[v as usize])))
        .collect();
    random.shuffle(&mut cells);
    (xyz, cells.into_flattened())
}

/// Air (1) round a bar (2) along z, and a film beside the bar.
pub fn kinds() {
    let (cells, tags) =
        shapes::tagged([SIDE; 3], |[x, y, _]| 1 + i32::from((20..26).contains(&x) && (20..26).contains(&y)));
    let mesh = || cells.mesh(&MeshOptions::new().cell_tags(&tags));
    let whole = mesh();
    let faces_where = |wanted: &dyn Fn([f64; 3]) -> bool| -> Vec<Face> {
        (0..whole.face_count() as u32)
            .map(Face)
            .filter(|&f| whole.face(f).unwrap().all(|v| wanted(cells.xyz[v.0 as usize])))
            .collect()
    };
    let film = faces_where(&|[x, y, z]| x == 8.0 && MIDDLE.contains(&y) && MIDDLE.contains(&z));
    let insulation = faces_where(&|[x, y, _]| x == 23.0 && (20.0..=26.0).contains(&y));
    let vertices: HashMap<_, _> =
        cells.xyz.iter().map(|point| point.map(|x| x as usize)).zip((0..).map(Vertex)).collect();
    let pairs: Vec<_> =
        vertices.iter().filter(|at| at.0[2] == SIDE).map(|(&[x, y, _], &v)| [v, vertices[&[x, y, 0]]]).collect();
    let air = TreeOptions::new().regions(&[1]);
    let kinds = [
        ("a sheet", air.clone().sheet_faces(&film)),
        ("a film in Γ", air.clone().gamma_faces(&film)),
        ("periodic faces", air.clone().periodic_pairs(&pairs)),
        ("insulation", air.clone().region_faces(&insulation)),
    ];
    let sides: Vec<_> =
        vertices.iter().filter(|at| at.0[0] == SIDE).map(|(&[_, y, z], &v)| [v, vertices[&[0, y, z]]]).collect();
    let [odd, even] = [&[-1], &[1]].map(|sign| air.clone().periodic_pairs(&sides).periodic_signs(sign));
    let both = times([(&mesh, &odd), (&mesh, &even)], Part::ThickCuts);
    print_ratio("Fields with antiperiodic sides, over periodic ones", both, "ns", AtMost(2.5));
    let (xyz, triangles) = plane(590);
    let flat = || Mesh::new(xyz.len(), Some(&xyz), &triangles, &MeshOptions::new().shape(Shape::Triangle)).unwrap();
    let none = TreeOptions::new();
    let kinds = kinds.iter().map(|(kind, options)| -> (&str, Case) { (kind, (&mesh, options)) });
    for (kind, case) in kinds.chain([("triangles", (&flat as &dyn Fn() -> Mesh, &none))]) {
        for (name, part) in [("Thick cuts", Part::ThickCuts), ("Cuts", Part::Cuts)] {
            if part == Part::ThickCuts || kind != "insulation" {
                let work = format!("{name} with {kind}, per cell, over a plain domain");
                print_ratio(&work, times([case, (&mesh, &air)], part), "ns", AtMost(1.5));
            }
        }
    }
}
