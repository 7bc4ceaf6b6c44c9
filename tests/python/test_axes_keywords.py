"""axes and length_scale in load, and the unit and axes that save records."""
from __future__ import annotations

import warnings

import numpy as np

import unmatrix
import unmatrix.dask
from common import ROOT
from harness import WAVE, ProgramTest
from test_axes import changed

RIG = ROOT / "examples/clips/rig.dae"


class Axes(ProgramTest):
    def test_letters_convert_every_matrix(self) -> None:
        before = unmatrix.load(WAVE, vectors="row")
        for axes in ("y,-z,x", ("Y", "-Z", "X")):
            after = unmatrix.load(WAVE, vectors="row", axes=axes, length_scale=np.float32(4))
            np.testing.assert_array_equal(after.matrices, changed(before.matrices, "y,-z,x", 4))
            self.assertEqual((after.meters, after.axes), (None, None))

    def test_an_engine_sets_the_unit_and_the_axes(self) -> None:
        before = unmatrix.load(RIG, vectors="row")
        after = unmatrix.load(RIG, vectors="row", axes="unity")
        self.assertEqual((after.meters, after.up, after.axes), (1, "Y", ("-X", "Y", "Z")))
        np.testing.assert_allclose(after.matrices, changed(before.matrices, "-x,z,-y", 0.01))

    def test_a_converted_bvh_is_saved_with_its_new_offsets(self) -> None:
        unmatrix.save(self.folder / "out.bvh", unmatrix.load(WAVE, axes="x,-z,y", length_scale=2))
        np.testing.assert_allclose(unmatrix.load(self.folder / "out.bvh", vectors="row").matrices,
                                   changed(unmatrix.load(WAVE, vectors="row").matrices, "x,-z,y",
                                           2), atol=1e-9)

    def test_an_npz_keeps_the_unit_and_axes_through_save(self) -> None:
        stored = self.decompose(RIG, "--axes", "unreal")
        for parts in (unmatrix.decompose(unmatrix.load(RIG, axes="unreal")), stored):
            unmatrix.save(self.folder / "saved.npz", parts)
            with np.load(self.folder / "saved.npz") as saved:
                self.assertEqual((saved["meters"], saved["axes"].tolist()), (0.01, ["X", "Z", "Y"]))
                self.assertEqual(set(saved), set(stored))

    def test_refusals_name_the_keywords(self) -> None:
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            for error, message, options in (
                    (ValueError, "axes='unity' needs length_scale=", {"axes": "unity"}),
                    (ValueError, "axes cannot be .*x,y.*x,z,-y", {"axes": "x,y"}),
                    (ValueError, "length_scale must be above 0, not -1", {"length_scale": -1}),
                    (ValueError, "length_scale must be above 0", {"length_scale": np.nan}),
                    (TypeError, "length_scale must be a number", {"length_scale": "2"})):
                self.assertRaisesRegex(error, message, unmatrix.load, WAVE, **options)
        self.assertRaisesRegex(ValueError, "axes cannot be", unmatrix.dask.decompose_files, [WAVE],
                               axes="maya")
