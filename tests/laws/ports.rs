//! Random networks of bars with ports, against Kirchhoff's law on their graphs.

use crate::coils::Model;
use crate::common::voxels::{Arrays, SPLITS, Split, voxels};
use crate::common::{Incidence, Random, Vector, dot, vectors};
use hss::{BasisOptions, Coil, CoilOptions, Culprit, DirectionKind, ErrorKind, Port};

/// The second tag is joined to the first.
pub const JOINED: [[i32; 2]; 1] = [[3, 2]];
/// The boundary at x = 0, where bars end in terminals.
const GROUND: usize = 9;

/// Two cubes along an axis, from one joint of a 3 x 3 grid to the next.
#[derive(Clone, Copy)]
struct Bar {
    ends: [usize; 2],
    axis: usize,
    second_cube: [usize; 2],
}

pub struct Network {
    pub arrays: Arrays,
    /// A spanning tree, and then one bar for each port.
    bars: Vec<Bar>,
    pub ports: Vec<Port>,
    pub amperes: Vec<f64>,
    /// For each port, the current in each bar that is 1 through it and 0 through the others.
    pub circuits: Vec<Vec<i64>>,
}

impl Bar {
    fn port(self, sign: f64, random: &mut Random) -> Port {
        let [x, y] = self.second_cube.map(|x| x as f64);
        let mut direction = [0.0; 3];
        direction[self.axis] = sign;
        Port::new([x, y, 1.0].map(|x| x + 0.05 + 0.9 * random.real()), direction)
    }
}

impl Network {
    pub fn random(split: Split, random: &mut Random) -> Self {
        let joint = |k: usize| [3 * (k % 3) + 2, 3 * (k / 3) + 1];
        let into = |k: usize, axis: usize| {
            let from = if axis == 1 {
                k - 3
            } else if k.is_multiple_of(3) {
                GROUND
            } else {
                k - 1
            };
            let mut second_cube = joint(k);
            second_cube[axis] -= 1;
            Bar { ends: [from, k], axis, second_cube }
        };
        let mut all: Vec<Bar> = (0..9).map(|k| into(k, 0)).chain((3..9).map(|k| into(k, 1))).collect();
        random.shuffle(&mut all);
        // The bars to the ground come last, so that the conductor is one piece.
        all.sort_by_key(|bar| bar.ends[0] == GROUND);
        let mut piece: Vec<usize> = (0..=GROUND).collect();
        let (mut bars, chords): (Vec<Bar>, Vec<Bar>) = all.into_iter().partition(|bar| {
            let [a, b] = bar.ends.map(|end| piece[end]);
            piece.iter_mut().filter(|piece| **piece == a).for_each(|piece| *piece = b);
            a != b
        });
        let n_tree = bars.len();
        bars.extend(chords.iter().enumerate().filter(|(k, _)| *k == 0 || random.below(3) > 0).map(|chord| chord.1));
        random.shuffle(&mut bars[n_tree..]);

        let signs: Vec<i64> = bars[n_tree..].iter().map(|_| 1 - 2 * random.below(2) as i64).collect();
        let amperes: Vec<f64> = signs.iter().map(|_| 10.0 * random.real() - 5.0).collect();
        let port = |k: usize| bars[n_tree + k].port(signs[k] as f64, random).current(amperes[k]);
        let ports = (0..signs.len()).map(port).collect();
        let circuits = (0..signs.len()).map(|k| circuit(&bars, n_tree, n_tree + k, signs[k])).collect();

        let mut cubes: Vec<[usize; 2]> = (0..9).map(joint).collect();
        for bar in &bars {
            let mut first = bar.second_cube;
            first[bar.axis] -= 1;
            cubes.extend([first, bar.second_cube]);
        }
        let tag =
            |[x, y, z]: [usize; 3]| if z == 1 && cubes.contains(&[x, y]) { 2 + (x + y) as i32 / 2 % 2 } else { 1 };
        Self { arrays: voxels([10, 9, 3], split, tag), bars, ports, amperes, circuits }
    }

    /// A loop round each bar, by the right-hand rule about its axis.
    pub fn rounds(&self, arrays: &Arrays, incidence: &Incidence) -> Vec<Vector> {
        let round = |bar: &Bar| {
            let [x, y] = bar.second_cube;
            let corners = match bar.axis {
                0 => [[x, y, 1], [x, y + 1, 1], [x, y + 1, 2], [x, y, 2]],
                _ => [[x, y, 1], [x, y, 2], [x + 1, y, 2], [x + 1, y, 1]],
            };
            incidence.cycle(&corners.map(|corner| arrays.at(corner)))
        };
        self.bars.iter().map(round).collect()
    }

    pub fn check_thick_cuts(&self, rounds: &[Vector], cuts: &[Vector]) {
        let found: Vec<Vec<i64>> =
            cuts.iter().map(|cut| rounds.iter().map(|round| dot(round, cut)).collect()).collect();
        assert_eq!(found, self.circuits);
    }

    pub fn check_source(&self, rounds: &[Vector], field: &[f64], ampere_turns: f64) {
        for (bar, round) in rounds.iter().enumerate() {
            let found: f64 = round.iter().map(|(&edge, &k)| k as f64 * field[edge as usize]).sum();
            let right: f64 = self.circuits.iter().zip(&self.amperes).map(|(unit, x)| unit[bar] as f64 * x).sum();
            assert!((found - ampere_turns * right).abs() < 1e-10, "bar {bar}: {found} for {right}");
        }
    }
}

/// The current that is `sign` in the bar `chord`, and returns through the first `n_tree` bars.
fn circuit(bars: &[Bar], n_tree: usize, chord: usize, sign: i64) -> Vec<i64> {
    let mut currents = vec![0; bars.len()];
    let mut arriving = [0; GROUND + 1];
    let mut send = |bar: usize, current: i64, arriving: &mut [i64]| {
        currents[bar] = current;
        arriving[bars[bar].ends[0]] -= current;
        arriving[bars[bar].ends[1]] += current;
    };
    send(chord, sign, &mut arriving);
    let mut left: Vec<usize> = (0..n_tree).collect();
    let bars_at = |left: &[usize], end| Vec::from_iter(left.iter().copied().filter(|&b| bars[b].ends.contains(&end)));
    while let Some(leaf) = (0..=GROUND).find(|&end| bars_at(&left, end).len() == 1) {
        let bar = bars_at(&left, leaf)[0];
        send(bar, if bars[bar].ends[0] == leaf { arriving[leaf] } else { -arriving[leaf] }, &mut arriving);
        left.retain(|&other| other != bar);
    }
    currents
}

fn networks(count: u64) -> impl Iterator<Item = (u64, Network, Model, Vec<Vector>)> {
    (0..count).map(|seed| {
        let network = Network::random(SPLITS[seed as usize % 3], &mut Random(seed));
        let model = Model::new(network.arrays.clone());
        let rounds = network.rounds(&model.arrays, &Incidence::new(&model.mesh));
        (seed, network, model, rounds)
    })
}

#[test]
fn each_port_has_its_own_thick_cut_and_its_own_current() {
    for (seed, network, model, rounds) in networks(24) {
        let options = BasisOptions::new().conductors(&[2]).joined(&JOINED).ports(&network.ports);
        let basis = model.tree(&[1], &[]).basis(&options).unwrap();
        network.check_thick_cuts(&rounds, &vectors(&basis.thick_cuts().unwrap()));

        let options = CoilOptions::new().joined(&JOINED).ports(&network.ports).conductivities(&[(2, 1.0), (3, 40.0)]);
        let source = model.source_on(&model.tree(&[], &[]), &[Coil::new(2, -2.0).massive(seed % 2 == 0)], &options);
        network.check_source(&rounds, &source.field, -2.0);
        assert_eq!(source.directions[0].kind, DirectionKind::Port);
    }
}

#[test]
fn the_resistance_matrix_gives_the_loss_and_scales_with_the_conductivity() {
    for (_, network, model, _) in networks(6) {
        let tree = model.tree(&[], &[]);
        let report = |conductivities: &[(i32, f64)]| {
            let options = CoilOptions::new().joined(&JOINED).ports(&network.ports).conductivities(conductivities);
            let field = &mut vec![0.0; model.mesh.edge_count()];
            tree.source_with_resistances(&[Coil::new(2, 3.0).massive(true)], &options, field, None).unwrap().remove(0)
        };
        let [plain, better] = [report(&[]), report(&[(2, 4.0), (3, 4.0)])];
        let n = network.ports.len();
        let at = |i: usize, j: usize| plain.port_resistances[i * n + j];
        let loss: f64 = (0..n * n).map(|k| network.amperes[k / n] * at(k / n, k % n) * network.amperes[k % n]).sum();
        assert!((loss / plain.resistance - 1.0).abs() < 1e-6 && (4.0 * better.resistance / loss - 1.0).abs() < 1e-6);
        for (i, unit) in network.circuits.iter().enumerate() {
            // A bar has the resistance 2, and a joint up to 1.
            let length = unit.iter().map(|k| k.abs()).sum::<i64>() as f64;
            assert!((2.0 * length..3.001 * length).contains(&at(i, i)), "{} for {length} bars", at(i, i));
            assert!((0..n).all(|j| (at(i, j) - at(j, i)).abs() < 1e-9));
        }
    }
}

#[test]
fn a_port_that_cannot_hold_is_refused_by_name() {
    for (seed, network, model, _) in networks(9) {
        let random = &mut Random(seed);
        let in_the_air = Port::new([0.5, 0.5, 0.5], [1.0, 0.0, 0.0]);
        let in_the_tree = network.bars[random.below(9)].port(1.0, random);
        let not_finite = Port::new([2.5, 1.5, 1.5], [f64::NAN, 0.0, 0.0]);
        for bad in [in_the_air, in_the_tree, not_finite] {
            let ports = [&network.ports[..], &[bad]].concat();
            let basis =
                model.tree(&[1], &[]).basis(&BasisOptions::new().conductors(&[2]).joined(&JOINED).ports(&ports));
            let options = CoilOptions::new().joined(&JOINED).ports(&ports);
            let field = &mut vec![0.0; model.mesh.edge_count()];
            let source = model.tree(&[], &[]).source_from_coils(&[Coil::new(2, 1.0)], &options, field, None);
            for error in [basis.err().unwrap(), source.unwrap_err()] {
                let culprit = Culprit::Port(network.ports.len() as u32);
                assert!(error.kind() == ErrorKind::Argument && error.culprits().any(|c| c == culprit), "{error}");
            }
        }
    }
}

#[test]
fn the_ports_that_a_message_proposes_are_accepted() {
    for (_, network, model, _) in networks(9).filter(|case| case.1.ports.len() > 1) {
        let tree = model.tree(&[], &[]);
        let options = CoilOptions::new().joined(&JOINED);
        let field = &mut vec![0.0; model.mesh.edge_count()];
        let error = tree.source_from_coils(&[Coil::new(2, 1.0)], &options, field, None).unwrap_err();
        let list = &error.message()[error.message().find("such as: ").unwrap_or_else(|| panic!("{error}"))..];
        let words = list.split(|c: char| !c.is_ascii_digit() && !"-.".contains(c));
        let numbers: Vec<f64> = words.filter_map(|word| word.parse().ok()).collect();
        let ports: Vec<Port> = numbers.chunks(6).map(|x| Port::new([x[0], x[1], x[2]], [x[3], x[4], x[5]])).collect();
        assert_eq!(ports.len(), network.ports.len(), "{error}");
        model.source_on(&tree, &[Coil::new(2, 1.0)], &options.ports(&ports));
    }
}
