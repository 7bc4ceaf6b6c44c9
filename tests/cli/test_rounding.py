"""The noise that is allowed by default: the input's own rounding."""
from __future__ import annotations

import itertools
import re

import numpy as np

from harness import FLAGS, FORMATS, ProgramTest
from oracle import Array, rebuild, rotation_matrix, sample
from rounded import FLAT, at_lock, flattened, largest_step

EULER = ("--continuous", "--rotation=euler")


class Rounding(ProgramTest):
    def text(self, rows: Array, form: str) -> str:
        np.savetxt(self.folder / "in.txt", rows.reshape(len(rows), -1), form)
        return "in.txt"

    def noise(self, source: object, *options: str) -> float:
        found = re.search(r"noise=(\S+)", str(self.decompose(source, *options)["options"]))
        return float(found[1]) if found else 0

    def test_it_is_that_of_the_decimals_or_of_a_float(self) -> None:
        turns = at_lock(turning=True)
        floats = turns.astype(np.float32)
        for form, numbers, noise in (
                ("%.4f", turns, 5e-4), ("%.6f", turns, 5e-6), ("%.5e", turns, 5e-6),
                ("%g", turns, 5e-6), ("%.9f", turns, 5e-9), ("%.9g", floats, 1e-6),
                ("%.18e", floats, 1e-6), ("%.18e", turns, 0),
                ("%.6f", turns * [0.01, 0.01, 0.01, 1], 5e-4)):
            self.assertEqual(self.noise(self.text(numbers, form)), noise, form)
        for numbers, noise in ((turns, 0), (floats, 0), (floats.astype(float), 1e-6),
                               (turns.round(4).astype(np.float32), 5e-4),
                               (np.nextafter(turns.round(6), 2) * (turns != 0), 5e-6)):
            self.assertEqual(self.noise(self.save(numbers)), noise)
        self.assertEqual(self.noise(self.save(floats), "--precision=f64"), 1e-6)
        self.assertEqual(self.noise(self.text(turns, "%.6f"), "--length-scale=0.3"), 5e-6)
        self.assertEqual(self.noise("in.txt", "--noise=0"), 0)

    def test_short_numbers_are_exact(self) -> None:
        for linear in ([[1, 0.5, 0], [0.25, 2, 0], [0.125, 0.0625, 3]], np.eye(3) * 1e-4,
                       [[0.6, 0.8, 0], [-0.8, 0.6, 0], [0.6, 0.8, 0.001]],
                       [[1, 0, 0], [1, 0.00001, 0], [0, 0, 1]]):
            matrix = sample(1)
            matrix[0, :3, :3] = linear
            self.assertEqual(self.noise(self.text(matrix, "%.6f")), 0)
            self.assertFalse(self.load("parts.npz")["status"][0] & FLAGS["singular"])

    def test_a_clip_may_begin_with_blocks_that_show_none(self) -> None:
        clip = np.concatenate([np.tile(np.eye(4), (5000, 1, 1)), flattened().round(6)])
        results = [self.decompose(self.save(clip), *EULER, f"--threads={count}")
                   for count in (1, 3)]
        self.assert_same_parts(*results)
        self.assertEqual(np.count_nonzero(results[0]["status"] & FLAGS["singular"]), FLAT.sum())

    def test_a_flat_joint_is_singular_and_not_mirrored(self) -> None:
        for scale, backend in itertools.product(([1, 0, 1], [0, 2, 0]), self.backends()):
            exact = flattened(scale)
            for matrices in (exact.round(6), exact.astype(np.float32).astype(float),
                             exact.round(4).astype(np.float32)):
                parts = self.decompose(self.save(matrices), "--backend", backend)
                flags = parts["status"] & (FLAGS["singular"] | FLAGS["mirrored"])
                np.testing.assert_array_equal(flags, FLAT * FLAGS["singular"])
                noise = float(str(parts["options"]).split("noise=")[1])
                self.assertLess(np.abs(rebuild(parts) - matrices).max(), 2 * noise)
        status = self.decompose(self.text(flattened(), "%.6f"), "--noise=0")["status"]
        self.assertGreater(np.count_nonzero(status & FLAGS["mirrored"]), 100)

    def test_a_small_scale_is_not_flat(self) -> None:
        matrices = at_lock(turning=True)
        matrices[:, 2, :3] *= -1e-8
        status = self.decompose(self.save(matrices.astype(np.float32).astype(float)))["status"]
        self.assertEqual(set(status), {FLAGS["mirrored"]})

    def test_check_finds_no_mirror_in_a_flat_joint(self) -> None:
        words = ("check", self.text(flattened(), "%.6f"), "--fail-on=mirror")
        self.assertIn("singular", self.call(*words).stdout)
        self.call(*words, "--noise=0", code=1)

    def test_verify_allows_it_for_flat_matrices_and_no_others(self) -> None:
        source = self.text(flattened(), "%.6f")
        for extension, options in itertools.product(FORMATS, (
                (), ("--method=polar", *EULER), ("--keep=rotation",), ("--rotation=matrix",))):
            self.call("decompose", source, "-o", f"p.{extension}", *options)
            self.call("verify", source, "--parts", f"p.{extension}")
        parts = self.decompose(source)
        self.call("verify", source, "--parts", "parts.npz", "--noise=0", code=1)
        parts["scale"][0] *= 1 + 1e-9
        np.savez(self.folder / "bad.npz", **parts)
        self.call("verify", source, "--parts", "bad.npz", code=1)

    def test_angles_keep_still_at_gimbal_lock(self) -> None:
        for matrices in (at_lock().round(6),
                         at_lock(jitter=2e-7).astype(np.float32).astype(float)):
            source = self.save(matrices)
            self.assertLess(largest_step(self.decompose(source, *EULER)["rotation"]), 1e-4)
            self.assertGreater(
                largest_step(self.decompose(source, *EULER, "--noise=0")["rotation"]), 0.5)
            done = self.call("convert", source, "--to=euler", "--continuous", "-o", "out.npy")
            self.assertNotIn("noise", done.stderr)
            self.assertLess(largest_step(np.load(self.folder / "out.npy")), 1e-4)

    def test_poses_have_the_rounding_of_their_rotations(self) -> None:
        jitter = np.random.default_rng(4).uniform(-4e-7, 4e-7, (40, 4))
        quaternions = self.decompose(self.save(at_lock()[:1]))["rotation"] + jitter
        source = self.text(quaternions, "%.6f")
        parts = self.decompose(source, "--from=quaternion", *EULER)
        self.assertLess(largest_step(parts["rotation"]), 1e-4)
        np.testing.assert_allclose(rotation_matrix(parts["rotation"], "euler", "xyz"),
                                   at_lock()[:, :3, :3], atol=1e-5)

    def test_bake_keeps_the_axes_of_a_shear_still(self) -> None:
        axes = rotation_matrix(np.array([0.3, 0.5, 0.2]), "euler", "xyz")
        matrices = at_lock(turning=True)
        matrices[:, :3, :3] = axes.T @ np.diag([2, 1, 1]) @ axes @ matrices[:, :3, :3]
        words = ("bake", self.text(matrices, "%.6f"), "-o", "a.glb")
        self.assertIn("noise has decided", self.call(*words, "--noise=0").stderr)
        self.assertNotIn("noise", self.call(*words).stderr)
        self.assertLess(min(largest_step(self.decompose("a.glb")["rotation"][:, node])
                            for node in (0, 1)), 1e-4)
