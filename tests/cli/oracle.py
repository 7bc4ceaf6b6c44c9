"""The mathematics in NumPy, sharing nothing with the program. Matrices are for row vectors."""
from __future__ import annotations

import re
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Parts = dict[str, Array]


def transposed(matrices: Array) -> Array:
    return np.ascontiguousarray(np.swapaxes(matrices, -1, -2))


def sample(*shape: int, dtype: type = np.float64) -> Array:
    """Well-conditioned affine matrices with shear, about half of them mirrored."""
    random = np.random.default_rng(7)
    matrices = np.zeros((*shape, 4, 4))
    matrices[..., :3, :3] = random.uniform(-0.5, 0.5, (*shape, 3, 3))
    matrices[..., :3, :3] += 2 * np.eye(3)[[1, 2, 0]] * random.choice([-1, 1], (*shape, 3, 1))
    matrices[..., 3, :3] = random.uniform(-5, 5, (*shape, 3))
    matrices[..., 3, 3] = 1
    return matrices.astype(dtype)


def turn(axis: Array, angle: Array) -> Array:
    """Rodrigues' formula, for unit axes."""
    cross = np.cross(axis[..., None, :], np.eye(3))
    angle = angle[..., None, None]
    result: Array = np.eye(3) + np.sin(angle) * cross + (1 - np.cos(angle)) * (cross @ cross)
    return result


def rotation_matrix(rotation: Array, form: str, order: str) -> Array:
    if form == "matrix":
        return rotation
    if form == "6d-interleaved":
        return rotation_matrix(rotation[..., [0, 2, 4, 1, 3, 5]], "6d-columns", order)
    if form.startswith("6d"):
        first, second = rotation[..., :3], rotation[..., 3:]
        vectors = np.stack([first, second, np.cross(first, second)], -2)
        return vectors if form == "6d-columns" else transposed(vectors)
    if form == "quaternion-wxyz":
        rotation = np.roll(rotation, -1, -1)
    if form == "euler":
        a, b, c = (turn(np.eye(3)["xyz".index(letter)], rotation[..., step])
                   for step, letter in enumerate(order.lower()))
        product: Array = a @ b @ c if order.islower() else c @ b @ a
        return product
    size = np.linalg.norm(rotation[..., :3], axis=-1)
    angle = size if form == "axis-angle" else 2 * np.arctan2(size, rotation[..., 3])
    return turn(rotation[..., :3] / np.where(size == 0, 1, size)[..., None], angle)


def rebuild(parts: Any, form: str = "quaternion", order: str = "xyz", unit: float = 1) -> Array:
    """homogeneous * Scale * Shear * Rotation * Translation * Perspective, in double."""
    scale, shear, rotation, translation, perspective = (
        np.tile(np.eye(4), (*parts["homogeneous"].shape, 1, 1)) for _ in range(5))
    scale[..., [0, 1, 2], [0, 1, 2]] = parts["scale"]
    shear[..., [1, 2, 2], [0, 0, 1]] = parts["shear"]
    rotation[..., :3, :3] = rotation_matrix(parts["rotation"].astype(float) * unit, form, order)
    translation[..., 3, :3] = parts["translation"]
    perspective[..., 3] = parts["perspective"]
    product = scale @ shear @ rotation @ translation @ perspective
    result: Array = parts["homogeneous"][..., None, None] * product
    return result


class Clip(NamedTuple):
    names: list[str]
    parents: list[int]
    times: Array
    local: Array
    world: Array
    # Each joint's rotation channels as an Euler order, and their values.
    turns: list[tuple[str, Array]]


def joint_matrices(offset: list[float], channels: list[str], values: Array) -> Array:
    matrices = np.tile(np.eye(4), (len(values), 1, 1))
    matrices[:, 3, :3] = offset
    scale = np.ones((len(values), 3, 1))
    for channel, column in zip(channels, values.T):
        axis = "XYZ".index(channel[0])
        if channel[1:] == "position":
            matrices[:, 3, axis] = column
        elif channel[1:] == "scale":
            scale[:, axis, 0] = column
        else:
            matrices[:, :3, :3] = turn(np.eye(3)[axis], np.radians(column)) @ matrices[:, :3, :3]
    matrices[:, :3, :3] *= scale
    return matrices


def play_bvh(path: Path) -> Clip:
    """Forward kinematics for a BVH file with one statement on each line."""
    hierarchy, step, motion = re.split(r"Frame Time:\s*(\S+)", path.read_text(encoding="utf-8"))
    values = np.array([row.split() for row in motion.splitlines() if row.strip()], dtype=float)
    names: list[str] = []
    parents, stack, offset = [], [-1], [0.0]
    local: list[Array] = []
    world: list[Array] = []
    turns: list[tuple[str, Array]] = []
    for keyword, rest in re.findall(r"^\s*(\S+)[ \t]*(.*)$", hierarchy, re.MULTILINE):
        if keyword in ("ROOT", "JOINT"):
            names.append(rest.strip())
            parents.append(stack[-1])
        elif keyword == "{":
            stack.append(len(names) - 1)
        elif keyword == "}":
            stack.pop()
        elif keyword == "OFFSET":
            offset = [float(word) for word in rest.split()]
        elif keyword == "CHANNELS":
            channels = rest.split()[1:]
            local.append(joint_matrices(offset, channels, values[:, :len(channels)]))
            turning = [i for i, channel in enumerate(channels) if channel[1:] == "rotation"]
            turns.append(("".join(channels[i][0] for i in turning), values[:, turning]))
            values = values[:, len(channels):]
    for matrices, parent in zip(local, parents):
        world.append(matrices if parent < 0 else matrices @ world[parent])
    return Clip(names, parents, np.arange(len(values)) * float(step), np.stack(local, 1),
                np.stack(world, 1), turns)
