"""Stored parts as an input: a clip keeps its skeleton and its clock on the way out and back."""
from __future__ import annotations

import json
import os
import unittest
from pathlib import Path

import numpy as np

from harness import FORMATS, ROOT, WAVE, ProgramTest
from oracle import play_bvh, rebuild, sample
from playback import play
from scenes import Baked
from test_bvh_output import PLACE, ZXY, chain, taken_apart
from test_gltf_input import walker

STORED = Path(__file__).parent / "stored"


class ClipTest(ProgramTest):
    def assert_same_bvh(self, name: str, source: Path, tolerance: float = 1e-8) -> None:
        words, step, rows = taken_apart(self.folder / name)
        own_words, own_step, own_rows = taken_apart(source)
        self.assertEqual((words, step), (own_words, own_step))
        np.testing.assert_allclose(rows, own_rows, rtol=0, atol=tolerance)

    def assert_comes_back(self, source: Path, *options: object, tolerance: float = 1e-8) -> None:
        self.decompose(source, *options)
        self.call("bake", "parts.npz", "-o", "back.bvh")
        self.assert_same_bvh("back.bvh", source, tolerance)

    def edited(self, parts: dict[str, object], **changes: object) -> str:
        arrays = {name: array for name, array in {**parts, **changes}.items() if array is not None}
        np.savez(self.folder / "edited.npz", **arrays)
        return "edited.npz"


class BackToBvh(ClipTest):
    def test_any_form_and_space_gives_the_file_back(self) -> None:
        for options in ([], ["--rotation=euler:xyz"], ["--rotation=matrix", "--vectors=row"],
                        ["--rotation=6d-rows", "--method=polar"], ["--space=world"],
                        ["--keep=translation,rotation"]):
            with self.subTest(options):
                self.assert_comes_back(WAVE, *options)

    def test_angles_come_back_in_whatever_turn_and_solution_they_were(self) -> None:
        layouts = [f"{ZXY} {PLACE}", "", "Yrotation", "Xrotation Yposition Zrotation",
                   "Zrotation Xrotation Zrotation", "Yrotation Zrotation Xrotation"]
        rows = np.random.default_rng(1).uniform(-800, 800, (1500, 16)).round(3)
        self.assert_comes_back(self.folder / self.write("in.bvh", chain(layouts, rows)),
                               tolerance=1e-6)

    def test_other_rotations_get_continuous_angles(self) -> None:
        wrapped = [[(150 + 20 * frame + 180) % 360 - 180, 0, 0] for frame in range(6)]
        parts = self.decompose(self.write("in.bvh", chain([ZXY], wrapped)))
        half = np.radians(20 + 70 * np.arange(6))[:, None] / 2
        turns = np.stack([0 * half, 0 * half, np.sin(half), np.cos(half)], -1)
        self.call("bake", self.edited(parts, rotation=turns), "-o", "back.bvh")
        np.testing.assert_allclose(taken_apart(self.folder / "back.bvh")[2][:, 0],
                                   20 + 70 * np.arange(6), atol=1e-8)

    def test_the_rounding_of_floats_is_no_motion(self) -> None:
        rows = np.random.default_rng(2).uniform(-60, 60, (40, 18)).round(2)
        rows[:, 0] += 400
        source = self.folder / self.write("in.bvh", chain([f"{PLACE} {ZXY}", *[ZXY] * 4], rows))
        self.assert_comes_back(source, "--space=world", "--precision=f32", tolerance=1e-3)

    def test_a_joint_that_comes_to_move_reads_alike_whether_channels_add_or_replace(self) -> None:
        parts = self.decompose(WAVE)
        parts["translation"][:, 3, 0] += np.arange(12) / 100
        self.call("bake", self.edited(parts), "-o", "back.bvh")
        for how in ("add", "replace"):
            found = self.decompose("back.bvh", "--offsets", how)["translation"]
            np.testing.assert_allclose(found[:, 1:], parts["translation"][:, 1:], atol=1e-12)

    def test_the_archive_says_what_the_skeleton_is(self) -> None:
        parts = self.decompose(WAVE)
        self.assertEqual(parts["offsets"].tolist(),
                         [[0, 95, 0], [0, 30, 0], [18, 15, 0], [28, 0, 0], [25, 0, 0]])
        self.assertEqual(parts["channels"].tolist(), [f"{PLACE} {ZXY}", *[ZXY] * 4])
        self.assertEqual((parts["end_sites"].tolist(), parts["end_site_parents"].tolist()),
                         ([[17, 0, 0]], [4]))
        self.assertEqual(parts["frame_time"], 0.125)

    @unittest.skipUnless(os.environ.get("UNMATRIX_DATA_DIR"), "UNMATRIX_DATA_DIR is not set")
    def test_real_captures_come_back_with_their_own_header_and_values(self) -> None:
        sources = sorted(Path(os.environ["UNMATRIX_DATA_DIR"]).resolve().glob("bvh/*.bvh"))
        self.assertGreater(len(sources), 7)
        for source in sources:
            with self.subTest(source.name):
                self.assert_comes_back(source, tolerance=1e-6)


class TheClock(ClipTest):
    def capture(self, frame_time: str, frames: int) -> str:
        rows = [[frame, 0, 0] for frame in range(frames)]
        return self.write("in.bvh", chain([ZXY], rows).replace("Time: 0.5", f"Time: {frame_time}"))

    def test_a_rounded_frame_time_is_the_rate_that_it_stands_for(self) -> None:
        for written, rate in ((".03333", 30), ("0.033", 30), (".0083333", 120), ("0.041667", 24),
                              ("0.0166666", 60), ("0.0333333351", 30), ("0.033367", 30000 / 1001),
                              ("0.016", 62.5), ("0.03", 1 / 0.03), ("0.0123", 1 / 0.0123)):
            with self.subTest(written):
                times = self.decompose(self.capture(written, 125))["times"]
                np.testing.assert_allclose(times, np.arange(125) / rate, rtol=1e-14)
                self.call("bake", "parts.npz", "-o", "back.bvh")
                self.assertEqual(taken_apart(self.folder / "back.bvh")[1], float(written))

    def test_a_rate_takes_whole_frames_of_such_a_file(self) -> None:
        for written, step in ((".03333", 1), (".0083333", 4)):
            source = self.capture(written, 125)
            self.call("decompose", source, "-o", "whole.npz")
            for name in (source, "whole.npz"):
                parts = self.decompose(name, "--fps=30")
                np.testing.assert_allclose(parts["rotation"],
                                           self.load("whole.npz")["rotation"][::step], atol=1e-15)
                self.assertEqual(parts["frame_time"], 1 / 30)

    def test_a_range_of_stored_parts_is_on_their_clock(self) -> None:
        self.call("decompose", WAVE, "-o", "whole.npz")
        self.call("bake", "whole.npz", "--range=0.25:0.5", "-o", "part.bvh")
        np.testing.assert_allclose(play_bvh(self.folder / "part.bvh").local,
                                   play_bvh(WAVE).local[2:5], atol=1e-9)

    def test_the_parts_of_a_table_keep_its_clock(self) -> None:
        source = ROOT / "examples/clips/camera.csv"
        self.call("decompose", source, "-o", "parts.csv")
        for name in ("parts.csv", "parts.npz", self.edited(self.decompose(source), times=None)):
            self.call("bake", name, "-o", "back.bvh")
            self.assertEqual(taken_apart(self.folder / "back.bvh")[1], 0.5)

    def test_without_times_the_frame_time_is_the_clock(self) -> None:
        parts = self.decompose(WAVE, "--keep=translation,rotation")
        longer = {name: np.concatenate([parts[name]] * 2) for name in ("translation", "rotation")}
        self.refuses(r"times.npy: has the shape \(12,\), but the parts have 24 frames",
                     "bake", self.edited(parts, **longer), "-o", "back.bvh")
        self.call("bake", self.edited(parts, **longer, times=None), "-o", "back.bvh")
        self.assert_identical(play_bvh(self.folder / "back.bvh").times, np.arange(24) / 8)


class Scenes(ClipTest):
    def test_a_gltf_keeps_its_pose_at_rest_and_its_clips(self) -> None:
        self.call("bake", self.write("in.gltf", walker().text()), "--fps=4", "-o", "direct.glb")
        self.decompose("in.gltf", "--clip=all", "--fps=4")
        self.call("bake", "parts.npz", "-o", "back.glb")
        direct, back = Baked(self.read("direct.glb")), Baked(self.read("back.glb"))
        self.assertEqual([clip["name"] for clip in back.json["animations"]], ["walk", "grow"])
        for clip in (0, 1):
            np.testing.assert_allclose(play(back, [0, 0.5, 1], clip=clip)["hand"],
                                       play(direct, [0, 0.5, 1], clip=clip)["hand"], atol=1e-6)
        back.json["animations"] = [{"channels": [], "samplers": []}]
        np.testing.assert_allclose(play(back, [0])["hand"][0],
                                   [[-1, 0, 0, 0], [0, -1, 0, 0], [0, 0, 1, 0], [0, 2, 0, 1]],
                                   atol=1e-6)

    def test_the_unit_and_axes_stay(self) -> None:
        self.decompose(ROOT / "examples/clips/rig.dae")
        self.assertIn("converts from unit 0.01 m, Z up",
                      self.call("bake", "parts.npz", "-o", "back.glb").stderr)

    def test_all_clips_are_read_unless_one_is_named(self) -> None:
        for extension in ("npz", "csv"):
            name = f"all.{extension}"
            self.call("decompose", self.write("in.gltf", walker().text()), "--clip=all", "-o", name)
            self.assertEqual(self.decompose(name)["clip"].tolist(), [0, 0, 0, 0, 1, 1])
            for clip in ("grow", 1):
                self.assertEqual(self.decompose(name, "--clip", clip)["scale"][:, 0].tolist(),
                                 [[1, 1, 1], [2, 2, 2]])
            self.refuses('has no clip "run"; counting from 0, its clips are "walk" and "grow"',
                         "decompose", name, "--clip=run")

    def test_check_finds_in_stored_parts_what_it_finds_in_their_source(self) -> None:
        source = ROOT / "examples/clips/rig.dae"
        self.decompose(source)
        found = [[(each["kind"], each["ranges"]) for each in json.loads(
            self.call("check", name, "--json", code=1).stdout)["files"][0]["findings"]]
            for name in (source, "parts.npz")]
        self.assertEqual(found[0], found[1])


class Datasets(ClipTest):
    def test_each_clip_of_a_merge_comes_back_with_its_own_header(self) -> None:
        captures = ROOT / "examples/captures"
        self.call("decompose", captures, "--merge", "-o", "set.npz")
        for name in ("ann/bow.bvh", "bob/wave.bvh"):
            self.call("bake", "set.npz", "--clip", name, "-o", "back.bvh")
            self.assert_same_bvh("back.bvh", captures / name)
            self.call("bake", "set.npz", "--clip", name, "--length-scale=2", "-o", "twice.bvh")
            np.testing.assert_allclose(self.decompose("twice.bvh")["end_sites"],
                                       2 * self.decompose(captures / name)["end_sites"])

    def test_a_folder_of_nothing_but_parts_is_a_folder_of_clips(self) -> None:
        captures = ROOT / "examples/captures"
        self.call("decompose", captures, "-o", "parts", "--format=npz")
        self.call("bake", "parts", "-o", "back", "--format=bvh")
        self.assert_same_bvh("back/bob/wave.bvh.npz.bvh", captures / "bob/wave.bvh")


class OtherFiles(ClipTest):
    def test_files_of_every_release_are_inputs(self) -> None:
        sources = sorted(STORED.glob("v*"))
        self.assertGreater(len(sources), 20)
        for source in sources:
            with self.subTest(source.name):
                matrices = self.compose(source, "--vectors=column")
                in_world = source.suffix == ".npz" and "world" in str(np.load(source)["options"])
                self.decompose(source, *["--space=world"] * in_world)
                np.testing.assert_allclose(self.compose("parts.npz"), matrices, atol=1e-5)

    def test_a_released_archive_with_its_skeleton_gives_its_file_back(self) -> None:
        self.call("bake", STORED / "turn_with_skeleton.npz", "-o", "back.bvh")
        self.assert_same_bvh("back.bvh", STORED / "turn.bvh")

    def test_an_archive_without_the_pose_at_rest_keeps_its_hierarchy_and_rate(self) -> None:
        gone = dict.fromkeys(("offsets", "channels", "end_sites", "end_site_parents", "frame_time",
                              "angle_quadrants"))
        self.call("bake", self.edited(self.decompose(WAVE), **gone), "-o", "back.bvh")
        back, own = play_bvh(self.folder / "back.bvh"), play_bvh(WAVE)
        self.assertEqual((back.names, back.parents), (own.names, own.parents))
        self.assert_identical(back.times, own.times)
        np.testing.assert_allclose(back.world, own.world, atol=1e-8)

    def test_npy_and_csv_have_no_parents_and_need_a_skeleton(self) -> None:
        for extension in ("npy", "csv"):
            name = f"parts.{extension}"
            self.call("decompose", WAVE, "-o", name)
            for words in (["bake", "-o", "back.glb"], ["decompose", "--space=world"]):
                self.refuses("holds joints without their parents; --skeleton names", *words, name)
            self.call("bake", name, "--skeleton", WAVE, "-o", "back.bvh")
            self.assert_same_bvh("back.bvh", WAVE)

    def test_arrays_and_their_fields_pass_through_every_format(self) -> None:
        matrices = sample(3)
        names = ",".join(f"m{row}{column}" for row in range(4) for column in range(4))
        self.write("in.csv", f"stamp_id,note,{names}\n" + "".join(
            f'{2 ** 60 + i},"=é, ""{i}""",' + ",".join(map(repr, matrix.ravel().tolist())) + "\n"
            for i, matrix in enumerate(matrices)))
        for extension in FORMATS:
            self.call("decompose", "in.csv", "--vectors=row", "-o", f"first.{extension}")
            parts = self.decompose(f"first.{extension}", "--vectors=row")
            self.assert_close(rebuild(parts), matrices, 256)
            if extension != "npy":
                self.assertEqual(parts["stamp_id"].tolist(), [2 ** 60 + i for i in range(3)])
                self.assertEqual(parts["note"].tolist(), [f'=é, "{i}"' for i in range(3)])

    def test_a_skeleton_that_does_not_fit_is_refused_and_compose_does_not_mind(self) -> None:
        parts = self.decompose(WAVE)
        for message, changes in (
                ("names must have one text for each of the 5 joints", {"names": ["a"]}),
                ('cycle: joint "\\w+" is its own ancestor', {"parents": [1, 0, 1, 2, 3]}),
                ('joint "Hand" has a parent that is no joint', {"parents": [-1, 0, 1, 2, 9]}),
                (r"offsets has the shape \(4, 3\)", {"offsets": np.zeros((4, 3))}),
                ("offsets must hold numbers", {"offsets": np.full((5, 3), "a")}),
                ('has the channels "Wrotation"', {"channels": ["Wrotation"] * 5}),
                ("end site 0 has the parent 5", {"end_site_parents": [5]}),
                ("frame_time is -1", {"frame_time": -1.0}),
                ("frame 0 has the clip 2", {"clip": [2] * 12, "clip_names": ["a", "b"]})):
            with self.subTest(message):
                self.refuses(message, "bake", self.edited(parts, **changes), "-o", "back.bvh")
                self.assertEqual(self.compose("edited.npz").shape, (12, 5, 4, 4))
