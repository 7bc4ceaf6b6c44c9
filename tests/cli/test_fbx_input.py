"""The nodes of an FBX file, against the formulas in Autodesk's documentation of transforms."""
from __future__ import annotations

import re
from typing import Any

import numpy as np

from fbx_files import fbx
from oracle import Array
from players import PlayerTest, needs_players
from scenes import about, pose

ORDERS = ("xyz", "xzy", "yzx", "yxz", "zxy", "zyx", "xyz")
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
        order = ORDERS[values.get("RotationOrder", 0) if key == "Lcl Rotation" else 0]
        first, second, third = (about(axis, values.get(key, [0, 0, 0])[axis])
                                for axis in map("xyz".index, order))
        return first @ second @ third

    inverse = np.linalg.inv
    return (inverse(move("ScalingPivot")) @ pose(scale=values.get("Lcl Scaling", [1, 1, 1]))
            @ move("ScalingPivot") @ move("ScalingOffset") @ inverse(move("RotationPivot"))
            @ inverse(turn("PostRotation")) @ turn("Lcl Rotation") @ turn("PreRotation")
            @ move("RotationPivot") @ move("RotationOffset") @ move("Lcl Translation"))


class FbxInput(PlayerTest):
    def matrices(self, text: str, *options: object) -> Array:
        self.decompose(self.write("in.fbx", text), *options)
        return self.compose_rows("parts.npz")

    def test_pivots_and_rotations_fold_into_the_node(self) -> None:
        nodes = [{"name": f"n{i}{bool(keys)}", **REST, **extra, "keys": keys, "parent": -1}
                 for i, extra in enumerate(({}, TURNS, PIVOTS, {**TURNS, **PIVOTS}))
                 for keys in ({}, KEYS)]
        nodes.append({"name": "child", "parent": 7})
        parts = self.decompose(self.write("in.fbx", fbx(*nodes)))
        self.assertEqual(parts["names"].tolist(), [node["name"] for node in nodes])
        self.assertEqual(parts["parents"].tolist(), [-1] * 8 + [7])
        np.testing.assert_allclose(parts["times"], np.arange(3) / 24)
        np.testing.assert_allclose(self.compose_rows("parts.npz"), atol=1e-12,
                                   desired=[[local(node, i) for node in nodes] for i in range(3)])

    def test_nodes_may_share_a_name(self) -> None:
        nodes = [{"name": "w", **extra, "keys": keys}
                 for extra, keys in (({}, {}), (PIVOTS, KEYS), (TURNS, KEYS))]
        self.assertEqual(self.decompose(self.write("in.fbx", fbx(*nodes)))["names"].tolist(),
                         ["w"] * 3)
        np.testing.assert_allclose(self.compose_rows("parts.npz")[2],
                                   [local(node, 2) for node in nodes], atol=1e-12)

    def test_one_scale_passes_through_zero_alone(self) -> None:
        node = {"name": "a", "keys": {"Lcl Scaling": [[1, 1, 1], [1, 0.3, 1], [1, -0.3, 1]]}}
        self.decompose(self.write("in.fbx", fbx(node)), "--fps=48")
        np.testing.assert_allclose(self.compose_rows("parts.npz")[3, 0], pose(scale=[1, 0, 1]),
                                   atol=1e-6)

    def test_every_rotation_order_turns_only_the_rotation(self) -> None:
        nodes = [{"name": order, **REST, **TURNS, "RotationOrder": code}
                 for code, order in enumerate(ORDERS)]
        self.assert_close(self.matrices(fbx(*nodes))[0], np.array([local(n, 0) for n in nodes]))

    def test_without_rotation_active_the_order_and_the_extra_turns_do_not_count(self) -> None:
        plain = {"name": "a", **REST, **PIVOTS}
        for switch in ({"RotationActive": 0}, {"RotationSpaceForLimitOnly": 1}):
            found = self.matrices(fbx({**plain, **TURNS, "RotationOrder": 4, **switch}))
            self.assert_close(found[0, 0], local(plain, 0))

    def test_a_template_gives_what_a_node_leaves_out(self) -> None:
        template = {"RotationActive": 0, "Lcl Translation": [7, 8, 9]}
        own = {"RotationActive": 1, "Lcl Translation": [0, 0, 1]}
        found = self.matrices(fbx({"name": "a", **TURNS}, {"name": "b", **TURNS, **own},
                                  template=template))
        self.assert_close(found[0], np.array([pose([7, 8, 9]), local({**TURNS, **own}, 0)]))

    def test_pivots_and_turns_may_be_animated(self) -> None:
        keys = {name: [value, [3, 1, 2]] for name, value in {**PIVOTS, **TURNS}.items()}
        node = {"name": "a", **REST, "keys": keys}
        self.assert_close(self.matrices(fbx(node))[1, 0], local(node, 1))

    def test_each_inherit_type_in_both_spaces(self) -> None:
        scales = np.array([[[1, 1, 1], [2, 3, 0.5]], [[1, 2, 1], [4, 1, -1]], [[3, 1, 2]] * 2])
        turn = local({"Lcl Rotation": REST["Lcl Rotation"]}, 0)
        for kind in (0, 1, 2):
            text = fbx(*({"name": f"n{i}", **REST, "parent": i - 1, "InheritType": kind,
                          "keys": {"Lcl Scaling": keys}} for i, keys in enumerate(scales)))
            world, turned, above, expected = np.eye(4), np.eye(4), np.ones(3), []
            for scale in scales[:, 1]:
                origin = (pose([1, 2, 3]) @ world)[3]
                turned = turn @ turned
                world = {0: pose(scale=scale * above) @ turned,
                         1: pose(scale=scale) @ turn @ world,
                         2: pose(scale=scale) @ turned}[kind]
                world[3], above = origin, scale * above
                expected.append(world)
            with self.subTest(kind):
                self.assert_close(self.matrices(text, "--space=world")[1], np.array(expected))
                a, b, c = self.matrices(text)[1]
                self.assert_close(np.array([a, b @ a, c @ b @ a]), np.array(expected))

    def test_compensation_undoes_only_the_parents_own_scale(self) -> None:
        top, middle = ({"name": "a", **REST, "Lcl Scaling": s} for s in ([1, 2, 3], [2, 5, 1]))
        text = fbx(top, {**middle, "parent": 0},
                   {"name": "c", "Lcl Rotation": [0, 0, 30], "parent": 1, "InheritType": 2})
        own = about(2, 30) @ pose(scale=[1 / 2, 1 / 5, 1])
        self.assert_close(self.matrices(text)[0, 2], own)
        self.assert_close(self.matrices(text, "--space=world")[0, 2],
                          own @ local(middle, 0) @ local(top, 0))
        self.assertRegex(self.call("check", "in.fbx", code=1).stdout, "^in.fbx  c  sheared")

    def test_a_zero_scale_that_is_not_inherited(self) -> None:
        hidden = {"name": "a", "Lcl Scaling": [0, 0, 0], "Lcl Translation": [5, 0, 0]}
        child = {"name": "b", **REST, "parent": 0}
        text = fbx(hidden, {**child, "InheritType": 2})
        self.assert_close(self.matrices(text, "--space=world")[0, 1],
                          local({**child, "Lcl Translation": [5, 0, 0]}, 0))
        self.assertRegex(self.call("check", "in.fbx").stderr, '"b" does not inherit the zero scale')
        self.assert_close(self.matrices(fbx(hidden, {**child, "InheritType": 0}))[0, 1],
                          local(child, 0))
        self.assertNotIn("inherit", self.call("check", "in.fbx").stderr)

    def test_a_scale_is_a_sign_hint(self) -> None:
        text = fbx({"name": "a", "Lcl Scaling": [1, -2, 3]},
                   {"name": "b", **PIVOTS, "Lcl Scaling": [-1, -2, 3]})
        self.assertEqual(self.decompose(self.write("in.fbx", text))["scale"].tolist(),
                         [[[1, -2, 3], [-1, -2, 3]]])

    def test_nodes_come_depth_first_and_then_those_without_a_connection(self) -> None:
        text = fbx({"name": "loose", "parent": None}, {"name": "leaf", "parent": 3},
                   {"name": "under loose", "parent": 0}, {"name": 'a "b" & c::d'}, {"name": ""})
        parts = self.decompose(self.write("in.fbx", text))
        self.assertEqual(parts["names"].tolist(),
                         ['a "b" & c::d', "leaf", "node_2", "loose", "under loose"])
        self.assertEqual(parts["parents"].tolist(), [-1, 0, -1, -1, 3])

    def test_what_would_move_a_node_and_is_not_read_is_named(self) -> None:
        a, b = {"name": "a", "keys": KEYS}, {"name": "b"}
        aim, link = {"name": "aim", "class": "Constraint"}, ["OP", 2, 3, "Constrained Object"]
        shape = {"name": "smile", "class": "Deformer", "keys": {"DeformPercent": [[0], [9]]}}
        quiet = r"\Aunmatrix: in.fbx: \d matrices"
        for text, message in (
                (fbx(a, b, aim, links=[link]), 'constraint "aim" is not applied, so "b"'),
                (fbx(a, b, {**aim, "Active": 0}, links=[link]), quiet),
                (fbx(a, b, links=[["PP", 1, "Lcl Scaling", 2, "Lcl Scaling"]]), 'of "b" is driven'),
                (fbx(a, b, {"name": "c", "parent": 0}, links=[["OO", 3, 2]]), "several parents"),
                (fbx(a, {**b, "parent": 77}), 'parent of "b" is not in the file'),
                (fbx({**b, "keys": {"InheritType": [[1], [2]]}}, a), 'InheritType of "b"'),
                (fbx(b, shape), "animates blend shapes"), (fbx(a), quiet)):
            self.assertRegex(self.call("decompose", self.write("in.fbx", text)).stderr, message)

    def test_a_constraint_is_unread_motion_of_a_take_that_has_not_baked_it(self) -> None:
        def is_unread(keyed: str, *links: list[Any], kind: str = "") -> bool:
            """Of a chain a, b, c, d. Only what would move a node is said of the clip."""
            nodes = [{"name": name, "parent": index - 1,
                      **({"keys": KEYS} if name in keyed else {})}
                     for index, name in enumerate("abcd")]
            text = fbx(*nodes, {"name": "tie", "class": "Constraint"}, links=links)
            text = re.sub(r'(Constraint::tie.*{)', rf'\1\nType: "{kind}"', text)
            said = self.call("info", self.write("in.fbx", text)).stderr
            self.assertIn("not applied", said)
            return 'clip "Take"' in said

        tied = ["OP", 2, 5, "Constrained Object"]
        self.assertEqual([is_unread(keyed, tied) for keyed in ("a", "b", "")], [True, False, False])
        self.assertFalse(is_unread("b", tied, kind="Aim"))
        self.assertTrue(is_unread("b", tied, kind="Scale From Scales"))
        chain = ["OP", 2, 5, "First Joint"], ["OP", 4, 5, "End Joint"]
        self.assertEqual([is_unread(keyed, *chain) for keyed in ("b", "bc")], [True, False])
        as_in_6100 = ["PO", 5, "First Joint", 2], ["PO", 5, "End Joint", 4]
        self.assertEqual([is_unread(keyed, *as_in_6100, kind="Single Chain IK")
                          for keyed in ("b", "bc")], [True, False])
        driven = ["PP", 1, "Lcl Rotation", 2, "Lcl Rotation"]
        self.assertEqual([is_unread(keyed, driven) for keyed in ("a", "ab")], [True, False])

    @needs_players
    def test_bake_converts_units_and_axes(self) -> None:
        settings = {"UpAxis": 2, "FrontAxis": 1, "FrontAxisSign": -1, "UnitScaleFactor": 2.54}
        source = self.write("in.fbx", fbx({"name": "a", **REST, **TURNS, **PIVOTS, "keys": KEYS},
                                          {"name": "b", "parent": 0, **REST}, settings=settings))
        self.assertRegex(self.call("info", source).stdout, "unit: +0.0254 m\nup axis: +Z")
        self.call("bake", source, "-o", "out.glb")
        self.assert_baked("out.glb", self.clips(source)[1], about(0, -90)
                          @ pose(scale=[0.0254] * 3))
