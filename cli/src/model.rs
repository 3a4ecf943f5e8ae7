//! The user's file with its mesh and tree, and the way from names and tags to indices and back.

use crate::arguments::DomainArguments;
use crate::failure::{Failure, Result, fail};
use crate::joined;
use crate::names::{air, bodies, describe, dimension, group_json, groups, tags};
use crate::session::Session;
use hss::scan::{self, Listener};
use hss::{Culprit, Edge, Face, Group, Mesh, MeshFile, MeshOptions, Term, Tree, TreeOptions, Vertex};
use serde_json::{Value, json};

pub struct Model {
    /// Its mesh has the cells of the regions and of the conductors, and is opened along the sheets.
    pub tree: Tree,
    /// The tags of the physical surfaces, or in 2D curves, to which results are relative, and of those that are glued.
    pub relative: Vec<i32>,
    pub periodic: Vec<i32>,
    /// The last of those.
    pub antiperiodic: Vec<i32>,
    pub sheets: Vec<i32>,
    /// The greatest tag of a node in the file.
    pub last_node: u64,
    /// The whole file, if it is to be written again.
    pub bytes: Vec<u8>,
}

struct LastNode(u64);

impl Listener<'_> for LastNode {
    fn nodes(&mut self, tags: &[u64], _: &[[f64; 3]]) {
        self.0 = tags.iter().copied().max().unwrap_or(0);
    }
}

impl Model {
    pub fn read(domain: &DomainArguments, conductors: &[String], keeps_bytes: bool, session: &Session) -> Result<Self> {
        let read = || {
            session.show("reading");
            let mut bytes = scan::load(&domain.file)?;
            let mut last_node = LastNode(0);
            let mut parse = |beside: &[String]| {
                let names =
                    [&domain.regions[..], beside].map(|names| names.iter().map(String::as_str).collect::<Vec<_>>());
                scan::parse(&bytes, Some([&names[0], &names[1]]), &mut last_node)
            };
            let file = parse(conductors)?;
            if domain.periodic.is_empty() && domain.antiperiodic.is_empty() || domain.regions.is_empty() {
                bytes.truncate(if keeps_bytes { usize::MAX } else { 0 });
                bytes.shrink_to_fit();
                return Ok(Self {
                    bytes,
                    last_node: last_node.0,
                    ..Self::new(file, domain, conductors, false, session)?
                });
            }
            // The partner of a periodic face may belong to a cell outside the regions.
            let with_cells =
                file.groups().iter().filter(|group| group.dimension() == dimension(&file) && group.left_out() > 0);
            let others: Vec<String> =
                with_cells.map(|group| group.tag().to_string()).chain(conductors.iter().cloned()).collect();
            let model = Self::new(file, domain, conductors, false, session)
                .or_else(|_| Self::new(parse(&others)?, domain, conductors, true, session))?;
            Ok(Self { bytes, last_node: last_node.0, ..model })
        };
        read().map_err(|failure: Failure| failure.about(domain.file.display()))
    }

    /// `has_others` says that the file holds cells beside those of the regions and the conductors.
    fn new(
        file: MeshFile,
        domain: &DomainArguments,
        conductors: &[String],
        has_others: bool,
        session: &Session,
    ) -> Result<Self> {
        let own = dimension(&file);
        let is_cells = |group: &&Group| group.dimension() == dimension(&file);
        let (solids, films): (Vec<&Group>, Vec<&Group>) = bodies(&file, conductors)?.into_iter().partition(is_cells);
        let (volumes, surfaces): (Vec<&Group>, Vec<&Group>) =
            bodies(&file, &domain.regions)?.into_iter().partition(is_cells);
        let regions = match solids.is_empty() {
            true if surfaces.is_empty() && !has_others => Vec::new(),
            false if volumes.is_empty() => air(&file, &solids)?,
            _ => tags(&volumes),
        };
        let insulation = tags(&surfaces);
        let mut sheets = tags(&[groups(&file, 2, &domain.sheets)?, films].concat());
        sheets.sort_unstable();
        sheets.dedup();
        let relative = tags(&groups(&file, own - 1, &domain.relative)?);
        let mut periodic = tags(&groups(&file, own - 1, &domain.periodic)?);
        let antiperiodic = tags(&groups(&file, own - 1, &domain.antiperiodic)?);
        let signs = [vec![1; periodic.len()], vec![-1; antiperiodic.len()]].concat();
        periodic.extend(&antiperiodic);

        let threads = domain.threads.map_or(0, usize::from);
        let progress = session.progress();
        let mesh =
            Mesh::from_file(file, &MeshOptions::new().named_by_file_tags().threads(threads).progress(&progress))?;
        let options = TreeOptions::new().regions(&regions).region_groups(&insulation).gamma_groups(&relative);
        let options =
            options.sheet_groups(&sheets).periodic_groups(&periodic).periodic_signs(&signs).progress(&progress);
        let name = |flag: &str, dimension: u32, tag: i32| {
            Some(format!("{flag} {}", describe(mesh.file()?.group(dimension, tag)?)))
        };
        let name = |culprit| match culprit {
            Culprit::Sheet(tag) => name("sheet", 2, tag),
            Culprit::Periodic(tag) if antiperiodic.contains(&tag) => name("--antiperiodic", own - 1, tag),
            Culprit::Periodic(tag) => name("--periodic", own - 1, tag),
            _ => None,
        };
        let tree = session.ask(name, || Tree::new(&mesh, &options))?;
        Ok(Self { tree, relative, periodic, antiperiodic, sheets, last_node: 0, bytes: Vec::new() })
    }

    pub fn mesh(&self) -> &Mesh {
        self.tree.mesh()
    }

    pub fn file(&self) -> &MeshFile {
        self.mesh().file().expect("the mesh was read from a file")
    }

    pub fn dimension(&self) -> u32 {
        self.mesh().dimension()
    }

    /// The vertex of the file that one of the opened mesh comes from.
    pub fn origin(&self, vertex: Vertex) -> Vertex {
        (vertex.0 as usize)
            .checked_sub(self.file().node_tags().len())
            .map_or(vertex, |k| Vertex(self.mesh().origins(0)[k]))
    }

    /// The tag of a vertex in the file.
    pub fn node(&self, vertex: Vertex) -> u64 {
        self.file().node_tags()[self.origin(vertex).0 as usize]
    }

    /// The tag of a vertex in the opened file, where the new ones follow the file's last node.
    pub fn opened_node(&self, vertex: Vertex) -> u64 {
        let copy = (vertex.0 as usize).checked_sub(self.file().node_tags().len());
        copy.map_or_else(|| self.node(vertex), |k| self.last_node.saturating_add(1 + k as u64))
    }

    pub fn point(&self, vertex: Vertex) -> [f64; 3] {
        self.file().coordinates()[self.origin(vertex).0 as usize]
    }

    pub fn edge_nodes(&self, edge: Edge) -> Result<Vec<u64>> {
        Ok(self.mesh().edge(edge)?.map(|vertex| self.node(vertex)).to_vec())
    }

    pub fn face_nodes(&self, face: Face) -> Result<Vec<u64>> {
        Ok(self.mesh().face(face)?.map(|vertex| self.node(vertex)).collect())
    }

    /// The chain of a physical curve.
    pub fn curve(&self, group: &Group) -> Result<Vec<Term<Edge>>> {
        let chain = self.mesh().group_edges(group.tag())?;
        if chain.is_empty() {
            fail!(Input, "physical curve {} has no elements", describe(group));
        }
        Ok(chain)
    }

    /// The Betti numbers and the torsion, with which every report opens.
    pub fn homology(&self) -> (String, Value) {
        let Ok(betti) = self.tree.find_betti() else {
            let json = json!({ "betti": null, "torsion": null, "periodic": self.file().is_periodic() });
            return ("Betti numbers: none, since the mesh does not conform\n".into(), json);
        };
        let torsion: Vec<u64> = self.tree.torsion().collect();
        let mut text = format!("Betti numbers: {}", joined(betti));
        let tagged = |dimension: u32, tags: &[i32]| -> Vec<&Group> {
            let mut groups: Vec<_> = tags.iter().filter_map(|&tag| self.file().group(dimension, tag)).collect();
            groups.sort_by_key(|group| group.file_tags());
            groups.dedup_by_key(|group| group.tag());
            groups
        };
        let [relative, glued, sheets] = [
            tagged(self.dimension() - 1, &self.relative),
            tagged(self.dimension() - 1, &self.periodic),
            tagged(2, &self.sheets),
        ];
        if relative.is_empty() {
            text += " (pieces, handles, cavities)";
        }
        let mut json = json!({ "betti": betti, "torsion": torsion, "periodic": self.file().is_periodic() });
        for (words, key, groups) in [
            ("relative to", None, relative),
            ("glued at", Some("glued"), glued),
            ("with a change of sign at", Some("antiperiodic"), tagged(self.dimension() - 1, &self.antiperiodic)),
            ("opened along", Some("sheets"), sheets),
        ] {
            if !groups.is_empty() {
                text += &format!(", {words} {}", joined(groups.iter().copied().map(describe)));
                key.into_iter().for_each(|key| json[key] = groups.iter().copied().map(group_json).collect());
            }
        }
        if self.dimension() == 2 {
            text += ", in 2D";
            json["dimension"] = 2.into();
        }
        text += "\n";
        if !torsion.is_empty() {
            let orders = joined(torsion.iter().map(|order| format!("Z/{order}")));
            text +=
                &format!("Torsion: {orders} (loops that bound only when taken several times; no cut crosses them)\n");
        }
        (text, json)
    }
}
