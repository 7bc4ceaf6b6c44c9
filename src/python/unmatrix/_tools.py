"""The program's check and bake."""
from __future__ import annotations

import os
from typing import Any, Iterable, Optional, Union

from . import _library
from ._outcomes import Baked, Cause, Finding, Moment, Report
from ._reading import Axes, Columns, PathLike, Range, Rate, input_path, option_words, with_table
from ._save import check_place


def finding_of(found: dict[str, Any]) -> Finding:
    found.update(ranges=[(Moment(*first), Moment(*last)) for first, last in found["ranges"]],
                 worst_at=Moment(*found["worst_at"]),
                 cause=found["cause"] and Cause(**found["cause"]))
    return Finding(**found)


@with_table
def check(path: PathLike, *, fail_on: Union[str, Iterable[str], None] = None,
          ignore: Union[str, Iterable[str]] = (), tolerance: Optional[float] = None,
          config: Optional[PathLike] = None, space: str = "local",
          precision: str = "auto", vectors: str = "auto", array: Optional[str] = None,
          columns: Columns = None, clip: Union[str, int, None] = None, fps: Rate = None,
          range: Optional[Range] = None, asset_root: Optional[PathLike] = None,
          offsets: Optional[str] = None, form: Optional[str] = None, position: Columns = None,
          stack: bool = False, axes: Axes = None, length_scale: Optional[float] = None,
          threads: int = 1, reproducible: bool = False, **more: Any) -> Report:
    """Find what translation, rotation and scale cannot hold, in every clip unless one is named.

    fail_on: the kinds of finding that fail, or "all" or "none". The default is "shear",
        "perspective", "invalid", "cut" and "unread_motion".
    ignore: nodes to pass over, by patterns in which * stands for any text.
    tolerance: shear up to this is no finding. The default is 1e-4.
    config: a project's file of rules. The keywords above replace what it says, and `ignore` adds.
    threads: the most to use, or 0 for OMP_NUM_THREADS or else every processor.
    reproducible: give the same bits on every processor.

    The other keywords are those of `load`. A file that cannot be read raises as it does there.
    """
    words = option_words("check", locals())
    found = _library.check_file(input_path(path, stack), words)
    found["findings"] = [finding_of(finding) for finding in found["findings"]]
    return Report(**found)


@with_table
def bake(inputs: Union[PathLike, Iterable[PathLike]], output: PathLike, *,
         max_error: Optional[float] = None, onto: Optional[PathLike] = None, shear: str = "keep",
         tolerance: float = 1e-4, mirror: Optional[str] = None, noise: Optional[float] = None,
         order: Optional[str] = None, vectors: str = "auto", clip: Union[str, int, None] = None,
         fps: Rate = None, range: Optional[Range] = None, axes: Axes = None,
         length_scale: Optional[float] = None, array: Optional[str] = None,
         columns: Columns = None, form: Optional[str] = None, position: Columns = None,
         stack: bool = False, offsets: Optional[str] = None, asset_root: Optional[PathLike] = None,
         threads: int = 1, reproducible: bool = False, **more: Any) -> Baked:
    """Write a ".glb", ".gltf" or ".bvh" file that has only translation, rotation and scale.

    inputs: a path, or with `onto` several.
    output: it appears whole or not at all.
    max_error: take the fewest keys that stay this near to the source, as a share of the scene's
        size. Without it, keys are only added, until they are within 0.01.
    onto: a glTF character, which is written with the clips on its nodes of the same name.
    shear: "keep" makes an extra node in glTF, and refuses a BVH. "drop" takes the nearest rotation.
    mirror: as in `decompose`. The default is the file's own signs.
    order: the rotation channels of a BVH as it lists them, such as "ZXY".

    The other keywords are those of `decompose` and `load`. What the program would say is in the
    result's `warnings`, and what it would refuse is a ValueError.
    """
    words = option_words("bake", locals())
    several = [inputs] if isinstance(inputs, (str, bytes, os.PathLike)) else inputs
    paths = [input_path(path, stack) for path in several]
    check_place(os.fsdecode(output))
    return Baked(**_library.bake_files(paths, os.fsencode(output), words))
