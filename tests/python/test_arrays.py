"""decompose, compose and interpolate, with SciPy and NumPy as the judges."""
from __future__ import annotations

import array
import doctest
import gc
import itertools
import sys
import tracemalloc

import numpy as np
from scipy.spatial.transform import Rotation, Slerp

import unmatrix
from common import PartsTest
from oracle import rebuild, sample, transposed

ORDERS = [case("".join(axes)) for axes in itertools.product("xyz", repeat=3)
          for case in (str.lower, str.upper) if axes[0] != axes[1] != axes[2]]
TURNS = Rotation.random(500, random_state=1)


class AgainstScipy(PartsTest):
    def test_all_orders(self) -> None:
        self.assertEqual(len(ORDERS), 24)
        for order, degrees in itertools.product(ORDERS, (False, True)):
            parts = unmatrix.decompose(TURNS.as_matrix(), rotation="euler", order=order,
                                       degrees=degrees)
            np.testing.assert_allclose(parts.rotation, TURNS.as_euler(order, degrees), atol=1e-9)
            np.testing.assert_allclose(unmatrix.compose(parts)[:, :3, :3], TURNS.as_matrix(),
                                       atol=1e-14)

    def test_a_blend_towards_a_mirror_flattens_one_axis(self) -> None:
        half = unmatrix.interpolate(np.eye(4), np.diag([1.0, -1, 1, 1]), 0.5)
        np.testing.assert_allclose(half, np.diag([1, 0, 1, 1]), atol=1e-15)

    def test_dropping_the_shear_leaves_a_frame_without_any_alone(self) -> None:
        # The scales act along axes that are a quarter turn about z from their own.
        found = unmatrix.compose(scale=[3, 2, 1], scale_orientation=[0, 0, 1, 1], drop="shear")
        np.testing.assert_allclose(found, np.diag([2, 3, 1, 1]), atol=1e-15)

    def test_rotation_takes_each_form_as_it_is(self) -> None:
        matrices = np.tile(np.eye(4), (500, 1, 1))
        matrices[:, :3, :3], matrices[:, :3, 3] = TURNS.as_matrix() * [2, 3, 4], 1
        for dtype, (form, make) in itertools.product(("f4", "f8"), (
                ("quaternion", Rotation.from_quat), ("axis-angle", Rotation.from_rotvec),
                ("matrix", Rotation.from_matrix))):
            parts = unmatrix.decompose(matrices.astype(dtype), rotation=form)
            self.assertLess((make(parts.rotation) * TURNS.inv()).magnitude().max(), 1e-6)
            self.assertEqual(parts["rotation"].dtype, dtype)

    def test_interpolate(self) -> None:
        at = np.linspace(0, 1, 7)
        blend = unmatrix.interpolate(TURNS[0].as_matrix(), TURNS[1].as_matrix() * 3, at)
        np.testing.assert_allclose(blend[:, :3, :3], Slerp([0, 1], TURNS[:2])(at).as_matrix()
                                   * (1 + 2 * at)[:, None, None], atol=1e-14)


class Arrays(PartsTest):
    def test_any_leading_shape(self) -> None:
        for shape in ((), (0,), (5,), (2, 0, 3), (2, 1, 3)):
            matrices = sample(*shape)
            parts = unmatrix.decompose(matrices, vectors="row")
            self.assertEqual((parts.scale.shape, parts.status.shape), ((*shape, 3), shape))
            np.testing.assert_allclose(rebuild(parts), matrices, atol=1e-13)
            np.testing.assert_allclose(unmatrix.compose(parts), matrices, atol=1e-13)

    def test_any_strides_give_the_bits_of_a_copy(self) -> None:
        base = sample(12, 6, 5, dtype=np.float32)
        unaligned = np.frombuffer(b"?" + base.tobytes(), np.float32, offset=1).reshape(base.shape)
        for view, continuous in itertools.product((
                base[::-1], base[::2, 1:4], base[:1, :4, :2], base[:, :, 2],
                np.asfortranarray(base),
                base.swapaxes(0, 2), base.swapaxes(-1, -2), base[..., :3], base[..., :3, :3],
                base.reshape(12, 30, 16)[:, ::3], np.broadcast_to(base[0], base.shape), unaligned),
                (False, True)):
            self.assert_same(*(unmatrix.decompose(each, continuous=continuous, rotation="euler")
                               for each in (view, np.array(view, order="C"))))

    def test_clips_start_afresh_in_any_strides(self) -> None:
        base, clip = sample(9, 7, 2), np.repeat([0, 1, 2], [4, 1, 4])
        for view in (base, base[::-1, :5], base[:, 2, 1]):
            whole = unmatrix.decompose(unmatrix.Loaded(view, "row", clip=clip), continuous=True)
            for number in range(3):
                self.assert_same(whole[clip == number],
                                 unmatrix.decompose(view[clip == number], continuous=True))

    def test_parts_broadcast_as_in_numpy(self) -> None:
        turns = TURNS[:6].as_matrix().reshape(2, 1, 3, 3, 3).swapaxes(-1, -2)
        scale, shift = np.arange(1.0, 13).reshape(4, 1, 3), np.arange(3.0)[::-1]
        expected = np.tile(np.eye(4), (2, 4, 3, 1, 1))
        expected[..., :3, :3], expected[..., :3, 3] = turns * scale[..., None, :], shift
        np.testing.assert_allclose(unmatrix.compose(rotation=turns, form="matrix", scale=scale,
                                                    translation=shift), expected, atol=1e-14)
        self.assertEqual(unmatrix.compose(scale=scale, homogeneous=np.ones(0)).shape, (4, 0, 4, 4))
        self.assertRaisesRegex(ValueError, r"not {'scale': \(4, 1\), 'homogeneous': \(3, 2\)}",
                               unmatrix.compose, scale=scale, homogeneous=np.ones((3, 2)))

    def test_a_matrix_that_fits_neither_convention_is_named(self) -> None:
        matrices = np.tile(np.eye(4), (3, 5, 4, 1, 1))
        matrices[2, 0, 0] = matrices[1, 3, 2] = 1
        for view in (matrices, matrices[:, :4, :3], np.asfortranarray(matrices)):
            self.assertRaisesRegex(ValueError, r"matrix \[1, 3, 2\]", unmatrix.decompose, view)

    def test_calls_keep_no_reference_and_no_memory(self) -> None:
        matrices, hints = sample(5, 3), np.ones(3)

        def work() -> None:
            parts = unmatrix.decompose(matrices, sign_hints=hints, continuous=True, axis=1)
            unmatrix.interpolate(unmatrix.compose(parts, scale=hints), matrices, hints)
            unmatrix.world_to_local(matrices, [-1, 0, 1])
            unmatrix.convert(hints, "euler", "matrix", precision="f32")
            self.assertRaises(ValueError, unmatrix.convert, hints, "quaternion", "matrix")

        def held(calls: int) -> tuple[int, list[int]]:
            for _ in range(calls):
                work()
            gc.collect()
            return sys.getallocatedblocks(), [sys.getrefcount(each) for each in (matrices, hints)]

        (blocks, references), (later_blocks, later_references) = held(200), held(1000)
        self.assertEqual(later_references, references)
        self.assertLess(later_blocks - blocks, 500)

    def test_no_input_is_copied(self) -> None:
        base = np.tile(sample(100), (400, 1, 1, 1))
        for view in (base, base[::-1, :90], np.asfortranarray(base),
                     base.astype("f4").swapaxes(2, 3)):
            tracemalloc.start()
            parts = unmatrix.decompose(view)
            kept, peak = tracemalloc.get_traced_memory()
            tracemalloc.stop()
            self.assertGreater(kept, parts.rotation.nbytes)
            self.assertLess(peak - kept, view.nbytes / 20)

    def test_other_types_are_converted(self) -> None:
        for dtype, worked in (("f2", "f4"), (">f4", "f4"), (">f8", "f8"), ("i4", "f8")):
            scale = unmatrix.decompose(np.diag([2, 3, 4, 1]).astype(dtype)).scale
            self.assertEqual((scale.tolist(), scale.dtype), ([2, 3, 4], worked))
        self.assertEqual(unmatrix.decompose(np.eye(4).tolist(), precision="f32").scale.dtype, "f4")

    def test_the_convention_is_found_past_identities(self) -> None:
        matrices = np.tile(np.eye(4), (9000, 1, 1))
        self.assertEqual(unmatrix.decompose(matrices).vectors, "column")
        matrices[0], matrices[-1, 3, 0] = np.nan, 5
        parts = unmatrix.decompose(matrices)
        self.assertEqual((parts.vectors, parts.status[0]), ("row", unmatrix.Status.INVALID))

    def test_steering(self) -> None:
        mirrored = np.diag([1.0, -1, 1])
        self.assertEqual(unmatrix.decompose(mirrored, mirror="nearest").scale.tolist(), [1, -1, 1])
        self.assertEqual(unmatrix.decompose(mirrored, sign_hints=[1, 1, -5]).scale.tolist(),
                         [1, 1, -1])
        self.assertFalse(unmatrix.decompose(sample(9), tolerance=9).status.max() & 2)

    def test_compose_from_keywords_and_without_parts(self) -> None:
        built = unmatrix.compose(translation=[1, 2, 3],
                                 scale=np.broadcast_to(np.float32(2), (5, 3)),
                                 rotation=[0, 0, 90], form="euler", degrees=True)
        self.assertEqual((built.dtype, built.shape), ("f4", (5, 4, 4)))
        np.testing.assert_allclose(built[4, :3], [[0, -2, 0, 1], [2, 0, 0, 2], [0, 0, 2, 3]],
                                   atol=1e-6)
        for method in ("thomas", "polar"):
            parts = unmatrix.decompose(transposed(sample(9)), method=method)
            np.testing.assert_allclose(unmatrix.compose(parts), transposed(sample(9)), atol=1e-13)
            self.assertFalse(unmatrix.decompose(unmatrix.compose(parts,
                                                                 drop="shear")).status.max() & 2)

    def test_arrays_of_other_libraries_keep_their_precision(self) -> None:
        class Tensor:
            def __init__(self, dtype: str) -> None:
                self.values = np.array([1, 2, 3], dtype)

            def __array__(self, dtype: object = None, copy: object = None) -> np.ndarray:
                return self.values

        for scale, dtype in ((Tensor("f4"), "f4"), (Tensor("f8"), "f8"), ([1, 2, 3], "f8"),
                             (array.array("f", [1, 2, 3]), "f4"),
                             (memoryview(np.float32([1, 2, 3])), "f4")):
            for built in (unmatrix.compose(scale=scale, translation=[0, 0, 0]),
                          unmatrix.compose({"scale": scale}, homogeneous=np.float64(1))):
                self.assertEqual((built.dtype, built.diagonal().tolist()), (dtype, [1, 2, 3, 1]))
            self.assertEqual(unmatrix.convert(scale, "euler", "matrix").dtype, dtype)

    def test_compose_in_the_other_convention(self) -> None:
        for form in ("quaternion", "matrix"):
            built = unmatrix.compose(unmatrix.decompose(sample(3), rotation=form), vectors="column")
            np.testing.assert_allclose(built, transposed(sample(3)), atol=1e-13)
        self.assertRaisesRegex(ValueError, "scales", unmatrix.compose, {"scales": [1, 2, 3]})

    def test_reproducible_bits(self) -> None:
        first, *others = (unmatrix.decompose(sample(99), backend=name, reproducible=True)
                          for name in unmatrix.backends()[1:])
        for other in others:
            self.assert_same(other, first)

    def test_a_wrong_call_says_what_was_expected(self) -> None:
        eye = np.eye(4)
        for error, message, call in (
                (ValueError, r"ends in \(4, 4\).*not \(7, 5\)",
                 lambda: unmatrix.decompose(np.ones((7, 5)))),
                (ValueError, "ends in", lambda: unmatrix.decompose(1.0)),
                (TypeError, "float32.*not complex128", lambda: unmatrix.decompose(eye * 1j)),
                (TypeError, "float32", lambda: unmatrix.decompose("walk.bvh")),
                (TypeError, "float32", lambda: unmatrix.decompose(None)),
                (TypeError, "masked", lambda: unmatrix.decompose(np.ma.array(eye))),
                (ValueError, "'euler'.*not 'spin'",
                 lambda: unmatrix.decompose(eye, rotation="spin")),
                (ValueError, "three axes", lambda: unmatrix.decompose(eye, order="xYz")),
                (ValueError, "0 or more", lambda: unmatrix.decompose(eye, threads=-1)),
                (ValueError, "0 or more", lambda: unmatrix.decompose(eye, threads=2**70)),
                (ValueError, "0 or more", lambda: unmatrix.decompose(eye, tolerance=np.nan)),
                (TypeError, "tolerance must", lambda: unmatrix.decompose(eye, tolerance="1")),
                (TypeError, "integer", lambda: unmatrix.decompose(eye, threads=1.5)),
                (TypeError, "'polar', not 1", lambda: unmatrix.decompose(eye, method=1)),
                (ValueError, "'f64', not 'é'", lambda: unmatrix.decompose(eye, precision="é")),
                (ValueError, "'polar'", lambda: unmatrix.decompose(eye, method="polar\0")),
                (ValueError, "neither", lambda: unmatrix.decompose(eye + 1)),
                (ValueError, "for column vectors",
                 lambda: unmatrix.decompose(eye[:3], vectors="row")),
                (ValueError, r"ends in \(4,\)", lambda: unmatrix.compose(rotation=[0, 0, 0])),
                (TypeError, "result of decompose", lambda: unmatrix.compose(eye)),
                (ValueError, "broadcast", lambda: unmatrix.interpolate(sample(2), sample(3), 0.5))):
            with self.subTest(message), self.assertRaisesRegex(error, message):
                call()

    def test_the_docstrings(self) -> None:
        self.assertEqual(tuple(doctest.testmod(unmatrix)), (0, 2))
        self.assertTrue(all(getattr(unmatrix, name).__doc__ for name in unmatrix.__all__))
