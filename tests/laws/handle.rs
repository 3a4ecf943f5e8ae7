//! The parts of one basis belong together, on any mesh.

use crate::bases::LEVELS;
use crate::common::voxels::{SPLITS, Split, voxels};
use crate::common::{Random, Vector, batch, sum, vectors};
use crate::world::{World, seeds};
use hss::{BasisOptions, ErrorKind, Jump, Part, Shrink};
use std::collections::BTreeMap;

/// In each cell of the domain, the jumps must differ along each edge by the thick cut.
pub fn check_jumps(world: &World, jumps: &[Jump], thick_cut: &Vector) {
    let mut at = BTreeMap::new();
    for jump in jumps {
        assert_eq!(world.arrays.cells[jump.cell.0 as usize].1[jump.corner], jump.vertex.0);
        assert!(jump.value != 0 && at.insert((jump.cell.0, jump.vertex.0), i64::from(jump.value)).is_none());
    }
    for (&face, cell) in world.sides.iter().flat_map(|(f, sides)| sides.iter().flatten().map(move |&c| (f, c))) {
        for edge in world.incidence.d2[face as usize].keys() {
            let [tail, head] = world.incidence.edges[*edge as usize].map(|v| at.get(&(cell, v)).copied().unwrap_or(0));
            assert_eq!(head - tail, thick_cut.get(edge).copied().unwrap_or(0));
        }
    }
}

#[test]
fn a_basis_has_the_parts_of_the_single_calls_and_jumps_even_without_cuts() {
    let mut without_cuts = 0;
    for seed in seeds().step_by(2) {
        let (world, _) = World::random(seed);
        let options = BasisOptions::new().shrink(LEVELS[seed as usize / 2 % 3]);
        let parts: [&[Part]; 2] = [&[], &[Part::Cuts, Part::ThickCuts, Part::Loops]];
        let basis = world.tree.basis(&options.clone().parts(parts[seed as usize / 6 % 2])).unwrap();
        let tree = &world.tree;
        assert_eq!((basis.cuts(), basis.rims()), (tree.cuts(&options), tree.cut_boundaries(&options)));
        assert_eq!((basis.thick_cuts(), basis.loops()), (tree.thick_cuts(&options), tree.loops(&options)));
        without_cuts += usize::from(basis.cuts().is_err_and(|error| error.kind() == ErrorKind::Unsupported));

        let jumps = basis.jumps().unwrap();
        let thick_cuts = vectors(&basis.thick_cuts().unwrap());
        assert_eq!(jumps.len(), thick_cuts.len());
        jumps.iter().zip(&thick_cuts).take(3).for_each(|(jumps, thick_cut)| check_jumps(&world, jumps, thick_cut));
        let classes = vectors(&basis.classes(&basis.loops().unwrap()).unwrap());
        assert!((0..).zip(&classes).all(|(i, class)| *class == sum([(i, 1)])), "{classes:?}");
    }
    assert!(without_cuts > 0);
}

#[test]
fn the_cut_round_a_ring_is_the_disc_inside_it_however_the_mesh_is_numbered() {
    let air = |at: [usize; 3]| {
        let [x, y, z] = at.map(|x| (x as f64 + 0.5) / 24.0 - 0.5);
        i32::from((x.hypot(y) - 0.3).hypot(z) > 0.06)
    };
    for seed in 0..2 {
        let mesh = voxels([24; 3], Split::Tetrahedra, air).shuffled(&mut Random(seed)).mesh();
        let tree = hss::Tree::new(&mesh, &hss::TreeOptions::new()).unwrap();
        let [local, exact] = [Shrink::Local, Shrink::Exact]
            .map(|level| tree.cuts(&BasisOptions::new().shrink(level)).unwrap().term_count());
        assert!(20 * local <= 21 * exact, "{local} faces for {exact}");
    }
}

#[test]
fn cuts_round_tilted_staircase_rings_keep_off_the_pinches() {
    let mut pinched = 0;
    for seed in 0..24 {
        let mut random = Random(seed);
        let axis = [0; 3].map(|_| random.real() - 0.5);
        let shift = [0; 3].map(|_| random.real());
        let tag = |at: [usize; 3]| {
            let p = [0, 1, 2].map(|k| at[k] as f64 - 7.0 - shift[k]);
            let height = (0..3).map(|k| p[k] * axis[k]).sum::<f64>() / axis[0].hypot(axis[1]).hypot(axis[2]);
            let radius = (p.iter().map(|x| x * x).sum::<f64>() - height * height).sqrt();
            1 + i32::from((radius - 4.5).hypot(height) < 1.5)
        };
        let world = World::plain(voxels([16; 3], SPLITS[1], tag));
        let Ok(cuts) = world.tree.cuts(&BasisOptions::new()) else { continue };
        let jumps = world.tree.jumps(&cuts).unwrap();
        let thick_cuts = vectors(&world.tree.thicken(&cuts).unwrap());
        check_jumps(&world, &jumps[0], &thick_cuts[0]);
        let exact = vectors(&world.tree.cuts(&BasisOptions::new().shrink(Shrink::Exact)).unwrap());
        assert!(world.homologous(&vectors(&cuts)[0], &exact[0], |face| !world.is_wall(face)));
        pinched += usize::from(world.tree.jumps(&batch(&exact)).is_err());
    }
    assert!(pinched > 0, "no least cut met a pinch, so nothing was tested");
}
