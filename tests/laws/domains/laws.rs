//! The laws of every service, on random domains.

use super::model::{Classes, Model, Plan, SHEET, corners};
use super::samples::{Motion, Point, flat, solid};
use crate::common::algebra::rank;
use crate::common::voxels::{Split, voxels};
use crate::common::{Random, Vector, batch, dot, sum, vectors};
use crate::samples::seeds;
use hss::{
    Basis, BasisOptions, Bound, Cell, Edge, ErrorKind, PotentialOptions, RepairOptions, Shrink, SolveOptions, Weights,
};
use std::collections::{BTreeMap, BTreeSet};

/// A partner edge outside the regions, a cut on a film, a conductor with a T-joint, and a Möbius strip.
const RARE: [u64; 4] = [433, 674, 687, 842];

/// These domains are small, so there are more of them.
fn models() -> impl Iterator<Item = (Model, Random)> {
    let seeds = seeds().flat_map(|seed| [2 * seed, 2 * seed + 1]).chain(RARE);
    seeds
        .flat_map(|seed| [solid, flat].into_iter().map(move |sample| sample(seed)))
        .map(|(plan, random)| (Model::new(plan), random))
}

fn some_options(random: &mut Random) -> BasisOptions<'static> {
    let options = BasisOptions::new().shrink([Shrink::None, Shrink::Local, Shrink::Exact][random.below(3)]);
    let options = options.weights([Weights::Unit, Weights::Area][random.below(2)]);
    options.largest_coefficient([Bound::None, Bound::None, Bound::Least][random.below(3)])
}

#[test]
fn a_sheet_splits_what_no_longer_joins_round_it() {
    let mut twin_edges = 0;
    for (plan, _) in seeds().map(solid).filter(|sample| !sample.0.sheets.is_empty()) {
        let tree = plan.try_tree().unwrap();
        let old = &plan.mesh;
        let slit: Vec<u32> = plan.sheets.iter().copied().filter(|&face| plan.air_cells_at(face) == 2).collect();
        let new = tree.mesh();
        let air = (0..old.cell_count() as u32).filter(|&cell| plan.is_air(cell));
        for dimension in 0..2 {
            let items = |mesh: &hss::Mesh, cell: u32| -> Vec<u32> {
                match dimension {
                    0 => mesh.cell(Cell(cell)).unwrap().map(|v| v.0).collect(),
                    _ => mesh.cell_edges(Cell(cell)).unwrap().map(|edge| edge.index.0).collect(),
                }
            };
            let span = |item: u32| {
                if dimension == 0 { vec![item] } else { old.edge(Edge(item)).unwrap().map(|v| v.0).to_vec() }
            };
            let lies_in = |item: u32, face: u32| span(item).iter().all(|v| corners(old, face).contains(v));
            let mut uses = BTreeMap::<u32, Vec<(u32, u32)>>::new();
            for cell in air.clone() {
                items(old, cell)
                    .into_iter()
                    .zip(items(new, cell))
                    .for_each(|(old, new)| uses.entry(old).or_default().push((cell, new)));
            }
            let count = [old.vertex_count(), old.edge_count()][dimension];
            for (item, uses) in uses {
                let origin = |new: u32| {
                    (new as usize).checked_sub(count).map_or(new, |k| tree.mesh().origins(dimension as u32)[k])
                };
                assert!(uses.iter().all(|used| origin(used.1) == item) && uses.iter().any(|used| used.1 == item));
                if !slit.iter().any(|&face| lies_in(item, face)) {
                    continue;
                }
                let mut sets = Classes::new(old.cell_count());
                for (&face, cells) in plan.cells_at.iter().filter(|face| plan.air_cells_at(*face.0) == 2) {
                    if !slit.contains(&face) && lies_in(item, face) {
                        sets.join((cells[0], 1), (cells[1], 1));
                    }
                }
                for (a, b) in uses.iter().flat_map(|a| uses.iter().map(move |b| (a, b))) {
                    assert_eq!(a.1 == b.1, sets.0[a.0 as usize] == sets.0[b.0 as usize]);
                    twin_edges +=
                        usize::from(dimension == 1 && a.1 != b.1 && new.edge(Edge(a.1)) == new.edge(Edge(b.1)));
                }
            }
        }
    }
    assert!(twin_edges > 0, "no sheet was one cell wide");
}

/// The fields vanish on Γ and on all boundaries, the chains are closed, and the two are dual.
fn check_dual_bases(model: &Model, dimension: usize, fields: &[Vector], chains: &[Vector]) {
    let classes = &model.classes[dimension];
    let members = &model.members[dimension];
    let above = model.columns(dimension + 1);
    assert_eq!([fields.len(), chains.len()], [model.betti()[dimension]; 2]);
    for (i, field) in fields.iter().map(|field| classes.field(field)).enumerate() {
        assert!(
            field.keys().all(|index| members.contains(index)) && above.iter().all(|column| dot(column, &field) == 0)
        );
        assert!((0..chains.len()).all(|j| dot(&classes.of(&chains[j]), &field) == i64::from(i == j)));
    }
    for chain in chains {
        assert_eq!(model.boundary(dimension, chain), Vector::new());
        assert_eq!(classes.of(chain).len(), chain.len(), "a chain lists partners");
        assert!(classes.of(chain).keys().all(|index| members.contains(index)));
    }
}

#[test]
fn bases_are_dual_and_as_many_as_the_betti_numbers() {
    for (model, mut random) in models() {
        assert_eq!(model.tree.betti(), model.betti());
        let basis = model.tree.basis(&some_options(&mut random)).unwrap();
        let loops = basis.loops().unwrap();
        check_dual_bases(&model, 1, &vectors(&basis.thick_cuts().unwrap()), &vectors(&loops));
        check_dual_bases(&model, 2, &vectors(&basis.tubes().unwrap()), &vectors(&basis.closed_surfaces().unwrap()));
        let units: Vec<Vector> = (0..loops.len() as u32).map(|i| sum([(i, 1)])).collect();
        assert_eq!(vectors(&basis.classes(&loops).unwrap()), units);
    }
}

/// A cell beside a face, or in 2D beside an edge: the cell, 1 if the normal points out of it, and a point that the two share.
type Side = (u32, i64, Point);

/// The sides of each class of faces, or in 2D of edges, with the same point of it on each. In 2D the mesh must be level.
fn sides(model: &Model) -> BTreeMap<u32, Vec<Side>> {
    let mesh = model.tree.mesh();
    let mut all = BTreeMap::<_, Vec<_>>::new();
    let xyz = mesh.coordinates().unwrap();
    let facet = mesh.dimension() as usize - 1;
    let first = |i: u32| xyz[if facet == 1 { mesh.edge(Edge(i)).unwrap()[0].0 } else { corners(mesh, i)[0] } as usize];
    for cell in (0..mesh.cell_count() as u32).filter(|&cell| model.plan.is_air(cell)) {
        let [a, b, c] = [0, 1, 2].map(|k| xyz[mesh.cell(Cell(cell)).unwrap().nth(k).unwrap().0 as usize]);
        let is_clockwise = (b[0] - a[0]) * (c[1] - a[1]) < (b[1] - a[1]) * (c[0] - a[0]);
        for (&i, &sign) in &model.boundaries[facet][cell as usize] {
            let seam = model.seams.iter().find(|seam| seam.0[1] == i);
            let point = seam.map_or(first(i), |(pair, motion)| motion.of(first(pair[0])).unwrap());
            let (class, turn) = model.classes[facet].0[i as usize];
            all.entry(class).or_default().push((
                cell,
                sign * turn * if facet == 1 && !is_clockwise { -1 } else { 1 },
                point,
            ));
        }
    }
    all
}

/// True if a walk from cell to cell of a 2D domain can reach the back of the cell that it started on.
fn has_one_side(model: &Model) -> bool {
    let mut sheets = Classes::new(2 * model.tree.mesh().cell_count());
    for pair in sides(model).values().filter(|sides| sides.len() == 2) {
        let turned = u32::from(pair[0].1 == pair[1].1);
        (0..2).for_each(|back| sheets.join((2 * pair[0].0 + back, 1), (2 * pair[1].0 + (back ^ turned), 1)));
    }
    sheets.0.chunks(2).any(|both| both[0] == both[1])
}

/// The jumps make up the thick cut in each cell. A cut differs from their steps between cells by a gradient.
fn check_jumps_and_cuts(model: &Model, basis: &Basis, cuts: Option<&[Vector]>) {
    let mesh = model.tree.mesh();
    let facet = model.tree.mesh().dimension() as usize - 1;
    let xyz = mesh.coordinates().unwrap();
    let sides = sides(model);
    for (i, (jumps, thick_cut)) in basis.jumps().unwrap().iter().zip(vectors(&basis.thick_cuts().unwrap())).enumerate()
    {
        assert!(jumps.iter().all(|jump| model.plan.arrays.cells[jump.cell.0 as usize].1[jump.corner] == jump.vertex.0));
        let level = |cell: u32, point: Point| -> i64 {
            jumps
                .iter()
                .find(|jump| jump.cell.0 == cell && xyz[jump.vertex.0 as usize] == point)
                .map_or(0, |jump| jump.value.into())
        };
        for cell in (0..mesh.cell_count() as u32).filter(|&cell| model.plan.is_air(cell)) {
            for edge in mesh.cell_edges(Cell(cell)).unwrap().map(|edge| edge.index) {
                let [tail, head] = mesh.edge(edge).unwrap().map(|v| level(cell, xyz[v.0 as usize]));
                assert_eq!(head - tail, thick_cut.get(&edge.0).copied().unwrap_or(0));
            }
        }
        let Some(cut) = cuts.map(|cuts| model.classes[facet].of(&cuts[i])) else { continue };
        assert!(!cut.keys().any(|face| model.gamma[facet].contains(face) && sides[face].len() == 2));
        // Steps from cell to cell, or to the ground, and by how much the gradient must rise along them.
        let mut steps = Vec::new();
        for (face, sides) in &sides {
            let along = |(cell, sign, point): Side| sign * cut.get(face).copied().unwrap_or(0) - level(cell, point);
            match sides[..] {
                _ if model.gamma[facet].contains(face) => {
                    steps.extend(sides.iter().map(|&side| (side.0, u32::MAX, along(side))))
                }
                [own, other] => steps.push((own.0, other.0, along(own) + level(other.0, other.2))),
                _ => assert!(!cut.contains_key(face)),
            }
        }
        let mut heights = BTreeMap::new();
        while let Some(&(start, ..)) = steps.first() {
            heights.insert(start, 0);
            while let Some(k) =
                steps.iter().position(|step| heights.contains_key(&step.0) || heights.contains_key(&step.1))
            {
                let (from, to, rise) = steps.swap_remove(k);
                let low = heights.get(&from).copied().unwrap_or_else(|| heights[&to] - rise);
                assert_eq!(
                    [*heights.entry(from).or_insert(low), *heights.entry(to).or_insert(low + rise)],
                    [low, low + rise]
                );
            }
        }
    }
}

#[test]
fn cuts_and_jumps_belong_to_the_thick_cuts() {
    let mut checked = [0; 2];
    for (model, mut random) in models() {
        let basis = model.tree.basis(&some_options(&mut random)).unwrap();
        let is_flat = model.tree.mesh().dimension() == 2;
        let cuts = if is_flat {
            basis.cut_paths().map(|cuts| vectors(&cuts))
        } else {
            basis.cuts().map(|cuts| vectors(&cuts))
        };
        if let Err(error) = &cuts {
            let has_joints = || sides(&model).values().any(|sides| sides.len() > 2);
            let is_due = !model.plan.insulation.is_empty() || error.message().contains("pinched") || has_joints();
            let is_due = is_due || is_flat && has_one_side(&model);
            let is_due = is_due || error.message().contains("on which side") && !model.plan.gamma.is_empty();
            assert!(error.kind() == ErrorKind::Unsupported && is_due, "{error}");
        }
        let is_level = model.plan.points(&model.plan.arrays.flat()).iter().all(|point| point[2] == 0.0);
        if !is_flat || basis.jumps().is_ok() {
            check_jumps_and_cuts(&model, &basis, cuts.as_deref().ok().filter(|_| !is_flat || is_level));
        }
        let Ok(cuts) = cuts else { continue };
        checked[usize::from(is_flat)] += cuts.len();
        if !is_flat {
            assert!(cuts.iter().flat_map(Vector::keys).all(|&face| (face as usize) < model.plan.mesh.face_count()));
        }
        if let (false, Ok(thick)) = (is_flat, model.tree.thicken(&batch(&cuts))) {
            check_dual_bases(&model, 1, &vectors(&thick), &vectors(&basis.loops().unwrap()));
        }
    }
    assert!(checked.iter().all(|&cuts| cuts > 20), "{checked:?}");
}

#[test]
fn boundaries_have_surfaces_and_curls_have_potentials() {
    for (model, mut random) in models() {
        let tree = &model.tree;
        let mesh = model.tree.mesh();
        let cycle = model.boundary(2, &sum(model.members[2].iter().map(|&face| (face, random.below(3) as i64 - 1))));
        let options = SolveOptions::new().shrink([Shrink::None, Shrink::Local, Shrink::Exact][random.below(3)]);
        let surface = &vectors(&tree.surfaces(&batch([&cycle]), &options).unwrap())[0];
        assert_eq!((model.boundary(2, surface), model.classes[2].of(surface).len()), (cycle, surface.len()));
        let (_, failures) = tree.surfaces_or_failures(&tree.loops(&BasisOptions::new()).unwrap(), &options).unwrap();
        assert_eq!(failures.iter().filter(|failure| failure.1 == ErrorKind::NotABoundary).count(), tree.betti()[1]);

        let on_classes: BTreeMap<u32, f64> =
            model.members[1].iter().map(|&edge| (edge, random.below(9) as f64)).collect();
        let field: Vec<f64> = model.classes[1]
            .0
            .iter()
            .map(|(first, sign)| *sign as f64 * on_classes.get(first).unwrap_or(&0.0))
            .collect();
        let curl = |field: &[f64]| -> Vec<f64> {
            model.boundaries[1]
                .iter()
                .map(|rim| rim.iter().map(|(&edge, &k)| k as f64 * field[edge as usize]).sum())
                .collect()
        };
        let mut flux = curl(&field);
        let mut found = vec![f64::NAN; mesh.edge_count()];
        tree.vector_potential(&flux, &PotentialOptions::new(), &mut found).unwrap();
        assert!(model.members[2].iter().all(|&face| curl(&found)[face as usize] == flux[face as usize]));
        assert!(
            (0..)
                .zip(&model.classes[1].0)
                .all(|(edge, &(first, sign))| found[edge] == sign as f64 * found[first as usize])
        );
        let gauge: BTreeSet<u32> = tree.gauge_edges().unwrap().iter().map(|edge| edge.0).collect();
        assert!(gauge.iter().all(|&edge| found[edge as usize] == 0.0));
        assert_eq!(gauge.intersection(&model.members[1]).count(), rank(model.columns(1)));

        for tube in vectors(&tree.basis(&BasisOptions::new()).unwrap().tubes().unwrap()).iter().take(2) {
            let flux: Vec<f64> =
                (0..mesh.face_count() as u32).map(|face| tube.get(&face).map_or(0.0, |&k| k as f64)).collect();
            assert_eq!(
                tree.vector_potential(&flux, &PotentialOptions::new(), &mut found).unwrap_err().kind(),
                ErrorKind::NotSolenoidal
            );
        }
        flux.iter_mut().for_each(|flux| *flux += 0.01 * random.real());
        let change = tree.repair_flux(&mut flux, &RepairOptions::new()).unwrap()[0];
        tree.vector_potential(&flux, &PotentialOptions::new(), &mut found).unwrap();
        assert!(change < 0.05 || model.members[2].len() < 20 || !model.plan.gamma.is_empty(), "{change}");
    }
}

#[test]
fn the_loops_that_conductors_fill_are_labelled() {
    let mut labelled = 0;
    for (mut model, _) in models().filter(|sample| sample.0.plan.gamma.is_empty()) {
        let plan = &model.plan;
        let has_cells = plan.arrays.cells.iter().any(|cell| cell.2 == 2);
        let tags: Vec<i32> =
            [(2, has_cells), (SHEET, !plan.sheets.is_empty())].iter().filter(|tag| tag.1).map(|tag| tag.0).collect();
        let basis = match model.tree.basis(&BasisOptions::new().conductors(&tags)) {
            Err(error) if plan.mesh.dimension() == 2 && error.message().contains("T-joint") => continue,
            basis => basis.unwrap(),
        };
        let loops = vectors(&basis.loops().unwrap());
        check_dual_bases(&model, 1, &vectors(&basis.thick_cuts().unwrap()), &loops);

        let first_copy = plan.mesh.edge_count();
        let origins = model.tree.mesh().origins(1).to_vec();
        let origin = |edge: u32| (edge as usize).checked_sub(first_copy).map_or(edge, |k| origins[k]);
        model.plan.arrays.cells.iter_mut().for_each(|cell| cell.2 = 1);
        (model.plan.sheets, model.plan.insulation) = Default::default();
        let faces: Vec<u32> = (0..model.plan.mesh.face_count() as u32).collect();
        model.plan.insulation = faces;
        let filled = Model::new(model.plan);
        let loops: Vec<Vector> =
            loops.iter().map(|round| filled.classes[1].of(&sum(round.iter().map(|(&e, &k)| (origin(e), k))))).collect();
        let rims = filled.columns(2);
        let own = (0..loops.len()).filter(|&i| basis.labels()[i].is_some());
        let beyond_rims = |loops: Vec<Vector>| rank(rims.iter().cloned().chain(loops)) - rank(rims.clone());
        assert_eq!(beyond_rims(own.clone().map(|i| loops[i].clone()).collect()), 0, "a labelled loop encircles more");
        assert_eq!(
            own.clone().count(),
            loops.len() - beyond_rims(loops.clone()),
            "a loop round conductors has no label"
        );
        labelled += own.count();
    }
    assert!(labelled > 20);
}

#[test]
fn rolling_a_model_through_its_period_keeps_its_betti_numbers() {
    for seed in seeds() {
        let mut random = Random(seed);
        let size = [2 + random.below(2), 2 + random.below(2), 2 + random.below(3)];
        let motions = [Motion::Shift(2, size[2] as f64), Motion::Shift(1, size[1] as f64)];
        // A cube or a face is chosen by its place in the period, wherever the seam lies.
        let chance =
            |doubled: [usize; 3]| Random(seed << 12 | (doubled[0] << 8 | doubled[1] << 4 | doubled[2]) as u64).real();
        let betti = |shift: usize| {
            let rolled =
                |[x, y, z]: [usize; 3]| [x, y % (2 * size[1] + seed as usize % 2), (z + 2 * shift) % (2 * size[2])];
            let tag = |at: [usize; 3]| 1 + i32::from(at[0] > 0 && chance(rolled(at.map(|x| 2 * x + 1))) < 0.3);
            let arrays = voxels(size, Split::Hexahedra, tag).shuffled(&mut Random(seed + shift as u64));
            let mesh = arrays.mesh();
            let mut plan = Plan { motions: motions[..2 - seed as usize % 2].into(), ..Plan::new(arrays, mesh) };
            let is_film = |&face: &u32| {
                let points = plan.points(&corners(&plan.mesh, face));
                let doubled = [0, 1, 2].map(|k| (points.iter().map(|point| point[k]).sum::<f64>() / 2.0) as usize);
                chance(rolled(doubled)) < 0.3 || doubled == [0, 1, 1]
            };
            plan.sheets = (0..plan.mesh.face_count() as u32).filter(is_film).collect();
            plan.try_tree().unwrap().betti()
        };
        assert!((1..size[2]).all(|shift| betti(shift) == betti(0)), "seed {seed}");
    }
}
