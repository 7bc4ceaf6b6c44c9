"""From matrices to parts."""
from __future__ import annotations

import warnings
from typing import Optional, Union

import numpy as np
from numpy.typing import ArrayLike

from . import _library
from ._arrays import as_matrices, settled_vectors
from ._noise import noise_for
from ._options import Keep, kept_names, options, parts_left_out
from ._results import FROM_THE_FILE, Loaded, Parts, Status


def is_animation(source: Loaded) -> bool:
    """A single track may have times too, and is a list of poses all the same."""
    return source.names is not None or (source.times is not None and source.matrices.ndim > 3)


def decompose(matrices: Union[ArrayLike, Loaded], *, rotation: str = "quaternion",
              order: Optional[str] = None, degrees: Optional[bool] = None, method: str = "thomas",
              mirror: Optional[str] = None, continuous: Optional[bool] = None, axis: int = 0,
              sign_hints: Optional[ArrayLike] = None, tolerance: float = 1e-4,
              vectors: str = "auto", precision: str = "auto", backend: str = "auto",
              threads: int = 0, reproducible: bool = False, noise: Optional[float] = None,
              keep: Keep = None) -> Parts:
    """Take matrices apart.

    matrices: any leading shape and strides, ending in (4, 4), (3, 4), (4, 3), (3, 3), 16 or 12.
        Or the result of `load`, which is then treated as the program treats that file.
    keep: the only parts to return beside the status, such as ("translation", "rotation") or
        "translation,rotation". The others are None, with a warning where they are not the
        identity's. The call then runs on one thread.
    rotation: "quaternion" (x, y, z, w), "quaternion-wxyz", "euler", "axis-angle", "matrix",
        "6d-columns", "6d-rows" or "6d-interleaved". "euler:ZXY" and "euler:ZXY:degrees" name the
        next two as well.
    order, degrees: as for SciPy's `Rotation.as_euler`. The defaults are "xyz" and radians.
    method: "thomas", or "polar" for the nearest rotation.
    mirror: which scale of a mirror is negative: "all" (the default), "x", "y", "z" or "nearest".
    continuous: each frame follows the one before.
    noise: the share of a row's length by which a frame may miss its matrix, rather than jump at
        gimbal lock, whole turns and equal scales, or be only nearly flat. The default is the
        input's own rounding: its decimals, or float32's where float64 holds that. 0 is exact.
    axis: which of the leading axes is time. -1 is the last of them.
    sign_hints: scales whose signs are wanted back, broadcast to (..., 3).
    tolerance: shear beyond this is flagged.
    vectors: "row" or "column" for where the translation is. "auto" looks at the data, and takes
        "column" where both fit. The result of `load` knows its own, and is converted.
    precision: "f32" or "f64" converts the input first.
    backend: one of `backends()`.
    threads: the most to use, or 0 for OMP_NUM_THREADS or else every processor.
    reproducible: give the same bits on every processor.
    """
    form = _library.form_of("rotation", rotation, order, degrees)
    kept = kept_names(keep)
    left_out = () if kept is None else parts_left_out(kept, method)
    source = matrices if isinstance(matrices, Loaded) else None
    clip_starts = []
    if source is not None:
        hinted, continuous = _library.guidance(is_animation(source), mirror is not None,
                                               continuous)
        sign_hints = source.sign_hints if sign_hints is None and hinted else sign_hints
        if source.clip is not None:
            clip_starts = (np.flatnonzero(np.diff(source.clip)) + 1).tolist()
    array = as_matrices(matrices, "matrices", vectors, precision)
    vectors = settled_vectors(vectors, (matrices, array))
    time = _library.time_axis(axis, array.ndim - 2, continuous)
    if time and source is not None and is_animation(source):
        raise ValueError(f"time is the first axis of an animation, so axis cannot be {axis}")

    noise = noise_for(noise, matrices, array, vectors)
    chosen = options(backend, threads, reproducible, form=form, method=method, mirror=mirror,
                     tolerance=tolerance, noise=noise)
    how = (vectors, sign_hints, continuous, time, clip_starts, left_out, chosen)
    found, losses = _library.decompose(array, *how)
    # A matrix that is nearly flat has a large shear, so most arrays need no second look.
    if noise and (tolerance > 1 or (found["status"] & int(Status.SHEARED)).any()):
        if (flat := _library.flattened(array, vectors, noise)) is not None:
            found, losses = _library.decompose(flat, *how)
    if losses:
        warnings.warn(losses, stacklevel=2)
    if source is not None:
        found.update({name: getattr(source, name) for name in FROM_THE_FILE})
    return Parts(**found, vectors=vectors, form=form[0], order=form[1], degrees=form[2],
                 continuous=bool(continuous), mirror=mirror or "all", tolerance=tolerance,
                 noise=noise or None, left_out=left_out or None)
