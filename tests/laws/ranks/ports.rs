//! The networks of bars with ports, on several ranks.

use super::dealt::{assemble_chains, assemble_reals, deal, play};
use crate::common::voxels::SPLITS;
use crate::common::{Incidence, Random};
use crate::ports::{JOINED, Network};
use hss::{BasisOptions, Coil, CoilOptions, DistributedTree, TreeOptions};

#[test]
fn each_port_has_its_own_thick_cut_and_its_own_current() {
    for seed in 0..9 {
        let network = Network::random(SPLITS[seed as usize % 3], &mut Random(seed));
        let arrays = network.arrays.clone().shuffled(&mut Random(seed));
        let incidence = Incidence::new(&arrays.mesh());
        let found = play(&deal(&arrays, true, seed), &incidence, |rank| {
            let air = DistributedTree::new(&rank.mesh, &TreeOptions::new().regions(&[1])).unwrap();
            let basis = air.basis(&BasisOptions::new().conductors(&[2]).joined(&JOINED).ports(&network.ports)).unwrap();
            let whole = DistributedTree::new(&rank.mesh, &TreeOptions::new()).unwrap();
            let mut field = vec![9.0; rank.edges.0.len()];
            let options = CoilOptions::new().joined(&JOINED).ports(&network.ports);
            whole.source_from_coils(&[Coil::new(2, 3.0).massive(seed % 2 == 0)], &options, &mut field, None).unwrap();
            (rank.edges.chains(&basis.thick_cuts().unwrap()), vec![rank.edges.reals(&field)])
        });
        let rounds = network.rounds(&arrays, &incidence);
        network.check_thick_cuts(&rounds, &assemble_chains(found.iter().map(|rank| &rank.0)));
        network.check_source(&rounds, &assemble_reals(found.iter().map(|rank| &rank.1))[0], 3.0);
    }
}
