"""Files that other people made, from the folder that UNMATRIX_DATA_DIR names."""
from __future__ import annotations

import itertools
import json
import os
import unittest
from pathlib import Path

import numpy as np

from harness import FLAGS, ProgramTest
from oracle import play_bvh, rebuild, transposed

DATA = Path(os.environ.get("UNMATRIX_DATA_DIR", "")).resolve()
FRAMES_AND_JOINTS = {
    "dab": (339, 27), "jumping_jacks": (125, 31), "cmu_12_01_walk": (524, 31),
    "pirouette": (592, 43), "Boxing_Toes": (3070, 21), "makehuman_benchmark": (1, 163),
    "rotation_first_root": (4, 4), "sinusoidal": (120, 4),
}
RATES = dict(zip(FRAMES_AND_JOINTS, (30, 30, 120, 120, 100, 24, 25, 60)))


@unittest.skipUnless(os.environ.get("UNMATRIX_DATA_DIR"), "UNMATRIX_DATA_DIR is not set")
class RealData(ProgramTest):
    def test_captures_agree_with_forward_kinematics(self) -> None:
        for name, shape in FRAMES_AND_JOINTS.items():
            path = DATA / "bvh" / f"{name}.bvh"
            clip = play_bvh(path)
            replacing = ["--offsets=replace"] * name.startswith("makehuman")
            for space, matrices in (("local", clip.local), ("world", clip.world)):
                with self.subTest(name=name, space=space):
                    parts = self.decompose(path, "--space", space, *replacing)
                    self.assert_identical(parts["status"], np.zeros(shape, np.uint8))
                    self.assertEqual(parts["names"].tolist(), clip.names)
                    self.assertEqual(parts["parents"].tolist(), clip.parents)
                    np.testing.assert_allclose(parts["times"], np.arange(shape[0]) / RATES[name],
                                               rtol=1e-15)
                    np.testing.assert_allclose(rebuild(parts), matrices, rtol=0, atol=1e-10)
                    np.testing.assert_allclose(self.compose_rows("parts.npz"), matrices, rtol=0,
                                               atol=1e-10)

    def test_the_positions_of_makehuman_add_to_its_offsets(self) -> None:
        path = DATA / "bvh/makehuman_benchmark.bvh"
        added = self.decompose(path, "--offsets=add")
        self.assert_same_parts(self.decompose(path), added)
        self.call("bake", path, "-o", "back.bvh")
        self.assert_same_parts(self.decompose("back.bvh"), added)
        self.assert_same_parts(self.decompose("back.bvh", "--offsets=replace"),
                               self.decompose(path, "--offsets=replace"))

    def test_pops_are_first_poses_and_glitches_and_no_fast_motion(self) -> None:
        report = json.loads(self.call("check", DATA / "bvh", DATA / "fbx", DATA / "gltf/Fox",
                                      DATA / "matrices/kimodo_run_leap.npz", "--json").stdout)
        self.assertEqual({(Path(file["file"]).stem, first) for file in report["files"]
                          for finding in file["findings"] if finding["kind"] == "pop"
                          for first, _ in finding["ranges"]},
                         {("cmu_12_01_walk", 1), ("pirouette", 1), ("Boxing_Toes", 2420),
                          ("Boxing_Toes", 2453)})

    def test_euler_angles_in_a_joints_own_order_are_its_channels(self) -> None:
        for name in FRAMES_AND_JOINTS:
            path = DATA / "bvh" / f"{name}.bvh"
            turns = play_bvh(path).turns
            for order in {order for order, _ in turns}:
                found = self.decompose(path, "--rotation=euler", "--degrees", "--order", order)
                joints = [joint for joint, turn in enumerate(turns) if turn[0] == order]
                authored = np.stack([turns[joint][1] for joint in joints], 1)
                angles = found["rotation"][:, joints]
                misses = [np.abs((angles - solution + 180) % 360 - 180).max(-1)
                          for solution in (authored, authored * [1, -1, 1] + 180)]
                away_from_lock = np.abs(np.cos(np.radians(authored[..., 1]))) > 1e-3
                self.assertLess(np.minimum(*misses)[away_from_lock].max(), 1e-9, (name, order))

    def test_curves_that_are_hard_to_follow(self) -> None:
        faults = DATA / "faults"
        for backend in self.backends():
            words = ("--continuous", "--degrees", "--backend", backend, "--rotation")
            wheel = self.decompose(faults / "wheel.npy", *words, "axis-angle")["rotation"]
            np.testing.assert_allclose(np.linalg.norm(np.diff(wheel, axis=0), axis=-1), 10)
            lock = self.decompose(faults / "rest_lock_f32as64.npy", *words, "euler", "--noise=1e-6")
            self.assertLess(np.abs(np.diff(lock["rotation"], axis=0)).max(), 1e-4)
            back = self.decompose(faults / "hidden6.txt", *words, "quaternion", "--method=polar")
            cosines = (back["rotation"][35:-1] * back["rotation"][36:]).sum(-1)
            np.testing.assert_allclose(np.degrees(2 * np.arccos(cosines)), 5, atol=1e-3)
            self.assertGreaterEqual(back["scale"].min(), 0)
        for name, form in itertools.product(("polar_flags", "int_mirror"), ("quaternion", "euler")):
            self.call("verify", faults / f"{name}.npy", "--method=polar", "--mirror=nearest",
                      "--rotation", form)

    def test_camera_poses(self) -> None:
        path = DATA / "matrices" / "lingbot_poses_00.npy"
        poses = np.load(path)
        self.assert_close(transposed(rebuild(self.decompose(path))), poses, 16)
        self.assert_close(self.compose("parts.npz"), poses, 16)
        self.call("verify", path)

    def test_cases_from_bug_reports(self) -> None:
        cases = [case for case in json.loads((DATA / "reports.json").read_text(encoding="utf-8"))
                 if len(case["matrices"]) == 1]
        self.assertTrue(cases)
        for backend, dtype in itertools.product(self.backends(), (np.float32, np.float64)):
            source = self.save(np.array([case["matrices"][0] for case in cases], dtype))
            parts = self.decompose(source, "--vectors=row", "--backend", backend)
            for i, case in enumerate(cases):
                with self.subTest(case["id"], backend=backend, dtype=dtype):
                    expect = case["expect"]
                    flags = {name for name, bit in FLAGS.items() if parts["status"][i] & bit}
                    self.assertLessEqual(set(expect.get("set", [])), flags)
                    self.assertFalse(set(expect.get("clear", [])) & flags)
                    for name in {"scale", "shear", "translation"} & set(expect):
                        np.testing.assert_allclose(parts[name][i], expect[name], rtol=1e-4,
                                                   atol=0 if name == "scale" else 1e-4)
                    if "quaternion" in expect:
                        found = parts["rotation"][i]
                        found = found * np.sign(found @ expect["quaternion"])
                        np.testing.assert_allclose(found, expect["quaternion"], atol=1e-4)
