"""Many files as one dataset, and the positions of their joints in the world."""
from __future__ import annotations

import csv
import json
import resource
import shutil
from typing import Any

import numpy as np

from captures import NAMES, PARENTS, capture, motion, positions
from harness import FIELDS, FORMATS, ROOT, WAVE, ProgramTest
from oracle import Parts, sample, transposed


class CaptureTest(ProgramTest):
    def setUp(self) -> None:
        super().setUp()
        (self.folder / "data/b").mkdir(parents=True)
        self.clips: dict[str, dict[str, Any]] = {
            "a.bvh": {"values": motion(700, 1)},
            "b/a.bvh": {"values": motion(1, 2), "size": 1.5},
            "b/c.bvh": {"values": motion(40, 3), "size": 0.5, "order": "XYZ"}}
        for name, clip in self.clips.items():
            self.write(f"data/{name}", capture(**clip))

    def merge(self, *words: object) -> Parts:
        return self.decompose("data", "--merge", *words)

    def assert_each_as_alone(self, names: list[str], *words: object) -> Parts:
        merged = self.merge(*words)
        self.assertEqual(merged["clip_names"].tolist(), names)
        alone = [self.decompose(f"data/{name}", *words) for name in names]
        for field in {*FIELDS, "times", "scale_orientation", "world_position"} & set(alone[0]):
            self.assert_identical(merged[field], np.concatenate([each[field] for each in alone]))
        self.assertEqual(merged["clip"].tolist(),
                         [i for i, each in enumerate(alone) for _ in each["status"]])
        return merged


class Merge(CaptureTest):
    def test_each_clip_has_the_numbers_of_its_file_alone(self) -> None:
        merged = self.assert_each_as_alone(list(self.clips))
        self.assertEqual((tuple(merged["names"]), tuple(merged["parents"])), (NAMES, PARENTS))
        for words in ("--rotation euler:ZXY:degrees", "--space world --method polar", "--fps 30",
                      "--precision f32 --keep rotation --world-positions", "--range 0:0.5",
                      "--axes x,z,-y --length-scale 2 --no-continuous --rotation matrix"):
            with self.subTest(words):
                self.assert_each_as_alone(list(self.clips), *words.split())

    def test_no_byte_or_message_depends_on_the_threads(self) -> None:
        # Too long to be held: one says so, one claims more, and one claims to be short.
        long = motion(34000, 4)
        for name, declared in (("b/b.bvh", None), ("b/d.bvh", 34100), ("b/f.bvh", 5)):
            self.write(f"data/{name}", capture(long, declared=declared))
        for name in ("b/e.bvh", "c.bvh", "d.bvh"):
            self.write(f"data/{name}", capture(motion(30, 5)))
        for kind in FORMATS:
            runs = [(self.call("decompose", "data", "--merge", "--keep=rotation", "-o", f"x.{kind}",
                               "--threads", threads).stderr, self.read(f"x.{kind}"))
                    for threads in (1, 2, 50)]
            self.assertTrue(runs[0] == runs[1] == runs[2], kind)
        merged = self.load("x.npz")
        self.assertEqual(np.bincount(merged["clip"]).tolist(),
                         [700, 1, 34000, 40, 34000, 30, 34000, 30, 30])
        self.assert_identical(merged["rotation"][merged["clip"] == 6],
                              self.decompose("data/b/b.bvh")["rotation"])
        self.assert_identical(self.compose("x.csv"), self.compose("x.npz"))

    def test_few_files_are_open_at_once(self) -> None:
        for number in range(150):
            self.write(f"data/z{number:03}.bvh", capture(motion(2, number)))
        self.call("decompose", "data", "--merge", "-o", "set.npz", "--threads=3",
                  preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_NOFILE, (32, 32)))
        self.assertEqual(len(self.load("set.npz")["clip_names"]), 153)

    def test_a_csv_names_the_clips_and_an_npy_says_that_it_cannot(self) -> None:
        rows = list(csv.DictReader(self.call("decompose", "data", "--merge").stdout.splitlines()))
        self.assertEqual([(row["clip"], row["frame"]) for row in rows[4 * 699:4 * 703:4]],
                         [("a.bvh", "699"), ("b/a.bvh", "0"), ("b/c.bvh", "0"), ("b/c.bvh", "1")])
        self.assertIn("NPY has no place for where each clip starts",
                      self.call("decompose", "data", "--merge", "-o", "set.npy").stderr)

    def test_files_that_differ_are_listed_by_kind(self) -> None:
        text = capture(motion(2, 0))
        for name in ("0.bvh", "b/x.bvh"):
            self.write(f"data/{name}", text.replace("spine", "chest"))
        self.write("data/cut.bvh", text[:100])
        self.write("data/moved.bvh", text.replace("}\nJOINT leg", "JOINT leg")
                   .replace("MOTION", "}\nMOTION"))
        self.save(sample(3), "data/poses.npy")
        self.refuses(r"3 files have 4 joints, as data/a.bvh\n"
                     r'.*2 files have 4 joints, where joint 1 is "chest", not "spine":\n'
                     r".* data/0.bvh\n.* data/b/x.bvh\n"
                     r'.*1 file has 4 joints, where the parent of "leg" is "spine", not "hips":\n'
                     r".* data/moved.bvh\n.*1 file has no skeleton.*\n.* data/poses.npy\n"
                     r".*1 file cannot be read:\n.*data/cut.bvh:\d+: .*\n\Z",
                     "decompose", "data", "--merge", "-o", "set.npz")

    def test_every_file_with_a_broken_frame_is_listed(self) -> None:
        for name in ("0.bvh", "z.bvh"):
            lines = capture(motion(900, 0)).splitlines()
            lines[-9] = "1 2 3"
            self.write(f"data/{name}", "\n".join(lines))
        self.write("set.npz", "earlier")
        for threads in (1, 3):
            self.refuses(r"2 files cannot be read:\n.*0.bvh:.*frame 891.*\n.*z.bvh:.*\n\Z",
                         "decompose", "data", "--merge", "-o", "set.npz", "--threads", threads)
        self.assertEqual(self.read("set.npz"), b"earlier")

    def test_a_full_disk_is_no_fault_of_an_input(self) -> None:
        for threads in (1, 2):
            self.refuses(r"\Aunmatrix: set.csv: cannot write.*\n\Z", "decompose", "data", "--merge",
                         "-o", "set.csv", "--threads", threads,
                         preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (999, 999)))

    def test_units_must_agree(self) -> None:
        shutil.rmtree(self.folder / "data")
        (self.folder / "data").mkdir()
        self.call("bake", WAVE, "-o", "data/b.glb")
        shutil.copy(WAVE, self.folder / "data/a.bvh")
        self.refuses(r"1 file has 5 joints, unit 1 m, Y up:\n.*data/b.glb",
                     "decompose", "data", "--merge", "-o", "set.npz")

    def test_other_frame_rates_are_mentioned_once(self) -> None:
        self.assertEqual(self.call("decompose", "data", "--merge").stderr.count("\n"), 1)
        self.write("data/fast.bvh", capture(motion(9, 0), frame_time=0.0083333))
        self.assertRegex(self.call("decompose", "data", "--merge").stderr,
                         r"\A.*rates differ, 40 in 3 files and 120 in 1 file; --fps evens them\n"
                         r".*4 clips of 4 files, 3000 matrices \(750 frames x 4 joints\).*\n\Z")
        self.assertNotIn("differ", self.call("decompose", "data", "--merge", "--fps=20").stderr)

    def test_earlier_outputs_in_the_folder_are_passed_over(self) -> None:
        self.call("decompose", "data", "--merge", "-o", "data/set.npz")
        first = self.read("data/set.npz")
        self.call("decompose", "data/b", "-o", "data/parts")
        self.call("decompose", "data", "--merge", "-o", "data/other.npy")
        self.assertIn("passed over",
                      self.call("decompose", "data", "--merge", "-o", "data/set.npz").stderr)
        self.assertTrue(self.read("data/set.npz") == first)
        self.save(sample(2), "data/own.npy")
        self.refuses("would replace this input", "decompose", "data", "--merge", "-o",
                     "data/own.npy")
        self.refuses("--merge writes one file", "decompose", "data", "--merge", "-o", "data/b")

    def test_several_inputs_keep_their_folders_and_may_be_pipes(self) -> None:
        merged = self.decompose("data/b", "data/a.bvh", "data/b/a.bvh", "--merge")
        self.assertEqual(merged["clip_names"].tolist(),
                         ["b/a.bvh", "b/c.bvh", "a.bvh (2)", "a.bvh (3)"])
        self.call("decompose", "data/b/c.bvh", "-", "--merge", "-o", "set.npz",
                  input=capture(motion(5, 0)))
        self.assertEqual(np.bincount(self.load("set.npz")["clip"]).tolist(), [40, 5])

    def test_all_clips_of_a_scene_are_taken_unless_one_is_chosen(self) -> None:
        (self.folder / "scenes").mkdir()
        self.call("bake", "data/a.bvh", "-o", "scenes/one.gltf")
        scene = json.loads(self.read("scenes/one.gltf"))
        scene["animations"] = [{**scene["animations"][0], "name": name} for name in ("run", "hop")]
        self.write("scenes/two.gltf", json.dumps(scene))
        merged = self.decompose("scenes", "--merge")
        self.assertEqual(merged["clip_names"].tolist(),
                         ["one.gltf", "two.gltf:run", "two.gltf:hop"])
        alone = self.decompose("scenes/one.gltf")["rotation"]
        for clip in range(3):
            self.assert_identical(merged["rotation"][merged["clip"] == clip], alone)
        self.assertEqual(self.decompose("scenes", "--merge", "--clip=0")["clip_names"].tolist(),
                         ["one.gltf", "two.gltf"])
        self.refuses('one.gltf: has no clip "hop"', "decompose", "scenes", "--merge", "--clip=hop")

    def test_convert_takes_a_folder(self) -> None:
        words = ("convert", "data", "--to", "euler:ZXY")
        self.call(*words, "-o", "out", "--format", "npy")
        alone = []
        for name in self.clips:
            self.call("convert", f"data/{name}", "--to", "euler:ZXY", "-o", "alone.npy")
            self.assertEqual(self.read(f"out/{name}.npy"), self.read("alone.npy"))
            alone.append(np.load(self.folder / "alone.npy"))
        for kind in FORMATS:
            self.call(*words, "--merge", "-o", f"set.{kind}")
        merged = self.load("set.npz")
        self.assert_identical(merged["rotation"], np.concatenate(alone))
        self.assert_identical(np.load(self.folder / "set.npy"), merged["rotation"])
        self.assertEqual(merged["clip_names"].tolist(), list(self.clips))
        self.assertEqual(np.bincount(merged["clip"]).tolist(), [700, 1, 40])
        self.assert_identical(self.compose("set.csv"), self.compose("set.npz"))


class WithoutSkeleton(CaptureTest):
    def setUp(self) -> None:
        super().setUp()
        shutil.rmtree(self.folder / "data")
        (self.folder / "data").mkdir()

    def test_arrays_of_one_shape_merge_whatever_their_side_or_size(self) -> None:
        self.save(sample(5, 2), "data/a.npy")
        self.save(transposed(sample(3, 2)), "data/b.npy")
        self.save(transposed(sample(4, 2))[..., :3, :], "data/c.npy")
        self.assert_each_as_alone(["a.npy", "b.npy", "c.npy"])
        self.save(sample(4, 3), "data/d.npy")
        self.refuses(r"frames of 3 matrices:\n.*d.npy", "decompose", "data", "--merge")

    def test_a_single_matrix_is_one_frame_and_floats_become_doubles(self) -> None:
        self.save(sample(3)[1].astype(np.float32), "data/a.npy")
        self.save(sample(3), "data/b.npy")
        merged = self.merge()
        self.assertEqual((merged["clip"].tolist(), merged["scale"].dtype), ([0, 1, 1, 1], "f8"))
        np.testing.assert_allclose(merged["translation"][0], sample(3)[1, 3, :3], 1e-6)

    def test_a_file_that_fits_both_sides_takes_that_of_the_others(self) -> None:
        matrices = sample(4)
        self.save(matrices, "data/b.npy")
        matrices[:, 3, :3] = 0
        self.save(matrices, "data/a.npy")
        for form in ("quaternion", "matrix"):
            rotation = self.merge("--rotation", form)["rotation"]
            np.testing.assert_allclose(rotation[:4], rotation[4:], atol=1e-6)

    def test_stacks_are_clips(self) -> None:
        for name in ("a/1", "a/2", "b/1"):
            (self.folder / "data" / name).parent.mkdir(exist_ok=True)
            self.save(sample(2)[1], f"data/{name}.npy")
        merged = self.decompose("data/a", "data/b", "--stack", "--merge")
        self.assertEqual((merged["clip_names"].tolist(), merged["clip"].tolist()),
                         (["a", "b"], [0, 0, 1]))

    def test_tables_carry_the_fields_that_all_of_them_have(self) -> None:
        names = ",".join(f"m{i // 4}{i % 4}" for i in range(16))
        row = ",".join(map(str, sample(1).ravel()))
        self.write("data/a.csv", f"camera,clip,{names}\nleft,x,{row}\n")
        self.write("data/b.csv", f"lens,clip,camera,{names}\nwide,y,right,{row}\n")
        self.assertIn('b.csv: fields that other files lack are left out: "lens"',
                      self.call("decompose", "data", "--merge", "-o", "set.npz").stderr)
        merged = self.load("set.npz")
        self.assertEqual([merged[name].tolist() for name in ("camera", "input_clip", "clip")],
                         [["left", "right"], ["x", "y"], [0, 1]])


class WorldPositions(CaptureTest):
    def test_each_clip_is_placed_on_its_own_bones_in_either_space(self) -> None:
        each = [positions(**clip) for clip in self.clips.values()]
        joints, sites = map(np.concatenate, zip(*each))
        for space in ("local", "world"):
            merged = self.merge("--world-positions", "--space", space)
            np.testing.assert_allclose(merged["world_position"], joints, atol=1e-9)
            np.testing.assert_allclose(merged["end_site_position"], sites, atol=1e-9)

    def test_the_sites_follow_other_axes_and_lengths(self) -> None:
        found = self.decompose("data/a.bvh", "--world-positions", "--axes=x,z,-y",
                               "--length-scale=2", "--precision=f32", "--vectors=column")
        for name, own in zip(("world_position", "end_site_position"), positions(motion(700, 1))):
            self.assertEqual(found[name].dtype, np.float32)
            np.testing.assert_allclose(found[name], own[..., [0, 2, 1]] * [2, 2, -2], atol=1e-3)

    def test_a_site_that_a_clip_lacks_is_nan(self) -> None:
        self.write("data/a.bvh", capture(motion(700, 1), leg_site=False))
        sites = self.merge("--world-positions")["end_site_position"]
        self.assertEqual(np.isnan(sites).all(-1).sum(0).tolist(), [0, 700])

    def test_csv_and_npy_hold_the_joints_and_still_compose(self) -> None:
        expected = self.decompose("data/b/c.bvh", "--world-positions")["world_position"]
        for kind in ("csv", "npy"):
            self.assertIn("only an NPZ has a place for the positions of the end sites", self.call(
                "decompose", "data/b/c.bvh", "--world-positions", "-o", f"p.{kind}").stderr)
            self.assert_identical(self.compose(f"p.{kind}"), self.compose("parts.npz"))
        self.assert_identical(np.load(self.folder / "p.npy")["world_position"], expected)
        rows = csv.DictReader(self.read("p.csv").decode().splitlines())
        self.assertEqual([[float(row[f"world_position_{axis}"]) for axis in "xyz"] for row in rows],
                         expected.reshape(-1, 3).tolist())

    def test_a_scene_has_joints_and_no_sites_and_an_array_has_neither(self) -> None:
        rig = ROOT / "examples/clips/rig.dae"
        found = self.decompose(rig, "--world-positions")
        self.assertNotIn("end_site_position", found)
        np.testing.assert_allclose(found["world_position"],
                                   self.decompose(rig, "--space=world")["translation"], atol=1e-9)
        self.refuses("has no joints", "decompose", self.save(sample(2)), "--world-positions")
