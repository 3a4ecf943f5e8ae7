//! A mesh that has been opened along sheets. It is the original with copies appended, so all numbers keep their
//! meaning.

use super::{Few, Index, Mesh, MeshData, Slit};
use crate::algebra::chain::Signed;
use crate::algebra::sets::Marks;
use crate::runtime::counted::Counted;
use crate::runtime::error::{Result, fail};
use crate::runtime::memory::{self, Grow};
use std::sync::OnceLock;

pub(super) struct Opening {
    original: Mesh,
    /// For vertices, edges and faces: the caller's number of each copy's origin.
    origins: [Vec<u32>; 3],
    /// For edges and faces: the inner indices of each origin and a copy, sorted.
    copies: [Vec<(u32, u32)>; 2],
}

impl Mesh {
    /// The mesh opened along inner `faces` between the chosen `cells`. Inner indices keep their meaning too.
    /// `further` is as in [`Slit`].
    pub(crate) fn opened(&self, faces: &[u32], further: [&Marks; 2], cells: &dyn Fn(u32) -> bool) -> Result<Self> {
        let old = self.complex();
        let n_vertices = self.vertex_count();
        let slit = Slit { faces, further, cells, whole: Marks::none(), first_new_vertex: Some(n_vertices as u32) };
        let (mut complex, [vertices, edges, faces]) = old.opened(&slit)?;
        super::check_size(n_vertices + vertices.len(), old.n_cells(), old.cell_vertices.items.len())?;
        let origins = [
            memory::collect(vertices.iter().map(|&v| old.vertex_ids[v as usize]))?,
            memory::collect(edges.iter().map(|&edge| old.edge_ids.outer(edge).id()))?,
            memory::collect(faces.iter().map(|&face| old.face_ids.outer(face).id()))?,
        ];
        let mut copies = [
            memory::collect(edges.into_iter().zip(old.n_edges() as u32..))?,
            memory::collect(faces.into_iter().zip(old.n_faces() as u32..))?,
        ];
        copies.iter_mut().for_each(|copies| copies.sort_unstable());
        complex.names.copies = Some(Counted::new((n_vertices as u32, memory::copied(&origins[0])?))?);
        let data = &self.0;
        let face_starts =
            if data.face_starts.is_empty() { Vec::new() } else { extended(&data.face_starts, &origins[2])? };
        Ok(Self(Counted::new(MeshData {
            complex,
            index: Index { inner_vertex: Vec::new(), first: Vec::new() },
            n_vertices: n_vertices + vertices.len(),
            xyz: data.xyz.as_ref().map(|xyz| extended(xyz, &origins[0])).transpose()?,
            cell_tags: data.cell_tags.as_deref().map(memory::copied).transpose()?,
            order: data.order,
            listing: memory::copied(&data.listing)?,
            face_starts,
            inner_cells: OnceLock::new(),
            pieces: data.pieces,
            contacts: OnceLock::new(),
            threads: data.threads,
            opening: Some(Opening { original: self.clone(), origins, copies }),
        })?))
    }

    pub(crate) fn is_opened(&self) -> bool {
        self.0.opening.is_some()
    }

    /// The mesh that this one was opened from, or else itself.
    pub fn original(&self) -> &Self {
        self.0.opening.as_ref().map_or(self, |opening| &opening.original)
    }

    /// What opening has appended to the vertices (`dimension` 0), edges (1) or faces (2) of [`Self::original`]: for
    /// each copy in turn, the number of its origin. A copy points the same way as its origin.
    pub fn origins(&self, dimension: u32) -> &[u32] {
        self.0.opening.as_ref().and_then(|opening| opening.origins.get(dimension as usize)).map_or(&[], Vec::as_slice)
    }

    /// The number in the original mesh of a vertex, edge or face.
    pub(crate) fn origin(&self, dimension: u32, outer: u32) -> u32 {
        let origins = self.origins(dimension);
        let all = [self.vertex_count(), self.edge_count(), self.face_count()];
        (outer as usize).checked_sub(all[dimension as usize] - origins.len()).map_or(outer, |copy| origins[copy])
    }

    /// An inner edge (`dimension` 1) or face (2), and then its copies.
    pub(crate) fn with_copies(&self, dimension: usize, inner: Signed) -> impl Iterator<Item = Signed> {
        let copies = self.0.opening.as_ref().map_or(&[][..], |opening| &opening.copies[dimension - 1]);
        let own = copies[copies.partition_point(|copy| copy.0 < inner.id())..].iter();
        let own =
            own.take_while(move |copy| copy.0 == inner.id()).map(move |copy| Signed::new(copy.1, inner.negative()));
        std::iter::once(inner).chain(own)
    }

    /// The inner edge or face that the caller's vertices run along. It fails if they do not tell two copies apart.
    pub(crate) fn find(&self, vertices: &[u32], dimension: usize) -> Result<Option<Signed>> {
        let Some(Opening { original, .. }) = &self.0.opening else {
            return Ok(match (dimension, vertices) {
                (1, &[from, to]) => self.0.index.edge(self.complex(), from, to),
                _ => self.0.index.face(self.complex(), vertices),
            });
        };
        if vertices.iter().any(|&v| v as usize >= self.vertex_count()) {
            return Ok(None);
        }
        let origins: Few<u32> = vertices.iter().map(|&v| self.origin(0, v)).collect();
        let (complex, Some(first)) = (self.complex(), original.find(&origins, dimension)?) else { return Ok(None) };
        let is_given = |v: u32| vertices.contains(&complex.vertex_ids[v as usize]);
        let mut fitting = self.with_copies(dimension, first).filter(|copy| match dimension {
            1 => complex.edges[copy.index()].into_iter().all(is_given),
            _ => complex.face_vertices(copy.id()).all(is_given),
        });
        let found = fitting.next();
        if fitting.next().is_some() {
            let name = if dimension == 1 { complex.edge_name(first.id()) } else { complex.face_name(first.id()) };
            fail!(
                Argument,
                "a sheet splits {name} but none of its vertices, so they do not tell the side; take it from a cell"
            );
        }
        Ok(found)
    }
}

/// The items, and then again the one at each origin.
fn extended<T: Copy>(items: &[T], origins: &[u32]) -> Result<Vec<T>> {
    let mut all = memory::with_capacity(items.len() + origins.len())?;
    all.extend_from_slice(items);
    all.try_extend(origins.iter().map(|&origin| items[origin as usize]))?;
    Ok(all)
}
