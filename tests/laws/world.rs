//! A tree beside a plain description of its domain, and the checks on that description.

use crate::common::algebra::{rank, spans_lattice};
use crate::common::delaunay::volume;
use crate::common::voxels::Arrays;
use crate::common::{Incidence, Random, Vector, batch, dot, sum, vectors};
pub use crate::samples::seeds;
use hss::{BasisOptions, Face, Mesh, SolveOptions, Tree, TreeKind, TreeOptions};
use std::collections::{BTreeMap, BTreeSet};

pub struct World {
    pub arrays: Arrays,
    pub mesh: Mesh,
    pub tree: Tree,
    pub incidence: Incidence,
    /// For each face of the domain, the cell behind it and the cell in front, found from the coordinates.
    pub sides: BTreeMap<u32, [Option<u32>; 2]>,
    /// The faces of the domain at each vertex.
    faces_at: Vec<Vec<u32>>,
    pub gamma: BTreeSet<u32>,
    pub gamma_edges: BTreeSet<u32>,
    pub gamma_vertices: BTreeSet<u32>,
}

impl World {
    /// The cells with the tag 1, relative to the boundary faces whose centres `in_gamma` chooses.
    pub fn new(arrays: Arrays, mesh: Mesh, kind: TreeKind, in_gamma: impl FnMut([f64; 3]) -> bool) -> Self {
        Self::glued(arrays.clone(), &arrays, mesh, kind, in_gamma)
    }

    /// As [`Self::new`], for a mesh with merged vertices. `unwrapped` has the same cells as they lie in space.
    pub fn glued(
        arrays: Arrays,
        unwrapped: &Arrays,
        mesh: Mesh,
        kind: TreeKind,
        mut in_gamma: impl FnMut([f64; 3]) -> bool,
    ) -> Self {
        let incidence = Incidence::new(&mesh);
        let points = |cell: u32, vertices: &[u32]| -> Vec<[f64; 3]> {
            let place = |v| arrays.cells[cell as usize].1.iter().position(|corner| corner == v).unwrap();
            vertices.iter().map(|v| unwrapped.xyz[unwrapped.cells[cell as usize].1[place(v)] as usize]).collect()
        };
        let centre =
            |points: Vec<[f64; 3]>| [0, 1, 2].map(|k| points.iter().map(|p| p[k]).sum::<f64>() / points.len() as f64);
        let mut cells_at = vec![Vec::new(); arrays.xyz.len()];
        for (c, cell) in (0..).zip(&arrays.cells).filter(|cell| cell.1.2 == 1) {
            cell.1.iter().for_each(|&v| cells_at[v as usize].push((c, &cell.1)));
        }
        let mut sides = BTreeMap::new();
        for (f, face) in (0..).zip(&incidence.faces) {
            for &(c, corners) in
                cells_at[face[0] as usize].iter().filter(|cell| face.iter().all(|v| cell.1.contains(v)))
            {
                let base = points(c, face);
                let ahead = volume([base[0], base[1], base[2], centre(points(c, corners))]) > 0.0;
                let other = sides.entry(f).or_insert([None; 2])[usize::from(ahead)].replace(c);
                assert_eq!(other, None, "two cells lie on one side of a face");
            }
        }
        let mut faces_at = vec![Vec::new(); arrays.xyz.len()];
        sides.keys().for_each(|&f| incidence.faces[f as usize].iter().for_each(|&v| faces_at[v as usize].push(f)));
        let boundary = sides.iter().filter_map(|(&f, &[back, front])| Some((f, back.xor(front)?)));
        let chosen = boundary.filter(|&(f, cell)| in_gamma(centre(points(cell, &incidence.faces[f as usize]))));
        let gamma: BTreeSet<u32> = chosen.map(|(f, _)| f).collect();
        let gamma_edges = gamma.iter().flat_map(|&f| incidence.d2[f as usize].keys().copied()).collect();
        let gamma_vertices = gamma.iter().flat_map(|&f| incidence.faces[f as usize].clone()).collect();
        let faces: Vec<_> = gamma.iter().map(|&f| Face(f)).collect();
        let tree = Tree::new(&mesh, &TreeOptions::new().kind(kind).regions(&[1]).gamma_faces(&faces)).unwrap();
        Self { arrays, mesh, tree, incidence, sides, faces_at, gamma, gamma_edges, gamma_vertices }
    }

    pub fn plain(arrays: Arrays) -> Self {
        let mesh = arrays.mesh();
        Self::new(arrays, mesh, TreeKind::Bfs2, |_| false)
    }

    pub fn edges(&self) -> BTreeSet<u32> {
        self.sides.keys().flat_map(|&f| self.incidence.d2[f as usize].keys().copied()).collect()
    }

    pub fn is_wall(&self, face: u32) -> bool {
        self.sides[&face].contains(&None) && !self.gamma.contains(&face)
    }

    /// The area of a face times its normal.
    pub fn area(&self, face: usize) -> [f64; 3] {
        let corners = &self.incidence.faces[face];
        let point = |k: usize| self.arrays.xyz[corners[k % corners.len()] as usize];
        let shadow = |[i, j]: [usize; 2]| {
            (0..corners.len()).map(move |k| point(k)[i] * point(k + 1)[j] - point(k)[j] * point(k + 1)[i])
        };
        [[1, 2], [2, 0], [0, 1]].map(|axes| shadow(axes).sum::<f64>() / 2.0)
    }

    /// The flux of a field through each face, from its value at the mean of the face's corners.
    pub fn fluxes(&self, field: impl Fn([f64; 3]) -> [f64; 3]) -> Vec<f64> {
        let through = |(f, corners): (usize, &Vec<u32>)| {
            let sum = |k: usize| corners.iter().map(|&v| self.arrays.xyz[v as usize][k]).sum::<f64>();
            field([0, 1, 2].map(|k| sum(k) / corners.len() as f64)).iter().zip(self.area(f)).map(|(j, a)| j * a).sum()
        };
        self.incidence.faces.iter().enumerate().map(through).collect()
    }

    /// The boundary of each cell.
    pub fn d3(&self) -> BTreeMap<u32, Vector> {
        let mut all = BTreeMap::<u32, Vector>::new();
        for (&f, sides) in &self.sides {
            for (cell, sign) in sides.iter().zip([1, -1]) {
                cell.map(|cell| all.entry(cell).or_default().insert(f, sign));
            }
        }
        all
    }

    /// The boundary of a surface, outside Γ.
    pub fn rim(&self, surface: &Vector) -> Vector {
        without(self.incidence.rim(surface), &self.gamma_edges)
    }

    /// The boundaries of the faces outside Γ.
    pub fn relations(&self) -> impl Iterator<Item = Vector> {
        self.sides.keys().map(|&f| self.rim(&sum([(f, 1)])))
    }

    /// From the ranks of the boundary maps.
    pub fn betti(&self) -> [usize; 3] {
        let edges: Vec<_> = self.edges().difference(&self.gamma_edges).copied().collect();
        let vertices: BTreeSet<_> = self.sides.keys().flat_map(|&f| self.incidence.faces[f as usize].clone()).collect();
        let r1 = rank(edges.iter().map(|&e| without(self.incidence.d1[e as usize].clone(), &self.gamma_vertices)));
        let r2 = rank(self.relations());
        let r3 = rank(self.d3().into_values().map(|cell| without(cell, &self.gamma)));
        [
            vertices.len() - self.gamma_vertices.len() - r1,
            edges.len() - r1 - r2,
            self.sides.len() - self.gamma.len() - r2 - r3,
        ]
    }

    /// A random 2-chain of the domain.
    pub fn random_surface(&self, faces: usize, random: &mut Random) -> Vector {
        let all: Vec<_> = self.sides.keys().copied().collect();
        sum((0..faces).map(|_| (all[random.below(all.len())], random.below(7) as i64 - 3)))
    }

    /// Solves, and checks the boundaries.
    pub fn surfaces(&self, cycles: &[Vector], options: &SolveOptions) -> Vec<Vector> {
        let surfaces = vectors(&self.tree.surfaces(&batch(cycles), options).unwrap());
        assert_eq!(surfaces.len(), cycles.len());
        for (surface, cycle) in surfaces.iter().zip(cycles) {
            assert_eq!(self.rim(surface), without(cycle.clone(), &self.gamma_edges));
            assert!(surface.keys().all(|f| self.sides.contains_key(f) && !self.gamma.contains(f)));
        }
        surfaces
    }

    pub fn check_thick_cut(&self, cut: &Vector) {
        assert!(self.sides.keys().all(|&f| dot(&self.incidence.d2[f as usize], cut) == 0), "a thick cut has curl");
        let edges = self.edges();
        assert!(cut.keys().all(|e| edges.contains(e) && !self.gamma_edges.contains(e)));
    }

    /// Thick cuts and loops, checked to be dual bases. Integer duality leaves no room for a sublattice.
    pub fn dual_bases(&self, options: &BasisOptions) -> (Vec<Vector>, Vec<Vector>) {
        let cuts = vectors(&self.tree.thick_cuts(options).unwrap());
        let loops = vectors(&self.tree.loops(options).unwrap());
        assert_eq!([cuts.len(), loops.len()], [self.tree.betti()[1]; 2]);
        let edges = self.edges();
        for (i, (cut, round)) in cuts.iter().zip(&loops).enumerate() {
            self.check_thick_cut(cut);
            assert!(self.incidence.ends(round).keys().all(|v| self.gamma_vertices.contains(v)), "loop {i} is open");
            assert!(round.keys().all(|e| edges.contains(e)));
            assert!(loops.iter().enumerate().all(|(j, other)| dot(other, cut) == i64::from(i == j)), "thick cut {i}");
        }
        (cuts, loops)
    }

    /// True if the surfaces are a basis of H₂(Ω,∂Ω∖Γ) over the integers: they are as many as its rank, and
    /// their sums round the cycles of the graph of cells generate all of Zⁿ.
    pub fn is_cut_basis(&self, cuts: &[Vector]) -> bool {
        let walls: BTreeSet<u32> = self.sides.keys().copied().filter(|&f| self.is_wall(f)).collect();
        let wall_edges = walls.iter().flat_map(|&f| self.incidence.d2[f as usize].keys().copied()).collect();
        let open: Vec<u32> = self.sides.keys().copied().filter(|f| !walls.contains(f)).collect();
        let r2 = rank(open.iter().map(|&f| without(self.incidence.d2[f as usize].clone(), &wall_edges)));
        let r3 = rank(self.d3().into_values().map(|cell| without(cell, &walls)));
        let closed = cuts.iter().all(|cut| without(self.incidence.rim(cut), &wall_edges).is_empty());
        let periods = self.integrate(cuts, &open).1;
        closed && cuts.len() == open.len() - r2 - r3 && spans_lattice(periods, cuts.len())
    }

    /// Adds up the cuts' coefficients from cell to cell across the given faces. Returns each cell's sums, with
    /// `None` for the outside, and the mismatch at each face.
    fn integrate(&self, cuts: &[Vector], faces: &[u32]) -> (BTreeMap<Option<u32>, Vector>, Vec<Vector>) {
        let mut steps = BTreeMap::<Option<u32>, Vec<_>>::new();
        for f in faces {
            let [back, front] = self.sides[f];
            steps.entry(back).or_default().push((front, f, 1));
            steps.entry(front).or_default().push((back, f, -1));
        }
        let mut levels = BTreeMap::<Option<u32>, Vector>::new();
        let mut periods = Vec::new();
        for &start in steps.keys() {
            let mut stack = if levels.contains_key(&start) { vec![] } else { vec![start] };
            levels.entry(start).or_default();
            while let Some(cell) = stack.pop() {
                for &(next, f, sign) in &steps[&cell] {
                    let crossed = (0..).zip(cuts).filter_map(|(i, cut)| Some((i, sign * cut.get(f)?)));
                    let level = sum(levels[&cell].clone().into_iter().chain(crossed));
                    match levels.get(&next) {
                        Some(known) => periods.push(sum(level.into_iter().chain(known.iter().map(|(&i, &x)| (i, -x))))),
                        None => {
                            levels.insert(next, level);
                            stack.push(next);
                        }
                    }
                }
            }
        }
        (levels, periods)
    }

    /// True if two surfaces differ by boundaries of cells, apart from the faces that do not `count`.
    pub fn homologous(&self, a: &Vector, b: &Vector, count: impl Fn(u32) -> bool) -> bool {
        let difference = sum(a.clone().into_iter().chain(b.iter().map(|(&f, &x)| (f, -x))));
        let faces: Vec<u32> = self.sides.keys().copied().filter(|&f| count(f)).collect();
        self.integrate(&[difference], &faces).1.iter().all(Vector::is_empty)
    }

    /// How often a loop crosses each cut along its normal, once it is pushed into the cells beside it.
    /// The boundary must be a manifold.
    pub fn crossings(&self, round: &Vector, cuts: &[Vector]) -> Vector {
        let faces_with = |vertices: &[u32]| -> Vec<u32> {
            let has_all = |f: &u32| vertices.iter().all(|v| self.incidence.faces[*f as usize].contains(v));
            self.faces_at[vertices[0] as usize].iter().copied().filter(has_all).collect()
        };
        let mut terms = Vec::new();
        for (&edge, &times) in round {
            let ends = self.incidence.edges[edge as usize];
            let cell = self.sides[&faces_with(&ends)[0]].into_iter().max().unwrap();
            for (vertex, sign) in ends.into_iter().zip([1, -1]) {
                let open: Vec<_> = faces_with(&[vertex]).into_iter().filter(|&f| !self.is_wall(f)).collect();
                let level = self.integrate(cuts, &open).0.remove(&cell).unwrap_or_default();
                terms.extend(level.into_iter().map(|(i, x)| (i, sign * times * x)));
            }
        }
        sum(terms)
    }
}

pub fn without(mut chain: Vector, indices: &BTreeSet<u32>) -> Vector {
    chain.retain(|index, _| !indices.contains(index));
    chain
}
