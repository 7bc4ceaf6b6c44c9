"""bake to BVH, played by the tests' own kinematics and by three.js."""
from __future__ import annotations

import itertools
import os
import re
import unittest
from pathlib import Path
from typing import Any

import numpy as np

from harness import WAVE
from oracle import Array, Clip, play_bvh, transposed
from players import PlayerTest, ask, distance, needs_players
from scenes import Gltf, about, about_z, collada, pose

ZXY = "Zrotation Xrotation Yrotation"
PLACE = "Xposition Yposition Zposition"


def chain(layouts: list[str], rows: Any) -> str:
    """A BVH with one joint for each list of channels, each the child of the one before."""
    text = "HIERARCHY\n"
    for number, channels in enumerate(layouts):
        text += (f"{'JOINT' if number else 'ROOT'} rig:bone {number}\n{{\nOFFSET 1 2.5 -3\n"
                 f"CHANNELS {len(channels.split())} {channels}\n")
    text += "End Site\n{\nOFFSET 0 0.00001 7\n}\n" + "}\n" * len(layouts)
    return (f"{text}MOTION\nFrames: {len(rows)}\nFrame Time: 0.5\n"
            + "".join(" ".join(map(str, row)) + "\n" for row in rows))


def taken_apart(path: Path) -> tuple[list[float | str], float, Array]:
    """The words and numbers of the hierarchy, the frame time, and the rows."""
    head, step, rows = re.split(r"Frames:\s*\d+\s*Frame Time:\s*(\S+)", path.read_text())
    words = [float(word) if re.fullmatch(r"[-+]?[\d.]+(e[-+]?\d+)?", word) else word
             for word in head.split()]
    return words, float(step), np.array([row.split() for row in rows.splitlines() if row.strip()],
                                        float)


class BvhTest(PlayerTest):
    def bake(self, source: object, *options: object) -> Clip:
        self.notes = self.call("bake", source, "-o", "out.bvh", *options).stderr
        self.words, self.step, self.rows = taken_apart(self.folder / "out.bvh")
        return play_bvh(self.folder / "out.bvh")

    def assert_comes_back(self, source: Path) -> None:
        self.bake(source)
        words, step, rows = taken_apart(source)
        self.assertEqual((self.words, self.step), (words, step))
        self.assert_identical(self.rows, rows)


class FromBvh(BvhTest):
    def test_any_channels_come_back_with_their_own_values(self) -> None:
        layouts = [f"{ZXY} {PLACE}", "", "Yrotation", "Xrotation Yposition Zrotation",
                   "Zrotation Xrotation Zrotation", "Xrotation Xrotation Yrotation Zrotation",
                   f"{ZXY} Xscale Yscale Zscale"]
        rows = np.random.default_rng(1).uniform(-800, 800, (1500, 23)).round(3)
        rows[::3, 1] = 90
        rows[::5, -1] = 0
        self.assert_comes_back(self.folder / self.write("in.bvh", chain(layouts, rows)))
        self.assertIn("in 6 joints jump by more than half a turn", self.notes)

    def test_several_roots_and_end_sites_keep_their_places(self) -> None:
        site = "End Site\n{\nOFFSET 0 0 %d\n}\n"
        start = "%s\n{\nOFFSET 0 1 0\nCHANNELS 1 Xrotation\n"
        text = ("HIERARCHY\n" + start % "ROOT a" + site % 1 + start % "JOINT b" + "}\n" + site % 2
                + "}\n" + start % "ROOT a" + "}\nMOTION\nFrames: 1\nFrame Time: .1\n1 2 3\n")
        self.assert_comes_back(self.folder / self.write("in.bvh", text))

    def test_a_range_keeps_the_values_of_its_rows(self) -> None:
        rows = np.arange(18).reshape(6, 3) * 111.0
        self.bake(self.write("in.bvh", chain([ZXY], rows)), "--range=1:2")
        self.assert_identical(self.rows, rows[2:5])

    def test_another_rate_goes_on_from_the_files_own_angles(self) -> None:
        rows = [[400, 130, -200 - 40 * frame, 700 + 100 * frame] for frame in range(4)]
        self.bake(self.write("in.bvh", chain([ZXY, "Yrotation"], rows)), "--fps=4", "--range=.5:")
        self.assertEqual(self.step, 0.25)
        np.testing.assert_allclose(
            self.rows, [[400, 130, -240 - 20 * i, 800 + 50 * i] for i in range(5)], atol=1e-8)

    def test_another_rate_keeps_the_files_own_angles_at_gimbal_lock(self) -> None:
        layouts = [ZXY, ZXY, "Zrotation Xrotation Zrotation", "Zrotation Xrotation Zrotation"]
        start = np.array([30, 90, 20, 400, -450, 5, -70, 0, 10, 15, -40, 200])
        step = np.array([0, 0, 10] * 4)
        self.bake(self.write("in.bvh", chain(layouts, [start, start + 2 * step])), "--fps=4")
        np.testing.assert_allclose(self.rows, start + np.arange(3)[:, None] * step, atol=1e-8)

    def test_two_channels_stay_two_through_leaps_and_right_angles(self) -> None:
        rows = [[10, 20], [180, 190], [200, 90], [30, -80], [30, -90]]
        self.bake(self.write("in.bvh", chain(["Xrotation Yrotation"], rows)), "--fps=2")
        np.testing.assert_allclose(self.rows, rows, atol=1e-8)

    def test_a_joint_gets_a_channel_where_a_blend_needs_it(self) -> None:
        source = self.write("in.bvh", chain(["Xrotation Yrotation"], [[0, 0], [80, 70]]))
        local = self.bake(source, "--fps=4").local
        self.assertIn("channels are added", self.notes)
        self.decompose(source, "--fps=4")
        np.testing.assert_allclose(local, self.compose_rows("parts.npz"), atol=1e-10)
        np.testing.assert_allclose(self.rows[-1], [80, 70, 0], atol=1e-8)

    def test_an_order_makes_jumps_continuous_and_keeps_scales(self) -> None:
        rows = [[170, 0, 0, -2], [-170, 0, 0, -3]]
        self.bake(self.write("in.bvh", chain([f"{ZXY} Yscale"], rows)), "--order=ZXY")
        np.testing.assert_allclose(self.rows, [[170, 0, 0, -2], [190, 0, 0, -3]], atol=1e-9)

    def test_added_offsets_are_written_for_the_default_reading(self) -> None:
        source = self.write("in.bvh", chain([ZXY, f"{PLACE} {ZXY}"], [[0] * 5 + [1, 0, 0, 0]]))
        self.assertEqual(self.bake(source, "--offsets=add").local[0, 1, 3].tolist(),
                         [1, 2.5, -2, 1])

    @unittest.skipUnless(os.environ.get("UNMATRIX_DATA_DIR"), "UNMATRIX_DATA_DIR is not set")
    def test_real_captures(self) -> None:
        paths = sorted((Path(os.environ["UNMATRIX_DATA_DIR"]).resolve() / "bvh").glob("*.bvh"))
        self.assertTrue(paths)
        for path in paths:
            with self.subTest(path.name):
                self.assert_comes_back(path)
                np.testing.assert_allclose(self.bake(path, "--order=YZX").local,
                                           play_bvh(path).local, atol=1e-6)


class FromOthers(BvhTest):
    def test_every_order_is_continuous_through_whole_turns_and_gimbal_lock(self) -> None:
        angles = np.arange(100)[:, None] * [7.0, 10.0, -9.0] + [0, 20, 0]
        for axes in itertools.product(range(3), repeat=3):
            if axes[0] == axes[1] or axes[1] == axes[2]:
                continue
            order = "".join("XYZ"[axis] for axis in axes)
            with self.subTest(order):
                matrices = np.array([about(axes[2], c) @ about(axes[1], b) @ about(axes[0], a)
                                     @ pose([a, 1, 2]) for a, b, c in angles])
                clip = self.bake(self.save(matrices), "--order", order, "--fps=24")
                self.assertEqual((clip.turns[0][0], self.step), (order, 1 / 24))
                np.testing.assert_allclose(clip.local[:, 0], matrices, atol=1e-10)
                free = angles[:, 1] % 90 != 0
                np.testing.assert_allclose(self.rows[free, 3:], angles[free], atol=1e-8)
                self.assertLess(np.abs(np.diff(self.rows[:, 3:], axis=0)).max(), 20)

    def test_an_order_of_fixed_axes_is_listed_backwards(self) -> None:
        self.assertEqual(self.bake(WAVE, "--order=xyz").turns[1][0], "ZYX")
        self.assertIn("backwards", self.notes)

    def scene(self) -> str:
        gltf = Gltf({"name": "left {hand}", "translation": [0, 2, 0]},
                    {"name": "arm", "translation": [1, 0, 0], "children": [0, 2]},
                    {"name": "arm", "translation": [0, 0, 4], "scale": [-1, -1, 1]},
                    {"name": "root", "translation": [5, 5, 5]})
        gltf.animate(0, "translation", [0, 0.5, 1], [[0, 2, 0], [0, 3, 0], [1, 3, 0]])
        gltf.animate(1, "rotation", [0, 0.5, 1], [about_z(angle) for angle in (0, 100, 200)])
        return self.write("in.gltf", gltf.text())

    def test_a_scene_gets_one_root_names_and_positions_where_it_moves(self) -> None:
        clip = self.bake(self.scene(), "--fps=keys")
        self.assertEqual((clip.names, clip.parents, self.step),
                         (["root_2", "arm", "left__hand_", "arm_2", "root"], [-1, 0, 1, 1, 0], 0.5))
        self.assertEqual([self.words[i + 1] for i, word in enumerate(self.words)
                          if word == "CHANNELS"], [6, 3, 6, 3, 3])
        np.testing.assert_allclose(clip.turns[1][1][:, 0], [0, 100, 200], atol=1e-4)
        world = self.clips("in.gltf")[1][0][1]
        np.testing.assert_allclose(clip.world[:, 1:], world[:, [1, 0, 2, 3]], atol=1e-9)

    @needs_players
    def test_three_js_plays_it(self) -> None:
        for source in (self.scene(), self.save(play_bvh(WAVE).world)):
            clip = self.bake(source)
            played, = ask({"job": "play", "file": self.folder / "out.bvh", "clip": 0,
                           "times": clip.times.astype(np.float32).tolist()})
            self.assertEqual(played["names"], clip.names)
            self.assertLess(distance(np.array(played["world"]), clip.world), 1e-5)

    def test_uneven_keys_are_sampled_and_the_first_clip_is_taken(self) -> None:
        gltf = Gltf({}).animate(0, "translation", [0, 0.25, 1], [[0, 0, 0], [1, 0, 0], [4, 0, 0]])
        source = self.write("in.gltf",
                            gltf.animate(0, "translation", [0], [[9, 0, 0]], clip="b").text())
        self.bake(source)
        self.assertRegex(self.notes, "(?s)holds the first.*uneven from frame 2.* 30 times a second")
        self.assertEqual((self.step, self.notes.count("holds the first")), (1 / 30, 1))
        np.testing.assert_allclose(self.rows[:, 0], np.linspace(0, 4, 31))
        self.assertEqual(self.bake(source, "--clip=b").local[:, 0, 3, 0].tolist(), [9])
        self.refuses("holds one clip", "bake", source, "-o", "all.bvh", "--clip=all")

    def test_an_even_scale_goes_into_the_bones_and_the_unit_stays(self) -> None:
        nodes = ("<node><scale>.5 .5 .5</scale><node><translate>8 0 0</translate>"
                 "<node><translate>0 6 0</translate></node></node></node>")
        clip = self.bake(self.write("in.dae", collada(nodes, asset="<up_axis>Z_UP</up_axis>")))
        self.assertEqual(clip.world[0, :, 3, :3].tolist(), [[0, 0, 0], [4, 0, 0], [4, 3, 0]])
        self.assertRegex(self.notes, "(?s)lengths of the bones.*stay in unit 1 m, Z up")

    def test_what_bvh_cannot_hold_stops_it(self) -> None:
        for place, value, message in (((1, 0), 0.5, "has shear"), ((0, 3), 0.5, "has perspective"),
                                      ((3, 0), np.nan, "is invalid"), ((0, 0), -1, "is mirrored"),
                                      ((1, 1), 2, r"has the scale \(1, 2, 1\)"),
                                      ((2, 2), 0, r"has the scale \(1, 1, 0\)")):
            matrices = np.tile(np.eye(4), (9000, 2, 1, 1))
            matrices[(8999, 1, *place)] = value
            self.refuses(f'joint "node_1" {message}.* in frame 8999', "bake", self.save(matrices),
                         "--vectors=row", "-o", "out.bvh")

    def test_dropping_shear_and_scale_leaves_the_nearest_rotation(self) -> None:
        stretch = np.eye(4)
        stretch[:2, :2] = [[2, 0.5], [0.5, 3]]
        self.bake(self.save(transposed(stretch @ about(2, 40) @ pose([1, 2, 3]))), "--shear=drop")
        np.testing.assert_allclose(self.rows, [[1, 2, 3, 40, 0, 0]], atol=1e-9)
        self.assertIn('dropped from "node_0"', self.notes)
        self.bake(self.write("in.dae", collada("<node><rotate>0 0 1 40</rotate>"
                                               "<scale>-1 -1 -1</scale></node>")), "--shear=drop")
        np.testing.assert_allclose(self.rows, [[0, 0, 0, 40, 0, 0]], atol=1e-9)
