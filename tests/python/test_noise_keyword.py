"""noise= in every call that can be continuous."""
from __future__ import annotations

import dask.array as da
import numpy as np

import unmatrix.dask
from common import PartsTest
from harness import ProgramTest
from oracle import play_bvh, rotation_matrix
from rounded import FLAT, flattened

EULER = {"rotation": "euler:ZXY", "continuous": True}


def at_lock() -> np.ndarray:
    """Three joints that rest at gimbal lock for 40 frames, with errors of 2e-6."""
    random = np.random.default_rng(1)
    angles = random.uniform(-3, 3, (3, 3))
    angles[:, 1] = np.pi / 2
    matrices = np.tile(np.eye(4), (40, 3, 1, 1))
    matrices[..., :3, :3] = rotation_matrix(angles, "euler", "ZXY")
    matrices[..., :3, :3] += random.uniform(-2e-6, 2e-6, (40, 3, 3, 3))
    matrices[..., 3, 0] = 1
    return matrices


def largest_step(curves: np.ndarray) -> float:
    return float(np.abs(np.diff(curves, axis=0)).max())


class Noise(PartsTest, ProgramTest):
    def test_decompose_and_convert_keep_still_at_gimbal_lock(self) -> None:
        jumping = unmatrix.decompose(at_lock(), **EULER)
        still = unmatrix.decompose(at_lock(), noise=1e-5, **EULER)
        self.assertGreater(largest_step(jumping.rotation), 0.5)
        self.assertLess(largest_step(still.rotation), 2e-5)
        np.testing.assert_allclose(unmatrix.compose(still), at_lock(), rtol=0, atol=1e-5)
        self.assertNotIn("noise", jumping)
        self.assertEqual(still[3:].noise, 1e-5)
        converted = unmatrix.convert(jumping.rotation, "euler:ZXY", "euler:ZXY", continuous=True,
                                     noise=1e-5)
        self.assertLess(largest_step(converted), 2e-5)

    def test_dask_gives_the_same(self) -> None:
        lazy = unmatrix.dask.decompose(da.from_array(at_lock(), (7, 1, 4, 4)), noise=1e-5, **EULER)
        found = lazy.compute(scheduler="synchronous")
        self.assert_same(found, unmatrix.decompose(at_lock(), noise=1e-5, **EULER))
        self.assertEqual(found.noise, 1e-5)

    def test_saved_parts_keep_their_noise_and_verify(self) -> None:
        unmatrix.save(self.folder / "p.npz", unmatrix.decompose(at_lock(), noise=1e-5, **EULER))
        unmatrix.save(self.folder / "again.npy", self.load("p.npz"))
        for stored in ("p.npz", "again.npy"):
            self.call("verify", self.save(at_lock()), "--parts", stored)

    def test_a_saved_clip_warns_of_noise_unless_it_is_allowed(self) -> None:
        path = self.folder / "a.bvh"
        with self.assertWarnsRegex(UserWarning, "noise has decided.*; noise=1e-05 lets"):
            unmatrix.save(path, at_lock()[:, :1], shear="drop")
        unmatrix.save(path, at_lock()[:, :1], shear="drop", noise=1e-5)
        self.assertLess(largest_step(play_bvh(path).turns[0][1]), 1e-3)

    def test_the_default_is_the_rounding_that_the_program_finds(self) -> None:
        for matrices in (flattened().round(6), flattened().astype(np.float32).astype(float)):
            given = matrices.copy()
            path = self.folder / self.save(matrices)
            expected = self.decompose(path, "--rotation=euler:ZXY", "--continuous")
            lazy = unmatrix.dask.decompose(da.from_array(given, (7, 4, 4)), **EULER)
            for found in (unmatrix.decompose(given, **EULER), lazy.compute(scheduler="synchronous"),
                          unmatrix.decompose(unmatrix.load(path), **EULER)):
                self.assert_same_parts(found, expected)
                self.assertIn(f"noise={found.noise}", str(expected["options"]))
                np.testing.assert_array_equal(found.status & 9, 8 * FLAT)
            self.assert_identical(given, matrices)
            unmatrix.save(self.folder / "p.npz", unmatrix.decompose(given))
            self.call("verify", path, "--parts", "p.npz")
            self.assertTrue((unmatrix.decompose(given, noise=0).status & 1).any())

    def test_no_chunk_goes_by_its_own_rounding(self) -> None:
        mixed = np.concatenate([flattened(), flattened().round(6)]).reshape(2, -1, 4, 4)
        for matrices in (mixed, mixed[::-1]):
            lazy = unmatrix.dask.decompose(da.from_array(matrices, (1, 50, 4, 4)))
            self.assert_same(lazy.compute(scheduler="synchronous"), unmatrix.decompose(matrices))

    def test_convert_and_save_allow_the_rounding(self) -> None:
        rounded = at_lock().round(5)
        angles = unmatrix.convert(rounded[..., :3, :3].swapaxes(-1, -2), "matrix", "euler:ZXY",
                                  continuous=True)
        self.assertLess(largest_step(angles), 1e-4)
        unmatrix.save(self.folder / "a.bvh", rounded[:, :1], shear="drop")
        self.assertLess(largest_step(play_bvh(self.folder / "a.bvh").turns[0][1]), 1e-2)

    def test_a_wrong_noise_is_refused(self) -> None:
        for noise, kind in ((-1e-6, ValueError), (np.nan, ValueError), (np.inf, ValueError),
                            ("1e-6", TypeError), (True, TypeError)):
            with self.assertRaisesRegex(kind, "noise must be"):
                unmatrix.decompose(np.eye(4), noise=noise)
            with self.assertRaisesRegex(kind, "noise must be"):
                unmatrix.convert([0, 0, 0], "euler", "quaternion", noise=noise)
            with self.assertRaisesRegex(kind, "noise must be"):
                unmatrix.save(self.folder / "a.glb", np.eye(4), noise=noise)
