"""The arrays of HDF5 and PyTorch go in as they are."""
from __future__ import annotations

import tempfile
import unittest
from importlib.util import find_spec

import numpy as np

import unmatrix
from common import ROOT


class OtherArrays(unittest.TestCase):
    @unittest.skipUnless(find_spec("h5py"), "h5py is not installed")
    def test_an_hdf5_file_is_parts_and_its_datasets_are_arrays(self) -> None:
        import h5py
        clip = unmatrix.load(ROOT / "examples/wave.bvh", precision="f32")
        parts = unmatrix.decompose(clip)
        with tempfile.TemporaryFile() as stream, h5py.File(stream, "w") as file:
            for name in ("translation", "rotation", "form", "vectors"):
                file[name] = parts[name]
            matrices = unmatrix.compose(file)
            turns = unmatrix.convert(file["rotation"], "quaternion", "matrix")
        self.assertEqual(matrices.dtype, np.float32)
        np.testing.assert_allclose(matrices, clip.matrices, atol=1e-5)
        np.testing.assert_allclose(turns, clip.matrices[..., :3, :3], atol=1e-5)

    @unittest.skipUnless(find_spec("torch"), "PyTorch is not installed")
    def test_a_tensor_is_an_array(self) -> None:
        import torch
        turns = unmatrix.convert(torch.tensor([0.0, 2, 0, -1, 0, 0]), "6d-columns", "axis-angle")
        self.assertEqual(turns.dtype, np.float32)
        np.testing.assert_allclose(turns, [0, 0, np.pi / 2], atol=1e-6)
