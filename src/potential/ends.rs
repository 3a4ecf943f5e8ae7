//! Tells a current that starts and ends in the domain from one that is only badly sampled.
//!
//! Each face gets a conductance equal to its absolute flux, so that a repair keeps the current on its own path. A
//! repair then changes a closed current little, and removes an open one. Its voltages fall from the start of an open
//! current to the end.

use super::Potentials;
use super::circuit::Network;
use crate::algebra::chain::Signed;
use crate::network;
use crate::runtime::error::Result;
use crate::runtime::memory;
use crate::runtime::run::Run;
use crate::team::Spread;

impl Potentials {
    /// Says where an open current starts and ends and how large it is, if one explains the sources of the inner `flux`.
    pub(crate) fn open_current(&self, flux: &[f64], run: &Run) -> Result<Option<String>> {
        let closed = self.closed_surfaces(run)?;
        // Strands of one current that run side by side are joined weakly, through the faces between them.
        let strongest = |faces: &[Signed]| faces.iter().fold(0.0, |most: f64, face| most.max(flux[face.index()].abs()));
        let through = memory::collect(self.complex().cell_faces.iter().map(strongest))?;
        let circuit = Network::new(closed, |face| {
            let beside =
                self.complex().face_cells[face as usize].map(|cell| through.get(cell as usize).copied().unwrap_or(0.0));
            flux[face as usize].abs().max(1e-3 * beside[0].min(beside[1]))
        })?;
        let graph = circuit.graph.view();
        let (given, unit) = circuit.flows(flux)?;
        let mut flows = memory::copied(&given)?;
        network::balance(graph, &[], &circuit.conductance, &mut flows, 1e-6, Spread::alone(), run)?;
        let drop = |arc: usize| (given[arc] - flows[arc]) / circuit.conductance[arc];

        // Each piece of the network is a current of its own, and is named by its root.
        let mut pieces = memory::collect(0..graph.nodes())?;
        let mut voltages = memory::zeros::<f64>(graph.nodes())?;
        for (arc, node) in graph.forest(|_| true)?.steps() {
            let parent = graph.tail(arc) as usize;
            pieces[node as usize] = pieces[parent];
            voltages[node as usize] = voltages[parent] - arc.apply(drop(arc.index()));
        }
        let mut whole = memory::zeros::<f64>(graph.nodes())?;
        let mut lost = memory::zeros::<f64>(graph.nodes())?;
        for (arc, (ends, g)) in graph.arcs.iter().zip(&circuit.conductance).enumerate() {
            whole[pieces[ends[0] as usize]] += given[arc].powi(2) / g;
            lost[pieces[ends[0] as usize]] += g * drop(arc).powi(2);
        }
        let all_lost: f64 = lost.iter().sum();
        let open = (0..graph.nodes()).filter(|&piece| lost[piece] > f64::max(0.6 * whole[piece], 0.1 * all_lost));
        let Some(piece) = open.max_by(|&a, &b| lost[a].total_cmp(&lost[b])) else { return Ok(None) };

        let source = |node: usize| graph.stars.row(node as u32).iter().map(|a| a.apply(given[a.index()])).sum::<f64>();
        let nodes = (0..graph.nodes()).filter(|&node| pieces[node] == piece);
        let [Some(start), Some(end)] = [1.0, -1.0].map(|sign| {
            let strongest = nodes.clone().fold(0.0, |most: f64, node| most.max(sign * source(node)));
            let strong = nodes.clone().filter(|&node| sign * source(node) >= 0.1 * strongest);
            strong.max_by(|&a, &b| (sign * voltages[a]).total_cmp(&(sign * voltages[b])))
        }) else {
            return Ok(None);
        };
        let half_way = f64::midpoint(voltages[start], voltages[end]);
        let current = unit * nodes.filter(|&node| voltages[node] > half_way).map(source).sum::<f64>();
        let [start, end] = [start, end].map(|node| match circuit.nodes[node].checked_sub(closed.walls.len() as u32) {
            Some(cell) => format!("in {}", self.complex().cell_name(cell)),
            None => {
                let arcs = graph.stars.row(node as u32).iter().map(|arc| arc.index());
                let arc = arcs.max_by(|&a, &b| given[a].abs().total_cmp(&given[b].abs())).unwrap_or_default();
                format!("at {}", self.complex().face_name(circuit.faces[arc]))
            }
        });
        Ok(Some(format!(
            "a current of {current:.3e} starts {start} and ends {end}, and a repair would remove it: close it, or lead \
             both its ends to one wall of the domain"
        )))
    }
}
