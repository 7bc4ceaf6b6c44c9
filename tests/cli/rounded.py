"""Clips, for row vectors, whose parts the rounding of their numbers would decide."""
from __future__ import annotations

from typing import Sequence

import numpy as np

from oracle import Array, rotation_matrix

FLAT = np.arange(900) >= 100


def placed(linear: Array) -> Array:
    matrices = np.tile(np.eye(4), (len(linear), 1, 1))
    matrices[:, :3, :3] = linear
    matrices[:, 3, 0] = 1
    return matrices


def at_lock(turning: bool = False, jitter: float = 6e-7) -> Array:
    """40 frames that rest at the lock of xyz but for the jitter, or that turn away from it."""
    angles = np.tile([0.4, np.pi / 2, -0.7], (40, 1))
    angles -= turning * np.linspace(0.3, 1, 40)[:, None] * [1, 1, 2]
    shakes = np.random.default_rng(3).uniform(-jitter, jitter, (40, 3))
    return placed(rotation_matrix(angles, "euler", "xyz")
                  @ rotation_matrix(shakes, "axis-angle", ""))


def flattened(scale: Sequence[float] = (1, 0, 1)) -> Array:
    """A turning joint whose parent has this scale in the frames that FLAT marks."""
    own, parent = rotation_matrix(np.random.default_rng(5).uniform(-3, 3, (2, len(FLAT), 3)),
                                  "euler", "xyz")
    return placed(own * np.where(FLAT[:, None, None], scale, 1) @ parent)


def largest_step(curves: Array) -> float:
    return float(np.abs(np.diff(curves, axis=0)).max())
