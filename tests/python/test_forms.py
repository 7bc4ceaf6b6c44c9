"""Every form of rotation, in convert, decompose and compose, with SciPy as the judge."""
from __future__ import annotations

import itertools

import numpy as np
from scipy.spatial.transform import Rotation

import unmatrix
from common import PartsTest
from oracle import Array

TURNS = Rotation.random(203, random_state=2)
FORMS = ("quaternion", "quaternion-wxyz", "axis-angle", "axis-angle:degrees", "matrix",
         "6d-columns", "6d-rows", "6d-interleaved", "euler", "euler:ZXY", "euler:zyz:degrees")
PRECISIONS = (("f4", 2e-6), ("f8", 4e-15))


def written(turns: Rotation, form: str) -> Array:
    name, *words = form.split(":")
    matrix, quaternion = turns.as_matrix(), turns.as_quat()
    quaternion = quaternion * np.sign(quaternion[:, 3:])
    if name == "euler":
        return turns.as_euler(words[0] if words else "xyz", "degrees" in words)
    return {"quaternion": quaternion, "quaternion-wxyz": quaternion[:, [3, 0, 1, 2]],
            "axis-angle": turns.as_rotvec(degrees="degrees" in words), "matrix": matrix,
            "6d-columns": np.hstack([matrix[:, :, 0], matrix[:, :, 1]]),
            "6d-interleaved": matrix[:, :, :2].reshape(-1, 6),
            "6d-rows": np.hstack([matrix[:, 0], matrix[:, 1]])}[name]


def spins(*tracks: int) -> Array:
    """Euler angles (200, *tracks, 3) in degrees, of which each track makes several turns."""
    speeds = np.linspace(0.5, 1, np.prod(tracks, dtype=int)).reshape(*tracks, 1) * [0, 0, 7]
    return np.multiply.outer(np.arange(200), speeds) + [10, 20, 0]


class AgainstScipy(PartsTest):
    def assert_written(self, found: Array, form: str, dtype: str, bound: float) -> None:
        expected = written(TURNS, form)
        self.assertEqual((found.dtype, found.shape), (dtype, expected.shape))
        if form.startswith("euler"):
            # Near gimbal lock, the outer angles lose what the middle one's cosine lacks.
            middle = written(TURNS, form.replace(":degrees", ""))[:, 1:2]
            bound = bound / np.abs(np.sin(middle) if "zyz" in form else np.cos(middle))
        unit = 180 / np.pi if "degrees" in form else 1
        self.assertLess((np.abs(found - expected) / unit / bound).max(), 1)

    def test_convert_from_any_form_to_any(self) -> None:
        for backend, (dtype, bound), source, target in itertools.product(
                unmatrix.backends(), PRECISIONS, FORMS, FORMS):
            with self.subTest(backend=backend, dtype=dtype, source=source, target=target):
                found = unmatrix.convert(written(TURNS, source).astype(dtype), source, target,
                                         backend=backend)
                self.assert_written(found, target, dtype, bound)

    def test_decompose_and_compose(self) -> None:
        matrices = np.tile(np.eye(4), (len(TURNS), 1, 1))
        matrices[:, :3, :3], matrices[:, :3, 3] = TURNS.as_matrix() * [2, 3, 4], 1
        for backend, (dtype, bound), form, side in itertools.product(
                unmatrix.backends(), PRECISIONS, FORMS, ("column", "row")):
            if (form, side) == ("matrix", "row"):
                continue  # The one form that follows the convention.
            with self.subTest(backend=backend, dtype=dtype, form=form, side=side):
                given = (matrices if side == "column" else matrices.swapaxes(1, 2)).astype(dtype)
                parts = unmatrix.decompose(given, rotation=form, backend=backend)
                self.assert_written(parts.rotation, form, dtype, bound)
                built = unmatrix.compose(rotation=written(TURNS, form).astype(dtype), form=form,
                                         scale=[2, 3, 4], translation=[1, 1, 1], vectors=side,
                                         backend=backend)
                np.testing.assert_allclose(built, given, rtol=0, atol=4 * bound)

    def test_an_interleaved_rotation_may_be_a_block(self) -> None:
        turn = np.array([[0.36, -0.48, 0.8], [0.8, 0.6, 0], [-0.48, 0.64, 0.6]])
        np.testing.assert_allclose(unmatrix.convert(turn[:, :2], "6d-interleaved", "matrix"), turn,
                                   atol=1e-15)
        np.testing.assert_allclose(
            unmatrix.compose(rotation=[turn[:, :2]], form="6d-interleaved")[0, :3, :3], turn,
            atol=1e-15)

    def test_6d_is_made_orthonormal(self) -> None:
        for backend, form in itertools.product(unmatrix.backends(), ("6d-columns", "6d-rows")):
            first, second = np.hsplit(written(TURNS, form), 2)
            found = unmatrix.convert(np.hstack([3 * first, 0.5 * second - first]), form, "matrix",
                                     backend=backend)
            np.testing.assert_allclose(found, TURNS.as_matrix(), rtol=0, atol=4e-15)

    def test_what_holds_no_rotation_is_nan(self) -> None:
        for values, form in (([0, 0, 0, 0], "quaternion-wxyz"), ([1, 0, 0, 2, 0, 0], "6d-rows"),
                             (np.diag([1, 1, -1]), "matrix")):
            self.assertTrue(np.isnan(unmatrix.convert(values, form, "euler")).all())


class Names(PartsTest):
    def test_a_name_sets_the_order_and_the_unit(self) -> None:
        for keywords in ({"rotation": "euler:ZXY:degrees"},
                         {"rotation": "euler:ZXY", "degrees": True},
                         {"rotation": "euler:degrees", "order": "ZXY"},
                         {"rotation": "euler:ZXY:degrees", "order": "ZXY", "degrees": True}):
            parts = unmatrix.decompose(TURNS.as_matrix(), **keywords)
            self.assertEqual((parts.form, parts.order, parts.degrees), ("euler", "ZXY", True))

    def test_a_name_takes_no_unit_from_the_parts_that_it_replaces(self) -> None:
        parts = unmatrix.decompose(np.eye(4), rotation="euler:ZXY:degrees")
        built = unmatrix.compose(parts, rotation=TURNS.as_euler("yxz"), form="euler:yxz")
        np.testing.assert_allclose(built[:, :3, :3], TURNS.as_matrix(), rtol=0, atol=4e-15)

    def test_wrong_names(self) -> None:
        for message, keywords in (
                ("contradicts order", {"rotation": "euler:xyz", "order": "ZXY"}),
                ("contradicts degrees", {"rotation": "euler:ZXY:degrees", "degrees": False}),
                ("contradicts degrees", {"rotation": "axis-angle:radians", "degrees": True}),
                ("'6d-rows'.*not 'euler:ZZY'", {"rotation": "euler:ZZY"}),
                ("not '6d'", {"rotation": "6d"})):
            self.assertRaisesRegex(ValueError, message, unmatrix.decompose, np.eye(4), **keywords)
        self.assertRaisesRegex(TypeError, "target must be", unmatrix.convert, [0] * 3, "euler", 3)
        self.assertRaisesRegex(ValueError, r"'6d-rows'.*ends in \(6,\), not \(4,\)",
                               unmatrix.convert, [0, 0, 0, 1], "6d-rows", "euler")


class Shapes(PartsTest):
    def test_any_leading_shape(self) -> None:
        for shape, continuous in itertools.product(((), (0,), (2, 0, 3), (2, 1, 3)), (False, True)):
            found = unmatrix.convert(np.zeros((*shape, 3), int), "euler", "matrix",
                                     continuous=continuous)
            self.assertEqual(found.shape, (*shape, 3, 3))
            np.testing.assert_array_equal(found, np.broadcast_to(np.eye(3), found.shape))

    def test_any_strides_give_the_bits_of_a_copy(self) -> None:
        base = TURNS[:180].as_matrix().reshape(6, 6, 5, 3, 3)
        views = [(view, "matrix") for view in (base[::-1], base[::2, 1:4], base.swapaxes(-1, -2),
                                               np.asfortranarray(base), base.swapaxes(0, 2))]
        views += [(base[..., ::-1, 1], "axis-angle"), (np.broadcast_to(0.5, (4, 2, 3)), "euler")]
        for (view, form), continuous in itertools.product(views, (False, True)):
            np.testing.assert_array_equal(*(
                unmatrix.convert(each, form, "euler:ZXY", continuous=continuous)
                for each in (view, np.array(view, order="C"))))


class Time(PartsTest):
    def test_convert_follows_whole_turns_along_any_axis(self) -> None:
        for backend, axis in itertools.product(unmatrix.backends(), (0, 1, 2, -1)):
            angles = np.moveaxis(spins(3, 5), 0, axis % 3)
            features = unmatrix.convert(angles, "euler:degrees", "6d-rows", backend=backend)
            found = unmatrix.convert(features, "6d-rows", "euler:degrees", continuous=True,
                                     axis=axis, backend=backend)
            np.testing.assert_allclose(found, angles, rtol=0, atol=1e-10)
        wrapped = unmatrix.convert(features, "6d-rows", "euler:degrees")
        self.assertLessEqual(np.abs(wrapped).max(), 180)

    def test_quaternions_keep_their_hemisphere(self) -> None:
        for backend in unmatrix.backends():
            found = unmatrix.convert(spins(3), "euler:degrees", "quaternion-wxyz", continuous=True,
                                     backend=backend)
            self.assertGreater((found[1:] * found[:-1]).sum(-1).min(), 0.99)

    def test_decompose_along_any_axis(self) -> None:
        for axis in (0, 1, 2, -2):
            angles = np.moveaxis(spins(3, 5), 0, axis % 3)
            scales = np.moveaxis(np.broadcast_to([[-1, -2, 3], [1, -2, -3], [1, 2, 3]],
                                                 (200, 5, 3, 3)).swapaxes(1, 2), 0, axis % 3)
            matrices = unmatrix.compose(rotation=angles, form="euler:degrees", scale=scales)
            parts = unmatrix.decompose(matrices, rotation="euler:degrees", continuous=True,
                                       axis=axis, sign_hints=scales)
            np.testing.assert_allclose(parts.rotation, angles, rtol=0, atol=1e-10)
            np.testing.assert_allclose(parts.scale, scales, rtol=0, atol=1e-14)
            self.assertEqual(parts.status.shape, angles.shape[:-1])

    def test_an_axis_that_is_not_there(self) -> None:
        for axis in (2, -3):
            self.assertRaisesRegex(ValueError, "the 2 leading axes", unmatrix.convert, spins(3),
                                   "euler", "matrix", continuous=True, axis=axis)
        clip = unmatrix.Loaded(np.tile(np.eye(4), (2, 3, 1, 1)), "row", times=np.arange(2))
        self.assertRaisesRegex(ValueError, "first axis", unmatrix.decompose, clip, axis=1)
