"""Continuity, mirrors, the polar method and --drop, through the program."""
from __future__ import annotations

import itertools

import numpy as np

from harness import FORMATS, WAVE, ProgramTest
from oracle import Array, rebuild, rotation_matrix, sample, transposed

ONE_JOINT = """HIERARCHY
ROOT a
{{
OFFSET 0 0 0
CHANNELS 6 Zrotation Xrotation Yrotation Xscale Yscale Zscale
}}
MOTION
Frames: {}
Frame Time: 0.1
{}
"""


def clip_of(rows: list[list[float]]) -> str:
    return ONE_JOINT.format(len(rows), "\n".join(" ".join(map(str, row)) for row in rows))


def spinning(frames: int, joints: int) -> tuple[Array, Array]:
    """Joints that turn about z at rates of their own, and their headings."""
    heading = np.arange(frames)[:, None] * np.linspace(0.1, 0.9, joints) + 0.5
    matrices = np.tile(np.eye(4), (frames, joints, 1, 1))
    matrices[..., :3, :3] = rotation_matrix(heading[..., None] * [0, 0, 1], "euler", "xyz")
    matrices[..., 3, 0] = 1
    return matrices, heading


class Continuity(ProgramTest):
    def test_it_is_on_for_an_animation_and_off_for_an_array(self) -> None:
        headings = [0, 100, 200, 300, 400]
        clip = self.write("a.bvh", clip_of([[z, 0, 0, 1, 1, 1] for z in headings]))
        self.decompose(clip)
        array = self.save(self.compose_rows("parts.npz"))
        euler = ("--rotation=euler", "--order=ZXY", "--degrees", "--vectors=row")
        wrapped = [0, 100, -160, -60, 40]
        for source, options, expected in ((clip, (), headings), (array, (), wrapped),
                                          (clip, ("--no-continuous",), wrapped),
                                          (array, ("--continuous",), headings)):
            found = self.decompose(source, *euler, *options)["rotation"][:, 0, 0]
            np.testing.assert_allclose(found, expected, atol=1e-12)
        self.refuses("continuous", "decompose", clip, "--continuous", "--no-continuous")

    def test_tracks_run_on_across_blocks(self) -> None:
        matrices, heading = spinning(7000, 7)
        for source, expected in ((matrices, heading), (matrices[:, 3], heading[:, 3])):
            parts = self.decompose(self.save(source), "--continuous", "--rotation=euler")
            np.testing.assert_allclose(parts["rotation"][..., 2], expected, rtol=1e-13)

    def test_a_joint_hidden_for_several_blocks_takes_its_first_rotation(self) -> None:
        matrices, _ = spinning(9000, 5)
        matrices[:8000, 2, :3, :3] = 0
        for backend in self.backends():
            track = self.decompose(self.save(matrices), "--continuous", "--backend", backend)
            rotation = track["rotation"][:, 2]
            np.testing.assert_allclose(rotation[:8000], np.tile(rotation[8000], (8000, 1)),
                                       atol=1e-15)
            self.assertGreater(track["scale"][8000, 2].min(), 0)

    def test_empty_and_single_inputs_are_tracks_too(self) -> None:
        for shape in ((), (0,), (0, 3), (3, 0)):
            parts = self.decompose(self.save(sample(*shape)), "--continuous")
            self.assertEqual(parts["rotation"].shape, (*shape, 4))

    def test_verify_accepts_stored_continuous_parts(self) -> None:
        source = self.save(spinning(500, 3)[0].astype(np.float32))
        for form, extension in zip(("quaternion", "euler", "axis-angle"), FORMATS):
            stored = f"p.{extension}"
            self.call("decompose", source, "--continuous", "--rotation", form, "-o", stored)
            self.call("verify", source, "--parts", stored)


class Mirrors(ProgramTest):
    def test_a_files_own_scales_are_hints_unless_a_policy_is_given(self) -> None:
        scales = np.array(list(itertools.product((2, -2), (3, -3), (4, -4))))
        clip = self.write("a.bvh", clip_of([[10, 20, 30, *scale] for scale in scales]))
        for options in ((), ("--no-continuous",), ("--method=polar",), ("--precision=f32",)):
            np.testing.assert_allclose(self.decompose(clip, *options)["scale"][:, 0], scales, 1e-6)
        by_policy = self.decompose(clip, "--mirror=y", "--no-continuous")["scale"][:, 0]
        mirrored = scales.prod(-1) < 0
        np.testing.assert_allclose(by_policy, np.where(mirrored[:, None], [2, -3, 4], [2, 3, 4]))

    def test_an_unknown_policy_or_method_is_named(self) -> None:
        self.refuses('--mirror cannot be "w"', "decompose", WAVE, "--mirror=w")
        self.refuses('--method cannot be "qr"', "decompose", WAVE, "--method=qr")


class Polar(ProgramTest):
    def test_the_rotation_and_scales_are_those_of_the_svd(self) -> None:
        for dtype, backend in itertools.product((np.float32, np.float64), self.backends()):
            matrices = sample(500, dtype=dtype)
            parts = self.decompose(self.save(matrices), "--method=polar", "--rotation=matrix",
                                   "--vectors=row", "--backend", backend)
            left, sizes, right = np.linalg.svd(matrices[:, :3, :3].astype(float))
            sign = np.sign(np.linalg.det(left @ right))
            bound = 64 * np.finfo(matrices.dtype).eps
            self.assertNotIn("shear", parts)
            self.assertLess(np.abs(parts["rotation"] - sign[:, None, None] * left @ right).max(),
                            bound)
            np.testing.assert_allclose(np.sort(parts["scale"] * sign[:, None]), sizes[:, ::-1],
                                       rtol=bound)

    def test_every_format_rebuilds(self) -> None:
        matrices = transposed(sample(5, 3))
        for extension in FORMATS:
            self.call("decompose", self.save(matrices), "--method=polar", "-o", f"p.{extension}")
            self.assert_close(self.compose(f"p.{extension}"), matrices)
            self.assertIn("polar", self.call("info", f"p.{extension}").stdout)


class Drop(ProgramTest):
    def test_each_part_is_replaced_by_that_of_the_identity(self) -> None:
        matrices = sample(6) * 3
        matrices[:, :3, 3] = 0.25
        parts = self.decompose(self.save(matrices), "--vectors=row")
        identity = {"shear": [0, 0, 0], "scale": [1, 1, 1], "rotation": [0, 0, 0, 1],
                    "translation": [0, 0, 0], "perspective": [0, 0, 0, 1], "homogeneous": 1}
        for names in (*zip(identity), ("shear", "scale"), tuple(identity)):
            kept = {**parts, **{name: parts[name] * 0 + identity[name] for name in names}}
            self.assert_close(self.compose("parts.npz", "--drop", ",".join(names)), rebuild(kept))
        self.assert_identical(self.compose("parts.npz", "--drop=shear", "--drop=scale"),
                              self.compose("parts.npz", "--drop=shear,scale"))
        self.refuses('--drop cannot be "skew"', "compose", "parts.npz", "--drop=scale,skew")

    def test_frames_without_shear_stay_after_the_axes_of_one_have_turned(self) -> None:
        angles = np.minimum(np.linspace(0, 2, 5000), np.pi / 2)
        axes = rotation_matrix(angles[:, None] * [0, 0, 1], "euler", "xyz")
        for signs, mirror in (([1, 1, 1], "all"), ([-1, 1, 1], "x")):
            matrices = np.tile(np.eye(4), (5000, 1, 1))
            matrices[:, 3, :3] = 1
            matrices[:, :3, :3] = (transposed(axes) @ np.diag(np.multiply([3, 2, 1], signs)) @ axes
                                   @ rotation_matrix(np.array([0.3, 0.2, 0.1]), "euler", "xyz"))
            for form in ("quaternion", "matrix"):
                self.decompose(self.save(matrices), "--method=polar", "--continuous",
                               "--mirror", mirror, "--rotation", form)
                found = self.compose_rows("parts.npz", "--drop=shear")
                self.assert_close(found[4000:], matrices[4000:])
                again = self.decompose(self.save(found))
                np.testing.assert_allclose(again["shear"], 0, atol=1e-14)

    def test_polar_parts_without_their_shear_have_none(self) -> None:
        polar = self.decompose(self.save(sample(6)), "--method=polar")
        again = self.decompose(self.save(self.compose("parts.npz", "--drop=shear")))
        np.testing.assert_allclose(again["shear"], 0, atol=1e-15)
        np.testing.assert_allclose(again["rotation"], polar["rotation"], atol=1e-15)
