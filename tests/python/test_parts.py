"""Parts as a mapping, and sliced."""
from __future__ import annotations

import io
import pickle
from collections.abc import Mapping

import numpy as np

import unmatrix
from common import ROOT, PartsTest
from harness import WAVE
from oracle import sample


class AsAMapping(PartsTest):
    def test_the_members_that_are_there(self) -> None:
        parts = unmatrix.decompose(sample(3))
        self.assertIsInstance(parts, Mapping)
        self.assertIs(dict(parts)["scale"], parts.scale)
        self.assertEqual((len(parts), list(parts.keys())), (len(list(parts)), list(parts)))
        self.assertEqual({"shear", "names", "scale_orientation"} & parts.keys(), {"shear"})
        self.assertEqual((parts["names"], parts.get("names", 1), parts.get("absent"), 0 in parts),
                         (None, 1, None, False))
        self.assertRaises(KeyError, parts.__getitem__, "absent")
        self.assert_same(unmatrix.Parts(**parts), parts)

    def test_it_is_equal_to_itself_alone(self) -> None:
        parts, twin = (unmatrix.decompose(sample(3)) for _ in range(2))
        self.assertEqual((parts == parts, parts == twin, parts != twin, parts == dict(parts)),
                         (True, False, True, False))
        self.assertEqual(len({parts, twin, parts}), 2)
        self.assert_same(pickle.loads(pickle.dumps(parts)), parts)

    def test_compose_takes_what_was_made_of_it(self) -> None:
        parts = unmatrix.decompose(unmatrix.load(WAVE), rotation="euler:ZXY:degrees")
        archive = io.BytesIO()
        np.savez(archive, **parts)
        archive.seek(0)
        for mapping in (dict(parts), np.load(archive)):
            np.testing.assert_array_equal(unmatrix.compose(mapping), unmatrix.compose(parts))


class Sliced(PartsTest):
    def setUp(self) -> None:
        self.parts = unmatrix.decompose(unmatrix.load(WAVE), rotation="matrix")

    def test_any_index_takes_what_it_takes_of_the_matrices(self) -> None:
        numbers = np.arange(60).reshape(12, 5)
        matrices = unmatrix.compose(self.parts).reshape(60, 4, 4)
        index = np.s_
        for key in (3, -1, index[2:9:3], index[:, 2], index[..., 1:], index[4, 2], [5, 1],
                    index[::-1, [4, 0]], numbers[:, 0] > 20, numbers % 7 == 0, index[None],
                    index[[1, 2], [3, 4]], index[:0], (), index[1, ..., [0, 2]], True):
            with self.subTest(key):
                np.testing.assert_array_equal(unmatrix.compose(self.parts[key]),
                                              matrices[numbers[key]])
        for key in (12, index[0, 0, 0], 1.5):
            self.assertRaises(IndexError, self.parts.__getitem__, key)

    def test_frames_and_joints(self) -> None:
        some = self.parts[2:6:2, [4, 3, 1]]
        self.assertEqual((some.times.tolist(), some.names, some.parents.tolist(), some.bvh_header),
                         ([0.25, 0.5], ["Hand", "Forearm", "Chest"], [1, -2, -2], None))
        self.assertTrue(np.shares_memory(self.parts[2:].scale, self.parts.scale))
        self.assertEqual(self.parts[2:].bvh_header, self.parts.bvh_header)

    def test_an_axis_that_is_gone_stays_gone(self) -> None:
        for one in (self.parts[4][2], self.parts[:, 2][4], self.parts[4, 2]):
            self.assertEqual((one.times.tolist(), one.names, one.parents.tolist(), one.scale.shape),
                             (0.5, ["Arm"], [-2], (3,)))

    def test_mixed_axes_give_each_matrix_its_time_and_name(self) -> None:
        some = self.parts[[1, 4], [0, 2]]
        self.assertEqual((some.times, some.names, some.parents), (None, None, None))
        self.assertEqual({name: values.tolist() for name, values in some[::-1].fields.items()},
                         {"time": [0.5, 0.125], "name": ["Arm", "Hips"]})

    def test_fields(self) -> None:
        parts = unmatrix.decompose(unmatrix.load(ROOT / "examples/clips/camera.csv"))
        self.assertEqual(parts[1:].fields["time"].tolist(), ["0.5", "1"])
        self.assertEqual(len(parts.fields["time"]), 3)
