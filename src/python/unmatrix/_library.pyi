"""The compiled module, from src/python. A wrong value is a ValueError, and a wrong type a TypeError.

`matrices` are the result of `as_matrices`, and `vectors` is "row" or "column". The calls on arrays
and files release the GIL.
"""
from typing import Any, Iterable, Optional, Sequence

from ._results import Array

# The name, the order, and whether it is in degrees.
Form = tuple[str, str, bool]
# Options as tools.h takes them, each b"name=value".
Words = list[bytes]

class Options: ...

def backends() -> list[str]: ...
def options(backend: str, threads: int, reproducible: bool, form: Optional[Form], method: str,
            mirror: Optional[str], tolerance: float, noise: float, /) -> Options: ...
def choice(keyword: str, value: object, choices: Sequence[str], /) -> int:
    """The place of `value` among the choices."""
def form_of(keyword: str, form: object, order: Optional[str], degrees: Optional[bool], /) -> Form:
    """`order` and `degrees` add what a name such as "euler:ZXY" leaves out."""
def noise_size(noise: object, /) -> float: ...
def numbers(value: object, name: str, precision: str, /) -> Array:
    """Native float32 and float64 arrays come back as they are."""
def time_axis(axis: int, leading_axes: int, continuous: Optional[bool], /) -> int:
    """The leading axis that has to come first, counted from 0."""

def verdict(matrices: Array, /) -> Optional[tuple[tuple[int, ...], str]]:
    """The place of the first finite 4x4 that does not fit both conventions, and its own or ""."""
def rounding(matrices: Array, vectors: str, /) -> float:
    """The noise that the digits of the first matrices show, in C order."""
def flattened(matrices: Array, vectors: str, noise: float, /) -> Optional[Array]:
    """A copy in which those that are flat within the noise are singular, or None if none is."""
def decompose(matrices: Array, vectors: str, sign_hints: object, continuous: Optional[bool],
              time: int, clip_starts: Sequence[int], left_out: Sequence[str], options: Options,
              /) -> tuple[dict[str, Any], str]:
    """The parts and the status, and what there is to say of those left out, which are None.

    Continuity starts afresh at each frame in `clip_starts`.
    """
def part_arrays(parts: dict[str, Any], options: Options,
                /) -> tuple[dict[str, Array], tuple[int, ...]]:
    """The parts that `compose` would take, in one type, and the leading shape of its result."""
def compose(parts: dict[str, Any], dropped: Iterable[str], vectors: str, options: Options,
            /) -> Array:
    """Keys that name no part of the options' method are passed over."""
def interpolate(start: Array, end: Array, at: object, vectors: str, options: Options,
                /) -> Array: ...
def convert(values: object, source: str, target: str, continuous: bool, axis: int, precision: str,
            finds_noise: bool, options: Options, /) -> Array: ...
def walk(matrices: Array, parents: Array, to_world: bool, vectors: str, options: Options,
         /) -> tuple[Array, Optional[Array]]:
    """The matrices in the other space, and for local ones a status. `parents` are packed int32."""

def option_rows(call: str, /) -> list[tuple[str, str, tuple[str, ...], str]]:
    """The keyword, type, choices and help of each option of "read", "check" or "bake"."""
def check_reading(options: Words, /) -> None: ...
def read(path: bytes, name: bytes, options: Words,
         /) -> tuple[bytearray, bytearray, dict[str, Any]]:
    """The numbers and scales of a file or a folder, and all that stands beside them.

    With a `name`, the file is read as the one of that name in a folder.
    """
def files_in(folder: bytes, options: Words, /) -> tuple[list[bytes], tuple[str, ...]]:
    """The paths within it of the files that hold matrices, and the notes on the others."""
def world_positions(path: bytes, options: Words,
                    /) -> tuple[bytearray, bytearray, str, int, int, tuple[str, ...]]:
    """Those of the joints and of the end sites, their precision and counts, and the notes."""
def write(path: bytes, description: str, arrays: list[Array], /) -> str:
    """The JSON gives the place of each array, all packed. Returns the notes, as JSON."""
def page(path: bytes, title: str, /) -> str: ...
def check_file(path: bytes, options: Words, /) -> dict[str, Any]: ...
def bake_files(inputs: list[bytes], output: bytes, options: Words, /) -> dict[str, Any]: ...
def ask(question: str, subject: str, /) -> str:
    """One of the program's tables or rules, as JSON."""
def parts_to_leave_out(keep: Sequence[str], options: Options, /) -> tuple[str, ...]: ...
def guidance(is_animation: bool, mirror_given: bool, continuous: Optional[bool],
             /) -> tuple[bool, bool]:
    """Whether a file's scales are sign hints, and whether its frames are continuous."""
