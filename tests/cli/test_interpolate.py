"""The interpolate command."""
from __future__ import annotations

import numpy as np

from harness import WAVE, ProgramTest
from oracle import Array, play_bvh, rotation_matrix, sample, transposed


def pose(at: float, *shape: int) -> Array:
    """Matrices whose parts all move at a steady rate, each matrix at its own."""
    t = at * np.linspace(0.1, 1, int(np.prod(shape))).reshape(*shape, 1)
    matrices = np.tile(np.eye(4), (*shape, 1, 1))
    turn = rotation_matrix(t * [0, 1.2, 1.6], "axis-angle", "")
    matrices[..., :3, :3] = (1 + t * [0.2, 0.3, 0.1])[..., None] * turn
    matrices[..., 3, :3] = t * [1, 2, 3]
    return matrices


class Interpolate(ProgramTest):
    def blend(self, start: Array, end: Array, at: float, *options: str) -> Array:
        """The program writes for column vectors, and the result is for row vectors."""
        self.call("interpolate", self.save(start, "a.npy"), self.save(end, "b.npy"), "--at", at,
                  "-o", "out.npy", *options)
        return transposed(np.load(self.folder / "out.npy"))

    def test_it_blends_and_extrapolates_across_blocks(self) -> None:
        for at in (-1, 0.25, 2.5):
            self.assert_close(self.blend(pose(0, 6000, 3), pose(1, 6000, 3), at), pose(at, 6000, 3))

    def test_a_single_matrix_pairs_with_every_other(self) -> None:
        self.assert_close(self.blend(np.eye(4), pose(1, 20000), 0.25), pose(0.25, 20000))
        self.assert_close(self.blend(pose(1, 4, 2), np.eye(4)[None], 0.25), pose(0.75, 4, 2))
        self.assert_close(self.blend(np.eye(4), pose(1), 0.5), pose(0.5))

    def test_an_input_that_fits_both_conventions_takes_the_others(self) -> None:
        for turn in (np.copy, transposed):
            self.assert_close(self.blend(pose(0, 5), turn(pose(1, 5)), 0.5), pose(0.5, 5))
            self.assert_close(self.blend(turn(pose(1, 5)), pose(0, 5), 0.5), pose(0.5, 5))
        for start, end in ((pose(0.5, 5), pose(1, 5)), (pose(1, 5), pose(0.5, 5))):
            # This one shows no side by itself.
            start[:, 3, :3] = 0
            expected = pose(0.75, 5)
            expected[:, 3, :3] = end[:, 3, :3] / 2
            self.assert_close(self.blend(start, end, 0.5), expected)

    def test_each_input_may_have_its_own_convention(self) -> None:
        self.assert_close(self.blend(pose(0.5, 5), transposed(pose(1, 5)), 0.5), pose(0.75, 5))
        self.assert_close(self.blend(pose(0.5, 5), pose(1, 5), 0.5, "--vectors=row"),
                          transposed(pose(0.75, 5)))

    def test_a_blend_towards_a_mirror_flattens_one_axis(self) -> None:
        start = pose(1, 9)
        end, half = (start * np.array([[1], [y], [1], [1]]) for y in (-1, 0))
        self.assert_close(self.blend(start, end, 0.5), half)
        np.testing.assert_allclose(self.blend(start, end, 0.5, "--mirror=all")[:, :3], 0,
                                   atol=1e-15)

    def test_a_resampled_clip_does_the_same(self) -> None:
        self.write("in.bvh", "HIERARCHY\nROOT a\n{\nOFFSET 0 0 0\nCHANNELS 2 Yscale Zrotation\n}\n"
                             "MOTION\nFrames: 2\nFrame Time: 1\n1 120\n-1 120\n")
        np.testing.assert_allclose(self.decompose("in.bvh", "--fps=4")["scale"][:, 0],
                                   [[1, y, 1] for y in (1, 0.5, 0, -0.5, -1)], atol=1e-15)

    def test_the_finer_precision_wins(self) -> None:
        single = pose(1, 2).astype(np.float32)
        self.assertEqual(self.blend(single, single, 0.5).dtype, np.float32)
        self.assertEqual(self.blend(single, pose(1, 2), 0.5).dtype, np.float64)

    def test_animations_blend_frame_by_frame(self) -> None:
        self.call("interpolate", WAVE, WAVE, "--at=0.3", "-o", "out.npy")
        self.assert_close(np.load(self.folder / "out.npy"), transposed(play_bvh(WAVE).local))
        self.refuses("different numbers of frames", "interpolate", WAVE, self.save(sample(13, 5)),
                     "--at=0", "-o", "other.npy")

    def test_wrong_calls_are_named(self) -> None:
        three, four = self.save(sample(3), "a.npy"), self.save(sample(4), "b.npy")
        columns = self.save(transposed(sample(3)), "c.npy")
        self.refuses(r"\(3,\) and b.npy in \(4,\)", "interpolate", three, four, "--at=0")
        self.refuses("--at is required", "interpolate", three, three)
        self.refuses('--at cannot be "nan"', "interpolate", three, three, "--at=nan")
        self.refuses("INPUT", "interpolate", three, "--at=0")
        self.refuses("would replace", "interpolate", three, columns, "--at=0", "-o", columns)
