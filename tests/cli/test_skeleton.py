"""--skeleton and --joints, against the tests' own kinematics."""
from __future__ import annotations

import numpy as np

from harness import WAVE
from oracle import Array, play_bvh, rebuild, transposed, turn
from playback import play, worst_miss
from scenes import Baked, Gltf, about_z, pose
from test_bvh_output import taken_apart
from test_stored_clips import ClipTest

OWN = play_bvh(WAVE)
SMPL_PARENTS = [-1, 0, 0, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 9, 9, 12, 13, 14, 16, 17, 18, 19, 20, 21]


def turned(vectors: Array) -> Array:
    """The 3x3 for row vectors of each rotation vector."""
    angle = np.linalg.norm(vectors, axis=-1)
    return turn(vectors / angle[..., None], angle)


def kinematics(turns: Array, offsets: Array, parents: list[int]) -> Array:
    world = np.tile(np.eye(4), (*turns.shape[:2], 1, 1))
    world[..., :3, :3], world[..., 3, :3] = turns, offsets
    for joint, parent in enumerate(parents):
        if parent >= 0:
            world[:, joint] = world[:, joint] @ world[:, parent]
    return world


class Skeleton(ClipTest):
    vectors = np.random.default_rng(3).uniform(-1, 1, (700, 5, 3))
    offsets = np.array([[0, 95, 0], *OWN.local[0, 1:, 3, :3]])

    def baked(self, *words: object) -> Array:
        self.notes = self.call("bake", *words, "-o", "out.bvh").stderr
        return play_bvh(self.folder / "out.bvh").world

    def test_bare_rotations_of_any_length_get_the_header_and_the_rate(self) -> None:
        expected = kinematics(turned(self.vectors), self.offsets, OWN.parents)
        self.decompose(WAVE)
        for array, skeleton in ((self.vectors, WAVE), (self.vectors.reshape(700, 15), "parts.npz"),
                                (self.vectors[None], WAVE)):
            found = self.baked(self.save(array), "--from=axis-angle", "--skeleton", skeleton)
            np.testing.assert_allclose(found, expected, atol=1e-8)
            self.assertEqual(taken_apart(self.folder / "out.bvh")[:2], taken_apart(WAVE)[:2])
        self.baked("in.npy", "--from=axis-angle", "--skeleton", WAVE, "--fps=50")
        self.assertEqual(taken_apart(self.folder / "out.bvh")[1], 0.02)

    def test_a_glb_plays_them_at_the_skeletons_rate(self) -> None:
        self.call("bake", self.save(transposed(turned(self.vectors[:9]))), "--skeleton", WAVE,
                  "-o", "out.glb")
        np.testing.assert_allclose(
            play(Baked(self.read("out.glb")), np.arange(9) / 8)["Hand"],
            kinematics(turned(self.vectors[:9]), self.offsets, OWN.parents)[:, 4], atol=1e-3)

    def test_without_a_skeleton_bake_stops_and_names_the_option(self) -> None:
        self.decompose(self.save(self.vectors), "--from=axis-angle")
        for words in (["in.npy", "--from=axis-angle"], ["parts.npz"]):
            for output in ("out.bvh", "out.glb"):
                self.refuses("rotations of 5 joints, and no lengths for their bones; --skeleton",
                             "bake", *words, "-o", output)

    def test_the_root_keeps_its_path_also_through_the_origin(self) -> None:
        path = np.arange(700)[:, None] * [1.0, 0, 2]
        np.savez(self.folder / "in.npz", rotations=self.vectors, trans=path)
        found = self.baked("in.npz", "--from=axis-angle", "--skeleton", WAVE)
        np.testing.assert_allclose(found[:, 0, 3, :3], path)

    def test_poses_in_world_space_show_it_by_their_positions_or_their_name(self) -> None:
        world = kinematics(turned(self.vectors), self.offsets, OWN.parents)
        np.savez(self.folder / "in.npz", global_rot_mats=transposed(world[..., :3, :3]))
        for name in (self.save(transposed(world)), self.save(transposed(world[0]), "one.npy"),
                     "in.npz"):
            found = self.baked(name, "--skeleton", WAVE)
            np.testing.assert_allclose(found, world[:len(found)], atol=1e-7)
            self.assertIn("taken to be in world space", self.notes)

    def test_a_body_model_lends_the_places_of_its_joints(self) -> None:
        random = np.random.default_rng(4)
        vertices, weights = random.normal(size=(40, 3)), random.dirichlet(np.ones(40), 24)
        places = weights @ vertices
        offsets = places - [places[parent] if parent >= 0 else np.zeros(3)
                            for parent in SMPL_PARENTS]
        tree = np.array([SMPL_PARENTS, range(24)]).astype(np.uint32)
        vectors = random.uniform(-1, 1, (6, 24, 3))
        vectors[:, 22:] = 1e-30
        expected = kinematics(turned(vectors), offsets, SMPL_PARENTS)
        for arrays in ({"parents": SMPL_PARENTS, "joints": places},
                       {"kintree_table": tree, "J": places},
                       {"kintree_table": tree, "J_regressor": weights, "v_template": vertices}):
            np.savez(self.folder / "model.npz", **arrays)
            for joints in (24, 22):
                parts = self.decompose(self.save(vectors[:, :joints]), "--from=axis-angle",
                                       "--skeleton=model.npz", "--space=world")
                np.testing.assert_allclose(rebuild(parts), expected, atol=1e-12)
                self.assertEqual(parts["names"][[0, 21]].tolist(), ["pelvis", "right_wrist"])

    def test_the_poses_of_a_body_model_move_its_pelvis_from_its_rest(self) -> None:
        places = np.random.default_rng(5).normal(size=(24, 3))
        np.savez(self.folder / "model.npz", parents=SMPL_PARENTS, J=places)
        path = np.arange(12.0).reshape(4, 3)
        np.savez(self.folder / "in.npz", poses=np.zeros((4, 156)), trans=path, mocap_framerate=120)
        self.refuses("no lengths for their bones; --skeleton", "bake", "in.npz", "-o", "out.bvh")
        self.call("bake", "in.npz", "--skeleton=model.npz", "-o", "out.bvh")
        found = play_bvh(self.folder / "out.bvh")
        self.assertEqual(taken_apart(self.folder / "out.bvh")[1], 1 / 120)
        np.testing.assert_allclose(found.world[:, found.names.index("right_wrist"), 3, :3],
                                   places[21] + path, atol=1e-12)

    def test_a_scene_takes_them_on_its_bones_and_keeps_its_scales(self) -> None:
        scene = Gltf({"name": "armature", "scale": [0.5] * 3, "children": [1]},
                     {"name": "a", "translation": [0, 4, 0], "scale": [3] * 3, "children": [2]},
                     {"name": "b", "translation": [2, 0, 0], "rotation": about_z(40)})
        scene.add("skins", {"joints": [1, 2]})
        parts = self.decompose(self.save(np.array([[about_z(90), about_z(0)]])),
                               "--from=quaternion", "--space=world",
                               "--skeleton", self.write("rig.gltf", scene.text()))
        np.testing.assert_allclose(rebuild(parts)[0, 2], pose([0, 5, 0], about_z(90), [1.5] * 3),
                                   atol=1e-12)

    def test_named_joints_go_by_their_names_and_take_the_new_lengths(self) -> None:
        text = WAVE.read_text().replace("JOINT ", "JOINT rig:").replace("OFFSET 28", "OFFSET 56")
        self.baked(WAVE, "--skeleton", self.write("long.bvh", text))
        found = play_bvh(self.folder / "out.bvh")
        self.assertEqual(found.names[3], "rig:Forearm")
        np.testing.assert_allclose(found.local[..., :3, :], OWN.local[..., :3, :], atol=1e-10)
        self.assertEqual(found.local[5, 3, 3].tolist(), [56, 0, 0, 1])

    def test_a_body_model_follows_the_axes_that_its_poses_were_stored_in(self) -> None:
        random = np.random.default_rng(6)
        np.savez(self.folder / "model.npz", parents=SMPL_PARENTS, J=random.normal(size=(24, 3)))
        np.savez(self.folder / "in.npz", poses=random.normal(size=(4, 72)),
                 trans=random.normal(size=(4, 3)), mocap_framerate=120)
        places = self.baked("in.npz", "--skeleton=model.npz")[..., 3, :3]
        self.call("decompose", "in.npz", "--axes=x,z,-y", "--length-scale=10", "-o", "once.npz")
        self.call("decompose", "once.npz", "--axes=-y,x,z", "--length-scale=2", "-o", "twice.npz")
        np.testing.assert_allclose(self.baked("twice.npz", "--skeleton=model.npz")[..., 3, :3],
                                   places[..., [2, 0, 1]] * [-20, 20, -20], atol=1e-7)

    def test_bones_show_another_unit_and_other_axes(self) -> None:
        self.decompose(WAVE, "--length-scale=0.01")
        np.testing.assert_allclose(self.baked("parts.npz", "--skeleton", WAVE), OWN.world,
                                   atol=1e-8)
        self.decompose(WAVE, "--axes=x,z,-y")
        self.refuses("its bones point other ways than those of", "bake", "parts.npz", "--skeleton",
                     WAVE, "-o", "other.bvh")

    def test_folded_joints_stay_in_place_on_the_whole_skeleton(self) -> None:
        self.decompose(WAVE, "--joints=Hips,Hand")
        np.testing.assert_allclose(self.baked("parts.npz", "--skeleton", WAVE)[:, [0, 4]],
                                   OWN.world[:, [0, 4]], atol=1e-8)

    def test_a_scene_with_even_keys_lends_its_rate(self) -> None:
        scene = Gltf({"name": "a", "children": [1]}, {"name": "b", "translation": [2, 0, 0]})
        scene.animate(0, "rotation", np.arange(9) / 24, [about_z(turn) for turn in range(9)])
        self.baked(self.save(self.vectors[:5, :2]), "--from=axis-angle",
                   "--skeleton", self.write("rig.gltf", scene.text()))
        self.assertAlmostEqual(taken_apart(self.folder / "out.bvh")[1], 1 / 24, 7)

    def test_an_offset_that_channels_replace_is_not_where_a_joint_rests(self) -> None:
        rig = self.write("rig.bvh", (
            "HIERARCHY\nROOT root\n{\nOFFSET 0 0 0\nCHANNELS 0\nJOINT hips\n{\nOFFSET 0 0 -450\n"
            "CHANNELS 3 Xposition Yposition Zposition\n}\n}\nMOTION\nFrames: 2\nFrame Time: 0.5\n"
            "1 90 2\n1 90 7\n"))
        found = self.baked(self.save(np.zeros((3, 2, 3))), "--from=axis-angle", "--skeleton", rig)
        self.assertEqual(found[:, 1, 3, :3].tolist(), [[1, 90, 2]] * 3)

    def test_stored_rotations_stand_on_their_own_bones(self) -> None:
        expected = kinematics(OWN.local[..., :3, :3], self.offsets, OWN.parents)
        for words in (["decompose", "--keep=rotation"], ["convert", "--to=6d-rows"],
                      ["decompose", "--keep=rotation", "--space=world", "--vectors=row"]):
            self.call(*words, WAVE, "-o", "turns.npz")
            np.testing.assert_allclose(self.baked("turns.npz"), expected, atol=1e-8)
            np.testing.assert_allclose(rebuild(self.decompose("turns.npz", "--space=world")),
                                       expected, atol=1e-8)

    def test_what_does_not_fit_is_refused(self) -> None:
        words = ["bake", "-o", "out.bvh", "--from=axis-angle", "--skeleton"]
        self.refuses("has 4 rotations in a frame, and .*wave.bvh has 5 joints; --joints",
                     *words, WAVE, self.save(self.vectors[:, :4]))
        self.refuses(r"has the shape \(2, 350, 5\)", *words, WAVE,
                     self.save(self.vectors.reshape(2, 350, 5, 3)))
        self.refuses("flat.npy: has no hierarchy for --skeleton", *words,
                     self.save(OWN.local, "flat.npy"), self.save(self.vectors))
        np.savez(self.folder / "model.npz", parents=OWN.parents, J=np.zeros((4, 3)))
        self.refuses(r"model.npz: J has the shape \(4, 3\)", *words, "model.npz", "in.npy")
        swapped = WAVE.read_text().replace("Chest", "#").replace("JOINT Arm", "JOINT Chest")
        self.refuses("is for another skeleton than that of other.bvh", "decompose", WAVE,
                     "--skeleton", self.write("other.bvh", swapped.replace("#", "Arm")))

    def test_the_skeleton_is_an_input_that_no_output_replaces(self) -> None:
        self.write("rig.bvh", WAVE.read_text())
        self.refuses("rig.bvh", "bake", self.save(self.vectors), "--from=axis-angle",
                     "--skeleton=rig.bvh", "-o", "rig.bvh")
        self.assertEqual(self.read("rig.bvh"), WAVE.read_bytes())


class Joints(ClipTest):
    def test_nothing_that_is_kept_moves(self) -> None:
        for names, kept, parents in (("Hips,Hand,Arm", [0, 2, 4], [-1, 0, 1]),
                                     ("*rm", [2, 3], [-1, 0]), ("Hand", [4], [-1])):
            with self.subTest(names):
                parts = self.decompose(WAVE, "--joints", names, "--space=world")
                np.testing.assert_allclose(rebuild(parts), OWN.world[:, kept], atol=1e-10)
                self.assertEqual(parts["parents"].tolist(), parents)
                self.call("bake", WAVE, "--joints", names, "-o", "out.bvh")
                found = play_bvh(self.folder / "out.bvh")
                self.assertEqual(found.names, [OWN.names[joint] for joint in kept])
                np.testing.assert_allclose(found.world, OWN.world[:, kept], atol=1e-8)

    def test_a_joint_that_loses_its_children_ends_where_they_began(self) -> None:
        parts = self.decompose(WAVE, "--joints=Hips,Chest,Arm")
        self.assertEqual((parts["end_sites"].tolist(), parts["end_site_parents"].tolist()),
                         ([[28, 0, 0]], [2]))

    def test_a_folded_scene_follows_its_curves_between_the_keys(self) -> None:
        scene = Gltf({"name": "arm", "children": [1]}, {"name": "hand", "translation": [2, 0, 0]})
        scene.animate(0, "rotation", [0, 1], [about_z(0), about_z(120)])
        self.call("bake", self.write("in.gltf", scene.text()), "--joints=hand", "-o", "out.glb")
        baked, times = Baked(self.read("out.glb")), np.linspace(0, 1, 50)
        self.assertEqual([node["name"] for node in baked.json["nodes"]], ["hand"])
        wanted = np.array([pose([2, 0, 0]) @ pose(quaternion=about_z(120 * at)) for at in times])
        self.assertLess(worst_miss(baked, times, {"hand": wanted}), 0.01)

    def test_rotations_of_some_joints_go_back_on_those(self) -> None:
        joints = "--joints=Hips,Chest,Arm"
        self.call("convert", WAVE, joints, "--to=6d-rows", "-o", "some.npy")
        self.call("bake", "some.npy", "--from=6d-rows", "--skeleton", WAVE, joints, "-o", "out.bvh")
        found = play_bvh(self.folder / "out.bvh")
        self.assertEqual(found.names, ["Hips", "Chest", "Arm"])
        np.testing.assert_allclose(found.local[:, 1:], OWN.local[:, 1:3], atol=1e-10)

    def test_an_unknown_name_is_refused_with_those_that_there_are(self) -> None:
        self.refuses('has no joint "Foot" for --joints; it has "Hips", "Chest"',
                     "decompose", WAVE, "--joints=Hips,Foot")
        self.refuses("has no joints with names", "decompose", self.save(OWN.local), "--joints=a")
