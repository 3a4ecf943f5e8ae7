//! The meshes and the work that the benchmarks share.
#![allow(dead_code, unused_imports)]

pub mod cycles;
pub mod shapes;

#[path = "../../tests/common/mod.rs"]
mod checks;

pub use checks::delaunay::volume;
pub use checks::{Random, ranks, vector};
use hss::{Coil, CoilOptions, Edge, Face, Mesh, MeshFile, MeshOptions, Tree, TreeOptions};
use std::path::PathBuf;
use std::process::{Command, Stdio};

/// The file of a mesh of the zoo, which `zoo/make.py` or `zoo/coils.py` builds on first use.
pub fn zoo_file(name: &str) -> PathBuf {
    let set = |variable| std::env::var_os(variable).filter(|value| !value.is_empty()).map(PathBuf::from);
    let cache = set("HSS_CACHE").or_else(|| Some(set("HOME")?.join(".cache/hss"))).expect("HSS_CACHE or HOME");
    let path = cache.join(format!("zoo/{name}.msh"));
    if !path.exists() {
        let script = if name.starts_with("coil-") { "coils" } else { "make" };
        let script = &format!("{}/zoo/{script}.py", env!("CARGO_MANIFEST_DIR"));
        let status = Command::new("python3").args([script, name]).stdout(Stdio::null()).status();
        assert!(status.is_ok_and(|status| status.success()), "{script} needs the Python packages gmsh and numpy");
    }
    path
}

/// Tetrahedra in a host's arrays.
pub struct Cells {
    pub xyz: Vec<[f64; 3]>,
    pub corners: Vec<u32>,
}

impl Cells {
    pub fn zoo(name: &str) -> Self {
        let file = MeshFile::read(zoo_file(name), &[]).unwrap();
        Self { xyz: file.coordinates().to_vec(), corners: file.corners().to_vec() }
    }

    pub fn count(&self) -> usize {
        self.corners.len() / 4
    }

    pub fn set_up(&self) -> Tree {
        self.set_up_with(&MeshOptions::new())
    }

    pub fn set_up_with(&self, options: &MeshOptions) -> Tree {
        Tree::new(&self.mesh(options), &TreeOptions::new()).unwrap()
    }

    pub fn mesh(&self, options: &MeshOptions) -> Mesh {
        Mesh::new(self.xyz.len(), Some(&self.xyz), &self.corners, options).unwrap()
    }
}

/// A host's own edges and faces, numbered as it meets them in its cells.
pub fn host_lists(mesh: &Mesh) -> (Vec<[u32; 2]>, Vec<u32>) {
    let mut edges = Vec::new();
    let mut faces = Vec::new();
    let mut has_edge = vec![false; mesh.edge_count()];
    let mut has_face = vec![false; mesh.face_count()];
    for cell in (0..mesh.cell_count() as u32).map(hss::Cell) {
        for Edge(e) in mesh.cell_edges(cell).unwrap().map(|term| term.index) {
            if !std::mem::replace(&mut has_edge[e as usize], true) {
                edges.push(mesh.edge(Edge(e)).unwrap().map(|v| v.0));
            }
        }
        for Face(f) in mesh.cell_faces(cell).unwrap().map(|term| term.index) {
            if !std::mem::replace(&mut has_face[f as usize], true) {
                faces.extend(mesh.face(Face(f)).unwrap().map(|v| v.0));
            }
        }
    }
    (edges, faces)
}

/// A coil's source field. The tree is that of C, Fortran and Python, which finds the Betti numbers only when asked.
pub fn source(mesh: &Mesh, coil: Coil) -> Vec<f64> {
    let tree = Tree::deferred(mesh, &TreeOptions::new()).unwrap();
    let mut field = vec![0.0; mesh.edge_count()];
    tree.source_from_coils(&[coil], &CoilOptions::new(), &mut field, None).unwrap();
    field
}

/// The curls of random circulations, one field after the other.
pub fn fluxes(mesh: &Mesh, fields: usize) -> Vec<f64> {
    let rims = cycles::rims(mesh, (0..mesh.face_count() as u32).map(Face));
    let random = &mut Random(1);
    let mut flux = Vec::new();
    for _ in 0..fields {
        let circulation: Vec<f64> = (0..mesh.edge_count()).map(|_| random.real()).collect();
        let along = |term: &hss::Term<Edge>| f64::from(term.coefficient) * circulation[term.index.0 as usize];
        flux.extend(rims.iter().map(|rim| rim.iter().map(along).sum::<f64>()));
    }
    flux
}
