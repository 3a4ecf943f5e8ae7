//! The constructions of Alonso Rodríguez, Bertolazzi, Ghiloni and Specogna, *Efficient construction of homological
//! Seifert surfaces*, as they stand there: for tetrahedra with a manifold boundary, and without the plan.

mod corners;
mod drawing;
mod dual_tree;
mod eliminate;
mod graph;
#[cfg(test)]
mod lemmas;
mod subdivision;

pub use corners::Corners;
pub use dual_tree::{DualTree, Elimination};
pub use subdivision::Subdivision;
