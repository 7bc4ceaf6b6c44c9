"""local_to_world and world_to_local, against products in NumPy."""
from __future__ import annotations

import itertools

import numpy as np

import unmatrix
from common import PartsTest
from harness import WAVE
from oracle import sample, transposed

PARENTS = [2, -1, 1, 2, -1]


class Hierarchy(PartsTest):
    def test_both_ways(self) -> None:
        local = sample(4, 6, 5)
        world = local.copy()
        for joint in (2, 0, 3):
            world[:, :, joint] = local[:, :, joint] @ world[:, :, PARENTS[joint]]
        views = (lambda m: m, transposed, lambda m: m[::-2, 1:4], lambda m: m[0, 0],
                 lambda m: m[:0])
        for backend, view in itertools.product(unmatrix.backends(), views):
            for call, given, expected in ((unmatrix.local_to_world, local, world),
                                          (unmatrix.world_to_local, world, local)):
                found = call(view(given), PARENTS, backend=backend)
                self.assertEqual(found.shape, view(expected).shape)
                np.testing.assert_allclose(found, view(expected), rtol=0, atol=1e-12)
        single = unmatrix.local_to_world(local[..., :3].astype("f4"), PARENTS)
        self.assertEqual(single.dtype, "f4")
        np.testing.assert_allclose(single, world, rtol=0, atol=1e-4)

    def test_all_under_a_flattened_joint_is_nan_also_after_rounding(self) -> None:
        local = sample(200, 4)
        local[:, 0, 1, :3] = 0
        parents = [-1, 0, 1, 2]
        world = unmatrix.local_to_world(local, parents)
        for rounded in (world, world.astype(np.float32).astype(float), world.round(6)):
            for backend in unmatrix.backends():
                with self.assertWarnsRegex(UserWarning, "600 of the local matrices are NaN"):
                    found = unmatrix.world_to_local(rounded, parents, backend=backend)
                self.assertTrue(np.isnan(found[:, 1:]).all())

    def test_a_clip_stays_a_clip(self) -> None:
        local = unmatrix.load(WAVE, vectors="row")
        world = unmatrix.local_to_world(local, vectors="column")
        self.assertEqual((world.space, world.vectors, world.names, local.space),
                         ("world", "column", local.names, "local"))
        expected = unmatrix.load(WAVE, space="world", vectors="column")
        np.testing.assert_allclose(world.matrices, expected.matrices, rtol=0, atol=1e-12)
        np.testing.assert_allclose(unmatrix.world_to_local(expected, vectors="row").matrices,
                                   local.matrices, rtol=0, atol=1e-12)
        self.assertRaisesRegex(ValueError, "world space already", unmatrix.local_to_world, world)

    def test_a_parent_without_an_inverse(self) -> None:
        world = sample(3, 2)
        world[1, 0, 0] = 0
        with self.assertWarnsRegex(UserWarning, r"1 of .* the first is \[1, 1\]") as caught:
            local = unmatrix.world_to_local(world, [-1, 0])
        self.assertEqual(caught.filename, __file__)
        self.assertEqual(np.argwhere(np.isnan(local).any((2, 3))).tolist(), [[1, 1]])

    def test_wrong_parents(self) -> None:
        for error, message, parents in (
                (ValueError, "its own ancestor", [1, 0]),
                (ValueError, "one index for each joint", [-1]),
                (ValueError, "joint 0 has the parent 4294967295", np.uint32([2**32 - 1, 0])),
                (TypeError, "integers", [-1.0, 0]), (TypeError, "give parents", None)):
            self.assertRaisesRegex(error, message, unmatrix.local_to_world, sample(3, 2), parents)
