"""The noise that a call allows where it is given none: the input's own rounding."""
from __future__ import annotations

import math
from typing import Any, Optional

from . import _library
from ._arrays import as_matrices
from ._results import Array, Loaded
from ._rules import ROUNDING_ITEMS


def noise_for(noise: Optional[float], given: Any, matrices: Array, vectors: str) -> float:
    """`given` is what the caller passed, and `matrices` its array in the type of the call."""
    if noise is not None:
        return _library.noise_size(noise)
    if not isinstance(given, Loaded) or given.noise is None:
        return _library.rounding(matrices, vectors)
    if given.matrices.dtype == matrices.dtype:
        return given.noise
    return max(given.noise, _library.rounding(matrices, vectors))


def head_of(array: Any, leading_axes: int) -> Any:
    """A corner of an array that begins with all the matrices which settle its rounding."""
    shape = array.shape[:leading_axes]
    return array[tuple(slice(math.ceil(ROUNDING_ITEMS / max(math.prod(shape[axis + 1:]), 1)))
                       for axis in range(leading_axes))]


def rounding_of(head: Array, vectors: str, precision: str) -> float:
    return _library.rounding(as_matrices(head, "matrices", vectors, precision), vectors)
