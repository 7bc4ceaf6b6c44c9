"""--noise, and what the program says where noise has decided frames."""
from __future__ import annotations

import numpy as np

from harness import FORMATS, WAVE, ProgramTest
from oracle import Array, play_bvh, rebuild, rotation_matrix, turn

EULER = ("--continuous", "--rotation=euler", "--degrees")
SAYS = r"noise has decided some frames, with at least \d+ jumps; --noise 1e-05 lets"


def affine(linear: Array, noise: float = 0) -> Array:
    matrices = np.tile(np.eye(4), (*linear.shape[:-2], 1, 1))
    matrices[..., :3, :3] = linear + np.random.default_rng(3).uniform(-noise, noise, linear.shape)
    matrices[..., 3, 0] = 1
    return matrices


def at_lock(order: str = "xyz", noise: float = 2e-7) -> Array:
    """Five joints that rest at gimbal lock for 40 frames."""
    angles = np.random.default_rng(1).uniform(-3, 3, (5, 3))
    angles[:, 1] = np.pi / 2
    return affine(np.tile(rotation_matrix(angles, "euler", order), (40, 1, 1, 1)), noise)


def largest_step(curves: Array) -> float:
    return float(np.abs(np.diff(curves, axis=0)).max())


class Noise(ProgramTest):
    def test_the_summary_names_the_option_until_it_has_helped(self) -> None:
        matrices = at_lock()
        source = self.save(matrices)
        for backend in self.backends():
            words = ("decompose", source, *EULER, "--backend", backend, "-o", "p.npz")
            self.assertRegex(self.call(*words).stderr, SAYS)
            jumping = self.load("p.npz")
            self.assertGreater(largest_step(jumping["rotation"]), 30)
            self.assertRegex(self.call(*words, "--noise=1e-9").stderr, SAYS)
            self.assertNotIn("noise", self.call(*words, "--noise=1e-6").stderr)
            still = self.load("p.npz")
            self.assertLess(largest_step(still["rotation"]), 1e-4)
            self.assertLess(np.abs(rebuild(still, "euler", "xyz", np.pi / 180) - matrices).max(),
                            1e-6)
            self.assertEqual(list(still), list(jumping))
            self.assert_identical(still["status"], jumping["status"])

    def test_convert_does_the_same(self) -> None:
        words = ("convert", self.save(at_lock()), "--to=euler:degrees", "--continuous", "-o",
                 "out.npy")
        self.assertRegex(self.call(*words).stderr, SAYS)
        self.assertNotIn("noise", self.call(*words, "--noise=1e-6").stderr)
        self.assertLess(largest_step(np.load(self.folder / "out.npy")), 1e-4)

    def test_clean_clips_raise_no_alarm(self) -> None:
        axes = np.random.default_rng(2).normal(size=(50, 3))
        axes /= np.linalg.norm(axes, axis=-1, keepdims=True)
        wheels = affine(turn(axes[None], np.radians(10 * np.arange(240))[:, None]))
        sources = [self.save(matrices.astype(dtype), f"{name}_{np.dtype(dtype)}.npy")
                   for name, matrices in (("wheels", wheels), ("lock", at_lock(noise=0)))
                   for dtype in (np.float32, np.float64)]
        for source in (*sources, WAVE):
            for form in ("euler", "axis-angle"):
                done = self.call("decompose", source, "--continuous", "--rotation", form,
                                 "--method=polar", "-o", "p.npy")
                self.assertNotIn("noise has", done.stderr, (source, form))

    def test_a_wrong_size_is_refused_and_an_idle_one_is_named(self) -> None:
        for command in (("decompose",), ("convert", "--to=euler"), ("verify",), ("check",),
                        ("bake", "-o", "a.glb")):
            for size in ("-1e-6", "nan", "inf", "small"):
                self.refuses(f'--noise cannot be "{size}".*0 or more', *command, WAVE,
                             f"--noise={size}")
        self.assertIn("--noise changes nothing without continuity",
                      self.call("convert", self.save(at_lock()), "--to=euler",
                                "--noise=1e-6").stderr)
        self.assertIn("--noise changes nothing without --parts",
                      self.call("verify", WAVE, "--noise=1e-6").stderr)

    def test_verify_allows_the_stored_noise_and_no_more(self) -> None:
        source = self.save(at_lock())
        for method in ("thomas", "polar"):
            for extension in FORMATS:
                stored = f"p.{extension}"
                self.call("decompose", source, *EULER, "--noise=2e-6", "--method", method, "-o",
                          stored)
                self.call("verify", source, "--parts", stored, code=int(extension == "csv"))
                self.call("verify", source, "--parts", stored, "--noise=2e-6")
                self.call("verify", source, "--parts", stored, "--noise=1e-9", code=1)
            for part, error in (("translation", 1e-9), ("rotation", 1e-3)):
                bad = self.load("p.npz")
                bad[part][7, 2, 1] += error
                np.savez(self.folder / "bad.npz", **bad)
                done = self.call("verify", source, "--parts", "bad.npz", code=1)
                self.assertRegex(done.stdout, "1 matrix with a row rebuilt beyond")

    def test_bake_keeps_the_channels_of_a_bvh_still(self) -> None:
        matrices = at_lock("ZXY", 2e-6)[:, :1]
        words = ("bake", self.save(matrices), "--shear=drop", "-o", "a.bvh")
        self.assertRegex(self.call(*words).stderr, SAYS)
        self.assertNotIn("noise", self.call(*words, "--noise=1e-5").stderr)
        clip = play_bvh(self.folder / "a.bvh")
        self.assertLess(largest_step(clip.turns[0][1]), 1e-3)
        np.testing.assert_allclose(clip.local, matrices, atol=1e-5)

    def test_bake_keeps_the_axes_of_a_shear_still(self) -> None:
        axes = rotation_matrix(np.array([0.3, 0.5, 0.2]), "euler", "xyz")
        source = self.save(affine(np.tile(axes.T @ np.diag([2, 1, 1]) @ axes, (40, 1, 1)), 5e-7))
        self.assertRegex(self.call("bake", source, "-o", "a.glb").stderr, SAYS)
        self.assertNotIn("noise", self.call("bake", source, "-o", "a.glb", "--noise=1e-5").stderr)
        parent, child = (self.decompose("a.glb")["rotation"][:, node] for node in (0, 1))
        self.assertLess(max(largest_step(parent), largest_step(child)), 1e-5)
