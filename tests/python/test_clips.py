"""A clip keeps its skeleton and its clock through Python."""
from __future__ import annotations

import dataclasses
import os
import unittest
from pathlib import Path

import numpy as np

import unmatrix
from common import ROOT
from oracle import play_bvh, transposed
from scenes import Baked, Gltf, about_z
from test_bvh_output import taken_apart
from test_save import ODD, SaveTest
from test_skeleton import OWN, kinematics, turned
from test_stored_clips import ClipTest

WAVE = ROOT / "examples/wave.bvh"


class ComesBack(SaveTest, ClipTest):
    def assert_comes_back_every_way(self, source: Path) -> None:
        clip = unmatrix.load(source)
        unmatrix.save(self.folder / "saved.npz", unmatrix.decompose(clip, rotation="6d-columns"))
        for data in (clip, unmatrix.decompose(clip), self.decompose(source), self.load("saved.npz"),
                     unmatrix.load(self.folder / "saved.npz")):
            unmatrix.save(self.folder / "back.bvh", data)
            self.assert_same_bvh("back.bvh", source, 1e-6)

    def test_a_bvh_has_its_own_header_and_values(self) -> None:
        self.call("bake", self.write("odd.bvh", ODD.replace("240 30", "-120 30")), "-o", "own.bvh")
        self.assert_comes_back_every_way(self.folder / "own.bvh")

    @unittest.skipUnless(os.environ.get("UNMATRIX_DATA_DIR"), "UNMATRIX_DATA_DIR is not set")
    def test_so_have_real_captures(self) -> None:
        sources = sorted(Path(os.environ["UNMATRIX_DATA_DIR"]).resolve().glob("bvh/*.bvh"))
        self.assertGreater(len(sources), 7)
        for source in sources:
            with self.subTest(source.name):
                self.assert_comes_back_every_way(source)
                floats = unmatrix.local_to_world(unmatrix.load(source, precision="f32"))
                unmatrix.save(self.folder / "back.bvh", floats)
                self.assertEqual(taken_apart(self.folder / "back.bvh")[:2], taken_apart(source)[:2])

    def test_a_gltf_keeps_its_pose_at_rest(self) -> None:
        scene = Gltf({"name": "a", "translation": [0, 2, 0], "rotation": about_z(30)})
        scene.animate(0, "rotation", [0, 1], [about_z(90), about_z(100)])
        clip = unmatrix.load(self.folder / self.write("in.gltf", scene.text()))
        for data in (clip, unmatrix.decompose(clip), self.decompose("in.gltf")):
            node = Baked(self.saved("out.glb", data)).json["nodes"][0]
            np.testing.assert_allclose(node["rotation"], about_z(30), atol=1e-6)
            self.assertEqual(node["translation"], [0, 2, 0])

    def test_the_frame_time_follows_a_rate_and_a_step(self) -> None:
        parts = unmatrix.decompose(unmatrix.load(WAVE, fps=16))
        self.assertEqual((parts.frame_time, parts[::4].frame_time), (1 / 16, 1 / 4))


class OnASkeleton(SaveTest):
    def test_bare_rotations_take_a_file_or_a_clip(self) -> None:
        vectors = np.random.default_rng(5).uniform(-1, 1, (30, 5, 3))
        path = np.arange(90.0).reshape(30, 3)
        offsets = np.tile(OWN.local[0, :, 3, :3], (30, 1, 1))
        offsets[:, 0] = path
        features = unmatrix.convert(vectors, "axis-angle", "6d-rows")
        clip = unmatrix.load(WAVE)
        for skeleton, array in ((WAVE, features), (clip, features.reshape(30, -1)),
                                (unmatrix.decompose(clip), features),
                                (self.decompose(WAVE), features)):
            self.saved("out.bvh", array, form="6d-rows", position=path, skeleton=skeleton)
            self.assertEqual(taken_apart(self.folder / "out.bvh")[:2], taken_apart(WAVE)[:2])
            np.testing.assert_allclose(play_bvh(self.folder / "out.bvh").world,
                                       kinematics(turned(vectors), offsets, OWN.parents), atol=1e-8)
        with self.assertRaisesRegex(ValueError, "no lengths for their bones; skeleton="):
            self.saved("out.glb", features, form="6d-rows")
        with self.assertRaisesRegex(ValueError, r"position must have the shape \(30, 3\)"):
            self.saved("out.glb", features, form="6d-rows", position=path[1:], skeleton=WAVE)

    def test_rotations_alone_stand_on_their_own_bones(self) -> None:
        offsets = [[0, 95, 0], *OWN.local[0, 1:, 3, :3]]
        for space, vectors in (("local", "column"), ("world", "row")):
            with self.assertWarnsRegex(UserWarning, "left out"):
                turns = unmatrix.decompose(unmatrix.load(WAVE, space=space, vectors=vectors),
                                           keep="rotation")
            unmatrix.save(self.folder / "out.bvh", turns)
            np.testing.assert_allclose(play_bvh(self.folder / "out.bvh").world,
                                       kinematics(OWN.local[..., :3, :3], offsets, OWN.parents),
                                       atol=1e-8)

    def test_a_body_model_follows_the_axes_that_its_poses_were_loaded_in(self) -> None:
        random = np.random.default_rng(6)
        source, model = self.folder / "in.npz", self.folder / "model.npz"
        np.savez(source, poses=random.normal(size=(4, 72)), trans=random.normal(size=(4, 3)),
                 mocap_framerate=120)
        clip = unmatrix.load(source, axes="x,z,-y")
        np.savez(model, parents=clip.parents, J=random.normal(size=(24, 3)))
        unmatrix.save(self.folder / "later.bvh", unmatrix.decompose(clip), skeleton=model)
        unmatrix.save(self.folder / "own.bvh", unmatrix.load(source, skeleton=model))
        later, own = (play_bvh(self.folder / name).world[..., 3, :3]
                      for name in ("later.bvh", "own.bvh"))
        np.testing.assert_allclose(later, own[..., [0, 2, 1]] * [1, 1, -1], atol=1e-8)
        unmatrix.save(self.folder / "lent.bvh", clip,
                      skeleton=unmatrix.load(source, skeleton=model, axes="x,z,-y"))
        np.testing.assert_allclose(play_bvh(self.folder / "lent.bvh").world[..., 3, :3], later,
                                   atol=1e-8)

    def test_load_takes_a_skeleton_and_joints(self) -> None:
        self.save(transposed(OWN.local[..., :3, :3]))
        clip = unmatrix.load(self.folder / "in.npy", skeleton=WAVE, joints=["Chest", "Hand"],
                             vectors="column")
        self.assertEqual((clip.names, clip.times, clip.frame_time),
                         (["Chest", "Hand"], None, 1 / 8))
        np.testing.assert_allclose(transposed(clip.matrices[:, 1]),
                                   OWN.world[:, 4] @ np.linalg.inv(OWN.world[:, 1]), atol=1e-10)


class Slices(SaveTest):
    def test_one_that_has_lost_an_ancestor_is_no_clip(self) -> None:
        parts = unmatrix.decompose(unmatrix.load(WAVE))
        for piece in (parts[:, 2:], parts[:, [0, 3]], parts[:, 4]):
            for name in ("out.bvh", "out.glb"):
                with self.assertRaisesRegex(ValueError, "lost an ancestor.*joints="):
                    self.saved(name, piece)
            self.saved("piece.npz", piece)
            self.refuses("without their parents", "bake", "piece.npz", "-o", "out.bvh")
        with self.assertRaisesRegex(ValueError, "lost an ancestor"):
            unmatrix.local_to_world(unmatrix.compose(parts[:, 2:]), parts[:, 2:].parents)

    def test_nor_has_it_positions_once_it_is_stored(self) -> None:
        unmatrix.save(self.folder / "arm.npz", unmatrix.decompose(unmatrix.load(WAVE))[:, 2:])
        self.assertRaisesRegex(ValueError, "parents", unmatrix.world_positions,
                               self.folder / "arm.npz")

    def test_those_that_have_lost_nothing_stay_in_place(self) -> None:
        local = unmatrix.decompose(unmatrix.load(WAVE))
        world = unmatrix.decompose(unmatrix.load(WAVE, space="world"))
        for data, options, kept in ((local[:, :3], {}, [0, 1, 2]), (world[:, [1, 4]], {}, [1, 4]),
                                    (local, {"joints": ["Chest", "Hand"]}, [1, 4])):
            self.saved("out.bvh", data, **options)
            found = play_bvh(self.folder / "out.bvh")
            self.assertEqual(found.parents, list(range(-1, len(kept) - 1)))
            np.testing.assert_allclose(found.world, OWN.world[:, kept], atol=1e-8)

    def test_parts_of_another_length_can_be_sliced(self) -> None:
        parts = unmatrix.decompose(unmatrix.load(WAVE))
        shorter = dataclasses.replace(parts[:4], angle_quadrants=parts.angle_quadrants)
        self.assertIsNone(shorter[1:].angle_quadrants)
