"""Decompose Dask arrays and lists of files lazily, on any Dask scheduler."""
from __future__ import annotations

import functools
import itertools
import os
import uuid
import warnings
from dataclasses import dataclass
from typing import Any, Iterable, Union

import dask
import dask.array
import numpy as np
from dask.core import flatten, get_dependencies, istask, subs
from dask.delayed import Delayed
from dask.highlevelgraph import HighLevelGraph

from . import _decompose, _files, _library
from ._arrays import Verdict, as_matrices, matrix_shape, side_of, verdict
from ._noise import head_of, rounding_of
from ._options import kept_names
from ._reading import PathLike, option_words, rows_of
from ._results import Array, Loaded, Parts
from ._rules import DEFAULT_VECTORS, PARTS

__all__ = ["LazyParts", "decompose", "decompose_files"]


@dataclass(eq=False)
class LazyParts(Parts):
    """Parts whose arrays are Dask's. `vectors` and `noise` are lazy too, unless given."""

    def compute(self, **keywords: Any) -> Parts:
        """All parts at once. The keywords are those of `dask.compute`."""
        members = dict(vars(self))
        if dask.is_dask_collection(self.vectors):
            # Older releases optimise each kind of collection apart, and would look twice.
            members["vectors"] = dask.array.from_delayed(self.vectors, (), object)
        found = dask.compute(members, **keywords)[0]
        found["vectors"] = str(found["vectors"])
        found["noise"] = float(found["noise"] or 0) or None
        return Parts(**found)


def verdict_at(chunk: Array, corner: tuple[int, ...]) -> Verdict:
    found = verdict(as_matrices(chunk, "matrices", "auto", "auto"))
    return found and (tuple(map(sum, zip(corner, found[0]))), found[1])


def first_side(verdicts: list[Verdict]) -> str:
    return side_of(min(filter(None, verdicts), default=None)) or DEFAULT_VECTORS


def repeated(array: Any, name: str) -> tuple[dict[Any, Any], list[Any]]:
    """The array's tasks under new keys, so that they run again, and the keys of its chunks.

    Dask's own `clone` does this only for tasks that are tuples. It leaves the old keys inside the
    task objects of current releases, which then cannot be fused.
    """
    chunks = list(flatten(array.__dask_keys__()))
    graph = dict(array.__dask_graph__().cull(set(chunks)))
    needs = {key: get_dependencies(graph, key) - {key} for key in graph}
    # Data and futures are in memory already.
    new = {key: (name, number) for number, key in enumerate(graph)
           if needs[key] or istask(graph[key])}
    tasks = {}
    for key, task in graph.items():
        renamed = {need: new[need] for need in needs[key] if need in new}
        if key in new and hasattr(task, "substitute"):
            # An alias takes its new key only from among the substitutions.
            task = task.substitute({**renamed, key: new[key]}, key=new[key])
        else:
            for old, fresh in renamed.items():
                task = subs(task, old, fresh)
        tasks[new.get(key, key)] = task
    return tasks, [new.get(key, key) for key in chunks]


def lazy_vectors(array: Any) -> Any:
    """Reads the chunks anew, so that none waits in memory for the verdict on all the others."""
    token = uuid.uuid4().hex
    tasks, chunks = repeated(array, f"preview-{token}")
    corners = itertools.product(*(np.cumsum([0, *each[:-1]]).tolist() for each in array.chunks))
    verdicts = {(f"verdict-{token}", number): (functools.partial(verdict_at, corner=corner), chunk)
                for number, (chunk, corner) in enumerate(zip(chunks, corners))}
    name = f"vectors-{token}"
    tasks.update(verdicts)
    tasks[name] = (first_side, list(verdicts))
    return Delayed(name, HighLevelGraph.from_collections(name, tasks))


def noise_of_head(head: Array, vectors: str, precision: str) -> Array:
    return np.asarray(rounding_of(head, vectors, precision), float)


def decompose_chunk(chunk: Array, vectors: str, noise: Any, record: np.dtype[Any],
                    options: dict[str, Any]) -> Array:
    options = {**options, "noise": float(noise)}
    parts = _decompose.decompose(chunk, vectors=vectors, **options)
    records = np.empty(parts.status.shape, record)
    for name in record.names or ():
        records[name] = parts[name]
    return records


def decompose(matrices: Any, *, vectors: str = "auto", continuous: bool = False, axis: int = 0,
              threads: int = 1, **options: Any) -> LazyParts:
    """Take a Dask array apart, with the keywords and the results of `unmatrix.decompose`.

    Nothing is computed until it is asked for. With `continuous`, the chunks are first joined along
    `axis` and split among the tracks, so one track's frames must fit in a worker's memory.
    vectors="auto" takes a pass of its own over 4x4 matrices. `sign_hints` is one scale for all.
    With `keep`, each chunk warns by itself of what it leaves out, where it is computed.
    """
    if isinstance(matrices, Loaded):
        raise TypeError("matrices must be a Dask or NumPy array; for files, use decompose_files")
    array = dask.array.asarray(matrices)
    _library.numbers(np.empty(0, array.dtype), "matrices", "auto")
    leading_axes = len(matrix_shape(array.shape, vectors, "matrices")) - 2
    time = _library.time_axis(axis, leading_axes, continuous)
    options = {**options, "continuous": continuous, "threads": threads,
               "keep": kept_names(options.get("keep"))}
    if np.ndim(options.get("sign_hints", 0)) > 1:
        raise ValueError("sign_hints must have the shape (3,) for a Dask array")
    # A trial on no matrices finds wrong keywords now, and gives the types.
    model = _decompose.decompose(np.empty((0, *array.shape[leading_axes:]), array.dtype),
                                 vectors=vectors, **options)
    record = np.dtype([(name, model[name].dtype, model[name].shape[1:])
                       for name in (*PARTS, "status") if name in model])

    chunks: dict[int, Any] = dict.fromkeys(range(leading_axes, array.ndim), -1)
    if continuous and leading_axes > 0 and array.numblocks[time] > 1:
        chunks.update({each: -1 if each == time else "auto" for each in range(leading_axes)})
    head = head_of(array, leading_axes)
    array = array.rechunk(chunks)
    shown: Any = model.vectors
    if vectors == "auto" and matrix_shape(array.shape, vectors, "matrices")[-2:] == (4, 4):
        shown = lazy_vectors(array)
    noise: Any = model.noise or 0
    if options.get("noise") is None:
        # As an array and not delayed, so that it shares its chunks with the work below.
        noise = dask.array.blockwise(
            noise_of_head, (), head, tuple(range(head.ndim)), shown, None, concatenate=True,
            precision=options.get("precision", "auto"), dtype=float, meta=np.empty((), float))
    records = dask.array.blockwise(
        decompose_chunk, tuple(range(leading_axes)), array, tuple(range(array.ndim)), shown, None,
        noise, () if dask.is_dask_collection(noise) else None, record=record,
        options={**options, "axis": time}, concatenate=True, dtype=record,
        meta=np.empty((0,) * leading_axes, record))
    return LazyParts(**{**vars(model), **{name: records[name] for name in record.names or ()},
                        "vectors": shown,
                        "noise": noise if dask.is_dask_collection(noise) else model.noise})


def decompose_file(path: PathLike, name_in_folder: bytes, reading: dict[str, Any],
                   options: dict[str, Any], errors: str) -> Union[Parts, Exception]:
    try:
        loaded = _files.read(path, name_in_folder, option_words("load", reading),
                             reading.get("vectors", "auto"))
        return _decompose.decompose(loaded, **options)
    except (OSError, ValueError) as error:
        if errors == "raise":
            raise
        return error


def files_of(path: PathLike, reading: dict[str, Any]) -> list[tuple[PathLike, bytes]]:
    """Each path, and its name within the folder if it lies in one."""
    if reading.get("stack") or not os.path.isdir(path):
        return [(path, b"")]
    names, notes = _library.files_in(os.fsencode(path), option_words("load", reading))
    for note in notes:
        warnings.warn(note, stacklevel=3)
    return [(os.path.join(os.fsdecode(path), os.fsdecode(name)), name) for name in names]


def decompose_files(paths: Union[PathLike, Iterable[PathLike]], *, errors: str = "raise",
                    threads: int = 1, **options: Any) -> list[Any]:
    """One `dask.delayed` for each file, which gives its `Parts`.

    `paths` is a folder, or a list of files and folders. A file that is found in a folder gives all
    of its clips, with the `clip_names` that `load` of the folder has for them.

    The keywords are those of `load` and `decompose`. Every worker must see the files under the
    same paths. With errors="return" a bad file gives its exception, and stops no other.
    """
    if isinstance(paths, (str, bytes, os.PathLike)):
        if not os.path.isdir(paths):
            raise TypeError("paths must be a list of paths or a folder, not one path of a file")
        paths = [os.fsdecode(paths)]
    if errors not in ("raise", "return"):
        raise ValueError(f"errors must be 'raise' or 'return', not {errors!r}")
    reading = {name: options.pop(name) for name in rows_of("load") if name in options}
    options.update(threads=threads, keep=kept_names(options.get("keep")))
    _library.check_reading(option_words("load", reading))
    trial = {name: value for name, value in options.items() if name not in ("sign_hints", "axis")}
    _decompose.decompose(np.empty((0, 4, 4)), **trial)
    files = []
    for path in paths:
        files += files_of(path, reading)
    return [dask.delayed(decompose_file)(path, name, reading, options, errors)
            for path, name in files]
