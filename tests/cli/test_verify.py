"""verify passes what keeps the contract, and fails what does not."""
from __future__ import annotations

from typing import Any

import numpy as np

from harness import WAVE, ProgramTest
from oracle import Array, rotation_matrix, sample, transposed


def hard_matrices(dtype: type) -> Array:
    """Forty of each kind that is near a limit of the contract or beyond it."""
    limits: Any = np.finfo(dtype)
    m = sample(12, 40)
    m[0, :, 0, :3] = 0
    m[1, :, 2, :3] = m[1, :, 0, :3] * 2
    m[2, :, 1, :3] = m[2, :, 0, :3] + m[2, :, 1, :3] * limits.eps * np.arange(40)[:, None]
    m[3, :, :, 3] = [0.5, 0.25, -1, 0]
    m[4, :, :, 3], m[4, :, 1, :3] = [0.5, 0.25, -1, 3], 0
    m[5, :, :3, :3] *= [[1e-30], [1], [1e30]]
    m[6, :, :3, :3] *= float(limits.tiny) / 100
    m[7, :, 0, :3] = limits.max
    m[8, ::2, 1, 1], m[8, 1::2, 3, 0] = np.nan, np.inf
    m[9, :, :3, :3] = np.eye(3)
    m[9, :, 1, 0] = 1e-4 * (1 + limits.eps * np.arange(-20, 20))
    m[10, :, :3, :3] = [[0, 0, 1], [0, 1, 0], [-1, 0, 0]]
    m[10, :, 0, 0] = limits.eps * np.arange(40) / 2
    m[11] *= -7
    return m.astype(dtype)


class Verify(ProgramTest):
    def test_every_back_end_is_reported(self) -> None:
        lines = self.call("verify", WAVE, "--space=world").stdout.splitlines()
        self.assertEqual([line.split()[:2] for line in lines],
                         [[backend, "holds,"] for backend in self.backends()])

    def test_hard_matrices_hold_in_every_form(self) -> None:
        for dtype in (np.float32, np.float64):
            source = self.save(transposed(hard_matrices(dtype)))
            for options in ("", "--rotation=matrix", "--rotation=axis-angle --degrees",
                            "--rotation=euler", "--rotation=euler --order=ZXZ --degrees",
                            "--rotation=quaternion-wxyz", "--rotation=6d-columns",
                            "--rotation=6d-rows --method=polar", "--rotation=6d-interleaved",
                            "--mirror=nearest", "--method=polar --mirror=y"):
                with self.subTest(dtype=dtype, options=options):
                    done = self.call("verify", source, "--vectors=column", *options.split())
                    # Singular with perspective, denormal, too large and not finite.
                    self.assertRegex(done.stdout, "^reference +holds, .*, 1[6-9][0-9] exempt\n")

    def test_polar_parts_of_nearly_singular_or_whole_number_matrices_hold(self) -> None:
        random = np.random.default_rng(5)
        for dtype in (np.float32, np.float64):
            epsilon = float(np.finfo(dtype).eps)
            m = np.tile(np.eye(4), (3, 2000, 1, 1))
            m[:2, :, :3, :3] = rotation_matrix(random.normal(size=(2, 2000, 3)), "axis-angle", "")
            # A long last row, about as near to the others' plane as the threshold for singular.
            lean = random.uniform(-1, 1, (2000, 2, 1)) / (3 * epsilon)
            m[0, :, 2, :3] += (lean * m[0, :, :2, :3]).sum(1)
            # Rows of unlike lengths, with about as much shear as the tolerance.
            m[1, :, 1, :3] += m[1, :, 0, :3] * random.uniform(0, 2e-4, (2000, 1))
            m[1, :, :3, :3] *= epsilon ** random.uniform(0, 1, (2000, 3, 1))
            m[2, :, :3, :3] = random.integers(-2, 3, (2000, 3, 3))
            source = self.save(m.astype(dtype))
            for options in ("--mirror=nearest", "--mirror=nearest --rotation=euler",
                            "--mirror=x --rotation=euler:ZXZ"):
                with self.subTest(dtype=dtype, options=options):
                    self.call("verify", source, "--vectors=row", "--method=polar", *options.split())

    def test_a_wrong_polar_scale_is_a_finding_at_any_shear(self) -> None:
        matrices = sample(6)
        matrices[:, 2, :3] += 50 * matrices[:, 0, :3]
        parts = self.decompose(self.save(matrices), "--method=polar", "--mirror=nearest")
        self.call("verify", "in.npy", "--parts", "parts.npz")
        parts["scale"][3] *= 1 + 1e-13
        np.savez(self.folder / "bad.npz", **parts)
        done = self.call("verify", "in.npy", "--parts", "bad.npz", code=1)
        self.assertRegex(done.stdout, "1 matrix with a scale or shear beyond 64 eps.*matrix 3\n")

    def test_each_kind_of_wrong_part_is_a_finding(self) -> None:
        for dtype in (np.float32, np.float64):
            matrices = sample(6, dtype=dtype)
            matrices[4, 0, 0] = np.nan
            good = self.decompose(self.save(matrices))
            self.call("verify", "in.npy", "--parts", "parts.npz")
            slightly = 1 + 40 * np.finfo(matrices.dtype).eps
            for name, index, value, finding in (
                ("translation", 2, good["translation"][2] * slightly, "row rebuilt beyond 16"),
                ("scale", 2, good["scale"][2] * slightly, "row rebuilt beyond 16"),
                ("shear", 3, 0, "beyond 64 eps of the reference"),
                ("perspective", 1, [0, 0, 0, slightly], "last column"),
                ("rotation", 0, -good["rotation"][0], "canonical"),
                ("rotation", 0, good["rotation"][0] * slightly, "canonical"),
                ("scale", 5, np.nan, "not finite"),
                ("scale", 4, 1, "not NaN"),
                ("homogeneous", 4, 1, "not flagged invalid"),
                ("homogeneous", 5, np.nan, "disagrees about being invalid"),
            ):
                with self.subTest(dtype=dtype, part=name, finding=finding):
                    bad = {**good, name: good[name].copy()}
                    bad[name][index] = value
                    np.savez(self.folder / "bad.npz", **bad)
                    done = self.call("verify", "in.npy", "--parts", "bad.npz", code=1)
                    self.assertRegex(done.stdout, f"1 matrix .*{finding}.*at matrix {index}\n")

    def test_wrong_rotations_in_the_forms_of_version_2_are_findings(self) -> None:
        self.save(sample(6))
        for form, factor, finding in (("quaternion-wxyz", -1, "canonical"),
                                      ("6d-columns", 1 + 1e-13, "canonical"),
                                      ("6d-rows", 1 + 1e-13, "canonical"),
                                      ("6d-interleaved", 1 + 1e-13, "canonical"),
                                      ("6d-rows", -1, "row rebuilt beyond 16")):
            parts = self.decompose("in.npy", "--rotation", form)
            self.call("verify", "in.npy", "--parts", "parts.npz")
            parts["rotation"][3] *= factor
            np.savez(self.folder / "bad.npz", **parts)
            done = self.call("verify", "in.npy", "--parts", "bad.npz", code=1)
            self.assertRegex(done.stdout, f"1 matrix .*{finding}.*at matrix 3\n")

    def test_a_finding_in_an_animation_names_the_frame_and_joint(self) -> None:
        self.call("decompose", WAVE, "--space=world", "-o", "p.csv")
        done = self.call("verify", WAVE, "--parts", "p.csv", code=1)
        self.assertIn("first at frame 0 of Chest", done.stdout)

    def test_parts_of_another_count_are_refused(self) -> None:
        self.decompose(self.save(sample(3)))
        for count, word in ((2, "more"), (4, "fewer")):
            self.refuses(word, "verify", self.save(sample(count)), "--parts", "parts.npz")
