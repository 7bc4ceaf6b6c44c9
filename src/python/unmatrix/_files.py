"""Files, through the program's own readers."""
from __future__ import annotations

import ctypes as c
import json
import math
import os
import warnings
from collections import defaultdict
from typing import Any, Optional, Sequence, Union

import numpy as np

from ._native import PRECISIONS, VECTORS, choice, library
from ._results import Loaded

PathLike = Union[str, "os.PathLike[str]"]
Sink = c.CFUNCTYPE(c.c_int, c.c_char_p, c.c_void_p, c.c_size_t)


def read_pieces(path: PathLike, options: dict[str, Any]) -> dict[str, bytearray]:
    pieces: dict[str, bytearray] = defaultdict(bytearray)

    def take(kind: bytes, address: int, size: int) -> int:
        pieces[kind.decode()] += (c.c_char * size).from_address(address)
        return 1

    with open(path, "rb"):
        pass  # For Python's own error, such as FileNotFoundError.
    name = os.fsencode(path)
    library.unmatrix_python_load(b"./-" if name == b"-" else name, json.dumps(options).encode(),
                                 Sink(take))
    if "summary" not in pieces:
        raise MemoryError(f"{path}: out of memory, or interrupted")
    return pieces


def load(path: PathLike, *, vectors: str = "auto", space: str = "local", precision: str = "auto",
         array: str = "", columns: Union[str, Sequence[str]] = "", clip: Union[str, int] = "",
         fps: Optional[float] = None, asset_root: PathLike = "") -> Loaded:
    """Read the matrices of an NPY, NPZ, text, CSV, JSON, BVH, glTF, GLB, COLLADA or FBX file.

    vectors, precision: as for `decompose`.
    space: "local" for joints relative to their parents, or "world".
    array: which array of an NPZ or JSON file.
    columns: which columns of a table: names, a pattern such as "M_*", or "2-17".
    clip: a clip's name or number, or "all". The default is the first.
    fps: resample an animation.
    asset_root: where else a glTF file may name buffers.

    What the program would say about the file is a warning, and what it would refuse a ValueError.
    """
    choice("vectors", vectors, VECTORS)
    choice("space", space, ("local", "world"))
    choice("precision", precision, PRECISIONS)
    if fps is not None and not 0 < fps < math.inf:
        raise ValueError(f"fps must be above 0, not {fps}")
    pieces = read_pieces(os.fspath(path), {
        "vectors": vectors, "space": space, "precision": precision, "array": str(array),
        "columns": columns if isinstance(columns, str) else ",".join(columns), "clip": str(clip),
        "fps": None if fps is None else float(fps), "asset_root": os.fspath(asset_root)})
    summary = json.loads(pieces["summary"])
    if "error" in summary:
        raise ValueError(summary["error"])
    for note in summary["notes"]:
        warnings.warn(note, stacklevel=2)

    dtype = np.float32 if summary["precision"] == "f32" else np.float64
    leading = summary["shape"][:-2]
    loaded = Loaded(np.frombuffer(pieces["numbers"], dtype).reshape(summary["shape"]),
                    summary["vectors"], summary.get("names"), meters=summary.get("meters"),
                    clip_names=summary.get("clip_names"))
    if loaded.names is not None:
        loaded.parents = np.array(summary["parents"], np.int32)
        loaded.times = np.frombuffer(pieces["times"], np.float64)
    if loaded.clip_names is not None:
        loaded.clip = np.frombuffer(pieces["clips"], np.int32)
    if pieces["scales"]:
        loaded.scales = np.frombuffer(pieces["scales"], dtype).reshape(*leading, 3)
    if "up" in summary:
        loaded.up = "-"[:summary["up"] < 0] + "XYZ"[abs(summary["up"]) - 1]
    names = summary["label_names"]
    loaded.fields = {name: np.array(summary["labels"][index::len(names)], str).reshape(leading)
                     for index, name in enumerate(names)}
    return loaded
