"""FBX, against the formula in Autodesk's documentation of node transforms."""
from __future__ import annotations

import subprocess
from typing import Any

import numpy as np

from harness import PROGRAM
from oracle import Array
from players import PlayerTest, needs_players
from scenes import about, fbx, pose

PIVOTS = {"RotationOffset": [1, 0, 2], "RotationPivot": [0, 3, 1], "ScalingOffset": [2, 2, 0],
          "ScalingPivot": [-1, 0, 4], "GeometricTranslation": [9, 9, 9]}
TURNS = {"PreRotation": [10, 20, 30], "PostRotation": [-40, 5, 15]}
REST = {"Lcl Translation": [1, 2, 3], "Lcl Rotation": [15, 25, 35], "Lcl Scaling": [2, 2, 2]}
KEYS = {"Lcl Translation": [[0, 0, 0], [1, 0, 0], [2, 5, 0]],
        "Lcl Rotation": [[0, 0, 0], [10, 20, 30], [60, -10, 80]]}


def local(node: dict[str, Any], frame: int) -> Array:
    values = {**node, **{key: keys[frame] for key, keys in node.get("keys", {}).items()}}

    def move(key: str) -> Array:
        return pose(values.get(key, [0, 0, 0]))

    def turn(key: str) -> Array:
        x, y, z = values.get(key, [0, 0, 0])
        return about(0, x) @ about(1, y) @ about(2, z)

    inverse = np.linalg.inv
    return (inverse(move("ScalingPivot")) @ pose(scale=values.get("Lcl Scaling", [1, 1, 1]))
            @ move("ScalingPivot") @ move("ScalingOffset") @ inverse(move("RotationPivot"))
            @ inverse(turn("PostRotation")) @ turn("Lcl Rotation") @ turn("PreRotation")
            @ move("RotationPivot") @ move("RotationOffset") @ move("Lcl Translation"))


class FbxInput(PlayerTest):
    def setUp(self) -> None:
        super().setUp()
        said = subprocess.run([PROGRAM, "info", "-"], input=fbx({"name": "a"}), text=True,
                              capture_output=True, check=False).stderr
        if "cannot read FBX" in said:
            self.skipTest("built without assimp")

    def test_pivots_and_rotations_fold_into_the_node(self) -> None:
        nodes = [{"name": f"n{i}{bool(keys)}", **REST, **extra, "keys": keys, "parent": -1}
                 for i, extra in enumerate(({}, TURNS, PIVOTS, {**TURNS, **PIVOTS}))
                 for keys in ({}, KEYS)]
        nodes.append({"name": "child", "parent": 7})
        parts = self.decompose(self.write("in.fbx", fbx(*nodes)))
        self.assertEqual(parts["names"].tolist(), [node["name"] for node in nodes])
        self.assertEqual(parts["parents"].tolist(), [-1] * 8 + [7])
        np.testing.assert_allclose(parts["times"], np.arange(3) / 24)
        np.testing.assert_allclose(self.compose("parts.npz"), atol=1e-5,
                                   desired=[[local(node, i) for node in nodes] for i in range(3)])

    def test_nodes_may_share_a_name(self) -> None:
        nodes = [{"name": "w", **extra, "keys": keys}
                 for extra, keys in (({}, {}), (PIVOTS, KEYS), (TURNS, KEYS))]
        self.assertEqual(self.decompose(self.write("in.fbx", fbx(*nodes)))["names"].tolist(),
                         ["w"] * 3)
        np.testing.assert_allclose(self.compose("parts.npz")[2], [local(node, 2) for node in nodes],
                                   atol=1e-5)

    def test_one_scale_passes_through_zero_alone(self) -> None:
        node = {"name": "a", "keys": {"Lcl Scaling": [[1, 1, 1], [1, 0.3, 1], [1, -0.3, 1]]}}
        self.decompose(self.write("in.fbx", fbx(node)), "--fps=48")
        np.testing.assert_allclose(self.compose("parts.npz")[3, 0], pose(scale=[1, 0, 1]),
                                   atol=1e-6)

    def test_what_assimp_gets_wrong_is_warned_of(self) -> None:
        moving = {"name": "a", **REST, "keys": KEYS}
        hiding = {"name": "a", "keys": {"Lcl Scaling": [[1, 1, 1], [0, 1, 1]]}}
        for text, message in (
                (fbx(moving, {"name": "b", "parent": 0, "InheritType": 2}), 'InheritType.*"b"'),
                (fbx({**moving, "step": 5}), "cubic and constant keys"),
                (fbx(moving, layers=2), "several animation layers"),
                (fbx(hiding), "scale is zero"), (fbx(moving), r"\Aunmatrix: in.fbx: 3 matrices")):
            self.assertRegex(self.call("decompose", self.write("in.fbx", text)).stderr, message)

    @needs_players
    def test_bake_converts_units_and_axes(self) -> None:
        settings = {"UpAxis": 2, "FrontAxis": 1, "FrontAxisSign": -1, "UnitScaleFactor": 2.54}
        source = self.write("in.fbx", fbx({"name": "a", **REST, **TURNS, **PIVOTS, "keys": KEYS},
                                          {"name": "b", "parent": 0, **REST}, settings=settings))
        self.assertRegex(self.call("info", source).stdout, "unit: +0.0254 m\nup axis: +Z")
        self.call("bake", source, "-o", "out.glb")
        self.assert_baked("out.glb", self.clips(source)[1], about(0, -90)
                          @ pose(scale=[0.0254] * 3))

    def test_a_child_never_waits_for_a_lock_of_another_thread(self) -> None:
        for index in range(20):
            self.write(f"{index}.fbx", fbx({"name": "a", "keys": KEYS}))
            self.write(f"{index}.json", str([{"m": np.eye(4).tolist()}] * 300).replace("'", '"'))
        self.assertIn("40 of 40 files pass",
                      self.call("check", ".", "--threads=3", timeout=90).stderr)

    def test_bad_input_cannot_take_the_program_down(self) -> None:
        text = fbx({"name": "a", "keys": KEYS}, {"name": "b", "parent": 0})
        for bad in (text[:len(text) // 2], text[:-20], text + "A: {\n" * 500000 + "}\n" * 500000,
                    text.replace('"OO",2000,1000', '"OO",2000,1000\nC: "OO",1000,2000'),
                    b"Kaydara FBX Binary  \0\x1a\0\xe8\x1c\0\0" + b"\xff" * 99):
            self.refuses("in.fbx: ", "decompose", self.write("in.fbx", bad), timeout=120)
