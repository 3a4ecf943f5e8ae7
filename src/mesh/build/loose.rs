//! Adds faces that need lie in no cell: all those of a 2D mesh, or a file's insulating sheets.
//!
//! Edges and faces are numbered anew, by their lowest vertices, as the index needs them.

use crate::algebra::chain::{NONE, Signed};
use crate::algebra::rows::Rows;
use crate::mesh::index::find_edge;
use crate::mesh::{Complex, Few, Index, Numbering};
use crate::runtime::error::{Result, fail};
use crate::runtime::memory::{self, Grow};

/// Adds `faces` of distinct inner vertices, which may repeat or be there already. The complex must still have its own
/// numbering. Returns for each its inner face, and the place of its first vertex among that face's.
pub(super) fn add_faces(complex: &mut Complex, index: &mut Index, faces: &Rows<u32>) -> Result<Vec<(Signed, u8)>> {
    let last = index.first.last().copied().unwrap_or_default();
    index.first.try_extend((index.first.len()..=complex.n_vertices()).map(|_| last))?;
    add_edges(complex, index, faces)?;

    let lowest = || (0..).zip(faces.iter()).map(|(i, face)| (face.iter().fold(NONE, |low, &v| low.min(v)), i));
    let new_at = Rows::group(complex.n_vertices(), lowest)?;
    let n_old = complex.n_faces() as u32;
    let width = faces.width().filter(|&width| n_old == 0 || complex.face_edges.width() == Some(width));
    let mut face_edges = Rows::empty(width, complex.n_faces() + faces.len())?;
    let mut face_cells = memory::with_capacity(complex.n_faces() + faces.len())?;
    let mut places = memory::zeros::<u32>(complex.n_faces())?;
    let mut found = memory::filled(faces.len(), (Signed::NONE, 0))?;
    let mut own = Vec::new();
    let mut start = 0;
    for v in 0..complex.n_vertices() as u32 {
        let old = start..index.first[v as usize + 1][1];
        start = old.end;
        // At a vertex without new faces, the old ones keep their order. Their indices then serve as keys, which is
        // cheaper.
        let old_key = |face| match new_at.row(v) {
            [] => [face; 3],
            _ => key(&complex.face_vertices(face).collect::<Few<_>>(), v),
        };
        own.clear();
        own.try_extend(old.map(|face| (old_key(face), face)))?;
        own.try_extend(new_at.row(v).iter().map(|&i| (key(faces.row(i), v), n_old + i)))?;
        own.sort_unstable();
        for equal in own.chunk_by(|a, b| a.0 == b.0) {
            let face = face_cells.len() as u32;
            let first = equal[0].1;
            face_cells.push(complex.face_cells.get(first as usize).copied().unwrap_or([NONE; 2]));
            if first < n_old {
                places[first as usize] = face;
                face_edges.push(complex.face_edges.row(first).iter().copied())?;
            } else {
                let vertices = faces.row(first - n_old);
                let n = vertices.len();
                let (at, reversed) = layout(vertices, complex);
                let vertex = |k: usize| vertices[wrap(at + if reversed { n - k } else { k }, n)];
                let edge = |k| find_edge(&complex.edges, &index.first, vertex(k), vertex(k + 1));
                face_edges.push((0..n).map(|k| edge(k).unwrap_or(Signed::NONE)))?;
                complex.loose += 1;
            }
            for i in equal.iter().filter_map(|member| member.1.checked_sub(n_old)) {
                let n = faces.row(i).len();
                let (at, reversed) = layout(faces.row(i), complex);
                found[i as usize] = (Signed::new(face, reversed), if reversed { at } else { wrap(n - at, n) } as u8);
            }
        }
        index.first[v as usize + 1][1] = face_cells.len() as u32;
    }
    renumber(&mut complex.cell_faces, &places);
    complex.face_ids = Numbering::own(face_cells.len());
    complex.face_edges = face_edges;
    complex.face_cells = face_cells;
    Ok(found)
}

fn add_edges(complex: &mut Complex, index: &mut Index, faces: &Rows<u32>) -> Result<()> {
    let sides = || {
        faces
            .iter()
            .flat_map(|face| (0..face.len()).map(move |k| (face[k], face[k.checked_sub(1).unwrap_or(face.len() - 1)])))
    };
    let heads = Rows::group(complex.n_vertices(), || sides().map(|(a, b)| (a.min(b), a.max(b))))?;
    let mut edges = memory::with_capacity(complex.n_edges() + heads.items.len() / 2)?;
    let mut places = memory::zeros::<u32>(complex.n_edges())?;
    let mut own = Vec::new();
    let mut start = 0;
    for v in 0..complex.n_vertices() as u32 {
        let old = start..index.first[v as usize + 1][0];
        start = old.end;
        own.clear();
        own.try_extend(old.map(|edge| (complex.edges[edge as usize][0] ^ complex.edges[edge as usize][1] ^ v, edge)))?;
        own.try_extend(heads.row(v).iter().map(|&w| (w, NONE)))?;
        own.sort_unstable();
        own.dedup_by_key(|edge| edge.0);
        for &(w, old) in &own {
            places.get_mut(old as usize).into_iter().for_each(|place| *place = edges.len() as u32);
            edges.try_push(if complex.vertex_ids[v as usize] < complex.vertex_ids[w as usize] {
                [v, w]
            } else {
                [w, v]
            })?;
        }
        index.first[v as usize + 1][0] = edges.len() as u32;
    }
    renumber(&mut complex.face_edges, &places);
    complex.edge_ids = Numbering::own(edges.len());
    complex.edges = edges;
    Ok(())
}

fn renumber(rows: &mut Rows<Signed>, places: &[u32]) {
    rows.items.iter_mut().for_each(|item| *item = Signed::new(places[item.index()], item.negative()));
}

/// `k % n` for `k < 2 n`, without the slow division.
fn wrap(k: usize, n: usize) -> usize {
    if k < n { k } else { k - n }
}

/// What orders the faces of their lowest vertex `v`: its two neighbours, and then the opposite vertex or `NONE`.
fn key(face: &[u32], v: u32) -> [u32; 3] {
    let n = face.len();
    let at = face.iter().take_while(|&&w| w != v).count();
    let next = face[wrap(at + 1, n)];
    let previous = face[wrap(at + n - 1, n)];
    [next.min(previous), next.max(previous), if n == 4 { face[(at + 2) % 4] } else { NONE }]
}

/// A face is stored from the caller's lowest vertex towards the lower of its neighbours. This is the place of that
/// vertex, and whether that reverses the face.
fn layout(face: &[u32], complex: &Complex) -> (usize, bool) {
    let n = face.len();
    let id = |k: usize| complex.vertex_ids[face[k] as usize];
    let at = (0..n).min_by_key(|&k| id(k)).unwrap_or_default();
    (at, id(wrap(at + 1, n)) > id(wrap(at + n - 1, n)))
}

impl Complex {
    /// The edges that lie in one face only, each with that face, which is loose.
    pub fn free_edges(&self) -> Result<Vec<(u32, u32)>> {
        let mut counts = memory::zeros::<u8>(if self.loose > 0 { self.n_edges() } else { 0 })?;
        for edge in self.face_edges.items.iter().take_while(|_| self.loose > 0) {
            counts[edge.index()] = counts[edge.index()].saturating_add(1);
        }
        let sides =
            self.loose_faces().flat_map(|face| self.face_edges.row(face).iter().map(move |edge| (edge.id(), face)));
        memory::collect(sides.filter(|side| counts[side.0 as usize] == 1))
    }
}

/// Adds the faces of the surfaces that were read beside a file's volumes, where no cell has them.
pub(super) fn add_chosen_surfaces(complex: &mut Complex, index: &mut Index) -> Result<()> {
    let Some(file) = complex.names.file.clone() else { return Ok(()) };
    let mut faces = Rows::empty(None, 0)?;
    for group in file.chosen_surfaces() {
        for corners in group.elements() {
            if index.face(complex, corners).is_some() {
                continue;
            }
            for (k, &v) in corners.iter().enumerate() {
                if corners[..k].contains(&v) {
                    fail!(Mesh, "an element of physical surface {} repeats {}", group.tag(), complex.names.vertex(v));
                }
                if index.inner_vertex[v as usize] == NONE {
                    index.inner_vertex[v as usize] = complex.n_vertices() as u32;
                    complex.vertex_ids.try_push(v)?;
                    index.first.try_push(index.first[index.first.len() - 1])?;
                }
            }
            faces.push(corners.iter().map(|&v| index.inner_vertex[v as usize]))?;
        }
    }
    if faces.len() > 0 {
        add_faces(complex, index, &faces)?;
    }
    Ok(())
}
