"""From parts, or from two sets of matrices, to matrices."""
from __future__ import annotations

from typing import Any, Iterable, Mapping, Optional, Union

from numpy.typing import ArrayLike

from . import _library
from ._arrays import as_matrices, settled_vectors
from ._described import described, overridden, with_shape
from ._options import options
from ._results import Array, Loaded, Parts
from ._rules import PARTS


def compose(parts: Union[Parts, Mapping[str, Any], None] = None, *,
            translation: Optional[ArrayLike] = None, scale: Optional[ArrayLike] = None,
            shear: Optional[ArrayLike] = None, scale_orientation: Optional[ArrayLike] = None,
            rotation: Optional[ArrayLike] = None, perspective: Optional[ArrayLike] = None,
            homogeneous: Optional[ArrayLike] = None, form: Optional[str] = None,
            order: Optional[str] = None, degrees: Optional[bool] = None,
            vectors: Optional[str] = None, drop: Union[str, Iterable[str]] = (),
            backend: str = "auto", threads: int = 0, reproducible: bool = False) -> Array:
    """Build (..., 4, 4) matrices.

    parts: the result of `decompose`, a mapping with its keys, or an NPZ that the program wrote,
        from `numpy.load`.
    translation ... homogeneous: arrays that replace those of `parts`. Their leading shapes
        broadcast, and one that is absent is that of the identity.
    form, order, degrees, vectors: how the rotation and the result are meant. The defaults are
        those of `parts`, or else "quaternion", "xyz", radians and "column". `form` takes the names
        that `convert` does, such as "euler:ZXY:degrees".
    drop: the names of parts to leave out, such as "shear" or ("shear", "scale").
    """
    given = {"translation": translation, "scale": scale, "shear": shear, "rotation": rotation,
             "scale_orientation": scale_orientation, "perspective": perspective,
             "homogeneous": homogeneous, "form": form, "order": order, "degrees": degrees,
             "vectors": vectors}
    known = with_shape(overridden(described(parts), given), parts)
    chosen = options(backend, threads, reproducible, method=known["method"],
                     form=(known["form"], known["order"], known["degrees"]))
    dropped = set(drop.split(",") if isinstance(drop, str) else drop)
    for name in dropped:
        _library.choice("drop", name, PARTS)
    if "shear" in dropped:
        dropped.add("scale_orientation")
    return _library.compose(known, dropped, known["vectors"], chosen)


def interpolate(start: Union[ArrayLike, Loaded], end: Union[ArrayLike, Loaded], at: ArrayLike, *,
                mirror: Optional[str] = None, vectors: str = "auto", precision: str = "auto",
                backend: str = "auto", threads: int = 0, reproducible: bool = False) -> Array:
    """Blend matrices by their parts, with the rotation along the shorter arc.

    `at` is 0 for `start` and 1 for `end`. It broadcasts with their leading shapes, and the result
    is (..., 4, 4). The keywords are those of `decompose`, so `vectors` converts a `Loaded`.
    Where just one end is mirrored, `mirror` names the scales that pass through zero. The default is
    "nearest", which needs the least turn.
    """
    chosen = options(backend, threads, reproducible, mirror="nearest" if mirror is None else mirror)
    first = as_matrices(start, "start", vectors, precision)
    last = as_matrices(end, "end", vectors, precision)
    vectors = settled_vectors(vectors, (start, first), (end, last))
    return _library.interpolate(first, last, at, vectors, chosen)
