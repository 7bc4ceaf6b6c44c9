"""With no option but --onto, a clip moves a character's skin as it moves its own."""
from __future__ import annotations

from typing import Any

import numpy as np

from fbx_files import Curve, Id, Name, Numbers, Record, fbx
from harness import ProgramTest
from oracle import Array
from playback import play, worst_miss
from scenes import Baked, Gltf, about, about_z, pose

# A parent, an offset in centimetres, and the degrees about x and about z that the clip reaches.
BODY = {"hips": ("", [0, 100, 0], 10, 5), "spine": ("hips", [0, 20, 2], 20, 0),
        "head": ("spine", [0, 40, 0], 30, 10),
        "arm": ("spine", [20, 30, 0], 40, -60), "hand": ("arm", [50, 0, 0], 0, 20),
        "thumb": ("hand", [5, 0, 6], 0, 0), "finger": ("hand", [10, 0, 0], 0, 30),
        "left": ("hips", [10, -5, 0], -40, 0), "left_foot": ("left", [0, -95, 0], 20, 0),
        "right": ("hips", [-10, -5, 0], 40, 0), "right_foot": ("right", [0, -95, 0], 0, 0)}
NAMES = list(BODY)
TRAVEL = np.array([30, -10, 200])
TIMES = np.linspace(0, 1, 29)
METRES = pose(scale=[0.01] * 3)
Z_UP = about(0, 90)


def world_at(share: float, lengths: Any = None, size: float = 1) -> dict[str, Array]:
    """In centimetres. `lengths` multiplies some bones, and `size` the place of the hips."""
    world: dict[str, Array] = {}
    for name, (parent, offset, x, z) in BODY.items():
        place = (np.multiply(offset, (lengths or {}).get(name, 1)) if parent
                 else size * (offset + share * TRAVEL))
        world[name] = (about(0, share * x) @ about(2, share * z) @ pose(place)
                       @ world.get(parent, np.eye(4)))
    return world


def clip(rest: float = 0, bound: bool = False, z_up: bool = False) -> str:
    """An FBX whose nodes rest that share of the way through its take. Its skin is bound at 0."""
    nodes: list[dict[str, Any]] = []
    for name, (parent, offset, x, z) in BODY.items():
        keys = {"Lcl Rotation": [[0, 0, 0]] * 2 if not (x or z) else {
            "X": Curve([0, 24], [0, x]), "Z": Curve([0, 24], [0, z])}}
        if not parent:
            keys["Lcl Translation"] = {axis: Curve([0, 24], [start, start + way])
                                       for axis, start, way in zip("XYZ", offset, TRAVEL)}
        nodes.append({"name": name, "parent": NAMES.index(parent) if parent else len(BODY),
                      "Lcl Translation": list(offset + (0 if parent else rest) * TRAVEL * 1.0),
                      "Lcl Rotation": [rest * x, 0, rest * z], "keys": keys})
    nodes.append({"name": "group", "Lcl Rotation": [90 if z_up else 0, 0, 0]})
    entries = [Record("PoseNode", (), [Record("Node", [Id(NAMES.index(name) + 1)]), Record(
        "Matrix", [Numbers("d", (matrix @ (Z_UP if z_up else np.eye(4))).ravel().tolist())])])
        for name, matrix in world_at(0).items()]
    poses = [Record("Pose", [Id(999), Name("Pose", "bind"), "BindPose"],
                    [Record("Type", ["BindPose"]), *entries])]
    return fbx(*nodes, more=poses if bound else [],
               settings={"UpAxis": 2, "FrontAxis": 1, "FrontAxisSign": -1} if z_up else {})


def character(changes: dict[str, Array], armature: Array, rest: dict[str, Array],
              bound: dict[str, Array] | None = None) -> Gltf:
    """A bone's world matrix is its change, then its matrix in the clip's rig, in metres."""
    def placed(world: dict[str, Array]) -> dict[str, Array]:
        return {"": armature, **{name: changes[name] @ world[name] @ METRES for name in BODY}}
    world = placed(rest)
    nodes = [{"name": name or "Armature", "children": [
        index for index, each in enumerate(NAMES) if BODY[each][0] == name],
        "matrix": (world[name] @ np.linalg.inv(world[BODY[name][0]]) if name
                   else armature).ravel().tolist()} for name in [*NAMES, ""]]
    gltf = Gltf(*({key: value for key, value in node.items() if value} for node in nodes))
    inverses = gltf.accessor([np.linalg.inv(placed(bound or rest)[name]).ravel() for name in BODY])
    gltf.json["accessors"][inverses]["type"] = "MAT4"
    gltf.json["skins"] = [{"joints": list(range(len(BODY))), "inverseBindMatrices": inverses}]
    return gltf


def for_all(change: Array) -> dict[str, Array]:
    return dict.fromkeys(BODY, change)


IN_METRES = for_all(pose(scale=[100] * 3))
SAME = for_all(np.eye(4))
# As an importer does that gives each bone its own axes.
TURNED = {name: about(index % 3, 90) @ about(2, 35 * index) for index, name in enumerate(BODY)}
# Each limb is rolled about the line to its child, which no offset of a child shows.
ROLLED = {**SAME, "arm": about(0, 90), "left": about(1, 180), "right": about(1, 180)}


class Fit(ProgramTest):
    def onto(self, text: str, gltf: Gltf, name: str = "in.fbx", *options: str) -> Baked:
        said = self.call("bake", self.write(name, text), "--onto",
                         self.write("hero.glb", gltf.glb()), "-o", "out.glb", *options).stderr
        self.assertEqual(len(said.splitlines()), 1, said)
        return Baked(self.read("out.glb"))

    def assert_plays(self, baked: Baked, changes: dict[str, Array], **body: Any) -> None:
        frames = [world_at(share, **body) for share in TIMES]
        wanted = {name: np.array([changes[name] @ frame[name] @ METRES for frame in frames])
                  for name in BODY}
        self.assertLess(worst_miss(baked, TIMES, wanted), 0.01)

    def test_its_own_rig_from_any_converter(self) -> None:
        for changes, armature in ((IN_METRES, np.eye(4)), (SAME, Z_UP @ METRES),
                                  (for_all(about(0, -90)), METRES), (TURNED, METRES),
                                  (ROLLED, pose([3, 0, 1]) @ METRES)):
            for z_up in (False, True):
                baked = self.onto(clip(z_up=z_up), character(changes, armature, world_at(0)))
                self.assert_plays(baked, changes)
                self.assertEqual([node for node, path in baked.curves() if path != "rotation"], [0])

    def test_a_clip_that_rests_in_another_pose_than_the_character(self) -> None:
        for changes in (IN_METRES, SAME):
            self.assert_plays(self.onto(clip(rest=1), character(changes, METRES, world_at(0))),
                              changes)
            self.assert_plays(self.onto(clip(), character(changes, METRES, world_at(1))), changes)

    def test_bind_poses_show_turned_bones_whatever_both_rest_in(self) -> None:
        for rest in (world_at(0), world_at(0.5)):
            self.assert_plays(self.onto(clip(rest=1, bound=True),
                                        character(TURNED, METRES, rest, world_at(0))), TURNED)

    def test_a_turned_leaf_at_rest_is_no_change_of_axes(self) -> None:
        rest = world_at(0)
        rest["head"] = about(1, 70) @ rest["head"]
        self.assert_plays(self.onto(clip(), character(SAME, METRES, rest)), SAME)

    def test_the_options_that_it_took_change_nothing(self) -> None:
        gltf = character(IN_METRES, np.eye(4), world_at(0))
        plain = self.onto(clip(z_up=True), gltf).data
        for option in ("--axes=gltf", "--length-scale=0.01"):
            self.assertEqual(self.onto(clip(z_up=True), gltf, "in.fbx", option).data, plain)

    def test_another_character_keeps_its_lengths_and_travels_by_its_legs(self) -> None:
        halved = dict.fromkeys(BODY, 0.5)
        long_legs = {"left_foot": 2, "right_foot": 2, "hand": 0.8}
        for lengths, size in ((halved, 0.5), (long_legs, 1.95)):
            for changes in (IN_METRES, SAME, TURNED):
                baked = self.onto(clip(), character(changes, METRES, world_at(0, lengths, size)))
                self.assert_plays(baked, changes, lengths=lengths, size=size)
                self.assertEqual([node for node, path in baked.curves() if path != "rotation"], [0])
                self.assertAlmostEqual(play(baked, [0])["left_foot"][0, 3, 1], 0, places=5)

    def test_a_bvh_gets_its_unit_and_its_up_axis_from_the_character(self) -> None:
        for turn in ("x,y,z", "x,-z,y"):
            self.call("bake", self.write("in.fbx", clip()), "--axes", turn, "--length-scale=0.37",
                      "-o", "walk.bvh")
            gltf = character(TURNED, METRES, world_at(0))
            self.assert_plays(self.onto(self.read("walk.bvh").decode(), gltf, "walk.bvh"), TURNED)

    def test_a_character_stays_where_and_how_it_was_put(self) -> None:
        for changes, armature in ((IN_METRES, np.eye(4)), (SAME, Z_UP @ METRES), (TURNED, METRES)):
            for put in (pose([3, 1, 2]), about(1, 180), about(1, 50) @ pose([3, 0, 2]),
                        pose(scale=[-1, 1, 1]), pose(scale=[1.3, 1, 1])):
                gltf = character(changes, armature, world_at(0))
                gltf.json["scenes"][0]["nodes"] = [gltf.add("nodes", {
                    "name": "put", "children": [len(BODY)], "matrix": put.ravel().tolist()})]
                frames = [world_at(share) for share in TIMES]
                wanted = {name: np.array([changes[name] @ each[name] @ METRES @ put
                                          for each in frames]) for name in BODY}
                self.assertLess(worst_miss(self.onto(clip(), gltf), TIMES, wanted), 0.01)

    def test_limbs_point_as_in_the_clip_where_the_poses_differ_a_little(self) -> None:
        rest = world_at(0)
        spread = np.linalg.inv(rest["left"]) @ about(2, 15) @ rest["left"]
        rest.update({name: rest[name] @ spread for name in ("left", "left_foot")})
        played = play(self.onto(clip(), character(TURNED, METRES, rest)), TIMES)
        wanted = [TURNED["left_foot"] @ world_at(at)["left_foot"] @ METRES for at in TIMES]
        np.testing.assert_allclose(played["left_foot"], wanted, atol=0.01)

    def test_legs_that_rest_apart_in_the_clip_do_not_cross_on_the_same_axes(self) -> None:
        rest = world_at(0)
        for name, degrees in (("left", -18), ("right", 18)):
            rest[f"{name}_foot"] = pose(about(2, degrees)[1, :3] * -95) @ rest[name]
        played = play(self.onto(clip(), character(SAME, METRES, rest)), TIMES)
        for name in ("left_foot", "right_foot"):
            wanted = [(world_at(at)[name] @ METRES)[3] for at in TIMES]
            np.testing.assert_allclose(played[name][:, 3], wanted, atol=0.01)

    def test_a_prop_moves_only_what_the_clip_does(self) -> None:
        def door(**frame: Any) -> Gltf:
            return Gltf({"name": "frame", "children": [1], **frame},
                        {"name": "door", "translation": [1, 0, 0]})
        opening = door().animate(1, "rotation", [0, 1], [about_z(0), about_z(40)])
        placed = door(translation=[5, 0, 3], rotation=about_z(90))
        baked = self.onto(opening.text(), placed, "in.gltf")
        self.assertEqual(list(baked.curves()), [(1, "rotation")])
        np.testing.assert_allclose(play(baked, [1])["door"][0],
                                   about(2, 130) @ pose([5, 1, 3]), atol=1e-6)

    def test_names_that_a_tool_has_numbered_or_joined(self) -> None:
        for form in ("rig:{}_0{}", "mixamorig1{}"):
            gltf = character(SAME, METRES, world_at(0))
            for number, node in enumerate(gltf.json["nodes"][:-1]):
                node["name"] = form.format(node["name"], number)
            baked = self.onto(clip(), gltf)
            for node, name in zip(baked.json["nodes"], NAMES):
                node["name"] = name
            self.assert_plays(baked, SAME)

    def test_a_control_above_the_hips_does_not_turn_a_capture_over(self) -> None:
        self.call("bake", self.write("in.fbx", clip()), "--fps=28", "-o", "in.bvh")
        gltf = character(SAME, METRES, world_at(0))
        nodes, control = gltf.json["nodes"], about(0, 180) @ pose([0, 130, 0])
        nodes[0]["matrix"] = (world_at(0)["hips"] @ np.linalg.inv(control)).ravel().tolist()
        nodes[-1]["children"] = [len(nodes)]
        nodes.append({"name": "control", "children": [0], "matrix": control.ravel().tolist()})
        gltf.json["skins"] = [{"joints": [*range(len(BODY)), len(nodes) - 1]}]
        self.call("bake", "in.bvh", "--onto", self.write("hero.glb", gltf.glb()), "-o", "out.glb")
        self.assert_plays(Baked(self.read("out.glb")), SAME)

    def test_a_few_shared_names_at_the_tips_are_still_another_rig(self) -> None:
        gltf = character(SAME, METRES, world_at(0))
        for node in gltf.json["nodes"][:-1]:
            node["name"] += "" if node["name"] in ("hips", "finger", "left_foot") else "2"
        self.refuses("the names differ", "bake", self.write("in.fbx", clip()), "--onto",
                     self.write("hero.glb", gltf.glb()), "-o", "out.glb")

    def test_a_skeleton_that_does_not_fit_stops_it(self) -> None:
        def refuses(message: str, text: str, gltf: Gltf) -> None:
            self.refuses(f"does not fit hero.glb: {message}", "bake", self.write("in.fbx", text),
                         "--onto", self.write("hero.glb", gltf.glb()), "-o", "out.glb")
        twisted = character(TURNED, METRES, {name: about(1, 45) @ matrix @ about(0, 45)
                                             for name, matrix in world_at(1).items()})
        for _ in ("with a skin", "without"):
            refuses("the two rest in different poses, and their bones have other axes", clip(),
                    twisted)
            twisted.json.pop("skins", None)
        renamed = character(SAME, METRES, world_at(0))
        for node in renamed.json["nodes"][2:-1]:
            node["name"] += "2"
        refuses('the names differ, so "head"', clip(), renamed)
        shuffled = character(SAME, METRES, world_at(0))
        for node, name in zip(shuffled.json["nodes"], NAMES[::-1]):
            node["name"] = name
        refuses(".* have another parent there", clip(), shuffled)
