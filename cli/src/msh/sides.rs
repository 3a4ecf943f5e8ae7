//! Which nodes the elements at a sheet have once the mesh is opened. The library gives the corners of its cells, and all
//! else follows from those.

use crate::failure::Result;
use crate::model::Model;
use hss::scan::{self, ElementRecord, Listener, PeriodicLink};
use hss::{Cell, Vertex};
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

/// An element with a node that is split.
pub(super) struct Touching<'a> {
    pub record: ElementRecord<'a>,
    nodes: Vec<u64>,
    /// For a cell, its nodes in the opened mesh.
    opened: Vec<u64>,
}

#[derive(Default)]
pub(super) struct Sides<'a> {
    split: HashSet<u64>,
    /// The nodes of higher order of the other cells.
    elsewhere: HashSet<u64>,
    pub elements: Vec<Touching<'a>>,
    /// The places in `elements` of the cells at each of their nodes.
    cells_at: BTreeMap<u64, Vec<usize>>,
    /// Where those nodes lie.
    pub points: HashMap<u64, [f64; 3]>,
    /// The tag of each new node and that of its origin, ascending.
    pub new_nodes: Vec<(u64, u64)>,
}

impl<'a> Listener<'a> for Sides<'a> {
    fn element(&mut self, record: ElementRecord<'a>) {
        let mut cursor = record.nodes;
        let nodes = (0..record.node_count).map(move |_| cursor.size("a node").expect("the reader has read it"));
        if nodes.clone().any(|node| self.split.contains(&node)) {
            let nodes: Vec<u64> = nodes.collect();
            for &node in nodes.iter().filter(|_| record.dimension == 3) {
                self.cells_at.entry(node).or_default().push(self.elements.len());
            }
            self.elements.push(Touching { record, opened: nodes.clone(), nodes });
        } else if record.dimension == 3 {
            self.elsewhere.extend(nodes.skip(record.corners));
        }
    }

    fn nodes(&mut self, tags: &[u64], coordinates: &[[f64; 3]]) {
        self.points = tags
            .iter()
            .copied()
            .zip(coordinates.iter().copied())
            .filter(|node| self.cells_at.contains_key(&node.0))
            .collect();
    }
}

impl Touching<'_> {
    fn corners(&self) -> &[u64] {
        &self.nodes[..self.record.corners]
    }

    /// What some of a cell's nodes become, if it has them all.
    fn image(&self, nodes: &[u64]) -> Option<Vec<u64>> {
        nodes.iter().map(|node| Some(self.opened[self.nodes.iter().position(|own| own == node)?])).collect()
    }
}

impl<'a> Sides<'a> {
    pub fn read(model: &'a Model) -> Result<Self> {
        let copies = (model.file().node_tags().len() as u32..model.mesh().vertex_count() as u32).map(Vertex);
        let new_nodes: Vec<(u64, u64)> = copies.map(|copy| (model.opened_node(copy), model.node(copy))).collect();
        let mut this = Self { split: new_nodes.iter().map(|node| node.1).collect(), new_nodes, ..Self::default() };
        scan::parse(&model.bytes, None, &mut this)?;

        // A file may list a cell several times, so cells are known by their corners.
        let mut opened = HashMap::new();
        for cell in 0..model.mesh().cell_count() as u32 {
            let corners = model.mesh().cell(Cell(cell))?;
            if corners.clone().any(|corner| model.origin(corner) != corner) {
                let names: BTreeMap<u64, u64> =
                    corners.map(|corner| (model.node(corner), model.opened_node(corner))).collect();
                opened.insert(names.keys().copied().collect::<BTreeSet<_>>(), names);
            }
        }
        for cell in this.elements.iter_mut().filter(|element| element.record.dimension == 3) {
            if let Some(names) = opened.get(&cell.corners().iter().copied().collect()) {
                cell.opened[..cell.record.corners].iter_mut().for_each(|corner| *corner = names[corner]);
            }
        }
        this.split_other_nodes(model.last_node);
        Ok(this)
    }

    /// A node of higher order lies between the corners that all its cells share. Cells that no longer share those get
    /// copies of it.
    fn split_other_nodes(&mut self, last_node: u64) {
        for (&node, cells) in &self.cells_at {
            if self.elements[cells[0]].corners().contains(&node) || self.elsewhere.contains(&node) {
                continue;
            }
            let mut shared = self.elements[cells[0]].corners().to_vec();
            shared.retain(|corner| cells.iter().all(|&cell| self.elements[cell].corners().contains(corner)));
            // Old tags are lower than new ones, so the side that keeps its corners keeps the node too.
            let mut sides: Vec<_> = cells.iter().map(|&cell| (self.elements[cell].image(&shared), cell)).collect();
            sides.sort_unstable();
            for side in sides.chunk_by(|a, b| a.0 == b.0).skip(1) {
                let tag = last_node.saturating_add(1 + self.new_nodes.len() as u64);
                self.new_nodes.push((tag, node));
                for &(_, cell) in side {
                    self.elements[cell].opened.iter_mut().filter(|own| **own == node).for_each(|own| *own = tag);
                }
            }
        }
    }

    fn cells_with<'b>(&'b self, nodes: &'b [u64]) -> impl Iterator<Item = &'b Touching<'a>> {
        let cells = nodes.iter().find(|node| self.split.contains(node)).and_then(|node| self.cells_at.get(node));
        cells.into_iter().flatten().map(|&cell| &self.elements[cell])
    }

    /// What some nodes become in the cells that have them all, ascending. Away from the sheets they stay as they are.
    fn images_of(&self, nodes: &[u64]) -> Vec<Vec<u64>> {
        let images: BTreeSet<Vec<u64>> = self.cells_with(nodes).filter_map(|cell| cell.image(nodes)).collect();
        if images.is_empty() { vec![nodes.to_vec()] } else { images.into_iter().collect() }
    }

    /// The nodes of an element on each of its sides.
    pub fn images(&self, element: &Touching) -> Vec<Vec<u64>> {
        if element.record.dimension == 3 { vec![element.opened.clone()] } else { self.images_of(&element.nodes) }
    }

    /// Pairs each side of a sheet with the side that it runs on into.
    pub fn follow(&self, links: &mut [PeriodicLink]) {
        let mut opened: HashMap<[u64; 2], BTreeSet<[u64; 2]>> = HashMap::new();
        for (link, own) in links.iter().filter(|link| link.dimension == 2).flat_map(|link| [(link, 0), (link, 1)]) {
            let partners: HashMap<u64, u64> = link.pairs.iter().map(|pair| (pair[own], pair[1 - own])).collect();
            for cell in self.elements.iter().filter(|element| element.record.dimension == 3) {
                let (face, other): (Vec<u64>, Vec<u64>) =
                    cell.nodes.iter().filter_map(|node| Some((*node, *partners.get(node)?))).unzip();
                if cell.corners().iter().filter(|corner| face.contains(corner)).count() < 3 {
                    continue;
                }
                let images = [cell.image(&face).unwrap_or_default(), self.images_of(&other).swap_remove(0)];
                for k in 0..face.len() {
                    let pairs = [[face[k], other[k]], [images[0][k], images[1][k]]];
                    opened.entry(pairs[0]).or_default().insert(pairs[1]);
                    opened.entry([other[k], face[k]]).or_default().insert([pairs[1][1], pairs[1][0]]);
                }
            }
        }
        for link in links {
            let renamed =
                |pair: &[u64; 2]| opened.get(pair).map_or_else(|| vec![*pair], |pairs| pairs.iter().copied().collect());
            link.pairs = link.pairs.iter().flat_map(renamed).collect();
        }
    }
}
