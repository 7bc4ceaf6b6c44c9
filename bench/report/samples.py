"""Writes input files of any size, by repeating a few thousand random poses."""
import math
import random
import struct
import zipfile
from pathlib import Path
from typing import IO

POSES = 4096
JOINTS = 31


def poses() -> list[list[float]]:
    """Rotated, scaled and moved, for row vectors."""
    source = random.Random(1)
    found = []
    for _ in range(POSES):
        raw = [source.gauss(0, 1) for _ in range(4)]
        x, y, z, w = (part / math.hypot(*raw) for part in raw)
        rows = [[1 - 2 * (y * y + z * z), 2 * (x * y + z * w), 2 * (x * z - y * w), 0],
                [2 * (x * y - z * w), 1 - 2 * (x * x + z * z), 2 * (y * z + x * w), 0],
                [2 * (x * z + y * w), 2 * (y * z - x * w), 1 - 2 * (x * x + y * y), 0]]
        scales = [source.uniform(0.5, 2) for _ in rows]
        found.append([number * scale for row, scale in zip(rows, scales) for number in row]
                     + [source.uniform(-9, 9) for _ in range(3)] + [1])
    return found


def write_array(out: IO[bytes], size: int, letter: str) -> None:
    chunk = b"".join(struct.pack(f"<16{letter}", *pose) for pose in poses())
    repeats = math.ceil(size / len(chunk))
    header = (f"{{'descr': '<f{struct.calcsize(letter)}', 'fortran_order': False, "
              f"'shape': ({repeats * POSES}, 4, 4)}}")
    out.write(b"\x93NUMPY\1\0\x76\0" + header.ljust(117).encode() + b"\n")
    for _ in range(repeats):
        out.write(chunk)


def write_csv(out: IO[bytes], size: int) -> None:
    out.write(",".join(f"m{i // 4}{i % 4}" for i in range(16)).encode() + b"\n")
    chunk = "".join(",".join(f"{n:.9g}" for n in pose) + "\n" for pose in poses()).encode()
    for _ in range(math.ceil(size / len(chunk))):
        out.write(chunk)


def write_bvh(out: IO[bytes], size: int) -> None:
    """The usual shape of a capture: a root that moves, limbs of five joints, and four decimals."""
    source = random.Random(2)
    frames = 256
    chunk = "".join(" ".join(f"{source.uniform(-90, 90):.4f}" for _ in range(3 + 3 * JOINTS)) + "\n"
                    for _ in range(frames)).encode()
    repeats = math.ceil(size / len(chunk))
    turns = "Zrotation Yrotation Xrotation"
    limbs = "".join(
        "".join(f"JOINT j{limb}{depth}\n{{\nOFFSET 0 1 0\nCHANNELS 3 {turns}\n"
                for depth in range(5))
        + "End Site\n{\nOFFSET 0 1 0\n}\n" + "}\n" * 5 for limb in range(JOINTS // 5))
    out.write(f"HIERARCHY\nROOT hips\n{{\nOFFSET 0 0 0\n"
              f"CHANNELS 6 Xposition Yposition Zposition {turns}\n{limbs}}}\n"
              f"MOTION\nFrames: {frames * repeats}\nFrame Time: 0.008333\n".encode())
    for _ in range(repeats):
        out.write(chunk)


def write_sample(path: Path, size: int, letter: str = "f") -> Path:
    """At least `size` bytes in the format of the extension. `letter` is "f" or "d" for arrays."""
    with path.open("wb") as out:
        if path.suffix == ".npz":
            with zipfile.ZipFile(out, "w") as archive:
                with archive.open("poses.npy", "w", force_zip64=True) as member:
                    write_array(member, size, letter)
        elif path.suffix == ".npy":
            write_array(out, size, letter)
        else:
            {".csv": write_csv, ".bvh": write_bvh}[path.suffix](out, size)
    return path
