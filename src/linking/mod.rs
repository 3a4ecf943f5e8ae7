//! Exact linking numbers of closed curves in space.
//!
//! The curves are projected and their crossings counted. Floating point only rules out pairs of segments that are
//! certainly apart; whatever adds to the count is decided by exact signs.

mod curve;
mod diagram;
mod exact;
mod hulls;
mod view;

pub use curve::Curve;
pub(crate) use {curve::Segment, diagram::Diagram, exact::volume, view::View};

use crate::runtime::error::{Error, Result};
use crate::runtime::memory;

/// How often one curve winds round the other, by the right-hand rule. The result is exact for the given coordinates.
///
/// Fails with [`Argument`](crate::ErrorKind::Argument) if the curves touch.
///
/// ```
/// use hss::{Curve, linking_number};
/// let ring = Curve::polygon(&[[-1., -1., 0.], [1., -1., 0.], [1., 1., 0.], [-1., 1., 0.]])?;
/// let through = Curve::polygon(&[[0., 0., -1.], [0., 0., 1.], [3., 0., 0.]])?;
/// assert_eq!(linking_number(&ring, &through)?, 1);
/// # Ok::<(), hss::Error>(())
/// ```
pub fn linking_number(first: &Curve, second: &Curve) -> Result<i64> {
    let view = View::new(first.ends().chain(second.ends()));
    Diagram::new(&view, first)?.link(&Diagram::new(&view, second)?)
}

/// The linking numbers of all pairs: entry `i * curves.len() + j` is that of curves `i` and `j`. The matrix is
/// symmetric, and its diagonal is zero.
///
/// Fails with [`Argument`](crate::ErrorKind::Argument) if two curves touch.
pub fn linking_matrix(curves: &[Curve]) -> Result<Vec<i64>> {
    linking_matrix_named_from(curves, 0)
}

/// `first` is the number that messages give to the first curve.
pub(crate) fn linking_matrix_named_from(curves: &[Curve], first: usize) -> Result<Vec<i64>> {
    let n = curves.len();
    let mut matrix = memory::zeros(n.checked_mul(n).ok_or(Error::MEMORY)?)?;
    let view = View::new(curves.iter().flat_map(Curve::ends));
    let diagrams = memory::try_collect(curves.iter().map(|curve| Diagram::new(&view, curve)))?;
    for i in 0..n {
        for j in i + 1..n {
            let blame = |error: Error| error.about(format_args!("curves {} and {}", first + i, first + j));
            matrix[i * n + j] = diagrams[i].link(&diagrams[j]).map_err(blame)?;
            matrix[j * n + i] = matrix[i * n + j];
        }
    }
    Ok(matrix)
}
