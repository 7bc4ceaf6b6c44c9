"""The page that check and view write, as a browser shows it."""
from __future__ import annotations

import json
import os
import shutil
import subprocess
import unittest
from typing import Any

import numpy as np

from checks import CheckTest, arm, spiked, turning
from harness import ROOT, WAVE
from oracle import Array, play_bvh
from players import MODULES
from scenes import Gltf, about
from test_bvh_output import PLACE, ZXY, chain

BROWSER = shutil.which(os.environ.get("UNMATRIX_BROWSER", "chromium"))
ODD = '</script><b>&amp;  "<!-- /* page.js */ é'
NARROW = {"width": 390, "height": 700}
needs_browser = unittest.skipUnless(BROWSER and (MODULES / "playwright-core").is_dir(),
                                    "there is no browser to drive; scripts/test installs one")


class PageTest(CheckTest):
    def data(self, name: str) -> Any:
        text = self.read(name).decode().split('type="application/json">')[1]
        return json.loads(text.split("</script>")[0])

    def browse(self, *visits: dict[str, Any]) -> Any:
        """For each visit, what the page shows at first and after each step. It asks for nothing."""
        visits = tuple({"steps": [], **each, "file": self.folder / each["file"]} for each in visits)
        done = subprocess.run(["node", ROOT / "tests/players/browse.mjs", MODULES, str(BROWSER)],
                              input=json.dumps(visits, default=str), capture_output=True,
                              encoding="utf-8", check=False)
        self.assertEqual(done.returncode, 0, done.stderr[-2000:])
        answer = json.loads(done.stdout)
        self.assertEqual(answer["troubles"], [])
        return answer["visits"]

    def assert_shows(self, view: Any, **expected: Any) -> None:
        self.assertEqual({key: view.get(key) for key in expected}, expected)

    def write_long_page(self) -> None:
        """30,000 frames, with more ranges of a mirror than a finding lists, and one spike."""
        clip = np.tile(np.eye(4, dtype="f4"), (30000, 2, 1, 1))
        clip[:12800:2, 0, 0, 0] = -1
        clip[20000, 1] = about(2, 120)
        self.call("check", self.save(clip), "--vectors=row", "--html=long.html")


def figure_of(view: Any) -> Array:
    """The three axes and the place of each joint, in the order of the file."""
    return np.array([joint["matrix"] for joint in sorted(view["figure"], key=lambda j: j["index"])],
                    float)


@needs_browser
class Reading(PageTest):
    def test_a_reader_finds_the_cause_by_keyboard_alone(self) -> None:
        gltf = turning(arm("hip", ODD, "hand"), 2, np.full(10, 45), clip="reach")
        gltf.animate(1, "scale", np.arange(10) / 30,
                     [[size, 1, 1] for size in (1, 1, 1, 2, 3, 2, 1, 1, 1, 1)], clip="reach")
        turning(gltf, 2, spiked(31, 12), clip=ODD)
        self.call("check", WAVE, self.write("<i>.glb", gltf.glb()), self.write("bad.bvh", "ROOT"),
                  "--space=world", "--html=small.html", code=2)
        small, = self.browse({"file": "small.html", "steps": [
            "Tab", "Tab", "ArrowDown", *["Tab"] * 7, "ArrowLeft", "Tab", "Enter",
            {"click": "#findings > :last-child"}, {"click": "#map > :last-child .name"}, "Home",
            "End", "ArrowLeft", "n"]})

        self.assert_shows(small[0], headline="1 of 3 files pass", file="bad.bvh", joints=[],
                          verdicts=["unreadable", "fails", "passes"])
        self.assert_shows(small[3], file="<i>.glb", joints=["hip", ODD, "hand"], joint="hand",
                          moment="frame 4 · 0.133 s", marked=[3, 4, 5], markedPlots=["shear"])
        self.assertIn(f'Cause: it is turned under the uneven scale (3, 1, 1) of "{ODD}"',
                      small[3]["why"])
        self.assertIn(f'To change: Scale "{ODD}" alike on all axes', small[3]["why"])
        self.assertEqual([view["focus"] for view in small[1:13]],
                         ["filter", "files", "files", "findings", "figure", "clips", "up", "play",
                          "scrub", "map", "map", f"Show {ODD}"])
        self.assert_shows(small[13], joint=ODD, moment="frame 3 · 0.1 s", focus="map")
        self.assertEqual((small[13]["origins"][0], small[13]["values"][0]), ("as authored", "x 2"))
        self.assert_shows(small[14], clip=f"{ODD} (1 finding)", joint="hand", marked=[12],
                          moment="frame 12 · 0.4 s", markedPlots=["rotation"])
        self.assertEqual(small[14]["values"][:3], ["x 0", "y 0", "z 132"])
        self.assertEqual([view["moment"][:8] for view in small[18:]], ["frame 11", "frame 12"])

    def test_a_pop_far_from_the_origin_shows_and_rounding_does_not(self) -> None:
        track = np.tile(np.eye(4), (300, 1, 1))
        track[:, :3, 3] = [500000, 5400000, 100] + np.arange(300)[:, None] * [0.02, 0, 0]
        track[150, 1, 3] += 1
        self.call("view", self.save(track, "map.npy"), "-o", "map.html")
        track[:, :3, 3] = np.maximum(np.arange(300)[:, None] - 100, 0) * [900, 0, 0]
        track[5, 0, 3] = 0.06
        self.call("view", self.save(track, "far.npy"), "-o", "far.html")
        (near,), (far,) = self.browse({"file": "map.html"}, {"file": "far.html"})
        self.assertEqual(near["values"][:3], ["x 500003", "y 5400001", "z 100"])
        self.assertEqual(near["closeUpHeights"], [30, 76, 0])
        self.assertLess(far["closeUpHeights"][0], 8)

    def test_the_figure_says_where_its_axes_differ_from_the_joints_own(self) -> None:
        self.call("view", ROOT / "examples/hero/reach.fbx", "-o", "reach.html")
        self.call("view", ROOT / "examples/clips/rig.dae", "-o", "rig.html")
        (reach,), (rig,) = self.browse({"file": "reach.html"},
                                       {"file": "rig.html", "address": "#joint=forearm.L&frame=3"})
        self.assertEqual(reach["axes"],
                         "Its own axes are sheared, and its parent undoes that in the world.")
        self.assertEqual(rig["axes"],
                         "Its axes are mirrored here, by an ancestor. Its axes are sheared here.")

    def test_the_map_is_a_tree_whatever_the_order_of_the_nodes(self) -> None:
        gltf = Gltf({"name": "hand"}, {"name": "leg"}, {"name": "arm", "children": [0]},
                    {"name": "hip", "children": [1, 2]})
        self.call("view", self.write("in.glb", gltf.glb()), "-o", "tree.html")
        (tree,), = self.browse({"file": "tree.html"})
        self.assertEqual(tree["joints"], ["hip", "leg", "arm", "hand"])

    def test_a_finding_shows_its_exact_frame_however_long_the_clip(self) -> None:
        self.write_long_page()
        rows = np.random.default_rng(1).normal(0, 0.3, (60001, 63)).cumsum(0).round(2)
        rows[41237, 30] += 100
        source = self.write("in.bvh", chain([f"{PLACE} {ZXY}", *[ZXY] * 19], rows).replace(
            "Time: 0.5", "Time: 0.01"))
        self.call("view", source, "-o", "capture.html")
        self.assertLess(len(self.read("capture.html")), 1_500_000)
        long, capture = self.browse(
            {"file": "long.html", "steps": [{"click": "#findings > :last-child"}]},
            {"file": "capture.html", "steps": [{"click": "#scrub"}, "n", "ArrowLeft"]})
        # Columns of 64 frames.
        self.assertEqual(long[0]["marked"], list(range(200)))
        self.assert_shows(long[1], joint="node_1", moment="frame 20000")
        self.assertIn("z 120", long[1]["values"])

        self.assertRegex(capture[0]["text"], r"one frame in \d+, and those around findings")
        self.assert_shows(capture[0], joint="rig:bone 9", moment="frame 41237 · 412.37 s",
                          closeUps=["frames 41227 to 41247"])
        self.assertIn(f"z {rows[41237, 30]:.6g}", capture[0]["values"])
        self.assertEqual([view["moment"][:11] for view in capture[2:]],
                         ["frame 41237", "frame 41236"])
        world = play_bvh(self.folder / self.write(
            "two.bvh", chain([f"{PLACE} {ZXY}", *[ZXY] * 19], rows[[41237, 41236]]))).world
        for view, pose, now in zip(capture[2:], world, (True, False)):
            np.testing.assert_allclose(figure_of(view), pose[..., :3], atol=0.02)
            self.assertEqual([joint["mark"] for joint in view["figure"] if joint.get("mark")],
                             [{"tone": "notes", "now": now}])

    def test_the_address_holds_the_choice_for_a_link_a_reload_and_back(self) -> None:
        gltf = turning(turning(arm("a", "b&c", "b&c"), 1, spiked(31, 12)), 2, spiked(31, 20),
                       clip="é #2")
        self.call("view", WAVE, self.write("x y.glb", gltf.glb()), "-o", "page.html")
        shown = ("file", "clip", "joint", "moment", "marked")
        views, = self.browse({"file": "page.html", "steps": [
            {"click": "#files > :last-child"}, {"click": "#findings > :last-child"},
            {"click": "#map > :last-child .name"}, "ArrowRight", {"go": "reload"}, {"go": "back"},
            {"go": "back"}]})
        self.assertEqual(views[4]["address"],
                         "#file=x+y.glb&clip=%C3%A9+%232&joint=b%26c&number=2&frame=21")
        linked, stale = self.browse({"file": "page.html", "address": views[4]["address"]},
                                    {"file": "page.html", "address": "#file=gone&joint=x&frame=a"})
        self.assert_shows(views[4], clip="é #2 (1 finding)", moment="frame 21 · 0.7 s", marked=[20])
        for found, expected in ((views[5], 4), (linked[0], 4), (views[6], 1), (views[7], 0),
                                (stale[0], 0)):
            self.assert_shows(found, **{key: views[expected].get(key) for key in shown})

    def test_it_counts_the_timelines_frames_and_says_what_was_checked(self) -> None:
        rows = np.zeros((90, 3))
        rows[:, 0] = spiked(90, 70)
        source = self.write("in.bvh", chain([ZXY], rows).replace("Time: 0.5", "Time: .03333"))
        self.call("check", source, "--range=2:", "--html=page.html")
        (view,), = self.browse({"file": "page.html"})
        self.assert_shows(view, headline="1 of 1 file passes in what was checked",
                          moment="frame 70 · 2.333 s")
        self.assertIn("pops in frame 70 (2.333 s)", view["findings"][0])
        self.assertIn("Checked only: from 2 s to the end.", view["text"])

    def test_a_finding_without_curves_shows_no_others(self) -> None:
        gltf = arm("a")
        for clip in range(260):
            turning(gltf, 0, spiked(12, 5), clip=f"clip {clip}")
        self.call("view", self.write("in.glb", gltf.glb()), "-o", "page.html")
        views, = self.browse({"file": "page.html", "steps": [
            {"click": "#findings > :last-child"}, {"go": "reload"},
            {"click": "#why button:visible"}]})
        self.assertEqual([view["plots"] for view in views], [["rotation"], [], [], ["rotation"]])
        self.assert_shows(views[2], figure=None, joints=[])
        self.assertRegex(views[2]["why"], "Pops in frame 5.*no room for its curves")

    def test_the_filter_keeps_its_place_and_says_when_nothing_fits(self) -> None:
        self.call("view", WAVE, ROOT / "examples/clips/rig.dae", "-o", "page.html")
        views, = self.browse({"file": "page.html", "steps": [
            {"click": "#map > :last-child .name"}, "ArrowRight", {"click": "#filter"},
            {"type": "RIG"}, {"type": "x"}, "Backspace", "Enter"]})
        for view in views[4:7]:
            self.assert_shows(view, file=str(WAVE), joint="Hand", moment="frame 1 · 0.125 s")
        self.assertEqual(["No file fits" in view["text"] for view in views[4:7]],
                         [False, True, False])
        self.assertRegex(views[7]["file"], "rig.dae$")

    def test_what_is_chosen_comes_into_sight_on_a_small_screen(self) -> None:
        names = [f"mixamorig:a_very_long_name_of_a_finger_{number}" for number in range(12)]
        gltf = arm(*names)
        for node in range(12):
            turning(gltf, node, spiked(60, 3 + 4 * node))
        sources = [self.write(f"{number}.glb", gltf.glb()) for number in range(8)]
        self.call("check", *sources, "--html=page.html")
        views, = self.browse({"file": "page.html", "size": NARROW,
                              "steps": [{"click": "#findings > :nth-child(2)"}]})
        self.assertEqual([view["inSight"] for view in views], [[], ["stage", "joint-name"]])
        self.assert_shows(views[1], overflows=False, joint=names[1],
                          joints=[name.split(":")[1] for name in names])

    def test_rounding_shows_as_zero(self) -> None:
        floats = play_bvh(WAVE).world.astype("f4")
        local = floats[:, 4] @ np.linalg.inv(floats[:, 3])
        self.assertTrue(local[:, 3, 1:3].any())
        self.call("view", self.save(local), "--vectors=row", "-o", "page.html")
        (view,), = self.browse({"file": "page.html"})
        values = view["values"]
        self.assertEqual([*values[:3], *values[6:]],
                         ["x 25", "y 0", "z 0", "x 1", "y 1", "z 1", "xy 0", "xz 0", "yz 0"])


@needs_browser
class Figure(PageTest):
    def test_its_joints_are_where_decompose_puts_them_in_world_space(self) -> None:
        self.call("decompose", WAVE, "-o", "stored.npz")
        sources = [WAVE, "stored.npz", ROOT / "examples/clips/rig.dae",
                   ROOT / "examples/clips/camera.csv"]
        if data := os.environ.get("UNMATRIX_DATA_DIR"):
            sources += [os.path.abspath(f"{data}/{name}") for name in
                        ("bvh/pirouette.bvh", "gltf/Fox/Fox.gltf", "fbx/pab_run.fbx")]
        visits, expected = [], []
        for number, source in enumerate(sources):
            self.decompose(source, "--space=world", "--vectors=column")
            world = np.swapaxes(self.compose("parts.npz"), -1, -2)
            world = world.reshape(len(world), -1, 4, 4)[..., :3]
            for space in ("local", "world"):
                self.call("view", source, "--space", space, "-o", f"{number}{space}.html")
                visits.append({"file": f"{number}{space}.html",
                               "steps": [{"click": "#scrub"}, "Home", "ArrowRight", "End"]})
                expected.append(world)
        for visit, views, world in zip(visits, self.browse(*visits), expected):
            for view, pose in ((views[3], world[1]), (views[4], world[-1])):
                with self.subTest(visit["file"]):
                    found = figure_of(view)
                    size = np.linalg.norm(np.ptp(world[..., 3, :].reshape(-1, 3), axis=0))
                    np.testing.assert_allclose(found[:, 3], pose[:, 3], atol=1e-3 * size)
                    np.testing.assert_allclose(found[:, :3], pose[:, :3],
                                               atol=2e-3 * np.abs(pose[:, :3]).max())
                    painted = [joint["painted"] for joint in view["figure"]]
                    self.assertGreater(np.mean(painted), 0.8)

    def test_it_stands_upright_orbits_and_plays_in_step_with_the_curves(self) -> None:
        self.call("view", WAVE, "-o", "page.html")
        views, = self.browse({"file": "page.html", "steps": [
            {"drag": "#figure", "by": 80}, {"click": "#play"}, {"until": "view.sample > 2"},
            {"click": "#play"}]})
        before, after = ([joint["pixel"] for joint in view["figure"]] for view in views[:2])
        self.assertAlmostEqual(before[0][0], before[1][0], delta=5)
        self.assertGreater(before[0][1], before[1][1] + 20)
        self.assertGreater(abs(after[4][0] - before[4][0]), 5)
        frame = int(views[4]["address"].split("frame=")[1])
        self.assertEqual(views[4]["moment"], f"frame {frame} · {frame / 8:g} s")
        np.testing.assert_allclose(figure_of(views[4]), play_bvh(WAVE).world[frame, ..., :3],
                                   atol=0.02)


class Files(PageTest):
    def test_view_exits_with_0_whatever_it_finds(self) -> None:
        done = self.call("view", ROOT / "examples/clips", "-o", "page.html")
        self.assertEqual(done.stdout, "")
        self.assertIn("page.html shows 2 files, with 2 findings", done.stderr)

    def test_view_writes_no_page_of_nothing_and_replaces_no_input(self) -> None:
        self.refuses("bad.bvh:1", "view", self.write("bad.bvh", "ROOT"), "-o", "page.html")
        self.refuses("would replace", "view", WAVE, "-o", self.write("in.bvh", WAVE.read_text()))

    def test_a_long_clip_makes_a_small_page(self) -> None:
        self.write_long_page()
        self.assertLess(len(self.read("long.html")), 400_000)

    def test_what_fails_keeps_its_room_among_many_files_and_joints(self) -> None:
        (self.folder / "many").mkdir()
        clip = np.tile(np.eye(4, dtype="f4"), (40, 300, 1, 1))
        clip[..., 3, :3] = np.random.default_rng(2).normal(size=(40, 300, 3)).cumsum(0) / 1000
        clip[7, 299, 1, 0] = 0.5
        self.save(clip, "many/z.npy")
        self.save(clip[:, :250], "many/0.npy")
        for number in range(1, 40):
            os.link(self.folder / "many/0.npy", self.folder / f"many/{number}.npy")
        self.call("check", "many", "--html=many.html", code=1)
        self.assertLess(len(self.read("many.html")), 2_000_000)
        data = self.data("many.html")
        self.assertEqual((len(data["verdicts"]), data["verdicts"]["40"]["name"]),
                         (41, "many/z.npy"))
        self.assertNotIn("39", data["sketches"])
        nodes = data["sketches"]["40"]["clips"][0]["nodes"]
        self.assertEqual((len(nodes), nodes[-1]["name"], len(nodes[-1]["curves"])),
                         (256, "node_299", 12))
