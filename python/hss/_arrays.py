"""Whatever a user gives, as the contiguous arrays of the compiled module. No value changes on the way."""

from collections.abc import Iterable
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray
from scipy.sparse import coo_array, csr_array, issparse, sparray, spmatrix

from ._errors import ArgumentError

Array: TypeAlias = NDArray[Any]
Integers: TypeAlias = NDArray[np.int64]
Reals: TypeAlias = NDArray[np.float64]
ChainsLike: TypeAlias = sparray | spmatrix | ArrayLike
Sparse: TypeAlias = tuple[Array, Array, Array]
Shrink: TypeAlias = Literal["none", "local", "exact"]
Weights: TypeAlias = Literal["unit", "area"] | ArrayLike


def _array(name: str, given: ArrayLike) -> Array:
    if np.ma.is_masked(given):
        raise ArgumentError(f"{name} has masked entries")
    try:
        return np.asarray(given)
    except ValueError as error:
        raise ArgumentError(f"the rows of {name} differ in length") from error


def _check_shape(name: str, array: Array, shape: tuple[int | None, ...]) -> None:
    if len(shape) != array.ndim or any(n not in (None, m) for n, m in zip(shape, array.shape, strict=True)):
        wanted = str(shape).replace("None", "n")
        raise ArgumentError(f"{name} has the shape {array.shape}, but must have {wanted}")


def integers(
    name: str, given: ArrayLike, dtype: DTypeLike, shape: tuple[int | None, ...] = (None,), *, padded: bool = False
) -> Array:
    """Integers of any type and layout as `dtype`. None in `shape` is any length, and `padded` lets −1 through."""
    array = _array(name, given)
    if array.shape == (0,) and not shape[0]:
        return np.empty([0, *(n or 0 for n in shape[1:])], dtype)
    if array.dtype.kind not in "iu":
        advice = "; np.flatnonzero gives the indices of a mask" if array.dtype == bool else ""
        raise ArgumentError(f"{name} must hold integers, not {array.dtype}{advice}")
    _check_shape(name, array, shape)
    limits = np.iinfo(np.dtype(dtype).name)
    # The largest index is the library's padding.
    least, most = -1 if padded else limits.min, limits.max - (limits.min == 0)
    if array.size and not least <= int(array.min()) <= int(array.max()) <= most:
        place = np.unravel_index(array.argmin() if int(array.min()) < least else array.argmax(), array.shape)
        raise ArgumentError(f"{name}{[int(i) for i in place]} is {array[place]}, which is out of range")
    return np.require(array, dtype, ["C", "A"])


def indices(name: str, given: ChainsLike) -> Array:
    """A list of indices, or those that a batch of chains uses."""
    if issparse(given):
        return np.unique(coo_array(given).nonzero()[-1]).astype(np.uint32)
    return integers(name, given, np.uint32)


def rows(name: str, given: Iterable[ArrayLike]) -> tuple[Array, Integers]:
    """As `sized_rows`, with the place where each row starts, and where the last ends."""
    entries, sizes = sized_rows(name, given)
    return entries, np.concatenate([[0], sizes]).cumsum()


def sized_rows(name: str, given: Iterable[ArrayLike]) -> tuple[Array, Array]:
    """Rows of indices one after the other, and the size of each. An item is a row or a block of rows, which may be
    padded with −1."""
    items: list[Any] = [given] if isinstance(given, np.ndarray) and given.dtype != object else list(given)
    # Plain rows of one length convert much faster together.
    if all(isinstance(item, list | tuple) for item in items) and len(set(map(len, items))) == 1:
        items = [_array(name, items)] if np.ndim(items[0]) == 1 else items
    entries, sizes = [np.empty(0, np.uint32)], [np.empty(0, np.int64)]
    for k, item in enumerate(items):
        label, block = name if len(items) == 1 else f"{name}[{k}]", _array(name, item)
        if block.ndim == 1 and item is not given:
            entries.append(integers(label, block, np.uint32))
            sizes.append(np.array([len(block)]))
            continue
        block = integers(label, block, np.uint32, (None, None), padded=True)
        if block.max(initial=0) < np.iinfo(np.uint32).max:
            entries.append(block.ravel())
            sizes.append(np.broadcast_to(block.shape[1], len(block)))
            continue
        used = block != np.iinfo(np.uint32).max
        if (gaps := np.argwhere(used[:, 1:] > used[:, :-1])).size:
            raise ArgumentError(f"{label}{gaps[0].tolist()} is -1, but padding must come last in its row")
        entries.append(block[used])
        sizes.append(used.sum(1))
    return (entries[1], sizes[1]) if len(entries) == 2 else (np.concatenate(entries), np.concatenate(sizes))


def reals(name: str, given: ArrayLike, shape: tuple[int | None, ...]) -> Reals:
    array = _array(name, given)
    if array.dtype.kind not in "iuf":
        advice = "; give the real and imaginary parts as two fields" if array.dtype.kind == "c" else ""
        raise ArgumentError(f"{name} must hold real numbers, not {array.dtype}{advice}")
    _check_shape(name, array, shape)
    return np.require(array, np.float64, ["C", "A"])


def fields(name: str, given: ArrayLike, length: int) -> Reals:
    """One field, or a row for each of several."""
    return reals(name, given, (None, length) if _array(name, given).ndim > 1 else (length,))


def weighing(weights: Weights) -> tuple[str, Reals | None]:
    return (weights, None) if isinstance(weights, str) else ("", reals("weights", weights, (None,)))


def from_chains(name: str, given: ChainsLike, widths: tuple[int, int], what: str) -> Sparse:
    """A sparse or dense matrix of whole numbers, or one row. It has one of two widths: with or without the copies that
    sheets add."""
    matrix: Any = given if issparse(given) else _array(name, given)
    if matrix.ndim not in (1, 2) or matrix.shape[-1] not in widths:
        raise ArgumentError(
            f"{name} has the shape {matrix.shape}, but needs a row for each chain and a column for each of the "
            f"{widths[0]} {what}; Mesh.cycles makes chains of vertices"
        )
    if matrix.dtype.kind not in "iuf":
        raise ArgumentError(f"{name} must hold whole numbers, not {matrix.dtype}")
    # Repeated entries are summed in a type that holds the sum.
    terms = coo_array(matrix.reshape((1, -1)) if matrix.ndim == 1 else matrix)
    matrix = csr_array((terms.data.astype(np.float64), (terms.row, terms.col)), terms.shape)
    if (bad := np.flatnonzero(~(abs(matrix.data) < 2**31) | (matrix.data != matrix.data.round()))).size:
        row = np.searchsorted(matrix.indptr, bad[0], "right") - 1
        value, column = matrix.data[bad[0]], matrix.indices[bad[0]]
        raise ArgumentError(f"{name}[{row}, {column}] is {value:g}, but must be a whole number of 32 bits")
    return matrix.data.astype(np.int32), matrix.indices.astype(np.uint32), matrix.indptr.astype(np.int64)


def to_chains(sparse: Sparse, width: int) -> csr_array:
    """Coefficients have 64 bits, so that products of chains do not overflow."""
    coefficients, columns, starts = sparse
    matrix = csr_array((coefficients.astype(np.int64), columns.astype(np.int64), starts), (len(starts) - 1, width))
    matrix.sort_indices()
    return matrix


def frozen(array: Array) -> Array:
    """For what an object keeps, and hands out again."""
    array.flags.writeable = False
    return array
