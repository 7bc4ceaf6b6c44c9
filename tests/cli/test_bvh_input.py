"""Motion capture in BVH, as exporters and editors save it."""
from __future__ import annotations

import csv
import io
import itertools

import numpy as np

from harness import FLAGS, WAVE, ProgramTest
from oracle import play_bvh, rebuild, transposed

TEXT = WAVE.read_text()


def joint(keyword: str, name: str, channels: str, children: str = "") -> str:
    return (f"{keyword} {name}\n{{\nOFFSET 1 2 3\n"
            f"CHANNELS {len(channels.split())} {channels}\n{children}}}\n")


def clip(roots: str, *rows: str) -> str:
    return f"HIERARCHY\n{roots}MOTION\nFrames: {len(rows)}\nFrame Time: .5\n" + "\n".join(rows)


class Kinematics(ProgramTest):
    def test_a_quarter_turn_worked_out_on_paper(self) -> None:
        text = clip(joint("ROOT", "a", "Yposition Zrotation", joint("JOINT", "b", "")), "10 90")
        parts = self.decompose(self.write("in.bvh", text), "--space=world", "--rotation=matrix")
        # The position replaces y of the offset, and the turn takes (1, 2, 3) to (-2, 1, 3).
        self.assertEqual(parts["translation"].tolist(), [[[1, 10, 3], [-1, 11, 6]]])
        np.testing.assert_allclose(parts["rotation"][0, 1], [[0, -1, 0], [1, 0, 0], [0, 0, 1]],
                                   atol=1e-15)

    def test_any_channels_in_any_order_under_several_roots(self) -> None:
        layouts = [" ".join(f"{axis}rotation" for axis in order)
                   for order in [*itertools.permutations("XYZ"), "ZXZ"]]
        layouts += ["", "Zrotation Xposition Xrotation Zposition Yrotation Yposition",
                    "Xposition Yposition Zposition Yrotation Xrotation Zrotation "
                    "Xscale Yscale Zscale"]
        chain = ""
        for number, channels in enumerate(layouts):
            chain = joint("JOINT", f"rig:left arm {number}", channels, chain)
        roots = joint("ROOT", "a", "", chain) + joint("ROOT", "b", layouts[-1])
        values = np.random.default_rng(1).uniform(-800, 800, (1500, 45))
        values[:, [6, 7, 8, 42, 43, 44]] = [0.5, -2, 1.5, 1, 2, 3]
        source = self.write("in.bvh", clip(roots, *(" ".join(map(str, row)) for row in values)))
        expected = play_bvh(self.folder / source)
        for space, matrices in (("local", expected.local), ("world", expected.world)):
            parts = self.decompose(source, "--space", space)
            self.assert_close(rebuild(parts), matrices, 1024)
            self.assertEqual(parts["names"].tolist(), expected.names)
            self.assertEqual(parts["parents"].tolist(), expected.parents)
            self.assert_identical(parts["times"], expected.times)

    def test_too_few_rotations_and_those_that_are_no_euler_angles(self) -> None:
        def turns(axes: str) -> str:
            return " ".join(f"{axis}rotation" for axis in axes)

        for orders in (["Y", "ZYX", "ZX", "", "X"], ["XZ", "ZX", "YY", "XYZX", "ZXZXY"]):
            chain = ""
            for number, axes in enumerate(orders):
                chain = joint("JOINT", f"j{number}", turns(axes), chain)
            values = np.random.default_rng(2).uniform(-200, 200, (900, len("".join(orders))))
            rows = (" ".join(f"{n:.4f}" for n in row) for row in values)
            source = self.write("in.bvh", clip(joint("ROOT", "a", "", chain), *rows))
            self.decompose(source, "--vectors=column")
            self.assert_close(self.compose("parts.npz"),
                              transposed(play_bvh(self.folder / source).local))

    def test_a_huge_angle_loses_its_whole_turns_exactly(self) -> None:
        angles = [10**power for power in (14, 17, 20)]
        text = clip(joint("ROOT", "a", "Zrotation"), *map(str, angles))
        parts = self.decompose(self.write("in.bvh", text), "--rotation=euler:xyz:degrees")
        np.testing.assert_allclose(parts["rotation"][:, 0, 2], [n % 360 - 360 for n in angles])

    def test_vectors_and_precision_choose_what_compose_gives(self) -> None:
        local = play_bvh(WAVE).local
        self.decompose(WAVE)
        self.assert_close(self.compose("parts.npz"), transposed(local))
        self.decompose(WAVE, "--vectors", "row", "--precision", "f32")
        self.assertEqual(self.compose("parts.npz").dtype, np.float32)
        self.assert_close(self.compose("parts.npz"), local.astype(np.float32))

    def test_a_lost_value_spoils_only_its_own_matrix(self) -> None:
        text = clip(joint("ROOT", "a", "Xrotation"), "1", "nan", "-1.#IND00", "inf", "1e999", "2")
        status = self.decompose(self.write("in.bvh", text))["status"]
        self.assertEqual(status[:, 0].tolist(), [0, *[FLAGS["invalid"]] * 4, 0])

    def test_position_channels_can_add_to_the_offset(self) -> None:
        place = "Xposition Yposition Zposition"
        text = clip(joint("ROOT", "a", place, joint("JOINT", "b", place)), "0 0 0 0 0 0.25")
        source = self.write("in.bvh", text)
        self.assertRegex(self.call("decompose", source, "-o", "out.npz").stderr,
                         "^[^\n]*are added to the OFFSET.*collapse 1 bone\n[^\n]*\n$")
        self.assertEqual(self.load("out.npz")["translation"][0].tolist(), [[1, 2, 3], [1, 2, 3.25]])
        for how, moves in (("replace", [[0, 0, 0], [0, 0, 0.25]]),
                           ("add", [[1, 2, 3], [1, 2, 3.25]])):
            done = self.call("decompose", source, "--offsets", how, "-o", "out.npz")
            self.assertNotIn("collapse", done.stderr)
            self.assertEqual(self.load("out.npz")["translation"][0].tolist(), moves)
        sound = self.write("in.bvh", text.replace("0 0 0.25", "1 2 2"))
        self.assertNotIn("collapse", self.call("decompose", sound).stderr)

    def test_one_hidden_bone_among_others_still_replaces_its_offset(self) -> None:
        place = "Xposition Yposition Zposition"
        bones = joint("JOINT", "b", place) + joint("JOINT", "c", place)
        source = self.write("in.bvh", clip(joint("ROOT", "a", "", bones), "0 0 0 1 2 3"))
        self.assertRegex(self.call("decompose", source, "-o", "out.npz").stderr,
                         '1 bone .*"b"; --offsets add')
        self.assertEqual(self.load("out.npz")["translation"][0, 1:].tolist(),
                         [[0, 0, 0], [1, 2, 3]])

    def test_a_range_may_begin_where_a_bone_is_collapsed(self) -> None:
        bone = joint("JOINT", "b", "Xposition Yposition Zposition")
        source = self.write("in.bvh", clip(joint("ROOT", "a", "", bone), "1 2 3", "0 0 0", "0 1 0"))
        parts = self.decompose(source)
        for options in ((), ("--order=ZXY",)):
            self.call("bake", source, "-o", "out.bvh", f"--range={parts['times'][1]}:", *options)
            self.assert_identical(self.decompose("out.bvh")["translation"],
                                  parts["translation"][1:])

    def test_positions_that_add_are_baked_as_they_came(self) -> None:
        channels = "Xposition Yposition Zposition Zrotation Xrotation Yrotation"
        values = [[0.1, 0, 0, 10, 20, 30, 0, 0.01, 0.1, 1, 2, 3],
                  [0.7, 0, 0, 11, 21, 31, 0.3, 0.02, 4, 2, 3, 4]]
        source = self.write("in.bvh", clip(joint("ROOT", "a", channels,
                                                 joint("JOINT", "b", channels)),
                                           *(" ".join(map(str, row)) for row in values)))
        moves = self.decompose(source)["translation"]
        for options in ((), ("--order=ZXY",), ("--offsets=add",)):
            self.call("bake", source, "-o", "out.bvh", *options)
            self.assert_identical(self.decompose("out.bvh")["translation"], moves)
            written = np.loadtxt(self.read("out.bvh").decode().splitlines()[-2:])
            self.assertEqual(written.tolist() == values, "--offsets=add" not in options)
        # From the second frame on, no reader could tell that the positions add.
        for options in ((), ("--order=ZXY",)):
            start = self.decompose(source)["times"][1]
            self.call("bake", source, "-o", "out.bvh", f"--range={start}:", *options)
            self.assert_identical(self.decompose("out.bvh")["translation"], moves[1:])

    def test_clips_without_frames_or_without_channels(self) -> None:
        empty = clip(joint("ROOT", "a", "Xrotation"))
        still = clip(joint("ROOT", "a", ""), "", "")
        self.assertEqual(self.decompose(self.write("in.bvh", empty))["scale"].shape, (0, 1, 3))
        self.assertEqual(self.decompose(self.write("in.bvh", still))["translation"].tolist(),
                         [[[1, 2, 3]]] * 2)


class Spelling(ProgramTest):
    def test_the_way_a_file_is_saved_does_not_change_the_result(self) -> None:
        expected = self.decompose(WAVE)
        head, motion = TEXT.split("MOTION")
        variants: dict[str, str | bytes] = {
            "CRLF": TEXT.replace("\n", "\r\n"), "CR": TEXT.replace("\n", "\r"),
            "mixed": TEXT.replace("\n", "\r\n", 9), "empty lines": TEXT.replace("\n", " \n\n"),
            "no last line end": TEXT.rstrip(), "tabs": TEXT.replace(" ", "\t"),
            "upper": TEXT.upper(), "lower": TEXT.lower(), "commas": TEXT.replace(".", ","),
            "one line": " ".join(head.split()) + " MOTION" + motion,
            "tight": TEXT.replace(": ", ":").replace("Hips\n{", "Hips{"),
            "plus": TEXT.replace(" 95", " +95"), "comment": "# a wave\n" + TEXT + "\x1a",
            **{name: TEXT.encode(name) for name in ("utf-8-sig", "utf-16")},
            "utf-16-be": ("\ufeff" + TEXT).encode("utf-16-be"),
        }
        for name, content in variants.items():
            with self.subTest(name):
                parts = self.decompose(self.write("in.bvh", content))
                self.assert_same_parts(parts, expected)
                self.assertEqual(parts["names"][0].lower(), "hips")
        self.assert_same_parts(self.decompose(self.write("no extension", TEXT)), expected)

    def test_a_wrong_frame_count_warns_and_keeps_every_row(self) -> None:
        for declared in (0, 11, 13, 10**15):
            source = self.write("in.bvh", TEXT.replace("Frames: 12", f"Frames: {declared}"))
            done = self.call("decompose", source, "-o", "out.npz")
            self.assertIn(f"declares {declared} frames, but the file holds 12", done.stderr)
            self.assertEqual(self.load("out.npz")["status"].shape, (12, 5))

    def test_what_follows_the_declared_frames_is_passed_over(self) -> None:
        expected = self.decompose(WAVE)
        for tail in ("2 1 4\n0\n" + "7 " * 18, "Properties\nFigureScale: 1.5\n", "\0" * 9):
            done = self.call("decompose", self.write("in.bvh", TEXT + tail), "-o", "out.npz")
            self.assertIn("in.bvh:46: what follows the 12 frames", done.stderr)
            self.assert_same_parts(self.load("out.npz"), expected)
        for tail in ("1 2\n" + TEXT.splitlines()[-1], TEXT):
            self.refuses(":46: .*frame 12", "decompose", self.write("in.bvh", TEXT + tail))

    def test_a_frame_time_of_zero_is_noted(self) -> None:
        source = self.write("in.bvh", TEXT.replace("Time: 0.125", "Time: 0"))
        self.assertIn("the frame time is 0", self.call("decompose", source).stderr)

    def test_names_keep_their_letters_in_unicode(self) -> None:
        for name, encoding, read in (("腕 \U0001F44B", "utf-8", "腕 \U0001F44B"),
                                     ("腕 \U0001F44B", "utf-16", "腕 \U0001F44B"),
                                     ("Hüfte", "latin-1", r"H\xfcfte")):
            source = self.write("in.bvh", TEXT.replace("Hips", name).encode(encoding))
            self.assertEqual(self.decompose(source)["names"][0], read)

    def test_names_stay_text_in_csv_and_on_the_terminal(self) -> None:
        names = {"=1+1": "'=1+1", "@a": "'@a", "-a": "'-a", 'a,"b"': 'a,"b"',
                 "a\x1b[2J\u202e": r"a\x1b[2J\u202e"}
        source = self.write("in.bvh", clip("".join(joint("ROOT", n, "") for n in names), ""))
        rows = csv.DictReader(io.StringIO(self.call("decompose", source).stdout))
        self.assertEqual([row["name"] for row in rows], list(names.values()))
        self.assertIn(r"a\x1b[2J\u202e", self.call("info", source).stdout)
        self.refuses(r'"\\x1b\[2J"', "decompose", self.write("in.bvh", "\x1b[2J"))


class BadFiles(ProgramTest):
    def test_a_cut_file_is_refused_with_its_line(self) -> None:
        first_row = TEXT.index("0.125\n") + 6
        row_end = TEXT.index("\n", first_row)
        for size in (*range(5, first_row, 67), first_row, first_row + 20, row_end - 1,
                     len(TEXT) - 12):
            with self.subTest(size=size):
                line = len(TEXT[:size].splitlines())
                self.refuses(f"cut.bvh:{line}: ", "decompose", self.write("cut.bvh", TEXT[:size]))

    def test_each_fault_is_named(self) -> None:
        for old, new, message in (
            ("HIERARCHY", "solid cube", ":1: not a BVH file"),
            ("Xposition", "Wposition", ':5: expected a channel .*"Wposition"'),
            ("Yposition", "Xposition", ":5: .* twice"),
            ("CHANNELS 6", "CHANNELS 600", ":5: .*from 0 to 9"),
            ("OFFSET 0 30 0", "", '"Chest" has no OFFSET'),
            ("OFFSET 0 30 0", "OFFSET 0 30 0 OFFSET 0 0 0", ":8: .* second OFFSET"),
            ("}\nMOTION", "MOTION", 'expected OFFSET, .* found "MOTION"'),
            ("0.125", "-1", "expected the seconds"),
            (" 95.00", " 95.0x", ':34: value 2 of frame 0 is "95.0x"'),
            (" 95.00", "", ":34: frame 0 has 17 values, but the hierarchy declares 18 channels"),
            (" 95.00", " 95 1", ":34: frame 0 has 19 values"),
        ):
            with self.subTest(message):
                source = self.write("bad.bvh", TEXT.replace(old, new, 1))
                self.refuses(message, "decompose", source, "-o", "out.npy")

    def test_limits_are_named(self) -> None:
        def nested(depth: int) -> str:
            return clip("ROOT a { OFFSET 1 0 0\n" + "JOINT b { OFFSET 1 0 0\n" * (depth - 1)
                        + "}\n" * depth, "")

        deepest = self.decompose(self.write("in.bvh", nested(4096)), "--space", "world")
        self.assertEqual(deepest["translation"][0, -1].tolist(), [4096, 0, 0])
        for text, message in (
            (nested(4097), "limit of 4096 levels"),
            (clip("ROOT a { OFFSET 0 0 0 }\n" * 1_000_001), "limit of 1000000 joints"),
            (nested(1).replace("Frames: 1", "Frames: 100000001"), "limit of 100000000"),
            (TEXT.replace("Hips", "a" * 1025), "limit of 1024 bytes"),
        ):
            self.refuses(message, "decompose", self.write("in.bvh", text))
