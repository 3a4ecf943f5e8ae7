//! All nodes, elements and entities of a file, whatever its version.

use crate::failure::{Failure, Result};
use hss::MeshFile;
use hss::scan::{self, ElementRecord, EntityRecord, FileSection, Listener};
use std::collections::HashMap;

pub struct Record {
    pub tag: u64,
    pub kind: i32,
    pub dimension: usize,
    pub entity: i32,
    pub model_entity: i32,
    /// In MSH 2, the signed physical tag or zero.
    pub physical: i32,
    first_node: usize,
    node_count: usize,
}

#[derive(Default)]
pub struct Records {
    pub node_tags: Vec<u64>,
    pub coordinates: Vec<[f64; 3]>,
    /// Without the ghosts of a partitioned file.
    pub elements: Vec<Record>,
    element_nodes: Vec<u64>,
    /// In MSH 4, the signed physical tags of each entity.
    pub physicals: HashMap<(usize, i32), Vec<i32>>,
    pub parametric: bool,
    pub partitioned: bool,
    failure: Option<Failure>,
}

impl Records {
    pub fn read(bytes: &[u8]) -> Result<(Self, MeshFile)> {
        let mut records = Self::default();
        let file = scan::parse(bytes, None, &mut records)?;
        records.failure.take().map_or(Ok((records, file)), Err)
    }

    pub fn nodes_of(&self, element: &Record) -> &[u64] {
        &self.element_nodes[element.first_node..][..element.node_count]
    }
}

impl<'a> Listener<'a> for Records {
    fn section(&mut self, section: FileSection<'a>) {
        self.parametric |= matches!(section.name, b"ParametricNodes" | b"Parametrizations");
        self.partitioned |= matches!(section.name, b"PartitionedEntities" | b"GhostElements");
    }

    fn entity(&mut self, entity: EntityRecord<'a>, physicals: &[i32]) {
        self.physicals.insert((entity.dimension, entity.tag), physicals.to_vec());
    }

    fn node_block(&mut self, _: usize, _: i32, parametric: bool) {
        self.parametric |= parametric;
    }

    fn element(&mut self, element: ElementRecord<'a>) {
        let ElementRecord { tag, kind, dimension, entity, model_entity, physical, node_count, mut nodes, .. } = element;
        self.partitioned |= element.partitioned;
        if node_count == 0 {
            self.failure = Some(Failure::Input(format!("element {tag} is a polygon, which only MSH 2 can hold")));
        } else if !element.ghost {
            let first_node = self.element_nodes.len();
            self.element_nodes.extend((0..node_count).map(|_| nodes.size("a node").expect("the reader has read it")));
            self.elements.push(Record { tag, kind, dimension, entity, model_entity, physical, first_node, node_count });
        }
    }

    fn nodes(&mut self, tags: &[u64], coordinates: &[[f64; 3]]) {
        self.node_tags = tags.to_vec();
        self.coordinates = coordinates.to_vec();
    }
}
