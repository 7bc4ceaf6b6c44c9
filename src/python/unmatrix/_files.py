"""Files, through the program's own readers."""
from __future__ import annotations

import os
import warnings
from typing import Any, NamedTuple, Optional, Union

import numpy as np

from . import _library
from ._arrays import verdict
from ._clip import AXES
from ._reading import (Axes, Columns, PathLike, Range, Rate, input_path, option_words, rows_of,
                       with_table)
from ._results import Array, Loaded


def doubt_vectors(path: str, loaded: Loaded) -> None:
    """Warns where `vectors` says of bare numbers the opposite of what they show."""
    shown = verdict(loaded.matrices)
    if shown and shown[1] not in ("", loaded.vectors):
        warnings.warn(f"{path}: the matrices look like those for {shown[1]} vectors, and vectors="
                      f"{loaded.vectors!r} takes their translation for perspective. It does not "
                      "convert an array: give it to decompose instead", stacklevel=4)


@with_table
def load(path: PathLike, *, vectors: str = "auto", space: str = "local", precision: str = "auto",
         array: Optional[str] = None, columns: Columns = None,
         clip: Union[str, int, None] = None, fps: Rate = None,
         range: Optional[Range] = None, asset_root: Optional[PathLike] = None,
         offsets: Optional[str] = None, form: Optional[str] = None, position: Columns = None,
         stack: bool = False, axes: Axes = None, length_scale: Optional[float] = None,
         **more: Any) -> Loaded:
    """Read the matrices of an NPY, NPZ, text, CSV, JSON, BVH, glTF, GLB, COLLADA or FBX file.

    Poses, such as those of TUM, EuRoC, COLMAP or AMASS, become 4x4 matrices, and so do stored
    parts. A folder gives all clips of its files end to end, with `clip` and `clip_names`.

    vectors: by default every result is for "column" vectors, as in SciPy, and bare matrices that
        show "row" vectors are transposed. Naming a side builds an animation or a list of poses that
        way, and says of bare matrices what they are.
    precision: as for `decompose`.
    space: "local" for joints relative to their parents, or "world".
    array: which array of an NPZ or JSON file.
    columns: which columns of a table: names, a pattern like "M_*", or numbers from 1 like "2-17".
    clip: a clip's name or number, or "all". The default is the first, or in a folder all.
    fps: frames a second, or "keys" for a frame at each key time. The default is an FBX file's own
        rate, and otherwise "keys".
    range: (start, end) in seconds on the clip's clock. None for either is the clip's own.
    asset_root: where else a glTF file may name buffers.
    offsets: whether the position channels of a BVH "replace" its OFFSETs or "add". By default they
        add where replacing would collapse the bones.
    form: the form of the rotations in `array` or `columns`, by the names that `convert` takes.
    position: the array or the three columns that go with those rotations, or "none".
    stack: `path` is a folder, and each of its files a frame, with 2 before 10.
    axes: the new x, y and z in terms of the old, such as "x,z,-y". Or "gltf", "unity", "unreal" or
        "blender" for that engine's axes and unit, where the file declares its own.
    length_scale: multiplies every length.

    What the program would say about the file is a warning, and what it would refuse a ValueError.
    """
    return read(path, b"", option_words("load", locals()), vectors)


def read(path: PathLike, name_in_folder: bytes, words: list[bytes], vectors: str) -> Loaded:
    _library.check_reading(words)
    numbers, scales, found = _library.read(input_path(path, True), name_in_folder, words)
    for note in found["warnings"]:
        warnings.warn(note, stacklevel=3)

    dtype = np.float32 if found["precision"] == "f32" else np.float64
    leading = found["shape"]
    loaded = Loaded(np.frombuffer(numbers, dtype).reshape(*leading, *found["item"]),
                    found["vectors"], meters=found["meters"], vectors_guessed=found["guessed"],
                    space=found["space"], bvh_header=found["bvh_header"] or None,
                    noise=found["noise"])
    if loaded.space is not None:
        loaded.names = found["names"]
        loaded.parents = found["parents"] and np.array(found["parents"], np.int32)
    elif vectors != "auto":
        doubt_vectors(os.fspath(path), loaded)
    if found["times"] or (loaded.space is not None and not loaded.matrices.size):
        loaded.times = np.frombuffer(found["times"], np.float64)
    for name, (kind, shape, items) in found["rest"].items():
        setattr(loaded, name, np.array(items, "i4" if kind == "i" else None).reshape(shape)[()])
    if found["quadrants"]:
        loaded.angle_quadrants = np.frombuffer(found["quadrants"], np.int8).reshape(*leading, 3)
    if found["clips"]:
        names, counts = zip(*found["clips"])
        loaded.clip_names = list(names)
        loaded.clip = np.repeat(np.arange(len(names), dtype=np.int32), counts)
    if scales:
        loaded.sign_hints = np.frombuffer(scales, dtype).reshape(*leading, 3)
    if found["axes"]:
        right, loaded.up, front = (AXES[number] for number in found["axes"])
        loaded.axes = (right, loaded.up, front)
    loaded.fields = {name: np.array(values, str).reshape(leading)
                     for name, values in found["fields"]}
    return loaded


class WorldPositions(NamedTuple):
    """`joints` is (frames, joints, 3) and `end_sites` is (frames, sites, 3).

    A clip's sites are in the order of their joints. One with fewer than the others ends with NaN.
    """

    joints: Array
    end_sites: Array


def world_positions(path: PathLike, **options: Any) -> WorldPositions:
    """Where the joints and end sites of a file or a folder are in the world, in each frame.

    The keywords and the frames are those of `load`.
    """
    for name in options.keys() - rows_of("load").keys():
        raise TypeError(f"world_positions() got an unexpected keyword argument {name!r}")
    joints, sites, precision, count, site_count, notes = _library.world_positions(
        input_path(path, True), option_words("load", options))
    for note in notes:
        warnings.warn(note, stacklevel=2)
    dtype = np.float32 if precision == "f32" else np.float64
    placed = np.frombuffer(joints, dtype).reshape(-1, count, 3)
    return WorldPositions(placed, np.frombuffer(sites, dtype).reshape(len(placed), site_count, 3))
