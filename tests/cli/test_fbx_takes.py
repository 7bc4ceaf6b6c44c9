"""The curves, layers and takes of an FBX file, against values worked out by hand."""
from __future__ import annotations

from typing import Any

import numpy as np

from fbx_files import (AUTO, CLAMPED, HOLD, HOLD_NEXT, LINEAR, PROGRESSIVE, TCB, TIME_INDEPENDENT,
                       USER, WEIGHTED, Curve, fbx, old_fbx, weights)
from harness import ProgramTest
from oracle import Array
from scenes import about, pose

NODE = {"name": "a"}


def middle(start: float, end: float, start_slope: float, end_slope: float, seconds: float) -> float:
    """Of a Hermite curve."""
    return (start + end) / 2 + seconds * (start_slope - end_slope) / 8


def moving(curve: Curve, **options: Any) -> Any:
    return fbx({**NODE, "keys": {"Lcl Translation": {"X": curve}}}, **options)


class Curves(ProgramTest):
    def assert_plays(self, file: Any, seconds: str, expected: Any) -> None:
        """At every half second of a range."""
        file = moving(file) if isinstance(file, Curve) else file
        parts = self.decompose(self.write("in.fbx", file), "--fps=2", f"--range={seconds}")
        np.testing.assert_allclose(parts["translation"][:, 0, 0], expected, atol=2e-6)

    def assert_slopes(self, style: tuple[float, ...], values: list[float],
                      slopes: list[float]) -> None:
        """Of keys at 0, 1 and 4 s: leaving, arriving, leaving and arriving."""
        file = moving(Curve([0, 24, 96], values, [style]))
        self.assert_plays(file, "0.5:0.5", middle(*values[:2], *slopes[:2], 1))
        self.assert_plays(file, "2.5:2.5", middle(*values[1:], *slopes[2:], 3))

    def test_constant_and_linear_keys(self) -> None:
        curve = Curve([0, 24, 48, 72], [1, 2, 4, 8], [(HOLD,), (HOLD_NEXT,), (LINEAR,), (HOLD,)])
        self.assert_plays(curve, "-0.5:3.5", [1, 1, 1, 2, 4, 4, 6, 8, 8])

    def test_a_step_comes_on_its_frame_even_after_a_hundred_hours(self) -> None:
        late = 24 * 360000
        file = moving(Curve([1, late, late + 1, late + 2], [0, 1, 2, 3], [(HOLD,)]))
        parts = self.decompose(self.write("in.fbx", file), "--fps=48",
                               f"--range={(late - 1.5) / 24}:")
        self.assertEqual(parts["translation"][:, 0, 0].tolist(), [0, 1, 1, 2, 2, 3])

    def test_a_step_comes_on_its_frame_at_a_rate_that_is_rounded(self) -> None:
        steps = np.arange(0, 400, 2)
        for exact, given in ((60000 / 1001, "59.94"), (60000 / 1001, "59.9401"), (72, "72")):
            file = moving(Curve(steps * 24 / exact, steps, [(HOLD,)]))
            parts = self.decompose(self.write("in.fbx", file), f"--fps={given}")
            self.assertEqual(parts["translation"][:, 0, 0].tolist(),
                             np.repeat(steps, 2)[:-1].tolist())

    def test_user_tangents(self) -> None:
        self.assert_slopes((USER, 3, -5), [0, 2, 1], [3, -5, 3, -5])

    def test_weights_make_time_a_cubic_too(self) -> None:
        # The control points are (0, 0), (0.2, 0.6), (1.2, 5) and (2, 1), and s is a half.
        seconds, value = (3 * 0.2 + 3 * 1.2 + 2) / 8, (3 * 0.6 + 3 * 5 + 1) / 8
        curve = Curve([0, 48], [0, 1], [(USER | WEIGHTED, 3, -5, weights(0.1, 0.4))])
        for file in (moving(curve), moving(curve, version=7100), moving(curve, order=">"),
                     old_fbx(["0 0 U s 3 -5 a 0.1 0.4", "48 1 L"])):
            self.assert_plays(file, f"{seconds}:{seconds}", value)

    def test_automatic_tangents(self) -> None:
        # The chords rise by 4 and 2, and the line through both neighbours by 2.5.
        self.assert_slopes((AUTO | TIME_INDEPENDENT,), [0, 4, 10], [4, 2.5, 2.5, 2])
        spaced = (2.5 + (4 * 3 + 2 * 1) / 4) / 2
        self.assert_slopes((AUTO,), [0, 4, 10], [4, spaced, spaced, 2])

    def test_a_bias_leans_an_automatic_tangent_to_a_chord(self) -> None:
        self.assert_slopes((AUTO, 50, -50), [0, 4, 10], [4, 2.5, 2.5, 2])
        self.assert_slopes((AUTO, -100, -100), [0, 4, 10], [4, 2, 4, 2])
        # Beyond 500 it adds 40 times the square of the hundreds.
        self.assert_slopes((AUTO, 600, -600), [0, 4, 10], [44, -43, -43, 42])

    def test_clamped_tangents(self) -> None:
        self.assert_slopes((AUTO | CLAMPED,), [0, 4, 4], [4, 0, 0, 0])
        flat_ends = AUTO | PROGRESSIVE | TIME_INDEPENDENT
        self.assert_slopes((flat_ends,), [0, 4, 1], [0, 0, 0, 0])
        self.assert_slopes((flat_ends,), [0, 4, 10], [0, 2.5, 2.5, 0])
        # A tangent that is a third of 3 s long may rise by the 0.75 that is left.
        self.assert_slopes((flat_ends,), [0, 4, 4.75], [0, 0.75, 0.75, 0])

    def test_tension_continuity_and_bias(self) -> None:
        self.assert_slopes((TCB,), [0, 4, 10], [4, 3, 3, 2])
        self.assert_slopes((TCB, 0.5), [0, 4, 10], [2, 1.5, 1.5, 1])
        self.assert_slopes((TCB, 0, -1), [0, 4, 10], [8, 4, 2, 4])
        self.assert_slopes((TCB, 0, 0, 1), [0, 4, 10], [0, 4, 4, 4])

    def test_extrapolation(self) -> None:
        for rule, before, after in (
                (("C", -1), [1] * 5, [3] * 5),
                (("K", -1), [-4, -3, -2, -1, 0], [4, 5, 6, 7, 8]),
                (("R", -1), [2, 3, 2, 3, 2], [2, 1, 2, 1, 2]),
                (("R", 1), [1, 1, 1, 1, 2], [2, 3, 3, 3, 3]),
                (("R", 0), [1] * 5, [3] * 5),
                (("M", -1), [2, 1, 2, 3, 2], [2, 1, 2, 3, 2]),
                (("M", 1), [3, 3, 3, 3, 2], [2, 1, 1, 1, 1]),
                (("A", 2), [-3, -3, -2, -1, 0], [4, 5, 6, 7, 7])):
            with self.subTest(rule):
                self.assert_plays(Curve([0, 24], [1, 3], before=rule, after=rule), "-2.5:3.5",
                                  [*before, 1, 2, 3, *after])
        self.write("in.fbx", moving(Curve([0, 24], [1, 3], after=("Z", 1))))
        self.assertIn('unknown extrapolation "Z"', self.call("info", "in.fbx").stderr)

    def test_the_keys_of_version_6100(self) -> None:
        keys = ["0 0 C s", "24 1 C n", "48 2 L", "72 4 U b 3 -5 n", "96 6 U a n", "120 7 U t 0 0 0",
                "144 9 L"]
        # The automatic and the TCB tangent are both 1.5, and a TCB key ends level.
        expected = [0, 0, 1, 2, 2, 3, 4, middle(4, 6, 3, 1.5, 1), 6, middle(6, 7, 1.5, 1.5, 1), 7,
                    middle(7, 9, 1.5, 0, 1), 9]
        for form in ({}, {"order": "<"}, {"order": ">"}):
            self.assert_plays(old_fbx(keys, **form), ":", expected)
            parts = self.decompose("in.fbx", "--clip=walk")
            self.assertEqual((parts["names"].tolist(), parts["parents"].tolist()),
                             (["a", "b"], [-1, 0]))
            self.assertEqual(parts["translation"][0, 0].tolist(), [0, 7, 3])
            self.assertEqual(parts["scale"][0, 1].tolist(), [2, 3, 4])
        shaped = old_fbx(keys).replace('"Null" {', '"Null" {\nShape: "smile"').replace(
            'Channel: "Transform"', 'Channel: "smile" {\nKey: 0, 1, L\n}\nChannel: "Transform"')
        self.assertIn("blend shapes", self.call("info", self.write("in.fbx", shaped)).stderr)
        self.write("in.fbx", old_fbx(["0 0 U p 1 2 n n", "24 1 L"]))
        self.assertIn("undocumented kind", self.call("info", "in.fbx").stderr)
        self.write("in.fbx", old_fbx(["0 0 U p 1 2 n n", "24 0 L"]))
        self.assertFalse(self.call("info", "in.fbx").stderr)


class Quaternions(ProgramTest):
    def played(self, mode: int, style: int = LINEAR, end: int = 4) -> tuple[Array, str]:
        """A third of a turn about (1, 1, 1), whose angles take another way."""
        keys = {axis: Curve([0, end], [0, angle], [(style,)])
                for axis, angle in zip("XYZ", (90, 0, 90))}
        self.write("in.fbx", fbx({**NODE, "QuaternionInterpolate": mode,
                                  "keys": {"Lcl Rotation": keys}}))
        return self.decompose("in.fbx")["rotation"][:, 0], self.call("info", "in.fbx").stderr

    def test_slerp_takes_the_arc(self) -> None:
        halves = np.radians(np.arange(5) * 15)[:, None]
        arc = np.hstack([np.sin(halves) * np.ones(3) / np.sqrt(3), np.cos(halves)])
        for mode, style in ((2, LINEAR), (2, AUTO), (4, LINEAR)):
            found, said = self.played(mode, style)
            np.testing.assert_allclose(found, arc, atol=1e-12)
            self.assertFalse(said)
        np.testing.assert_allclose(self.played(2, HOLD)[0], arc[[0, 0, 0, 0, 4]], atol=1e-12)

    def test_other_modes_are_named_where_a_frame_lies_between_keys(self) -> None:
        for mode in (1, 3, 4):
            self.assertIn("QuaternionInterpolate", self.played(mode, AUTO)[1])
            self.assertFalse(self.played(mode, AUTO, end=1)[1])


class Layers(ProgramTest):
    BASE = {"Lcl Translation": [[2, 0, 0]], "Lcl Rotation": [[40, 0, 0]], "Lcl Scaling": [[4] * 3]}
    TOP = {"Lcl Translation": [[6, 0, 0]], "Lcl Rotation": [[0, 0, 80]], "Lcl Scaling": [[9] * 3]}

    def played(self, *layers: dict[str, Any], node: dict[str, Any] = NODE) -> Array:
        take = {"layers": [{"keys": {0: self.BASE}}, *({"keys": {0: self.TOP}, **layer}
                                                       for layer in layers)]}
        self.decompose(self.write("in.fbx", fbx(node, takes=[take])))
        return self.compose_rows("parts.npz")[:, 0]

    def assert_pose(self, found: Array, move: float, turn: Array, scale: float) -> None:
        self.assert_close(found, pose(scale=[scale] * 3) @ turn @ pose([move, 0, 0]))

    def test_an_additive_layer(self) -> None:
        self.assert_pose(self.played({"Weight": 50.0})[0], 5, about(2, 40) @ about(0, 40), 12)
        by_numbers = {"Weight": 50.0, "RotationAccumulationMode": 1, "ScaleAccumulationMode": 1}
        self.assert_pose(self.played(by_numbers)[0], 5, about(0, 40) @ about(2, 40), 8.5)

    def test_rotations_compose_in_the_nodes_order(self) -> None:
        top = {"keys": {0: {"Lcl Rotation": [[0, 20, 80]]}}}
        for code, turn in ((0, about(1, 20) @ about(2, 80)), (5, about(2, 80) @ about(1, 20))):
            found = self.played(top, node={**NODE, "RotationOrder": code})
            self.assert_pose(found[0], 2, turn @ about(0, 40), 4)

    def test_layers_that_override(self) -> None:
        self.assert_pose(self.played({"BlendMode": 1})[0], 6, about(2, 80), 9)
        top = {0: {**self.TOP, "Lcl Rotation": [[-280, 0, 0]]}}
        half = {"BlendMode": 2, "Weight": 50.0, "keys": top}
        self.assert_pose(self.played(half)[0], 4, about(0, 60), 6)
        by_numbers = {**half, "RotationAccumulationMode": 1, "ScaleAccumulationMode": 1}
        self.assert_pose(self.played(by_numbers)[0], 4, about(0, -120), 6.5)

    def test_a_weight_may_be_animated(self) -> None:
        found = self.played({"weight": Curve([0, 1, 2], [0, 25, 100])})
        self.assertEqual(found[:, 3, 0].tolist(), [2, 3.5, 8])

    def test_mute_and_solo(self) -> None:
        self.assertEqual(self.played({"Mute": 1}, {"Weight": 50.0})[0, 3, 0], 5)
        self.assertEqual(self.played({"Solo": 1}, {"Weight": 50.0})[0, 3, 0], 8)

    def test_a_component_without_a_curve_has_its_curve_nodes_value(self) -> None:
        keys = {"Lcl Translation": {"X": Curve([0], [5]), "Y": 6}}
        text = fbx({**NODE, "Lcl Translation": [1, 2, 3], "keys": keys})
        self.assertEqual(self.decompose(self.write("in.fbx", text))["translation"].tolist(),
                         [[[5, 6, 3]]])


class Takes(ProgramTest):
    KEYS = [{"keys": {0: {"Lcl Translation": {"X": Curve([12, 36, 60], [0, 2, 6])}}}}]

    def test_times_count_from_the_start_of_the_span_or_else_of_the_keys(self) -> None:
        self.write("in.fbx", fbx(NODE, takes=[{"span": (24, 72), "layers": self.KEYS},
                                              {"layers": self.KEYS}]))
        parts = self.decompose("in.fbx", "--clip=all", "--fps=keys")
        self.assertEqual(parts["times"].tolist(), [0, 0.5, 1.5, 2, 0, 1, 2])
        self.assertEqual(parts["translation"][:, 0, 0].tolist(), [1, 2, 6, 6, 0, 2, 6])

    def test_a_range_keeps_to_the_takes_that_reach_into_it(self) -> None:
        self.write("in.fbx", fbx(NODE, takes=[{"span": (24, 48), "layers": self.KEYS},
                                              {"name": "long", "layers": self.KEYS}]))
        self.assertRegex(self.call("check", "in.fbx", "--range=2:").stderr,
                         'no frame of "Take"\n.*1 matrix')

    def test_a_take_in_which_nothing_moves_is_read_only_by_name(self) -> None:
        posed = [{"keys": {0: {"Lcl Translation": {"X": 5}}}}]
        self.write("in.fbx", fbx(NODE, takes=[{"name": "Take 001", "layers": posed},
                                              {"name": "walk", "layers": self.KEYS}]))
        self.assertEqual(self.decompose("in.fbx", "--clip=all")["clip_names"].tolist(), ["walk"])
        self.assertEqual(len(self.decompose("in.fbx")["times"]), 49)
        self.assertEqual(self.decompose("in.fbx", "--clip=Take 001")["translation"].tolist(),
                         [[[5, 0, 0]]])
        self.write("in.fbx", fbx({**NODE, "keys": {"Visibility": [[0], [1]]}}))
        self.assertIn('the take "Take" moves no node', self.call("info", "in.fbx").stderr)
