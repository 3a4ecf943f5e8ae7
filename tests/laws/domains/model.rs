//! A domain worked out from its definition, by coordinates and plain sets.

use super::samples::{Motion, Point};
use crate::common::algebra::rank;
use crate::common::voxels::Arrays;
use crate::common::{Vector, sum, times};
use hss::{Cell, Edge, Face, Mesh, Tree, TreeOptions, Vertex};
use std::collections::{BTreeMap, BTreeSet};

/// The tag of all sheets.
pub const SHEET: i32 = 9;

/// What a host asks for. The regions are the cells with the tag 1.
pub struct Plan {
    pub arrays: Arrays,
    pub mesh: Mesh,
    pub motions: Vec<Motion>,
    pub sheets: Vec<u32>,
    pub insulation: Vec<u32>,
    /// Faces, or in 2D edges.
    pub gamma: Vec<u32>,
    /// The cells at each face.
    pub cells_at: BTreeMap<u32, Vec<u32>>,
}

impl std::fmt::Display for Plan {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let counts = [&self.sheets, &self.insulation, &self.gamma].map(Vec::len);
        write!(f, "{} cells, {:?}, sheets, insulation and gamma {counts:?}", self.arrays.cells.len(), self.motions)
    }
}

fn cells_at_faces(mesh: &Mesh) -> BTreeMap<u32, Vec<u32>> {
    let mut cells = BTreeMap::<_, Vec<_>>::new();
    for cell in 0..mesh.cell_count() as u32 {
        mesh.cell_faces(Cell(cell)).unwrap().for_each(|face| cells.entry(face.index.0).or_default().push(cell));
    }
    cells
}

pub fn corners(mesh: &Mesh, face: u32) -> Vec<u32> {
    mesh.face(Face(face)).unwrap().map(|v| v.0).collect()
}

impl Plan {
    pub fn new(arrays: Arrays, mesh: Mesh) -> Self {
        let (motions, sheets, insulation, gamma) = Default::default();
        Self { cells_at: cells_at_faces(&mesh), arrays, mesh, motions, sheets, insulation, gamma }
    }

    pub fn is_air(&self, cell: u32) -> bool {
        self.arrays.cells[cell as usize].2 == 1
    }

    pub fn air_cells_at(&self, face: u32) -> usize {
        self.cells_at[&face].iter().filter(|&&cell| self.is_air(cell)).count()
    }

    pub fn points(&self, vertices: &[u32]) -> Vec<Point> {
        vertices.iter().map(|&v| self.arrays.xyz[v as usize]).collect()
    }

    /// The periodic pairs, and the number of each one's map.
    pub fn pairs(&self) -> (Vec<[Vertex; 2]>, Vec<i32>) {
        let used: BTreeSet<u32> = self.arrays.flat().into_iter().collect();
        let at = |point: Point| used.iter().copied().find(|&v| self.arrays.xyz[v as usize] == point).unwrap();
        let pair = |motion: &Motion, v: u32| Some([Vertex(v), Vertex(at(motion.of(self.arrays.xyz[v as usize])?))]);
        (0..)
            .zip(&self.motions)
            .flat_map(|(k, motion)| used.iter().filter_map(move |&v| Some((pair(motion, v)?, k))))
            .unzip()
    }

    pub fn try_tree(&self) -> hss::Result<Tree> {
        let faces = |numbers: &[u32]| numbers.iter().copied().map(Face).collect::<Vec<_>>();
        let sheets = faces(&self.sheets);
        let insulation = faces(&self.insulation);
        let gamma = faces(&self.gamma);
        let edges = self.gamma.iter().copied().map(Edge).collect::<Vec<_>>();
        let tags = vec![SHEET; sheets.len()];
        let (pairs, maps) = self.pairs();
        let options = TreeOptions::new().regions(&[1]).region_faces(&insulation).sheet_faces(&sheets).sheet_tags(&tags);
        let options = options.periodic_pairs(&pairs).periodic_maps(&maps);
        Tree::new(
            &self.mesh,
            &if self.mesh.dimension() == 2 { options.gamma_edges(&edges) } else { options.gamma_faces(&gamma) },
        )
    }
}

/// Classes with signs: each index has the least of its class, and its sign against that. The second member has
/// the indices on which a field may have any value.
pub struct Classes(pub Vec<(u32, i64)>, pub BTreeSet<u32>);

impl Classes {
    pub fn new(n: usize) -> Self {
        Self((0..n as u32).map(|i| (i, 1)).collect(), BTreeSet::new())
    }

    pub fn join(&mut self, (a, s): (u32, i64), (b, t): (u32, i64)) {
        let a = self.0[a as usize];
        let b = self.0[b as usize];
        let low = a.0.min(b.0);
        let high = a.0.max(b.0);
        let sign = a.1 * b.1 * s * t;
        assert!(low != high || sign == 1);
        self.0.iter_mut().filter(|entry| entry.0 == high).for_each(|entry| *entry = (low, entry.1 * sign));
    }

    /// A chain on the classes.
    pub fn of(&self, chain: &Vector) -> Vector {
        sum(chain.iter().map(|(&i, &k)| (self.0[i as usize].0, k * self.0[i as usize].1)))
    }

    /// A field on the classes, which must have its value on all members.
    pub fn field(&self, field: &Vector) -> Vector {
        let field = sum(field.iter().filter(|term| !self.1.contains(term.0)).map(|(&i, &k)| (i, k)));
        let at = |i: u32| field.get(&i).copied().unwrap_or(0);
        (0..).zip(&self.0).for_each(|(i, &(first, sign))| assert_eq!(at(i), sign * at(first), "unequal partners"));
        sum(field.iter().filter(|term| self.0[*term.0 as usize].0 == *term.0).map(|(&i, &k)| (i, k)))
    }
}

/// Everything is in the numbering of the tree's mesh.
pub struct Model {
    pub plan: Plan,
    pub tree: Tree,
    /// What gluing makes one, among vertices, edges and faces.
    pub classes: [Classes; 3],
    /// The boundary of each edge, face and cell, before gluing.
    pub boundaries: [Vec<Vector>; 3],
    /// The classes of the domain outside Γ, and the chosen cells.
    pub members: [BTreeSet<u32>; 4],
    /// The faces, or in 2D the edges, that are glued, and the motion from the first to the second.
    pub seams: Vec<([u32; 2], Motion)>,
    pub gamma: [BTreeSet<u32>; 3],
}

impl Model {
    pub fn new(plan: Plan) -> Self {
        let tree = plan.try_tree().unwrap();
        let mesh = tree.mesh().clone();
        let facet = tree.mesh().dimension() as usize - 1;
        let xyz = mesh.coordinates().unwrap();
        let cells_at = cells_at_faces(&mesh);
        let ends = |edge: u32| mesh.edge(Edge(edge)).unwrap().map(|v| v.0);
        let vertices = |i: u32| if facet == 1 { ends(i).to_vec() } else { corners(&mesh, i) };
        // The edge of a facet, or of a face, that leads from one point to another.
        let between = |edges: &[u32], from: Point, to: Point| {
            let is = |edge: u32, way: [Point; 2]| ends(edge).map(|v| xyz[v as usize]) == way;
            edges
                .iter()
                .find_map(|&e| {
                    [(1, [from, to]), (-1, [to, from])].iter().find(|way| is(e, way.1)).map(|way| (e, way.0))
                })
                .unwrap()
        };
        let rim = |face: u32| {
            let edges: Vec<u32> = mesh.cell_edges(Cell(cells_at[&face][0])).unwrap().map(|edge| edge.index.0).collect();
            let points: Vec<Point> = corners(&mesh, face).iter().map(|&v| xyz[v as usize]).collect();
            sum((0..points.len()).map(|k| between(&edges, points[k], points[(k + 1) % points.len()])))
        };
        let of_cell =
            |cell| sum(mesh.cell_faces(Cell(cell)).unwrap().map(|face| (face.index.0, face.coefficient.into())));
        let boundaries: [Vec<Vector>; 3] = [
            (0..mesh.edge_count() as u32).map(|edge| sum(ends(edge).into_iter().zip([-1, 1]))).collect(),
            (0..mesh.face_count() as u32).map(rim).collect(),
            (0..mesh.cell_count() as u32).map(of_cell).collect(),
        ];
        let below = |dimension: usize, members: &BTreeSet<u32>| -> BTreeSet<u32> {
            members.iter().flat_map(|&i| boundaries[dimension - 1][i as usize].keys().copied()).collect()
        };

        let mut seams = Vec::new();
        let count = if facet == 1 { mesh.edge_count() } else { mesh.face_count() } as u32;
        let key = |points: &mut dyn Iterator<Item = Option<Point>>| {
            points.map(|p| Some(p?.map(f64::to_bits))).collect::<Option<BTreeSet<_>>>()
        };
        let at: BTreeMap<_, _> =
            (0..count).map(|i| (key(&mut vertices(i).iter().map(|&v| Some(xyz[v as usize]))), i)).collect();
        for (i, &motion) in (0..count).flat_map(|i| plan.motions.iter().map(move |motion| (i, motion))) {
            seams.extend(
                at.get(&key(&mut vertices(i).iter().map(|&v| motion.of(xyz[v as usize]))))
                    .map(|&other| ([i, other], motion)),
            );
        }
        let in_air = |faces: &[u32; 2]| facet == 1 || faces.iter().all(|&face| plan.air_cells_at(face) == 1);
        let is_slit = |faces: &[u32; 2]| in_air(faces) && faces.iter().any(|face| plan.sheets.contains(face));
        let inside = plan.sheets.iter().filter(|&&face| plan.air_cells_at(face) == 2);
        let slit = inside.chain(seams.iter().filter(|seam| is_slit(&seam.0)).flat_map(|seam| &seam.0));
        let slit: Vec<u32> = slit.copied().collect();
        let counts = [mesh.vertex_count(), mesh.edge_count(), mesh.face_count()];
        let origin = |k: usize, i: u32| {
            let origins = mesh.origins(k as u32);
            (i as usize).checked_sub(counts[k] - origins.len()).map_or(i, |copy| origins[copy])
        };

        // What is one in the period before any sheet opens it, and what the faces between two cells of air join.
        let mut periods = counts.map(Classes::new);
        let mut classes = counts.map(Classes::new);
        (0..3).for_each(|k| (0..counts[k] as u32).for_each(|i| periods[k].join((i, 1), (origin(k, i), 1))));
        for (pair, motion) in &seams {
            let edges =
                pair.map(|i| if facet == 1 { vec![i] } else { boundaries[1][i as usize].keys().copied().collect() });
            for classes in
                [&mut periods, &mut classes].into_iter().take(1 + usize::from(in_air(pair) && !is_slit(pair)))
            {
                for &edge in &edges[0] {
                    let images = ends(edge).map(|v| motion.of(xyz[v as usize]).unwrap());
                    let other = between(&edges[1], images[0], images[1]);
                    if facet == 2 && edge == edges[0][0] {
                        let sign = |k: usize, edge: u32| boundaries[1][pair[k] as usize][&edge];
                        classes[2].join((pair[0], sign(0, edge)), (pair[1], sign(1, other.0) * other.1));
                    }
                    classes[1].join((edge, 1), other);
                    (0..2).for_each(|k| {
                        classes[0].join((ends(edge)[k], 1), (ends(other.0)[k ^ usize::from(other.1 < 0)], 1))
                    });
                }
            }
        }

        // Off the sheets, the whole period joins vertices and faces, and the edges that have the same ends.
        let cells: BTreeSet<u32> = (0..mesh.cell_count() as u32).filter(|&cell| plan.is_air(cell)).collect();
        let slit_edges = below(2, &slit.into_iter().collect());
        let on_slit = [below(1, &slit_edges), slit_edges];
        let is_on_slit =
            |k: usize, i: u32| on_slit[k].iter().any(|&j| periods[k].0[j as usize].0 == periods[k].0[i as usize].0);
        let off_slit: BTreeSet<u32> = (0..counts[0] as u32).filter(|&v| !is_on_slit(0, v)).collect();
        off_slit.iter().for_each(|&v| classes[0].join((v, 1), periods[0].0[v as usize]));
        let air_faces = below(3, &cells);
        let air_edges = below(2, &air_faces);
        let mut firsts = BTreeMap::new();
        for edge in 0..counts[1] as u32 {
            let (class, sign) = periods[1].0[edge as usize];
            let mut own_ends = ends(edge).map(|v| classes[0].0[v as usize].0);
            own_ends.rotate_left(usize::from(sign < 0));
            if !air_edges.contains(&edge) && !ends(edge).iter().all(|v| off_slit.contains(v)) {
                classes[1].1.insert(edge);
            } else if !is_on_slit(1, edge) {
                classes[1].join((edge, sign), *firsts.entry((class, own_ends)).or_insert((edge, sign)));
            }
        }
        for face in (0..counts[2] as u32).filter(|_| facet == 2) {
            if corners(&mesh, face).iter().all(|v| off_slit.contains(v)) {
                classes[2].join((face, 1), periods[2].0[face as usize]);
            } else if !air_faces.contains(&face) {
                classes[2].1.insert(face);
            }
        }
        seams.retain(|seam| !is_slit(&seam.0));

        let faces = &below(3, &cells) | &plan.insulation.iter().copied().collect();
        let copies = (plan.mesh.face_count() as u32..).zip(mesh.origins(2)).filter(|copy| plan.gamma.contains(copy.1));
        let named: BTreeSet<u32> = plan.gamma.iter().copied().chain(copies.map(|copy| copy.0)).collect();
        let (gamma_faces, gamma_edges) =
            if facet == 1 { (BTreeSet::new(), named) } else { (&named & &faces, below(2, &(&named & &faces))) };
        let glued = |k: usize, members: &BTreeSet<u32>| {
            members.iter().map(|&i| classes[k].0[i as usize].0).collect::<BTreeSet<_>>()
        };
        let gamma = [glued(0, &below(1, &gamma_edges)), glued(1, &gamma_edges), glued(2, &gamma_faces)];
        let edges = below(2, &faces);
        let solids = if facet == 1 { BTreeSet::new() } else { cells };
        let members = [
            &glued(0, &below(1, &edges)) - &gamma[0],
            &glued(1, &edges) - &gamma[1],
            &glued(2, &faces) - &gamma[2],
            solids,
        ];
        Self { plan, tree, classes, boundaries, members, seams, gamma }
    }

    /// The boundary outside Γ of a chain of edges (`dimension` 1), faces or cells, on the classes.
    pub fn boundary(&self, dimension: usize, chain: &Vector) -> Vector {
        let mut boundary = self.classes[dimension - 1].of(&times(&self.boundaries[dimension - 1], chain));
        boundary.retain(|i, _| !self.gamma[dimension - 1].contains(i));
        boundary
    }

    /// The boundaries of all members of a dimension.
    pub fn columns(&self, dimension: usize) -> Vec<Vector> {
        self.members[dimension].iter().map(|&i| self.boundary(dimension, &sum([(i, 1)]))).collect()
    }

    pub fn betti(&self) -> [usize; 3] {
        let ranks = [0, rank(self.columns(1)), rank(self.columns(2)), rank(self.columns(3))];
        [0, 1, 2].map(|k| self.members[k].len() - ranks[k] - ranks[k + 1])
    }
}
