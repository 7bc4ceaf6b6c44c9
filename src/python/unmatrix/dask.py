"""Decompose Dask arrays and lists of files lazily, on any Dask scheduler."""
from __future__ import annotations

import inspect
from dataclasses import dataclass
from typing import Any, Iterable, Union

import dask
import dask.array
import numpy as np

from . import _decompose, _files
from ._arrays import as_matrices, item_shapes, matrix_shape, number_type, shown_vectors
from ._results import Array, Parts

__all__ = ["LazyParts", "decompose", "decompose_files"]


@dataclass(eq=False)
class LazyParts(Parts):
    """Parts whose arrays are Dask's. With vectors="auto", `vectors` is lazy too."""

    def compute(self, **keywords: Any) -> Parts:
        """All parts in one pass over the input. The keywords are those of `dask.compute`."""
        return Parts(**dask.compute(vars(self), **keywords)[0])


def first_vectors(chunk: Array) -> str:
    return shown_vectors(as_matrices(chunk, "matrices", "auto", "auto")) or "unknown"


def known_or_column(shown: str) -> str:
    return "column" if shown == "unknown" else shown


def decompose_chunk(chunk: Array, shown: str, record: np.dtype[Any],
                    options: dict[str, Any]) -> Array:
    if shown == "unknown" and first_vectors(chunk) == "row":
        raise ValueError("the first chunk fits both conventions, but a later one is for row "
                         "vectors; give vectors='row'")
    parts = _decompose.decompose(chunk, vectors=known_or_column(shown), **options)
    records = np.empty(parts.status.shape, record)
    for name in record.names or ():
        records[name] = parts[name]
    return records


def decompose(matrices: Any, *, vectors: str = "auto", continuous: bool = False,
              threads: int = 1, **options: Any) -> LazyParts:
    """Take a Dask array apart, with the keywords and the results of `unmatrix.decompose`.

    Nothing is computed until it is asked for. With `continuous`, the chunks are first joined along
    time and split among the tracks, so one track's frames must fit in a worker's memory.
    vectors="auto" goes by the first chunk. `sign_hints` is one scale for all matrices.
    """
    array = dask.array.asarray(matrices)
    number_type(array.dtype, "matrices")
    leading_axes = len(matrix_shape(array.shape, vectors, "matrices")) - 2
    options = {**options, "continuous": continuous, "threads": threads}
    if np.ndim(options.get("sign_hints")) > 1:
        raise ValueError("sign_hints must have the shape (3,) for a Dask array")
    # A trial on no matrices finds wrong keywords now, and gives the types.
    model = _decompose.decompose(np.empty((0, *array.shape[leading_axes:]), array.dtype),
                                 vectors=vectors, **options)
    shapes = item_shapes(model.form, options.get("method", "thomas"))
    record = np.dtype([*((name, model.scale.dtype, item) for name, item in shapes.items()),
                       ("status", np.uint8)])

    chunks: dict[int, Any] = {axis: -1 for axis in range(leading_axes, array.ndim)}
    if continuous and leading_axes > 0 and array.numblocks[0] > 1:
        chunks.update({0: -1, **dict.fromkeys(range(1, leading_axes), "auto")})
    array = array.rechunk(chunks)
    shown: Any = model.vectors
    if vectors == "auto" and matrix_shape(array.shape, vectors, "matrices")[-2:] == (4, 4):
        shown = dask.delayed(first_vectors, pure=True)(array.blocks[(0,) * array.ndim])
    records = dask.array.blockwise(
        decompose_chunk, tuple(range(leading_axes)), array, tuple(range(array.ndim)), shown, None,
        record=record, options=options, concatenate=True, dtype=record,
        meta=np.empty((0,) * leading_axes, record))
    return LazyParts(**{name: records[name] for name in (*shapes, "status")},
                     vectors=shown if isinstance(shown, str)
                     else dask.delayed(known_or_column, pure=True)(shown),
                     form=model.form, order=model.order, degrees=model.degrees)


def decompose_file(path: _files.PathLike, reading: dict[str, Any], options: dict[str, Any],
                   errors: str) -> Union[Parts, Exception]:
    try:
        return _decompose.decompose(_files.load(path, **reading), **options)
    except (OSError, ValueError) as error:
        if errors == "raise":
            raise
        return error


def decompose_files(paths: Iterable[_files.PathLike], *, errors: str = "raise", threads: int = 1,
                    **options: Any) -> list[Any]:
    """One `dask.delayed` for each file, which gives its `Parts`.

    The keywords are those of `load` and `decompose`. Every worker must see the files under the
    same paths. With errors="return" a bad file gives its exception, and stops no other.
    """
    if isinstance(paths, (str, bytes)):
        raise TypeError("paths must be a list of paths, not one path")
    if errors not in ("raise", "return"):
        raise ValueError(f"errors must be 'raise' or 'return', not {errors!r}")
    reading = {name: options.pop(name) for name in inspect.signature(_files.load).parameters
               if name in options}
    options["threads"] = threads
    _decompose.decompose(np.empty((0, 4, 4)), **options)
    return [dask.delayed(decompose_file)(path, reading, options, errors) for path in paths]
