"""From one form of rotation to another."""
from __future__ import annotations

from typing import Optional

from numpy.typing import ArrayLike

from . import _library
from ._arrays import in_a_row
from ._options import options
from ._results import Array, Loaded


def convert(values: ArrayLike, source: str, target: str, *, continuous: bool = False,
            axis: int = 0, precision: str = "auto", backend: str = "auto", threads: int = 0,
            reproducible: bool = False, noise: Optional[float] = None) -> Array:
    """Write rotations in another form, or anew in the same one.

    values: any leading shape and strides, ending in the shape of `source`.
    source, target: "quaternion" (x, y, z, w), "quaternion-wxyz", "axis-angle", "matrix" (3, 3),
        "6d-columns", "6d-rows", "6d-interleaved" (also as (3, 2)) or "euler". Write an order and
        a unit as in "euler:ZXY", "euler:ZXY:degrees" or "axis-angle:degrees". A matrix is for
        column vectors, as in SciPy.
    continuous: each frame is written in the way nearest to the one before.
    noise: the radians by which a continuous frame may miss its rotation rather than jump. The
        default is the rounding of `values`.
    axis: which of the leading axes is time. -1 is the last of them.

    Quaternions are normalised, and matrices and 6D made orthonormal. What holds no rotation, such
    as a zero quaternion or a mirror, gives NaN. The other keywords are those of `decompose`.
    """
    if isinstance(values, Loaded):
        raise TypeError("values must be rotations; decompose takes the result of load")
    chosen = options(backend, threads, reproducible, noise=0 if noise is None else noise)
    return _library.convert(in_a_row(values, source), source, target, continuous, axis, precision,
                            noise is None, chosen)
