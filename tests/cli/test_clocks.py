"""The clock of a table or an array: which column it is, its unit, and what follows it."""
from __future__ import annotations

import json
import re
from typing import Any

import numpy as np

from harness import ROOT
from poses import MATRICES, MOVES, VECTORS, XYZW, PoseTest, rows

FRAMES = np.arange(6)
UNEVEN = np.array([0, 0.04, 0.1, 0.12, 0.5, 0.52])


class Clocks(PoseTest):
    def table(self, name: str, times: Any) -> str:
        return self.write("in.csv", f"{name},x,y,z,qx,qy,qz,qw\n"
                          + rows(times, MOVES, XYZW, separator=","))

    def test_names_and_numbers_give_the_unit(self) -> None:
        for name, times in (
                ("time", FRAMES / 25), ("Time (Seconds)", 7 + FRAMES / 25), ("t_ms", FRAMES * 40),
                ("timestamp [us]", FRAMES * 40000), ("timestamp", 1700000000 + FRAMES / 25),
                ("ticks_usec", FRAMES * 40000), ("timeStamp", 1700000000123 + FRAMES * 40),
                ("#timestamp", 1403636580838555648 + FRAMES * 40000000),
                ("time", [f"2024-05-06T10:59:{59.9 + i / 25:06.3f}Z" for i in range(3)]
                 + [f"2024-05-06T11:00:{0.02 + i / 25:06.3f}Z" for i in range(3)]),
                ("# fps: 25\nframe", FRAMES + 100)):
            with self.subTest(name):
                parts = self.assert_reads(self.table(name, times), MATRICES)
                np.testing.assert_allclose(parts["times"], FRAMES / 25, atol=1e-12)
                self.assertNotIn("names", parts)
        self.assert_identical(self.decompose(self.table("time", 7 + UNEVEN))["time"], 7 + UNEVEN)

    def test_other_formats(self) -> None:
        stamps = 1700000000 + UNEVEN
        np.savez(self.folder / "in.npz", poses=MATRICES.astype("f4"), timestamps=stamps)
        records = [{"time": t, "m": m.tolist()} for t, m in zip(stamps, MATRICES)]
        for source in (self.write("in.txt", rows(stamps, MOVES, XYZW)), "in.npz",
                       self.save(np.column_stack([stamps, MOVES, XYZW])),
                       self.write("in.json", json.dumps(records))):
            self.assert_identical(self.decompose(source)["times"], UNEVEN)
        self.assertEqual(self.decompose("in.npz")["translation"].dtype, "f4")
        for clock in ({"sample_rate": 50}, {"dt": 0.02}):
            np.savez(self.folder / "in.npz", poses=MATRICES, **clock)
            self.assert_identical(self.decompose("in.npz")["times"], FRAMES / 50)

    def test_what_is_no_clock_is_said(self) -> None:
        for times, cause in ((FRAMES, "its unit"), (FRAMES * 33, "its unit"),
                             (FRAMES * 16.7, "its unit"), (-FRAMES / 4, "does not rise"),
                             (FRAMES // 3, "does not rise"), ("noon", "does not rise")):
            parts = self.assert_reads(self.table("time", times), MATRICES,
                                      said=f'"time" is not taken for a clock, since .*{cause}')
            self.assertNotIn("times", parts)

    def test_a_clock_that_is_set_back_goes_on(self) -> None:
        lines = [f"{i % 3000 / 4},0,0,0,1\n" for i in range(5000)]
        lines[4000] = ",0,0,0,1\n"
        self.write("in.csv", "time,qx,qy,qz,qw\n" + "".join(lines))
        self.assertIn("falls or is lacking in frame 3000",
                      self.call("decompose", "in.csv", "-o", "out.npz").stderr)
        self.assert_identical(self.load("out.npz")["times"], np.arange(5000) / 4)

    def test_a_clock_among_many_fields_leaves_blocks_whole(self) -> None:
        fields = ",".join(f"note{i}" for i in range(40))
        self.write("a.csv", f"time,qx,qy,qz,qw,{fields}\n"
                   + "".join(f"{i / 4},0,0,0,1{',a' * 40}\n" for i in range(3000)))
        self.call("interpolate", "a.csv", self.save(np.tile(MATRICES[0], (3000, 1, 1))), "--at=1",
                  "-o", "out.npy")
        self.assert_close(np.load(self.folder / "out.npy"), np.tile(MATRICES[0], (3000, 1, 1)))

    def test_a_rate_and_a_range(self) -> None:
        source = self.table("time", UNEVEN)
        parts = self.decompose(source, "--fps=50")
        self.assert_identical(parts["times"], np.arange(27) / 50)
        np.testing.assert_allclose(parts["translation"].T, [
            np.interp(parts["times"], UNEVEN, axis) for axis in MOVES.T], atol=1e-12)
        self.assertEqual(parts["time"][[2, 24]].tolist(), [0.04, 0.5])
        self.assert_identical(self.decompose(source, "--range=0.1:0.5")["translation"], MOVES[2:5])
        self.call("convert", source, "--fps=50", "--to=quaternion", "-o", "out.npy")
        np.testing.assert_allclose(np.load(self.folder / "out.npy"), parts["rotation"], atol=1e-12)

    def test_a_frame_within_rounding_is_taken_as_it_is(self) -> None:
        moves = MOVES.copy()
        moves[2] = np.nan
        source = self.write("in.csv", "time,x,y,z,qx,qy,qz,qw\n" + rows(
            [f"{i / 60:.3f}" for i in FRAMES], moves, XYZW, separator=","))
        self.assert_identical(self.decompose(source, "--fps=60")["translation"], moves)
        self.assertEqual(np.flatnonzero(self.decompose(source, "--fps=120")["status"]).tolist(),
                         [3, 4, 5])

    def test_an_array_of_floats_at_another_rate(self) -> None:
        poses = (np.resize(VECTORS, (6, 24, 3)) * FRAMES[:, None, None]).astype("f4")
        np.savez(self.folder / "in.npz", poses=poses, trans=MOVES.astype("f4"), mocap_framerate=120)
        whole = self.decompose("in.npz")
        self.assert_identical(self.decompose("in.npz", "--fps=30")["shear"], whole["shear"][::4])
        self.call("check", "in.npz", "--fps=50", "--range=0.01:")

    def test_a_bake_has_the_speed_of_the_table(self) -> None:
        for source, times in ((ROOT / "examples/clips/camera.csv", [0, 0.5, 1]),
                              (self.table("time", 1700000000 + UNEVEN), UNEVEN)):
            self.call("check", source)
            self.call("bake", source, "-o", "out.gltf")
            ends = [each["max"][0] for each in json.loads(self.read("out.gltf"))["accessors"]
                    if each["type"] == "SCALAR"]
            self.assertAlmostEqual(max(ends), times[-1], 6)
            self.call("bake", source, "-o", "out.bvh")
            (frames, step), = re.findall(r"Frames: (\d+)\s+Frame Time: (\S+)",
                                         self.read("out.bvh").decode())
            self.assertAlmostEqual((int(frames) - 1) * float(step), times[-1], 5)
