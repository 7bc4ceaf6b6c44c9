"""Between matrices relative to a parent and matrices relative to the scene."""
from __future__ import annotations

import dataclasses
import warnings
from typing import Optional, Union, overload

import numpy as np
from numpy.typing import ArrayLike

from . import _library
from ._arrays import as_matrices, as_parents, settled_vectors
from ._noise import noise_for
from ._options import options
from ._results import Array, Loaded, Status


def walk(matrices: Array, parents: Array, space: str, vectors: str,
         chosen: _library.Options) -> Array:
    """The matrices in `space`, given those in the other one."""
    out, status = _library.walk(matrices, parents, space == "world", vectors, chosen)
    if status is not None and len(lost := np.argwhere(status & int(Status.SINGULAR))):
        warnings.warn(f"{len(lost)} of the local matrices are NaN, because their parent has no "
                      f"inverse; the first is {lost[0].tolist()}", stacklevel=4)
    return out


def in_space(space: str, matrices: Union[ArrayLike, Loaded], parents: Optional[ArrayLike],
             vectors: str, precision: str, engine: tuple[str, int, bool],
             noise: Optional[float]) -> Union[Array, Loaded]:
    source = matrices if isinstance(matrices, Loaded) else None
    if source is not None and source.space == space:
        raise ValueError(f"the clip is in {space} space already")
    if parents is None and source is not None:
        parents = source.parents
    if parents is None:
        raise TypeError("give parents: only the result of load for an animation has its own")
    array = as_matrices(matrices, "matrices", vectors, precision)
    side = settled_vectors(vectors, (matrices, array))
    indices = as_parents(parents, array.shape[:-2])
    chosen = options(*engine, noise=noise_for(noise, matrices, array, side))
    out = walk(array, indices, space, side, chosen)
    if source is None:
        return out
    # A joint's scales in one space say nothing of its matrix in the other.
    return dataclasses.replace(source, matrices=out, vectors=side, parents=indices, space=space,
                               sign_hints=None, angle_quadrants=None,
                               vectors_guessed=source.vectors_guessed and vectors == "auto")


@overload
def local_to_world(  # type: ignore[misc]
        matrices: Loaded, parents: Optional[ArrayLike] = None, *, vectors: str = "auto",
        precision: str = "auto", backend: str = "auto", threads: int = 0,
        reproducible: bool = False) -> Loaded: ...


@overload
def local_to_world(matrices: ArrayLike, parents: ArrayLike, *, vectors: str = "auto",
                   precision: str = "auto", backend: str = "auto", threads: int = 0,
                   reproducible: bool = False) -> Array: ...


def local_to_world(matrices: Union[ArrayLike, Loaded], parents: Optional[ArrayLike] = None, *,
                   vectors: str = "auto", precision: str = "auto", backend: str = "auto",
                   threads: int = 0, reproducible: bool = False) -> Union[Array, Loaded]:
    """Turn matrices relative to a parent into matrices relative to the scene.

    matrices: (..., joints, 4, 4), or another shape of matrix that `decompose` takes. The result is
        (..., joints, 4, 4). Given the result of `load`, it is a `Loaded` too.
    parents: the index of each joint's parent, or -1 for a root, in any order. A `Loaded` has them.

    The keywords are those of `decompose`.
    """
    return in_space("world", matrices, parents, vectors, precision,
                    (backend, threads, reproducible), 0)


@overload
def world_to_local(  # type: ignore[misc]
        matrices: Loaded, parents: Optional[ArrayLike] = None, *, vectors: str = "auto",
        precision: str = "auto", backend: str = "auto", threads: int = 0,
        reproducible: bool = False, noise: Optional[float] = None) -> Loaded: ...


@overload
def world_to_local(matrices: ArrayLike, parents: ArrayLike, *, vectors: str = "auto",
                   precision: str = "auto", backend: str = "auto", threads: int = 0,
                   reproducible: bool = False, noise: Optional[float] = None) -> Array: ...


def world_to_local(matrices: Union[ArrayLike, Loaded], parents: Optional[ArrayLike] = None, *,
                   vectors: str = "auto", precision: str = "auto", backend: str = "auto",
                   threads: int = 0, reproducible: bool = False,
                   noise: Optional[float] = None) -> Union[Array, Loaded]:
    """The inverse of `local_to_world`, with the same arguments.

    A matrix whose parent has no inverse becomes NaN, with a warning. So does one whose parent is
    flat within `noise`, which is by default the rounding of the matrices.
    """
    return in_space("local", matrices, parents, vectors, precision,
                    (backend, threads, reproducible), noise)
