"""Checks arrays, and cuts them into the evenly strided runs that the library takes."""
from __future__ import annotations

from typing import Any, Iterator, Optional

import numpy as np

from ._native import LAYOUTS, PRECISIONS, VECTORS, choice
from ._results import Array

SHAPES = "a shape that ends in (4, 4), (3, 4), (4, 3), (3, 3), 16 or 12"


def number_type(given: Any, name: str, precision: str = "auto") -> np.dtype[Any]:
    """The type in which an array of the type `given` is worked."""
    choice("precision", precision, PRECISIONS)
    if given.kind not in "fiu" or given.itemsize > 8:
        raise TypeError(f"{name} must hold float16, float32, float64 or integers, not {given}")
    short = given.kind == "f" and given.itemsize <= 4
    single = short if precision == "auto" else precision == "f32"
    return np.dtype(np.float32 if single else np.float64)


def numbers(value: Any, name: str, precision: str = "auto") -> Array:
    """Native float32 and float64 arrays come back as they are."""
    if isinstance(value, np.ma.MaskedArray):
        raise TypeError(f"{name} must be a plain array, not a masked one; use .filled(numpy.nan)")
    array = np.asarray(value)
    return array.astype(number_type(array.dtype, name, precision), copy=False)


def matrix_shape(shape: tuple[int, ...], vectors: str, name: str) -> tuple[int, ...]:
    """The shape with each matrix as rows and columns."""
    choice("vectors", vectors, VECTORS)
    if shape[-1:] in ((16,), (12,)):
        return shape[:-1] + ((4, 4) if shape[-1] == 16 else (4, 3) if vectors == "row" else (3, 4))
    fitting = [side for side, *axes in LAYOUTS if tuple(axes) == shape[-2:]]
    if not fitting:
        raise ValueError(f"{name} must have {SHAPES}, not {shape}")
    if vectors not in ("auto", *fitting):
        raise ValueError(f"matrices of shape {shape[-2:]} are for {fitting[0]} vectors, so vectors "
                         f"cannot be {vectors!r}")
    return shape


def as_matrices(value: Any, name: str, vectors: str, precision: str) -> Array:
    array = numbers(value, name, precision)
    return array.reshape(matrix_shape(array.shape, vectors, name))


def shown_vectors(matrices: Array) -> Optional[str]:
    """The convention that the shape shows, or else the first matrix that shows one."""
    if matrices.shape[-2:] != (4, 4):
        return {(3, 4): "column", (4, 3): "row"}.get((matrices.shape[-2], matrices.shape[-1]))
    leading = matrices.shape[:-2] or (1,)
    count, start = int(np.prod(leading)), 0
    while start < count:
        # Nearly always the first one settles it.
        stop = min(count, start + min(max(start, 16), 4096))
        some = matrices.reshape(*leading, 4, 4)[np.unravel_index(np.arange(start, stop), leading)]
        row, column = ~some[:, :3, 3].any(1), ~some[:, 3, :3].any(1)
        for index in np.flatnonzero(~(row & column) & np.isfinite(some).all((1, 2)))[:1]:
            if row[index] == column[index]:
                raise ValueError(
                    f"matrix {start + index} has (0, 0, 0, w) neither as its last row nor as its "
                    "last column; give vectors='column' if the translation is the last column, or "
                    "else vectors='row'")
            return "row" if row[index] else "column"
        start = stop
    return None


def settled_vectors(vectors: str, *arrays: Array) -> str:
    if vectors != "auto":
        return vectors
    shown = {side for side in map(shown_vectors, arrays) if side}
    if len(shown) > 1:
        raise ValueError("one array is for row vectors and the other for column vectors; give "
                         "vectors if they are in fact alike")
    return shown.pop() if shown else "column"


def merged(arrays: dict[str, Array], leading: tuple[int, ...]) -> list[int]:
    """The leading shape, with neighbouring axes joined wherever no array needs a copy for that."""
    lengths: list[int] = []
    before = 0
    for axis, length in enumerate(leading):
        if length == 1:
            continue
        if lengths and all(a.strides[before] == a.strides[axis] * length for a in arrays.values()):
            lengths[-1] *= length
        else:
            lengths.append(length)
        before = axis
    return lengths or [1]


def runs(arrays: dict[str, Array], leading: tuple[int, ...],
         in_time: bool = False) -> Iterator[dict[str, Array]]:
    """Views with one leading axis, which together cover arrays that start with `leading`.

    With `in_time`, a run is either all frames of all tracks, or all frames of one track.
    """
    if 0 in leading:
        return
    lengths = merged(arrays, leading)
    inner = lengths.index(max(lengths))
    if in_time and len(lengths) > 1:
        lengths, inner = list(leading), 0
    views = {name: np.moveaxis(array.reshape(*lengths, *array.shape[len(leading):]), inner,
                               len(lengths) - 1) if len(lengths) > 1
             else array.reshape(*lengths, *array.shape[len(leading):])
             for name, array in arrays.items()}
    for index in np.ndindex(*lengths[:inner], *lengths[inner + 1:]):
        yield {name: view[index] for name, view in views.items()}


def as_part(value: Any, name: str, item: tuple[int, ...], precision: str) -> Array:
    """A part whose last axis is its components, which the library wants apart from each other."""
    array = numbers(value, name, precision)
    if array.shape[max(array.ndim - len(item), 0):] != item:
        raise ValueError(f"{name} must have a shape that ends in {item}, not {array.shape}")
    array = array.reshape(*array.shape[:array.ndim - len(item)], int(np.prod(item)))
    return array.copy() if item and array.strides[-1] == 0 else array


def item_shapes(form: str, method: str) -> dict[str, tuple[int, ...]]:
    """The shape of each numeric part of one matrix."""
    rotation = {"quaternion": (4,), "matrix": (3, 3)}.get(form, (3,))
    stretch = ("scale_orientation", (4,)) if method == "polar" else ("shear", (3,))
    return dict([("translation", (3,)), ("scale", (3,)), stretch, ("rotation", rotation),
                 ("perspective", (4,)), ("homogeneous", ())])
