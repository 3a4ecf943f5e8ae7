//! The user's file with its mesh and tree, and the way from names and tags to indices and back.

use crate::arguments::Domain;
use crate::failure::{Failure, Result, fail};
use crate::session::Session;
use crate::{counted, joined};
use hss::{Edge, Face, Group, Mesh, MeshFile, MeshOptions, Term, Tree, TreeOptions, Vertex};
use serde_json::{Value, json};

pub const GROUP_KINDS: [&str; 4] = ["point", "curve", "surface", "volume"];

pub struct Model {
    /// Its mesh has the cells of the regions and of the conductors.
    pub tree: Tree,
    /// The tags of the physical surfaces to which results are relative.
    pub relative: Vec<i32>,
    /// The whole file, if it is to be written again.
    pub bytes: Vec<u8>,
}

impl Model {
    pub fn read(domain: &Domain, conductors: &[String], keeps_bytes: bool, session: &Session) -> Result<Self> {
        let read = || {
            session.show("reading");
            let mut bytes = hss::scan::load(&domain.file)?;
            let mut volumes: Vec<&str> = domain.regions.iter().map(String::as_str).collect();
            if !volumes.is_empty() {
                volumes.extend(conductors.iter().map(String::as_str));
            }
            let file = MeshFile::parse(&bytes, &volumes)?;
            if !keeps_bytes {
                bytes = Vec::new();
            }
            if file.is_periodic() {
                session.warn("$Periodic is not applied: results are those of the mesh as it lies in space");
            }
            let relative: Vec<i32> = groups(&file, 2, &domain.relative)?.into_iter().map(Group::tag).collect();
            let regions = if conductors.is_empty() { Vec::new() } else { air(&file, &domain.regions, conductors)? };

            let (threads, progress) = (domain.threads.map_or(0, usize::from), session.progress());
            let mesh =
                Mesh::from_file(file, &MeshOptions::new().named_by_file_tags().threads(threads).progress(&progress))?;
            let options = TreeOptions::new().regions(&regions).gamma_groups(&relative).progress(&progress);
            Ok(Self { tree: Tree::new(&mesh, &options)?, relative, bytes })
        };
        read().map_err(|failure: Failure| failure.about(domain.file.display()))
    }

    pub fn mesh(&self) -> &Mesh {
        self.tree.mesh()
    }

    pub fn file(&self) -> &MeshFile {
        self.mesh().file().expect("the mesh was read from a file")
    }

    pub fn node(&self, vertex: Vertex) -> u64 {
        self.file().node_tags()[vertex.0 as usize]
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

    /// Results on volumes that were never joined are right for the mesh, but not for what the user meant.
    pub fn warn_of_defects(&self, session: &Session) -> Result<()> {
        let defects = self.mesh().diagnose(None)?;
        if let Some(&(first, _)) = defects.first() {
            session.warn(format!(
                "the mesh has {}, such as node {}: were its volumes joined? See `hss info`",
                counted(defects.len(), "coincident or hanging node"),
                self.node(first)
            ));
        }
        Ok(())
    }

    /// The Betti numbers and the torsion, with which every report opens.
    pub fn homology(&self) -> (String, Value) {
        let (betti, torsion) = (self.tree.betti(), self.tree.torsion().collect::<Vec<_>>());
        let mut text = format!("Betti numbers: {}", joined(betti));
        if self.relative.is_empty() {
            text += " (pieces, handles, cavities)\n";
        } else {
            let surfaces =
                self.file().groups().iter().filter(|g| g.dimension() == 2 && self.relative.contains(&g.tag()));
            text += &format!(", relative to {}\n", joined(surfaces.map(describe)));
        }
        if !torsion.is_empty() {
            let orders = joined(torsion.iter().map(|order| format!("Z/{order}")));
            text +=
                &format!("Torsion: {orders} (loops that bound only when taken several times; no cut crosses them)\n");
        }
        (text, json!({ "betti": betti, "torsion": torsion, "periodic": self.file().is_periodic() }))
    }
}

/// The physical groups of a dimension with the given names or, failing that, tags.
pub fn groups<'a>(file: &'a MeshFile, dimension: u32, wanted: &[String]) -> Result<Vec<&'a Group>> {
    let all = file.groups().iter().filter(|group| group.dimension() == dimension);
    let mut found = Vec::new();
    for name in wanted {
        let before = found.len();
        found.extend(all.clone().filter(|group| !name.is_empty() && group.name() == name));
        if found.len() == before {
            found.extend(all.clone().find(|group| name.parse() == Ok(group.tag())));
        }
        if found.len() == before {
            let known = Some(joined(all.map(describe))).filter(|known| !known.is_empty());
            let kind = GROUP_KINDS[dimension as usize];
            fail!(Input, "there is no physical {kind} {name:?}; the file has {}", known.as_deref().unwrap_or("none"));
        }
    }
    Ok(found)
}

/// The tags of the volumes round the conductors: those that were named, or else all that share no cell with them.
fn air(file: &MeshFile, regions: &[String], conductors: &[String]) -> Result<Vec<i32>> {
    if !regions.is_empty() {
        return Ok(groups(file, 3, regions)?.into_iter().map(Group::tag).collect());
    }
    let mut covered = vec![false; file.shapes().len()];
    groups(file, 3, conductors)?.iter().flat_map(|group| group.cells()).for_each(|&cell| covered[cell as usize] = true);
    let is_air =
        |group: &&Group| !group.cells().is_empty() && group.cells().iter().all(|&cell| !covered[cell as usize]);
    let air: Vec<&Group> = file.groups().iter().filter(is_air).collect();
    air.iter().flat_map(|group| group.cells()).for_each(|&cell| covered[cell as usize] = true);
    if let Some(cell) = covered.iter().position(|&covered| !covered) {
        let element = file.element_tags()[cell];
        fail!(
            Input,
            "element {element} is in no conductor and in no volume apart from them; give the air with --region"
        );
    }
    if air.is_empty() {
        fail!(Input, "the conductors fill the mesh; cuts round them need the air too");
    }
    Ok(air.into_iter().map(Group::tag).collect())
}

/// Such as `7 "air"`, safe to print.
pub fn describe(group: &Group) -> String {
    if group.name().is_empty() { group.tag().to_string() } else { format!("{} {:?}", group.tag(), group.name()) }
}

/// The name of a group, or else such as `volume 7`.
pub fn label(group: &Group) -> String {
    match group.name() {
        "" => format!("{} {}", GROUP_KINDS[group.dimension() as usize], group.tag()),
        name => name.into(),
    }
}

pub fn group_json(group: &Group) -> Value {
    json!({ "tag": group.tag(), "name": group.name() })
}
