"""BVH captures of one small skeleton, and where their joints are, worked out on their own."""
from __future__ import annotations

import numpy as np

from oracle import Array

NAMES = ("hips", "spine", "head", "leg")
PARENTS = (-1, 0, 1, 0)
OFFSETS = np.array([[0, 0, 0], [0, 3, 1], [0, 2, 0], [1, -4, 0]], float)
# Of the head and the leg.
SITES = np.array([[0, 1, 0], [0, -2, 1]], float)


def motion(frames: int, seed: int) -> Array:
    """A position and then three angles for each joint, which wander through whole turns."""
    steps = np.random.default_rng(seed).normal(0, 20, (frames, 15))
    return np.round(np.cumsum(steps, 0), 3)


def capture(values: Array, size: float = 1, order: str = "ZXY", frame_time: float = 0.025,
            declared: int | None = None, leg_site: bool = True) -> str:
    turns = " ".join(f"{axis}rotation" for axis in order)

    def offset(point: Array) -> str:
        return "OFFSET {} {} {}\n".format(*(size * point))

    def joint(index: int, inside: str) -> str:
        return f"JOINT {NAMES[index]}\n{{\n{offset(OFFSETS[index])}CHANNELS 3 {turns}\n{inside}}}\n"

    head, leg = (f"End Site\n{{\n{offset(site)}}}\n" for site in SITES)
    rows = "".join(" ".join(map(str, row)) + "\n" for row in values.tolist())
    return (f"HIERARCHY\nROOT hips\n{{\nOFFSET 0 0 0\n"
            f"CHANNELS 6 Xposition Yposition Zposition {turns}\n"
            f"{joint(1, joint(2, head))}{joint(3, leg * leg_site)}}}\n"
            f"MOTION\nFrames: {declared or len(values)}\nFrame Time: {frame_time}\n{rows}")


def turn(axis: int, degrees: Array) -> Array:
    matrices = np.tile(np.eye(3), (len(degrees), 1, 1))
    a, b = (axis + 1) % 3, (axis + 2) % 3
    matrices[:, a, a] = matrices[:, b, b] = np.cos(np.radians(degrees))
    matrices[:, b, a] = np.sin(np.radians(degrees))
    matrices[:, a, b] = -matrices[:, b, a]
    return matrices


def positions(values: Array, size: float = 1, order: str = "ZXY") -> tuple[Array, Array]:
    """Of the joints, and of the end sites."""
    rotations: list[Array] = []
    places: list[Array] = []
    for index, parent in enumerate(PARENTS):
        rotation = np.eye(3) if parent < 0 else rotations[parent]
        places.append(values[:, :3] if parent < 0
                      else places[parent] + rotation @ (size * OFFSETS[index]))
        for place, axis in enumerate(order):
            rotation = rotation @ turn("XYZ".index(axis), values[:, 3 + 3 * index + place])
        rotations.append(rotation)
    tips = [places[index] + rotations[index] @ (size * site) for index, site in zip((2, 3), SITES)]
    return np.stack(places, 1), np.stack(tips, 1)
