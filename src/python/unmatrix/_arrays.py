"""Settles how an array holds matrices: their shape, their convention and their parents."""
from __future__ import annotations

from typing import Any, Optional

import numpy as np

from . import _library, _rules
from ._library import choice, numbers
from ._results import Array, Loaded
from ._slicing import LOST, LOST_PARENTS
from ._rules import DEFAULT_VECTORS, LAYOUTS, VECTORS

SHAPES = "a shape that ends in (4, 4), (3, 4), (4, 3), (3, 3), 16 or 12"
# The last axes that are rows and columns already, with each value of `vectors` that suits them.
READY = {axes: ("auto", *sides) for axes, sides in LAYOUTS.items() if len(axes) == 2}


def matrix_shape(shape: tuple[int, ...], vectors: str, name: str) -> tuple[int, ...]:
    """The shape with each matrix as rows and columns."""
    choice("vectors", vectors, VECTORS)
    axes = shape[-2:] if shape[-2:] in LAYOUTS else shape[-1:]
    if axes not in LAYOUTS:
        raise ValueError(f"{name} must have {SHAPES}, not {shape}")
    sides = LAYOUTS[axes]
    only = next(iter(sides))
    if vectors not in ("auto", *sides):
        raise ValueError(f"matrices of shape {axes} are for {only} vectors, so vectors "
                         f"cannot be {vectors!r}")
    rows, columns = sides.get(vectors) or sides.get(DEFAULT_VECTORS) or sides[only]
    return (*shape[:-len(axes)], rows, columns)


def as_matrices(value: Any, name: str, vectors: str, precision: str) -> Array:
    """A `Loaded` that knows its convention is turned into `vectors`. All else is taken to be so."""
    array = numbers(value, name, precision)
    if isinstance(value, Loaded) and not value.vectors_guessed and vectors != "auto":
        choice("vectors", vectors, VECTORS)
        array = array.reshape(matrix_shape(array.shape, value.vectors, name))
        return array if vectors == value.vectors else array.swapaxes(-1, -2)
    if isinstance(vectors, str) and vectors in READY.get(array.shape[-2:], ()):
        return array
    return array.reshape(matrix_shape(array.shape, vectors, name))


def in_a_row(rotations: Any, form: str) -> Any:
    """The six numbers of an interleaved rotation may come as the 3x2 block that they are."""
    if form == "6d-interleaved" and np.shape(rotations)[-2:] == (3, 2):
        return np.asarray(rotations).reshape(*np.shape(rotations)[:-2], 6)
    return rotations


Verdict = Optional[tuple[tuple[int, ...], str]]


def verdict(matrices: Array) -> Verdict:
    """The place of the first matrix that does not fit both conventions, and the one it fits."""
    axes = matrices.shape[-2:]
    if axes == (4, 4):
        return _library.verdict(matrices)
    return ((), next(iter(LAYOUTS[axes]))) if len(LAYOUTS[axes]) == 1 else None


def side_of(found: Verdict) -> Optional[str]:
    if found and not found[1]:
        raise ValueError(_rules.ask("fits_neither_side", str(list(found[0]))))
    return found[1] if found else None


def settled_vectors(vectors: str, *inputs: tuple[Any, Array]) -> str:
    """Each input is what the caller gave, and its matrices."""
    if vectors != "auto":
        return vectors
    settled = None
    for given, array in inputs:
        side = ((None if given.vectors_guessed else given.vectors) if isinstance(given, Loaded)
                else side_of(verdict(array)))
        if side and settled and side != settled:
            raise ValueError("one array is for row vectors and the other for column vectors; give "
                             "vectors, which converts the result of load and says what an array is")
        settled = settled or side
    return settled or DEFAULT_VECTORS


def as_parents(parents: Any, leading: tuple[int, ...]) -> Array:
    """One int32 for each joint, which is the last of the leading axes."""
    array = np.asarray(parents)
    if array.dtype.kind not in "iu" and array.size:
        raise TypeError(f"parents must hold integers, not {array.dtype}")
    if not leading or array.shape != leading[-1:]:
        raise ValueError("parents must have one index for each joint of matrices (..., joints, 4, "
                         f"4), but has the shape {array.shape} for the leading shape {leading}")
    if array.size and array.max() >= len(array):
        raise ValueError(f"joint {array.argmax()} has the parent {array.max()}, but there are only "
                         f"{len(array)} joints; a root has the parent -1")
    if (array == LOST).any():
        raise ValueError(LOST_PARENTS)
    return np.maximum(array.astype(np.int64), -1).astype(np.int32)
