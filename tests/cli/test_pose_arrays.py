"""Positions and rotations in NPY, NPZ and JSON, in folders of files, and through convert."""
from __future__ import annotations

import json
from typing import Any

import numpy as np

from harness import WAVE
from poses import AXES, CAMERA, MATRICES, MOVES, TIMES, TURNED, VECTORS, WXYZ, XYZW, PoseTest, rows
from test_limits import caps


class Arrays(PoseTest):
    def npz(self, **arrays: Any) -> str:
        np.savez(self.folder / "in.npz", **arrays)
        return "in.npz"

    def json(self, **arrays: Any) -> str:
        """A record for each of the six."""
        return self.write("in.json", json.dumps([
            {key: values[i] if isinstance(values, list) else values[i].tolist()
             for key, values in arrays.items()} for i in range(6)]))

    def test_amass(self) -> None:
        # Enough frames for several blocks.
        order = np.arange(700 * 52).reshape(700, 52) % 6
        expected = TURNED[order]
        expected[:, 0, :3, 3] = trans = MOVES[order[:, 1]]
        for poses in (VECTORS[order].reshape(700, 156), VECTORS[order]):
            self.assert_reads(self.npz(poses=poses, trans=trans, betas=np.arange(16.0),
                                       gender="male", dmpls=np.ones((700, 8))), expected,
                              said='AMASS.*"trans" as the position of joint 0')
        self.refuses(r'holds no matrices, but "betas" \(16,\)', "decompose",
                     self.npz(betas=np.arange(16.0), body_pose=np.ones((5, 63))))

    def test_a_rotation_matrix_beside_a_position(self) -> None:
        for make in (self.npz, self.json):
            for names in (("rotation", "position"), ("R", "t"), ("Rs", "ts"),
                          ("cam_R_m2c", "cam_t_m2c")):
                for axes, moves in ((AXES, MOVES), (AXES.reshape(6, 9), MOVES[..., None])):
                    self.assert_reads(make(**dict(zip(names, (axes, moves)))), MATRICES,
                                      said=f'"{names[1]}" as the position')
            source = make(K=np.array([CAMERA] * 6), R=AXES, t=MOVES)
            self.assert_reads(source, MATRICES, said='not the camera intrinsics "K"')
            self.assert_reads(source, TURNED, "--position=none")
            self.assert_reads(make(R=AXES.swapaxes(1, 2), t=MOVES), MATRICES.swapaxes(1, 2),
                              "--vectors=row")

    def test_a_position_that_no_name_settles(self) -> None:
        for make in (self.npz, self.json):
            source = make(R=AXES, centre=MOVES)
            self.assert_reads(source, TURNED, said='"centre" is not read, so the translation is 0')
            self.assert_reads(source, MATRICES, "--position=centre")
            self.refuses("2 positions", "decompose", make(R=AXES, t=MOVES, pos=MOVES))
            self.refuses('no array "x"', "decompose", source, "--position=x")
        self.refuses(r"has the shape \(5, 3\)", "decompose", self.npz(R=AXES, a=MOVES[:5]),
                     "--position=a")
        records = [{"R": AXES[0].tolist(), "t": [1, 2, 3]}, {"R": AXES[1].tolist()}]
        for listed, said in ((records, r'\[1\].R has no "t"'),
                             (records[::-1], r'\[0\].R has no "t"'),
                             ([{**records[0], "t": ["n/a", 2, 3]}], r"\[0\].t has .* no number")):
            self.refuses(said, "decompose", self.write("in.json", json.dumps(listed)))

    def test_what_only_has_the_shape_of_one_matrix(self) -> None:
        for count in (3, 4):
            self.refuses("--from axis-angle --array rvecs", "decompose",
                         self.npz(mtx=CAMERA, rvecs=VECTORS[:count], tvecs=MOVES[:count]))
        self.refuses("holds no transforms", "decompose", self.npz(K=CAMERA, points=MOVES[:4]))
        source = self.npz(world_to_map=MATRICES[0], qvec=WXYZ, tvec=MOVES)
        self.assertIn('reads the one matrix "world_to_map", and not "qvec"',
                      self.call("decompose", source).stderr)
        self.assert_reads(source, MATRICES, "--array=qvec")

    def test_quaternions_need_their_order(self) -> None:
        for make in (self.npz, self.json):
            source = make(rotation=WXYZ, translation=MOVES)
            self.refuses("--from quaternion-wxyz if it is first", "decompose", source)
            self.assert_reads(source, MATRICES, "--from=quaternion-wxyz")
            self.assert_reads(make(qvec=WXYZ, tvec=MOVES), MATRICES)
            self.assert_reads(make(quat_xyzw=XYZW, pos=MOVES), MATRICES)
        self.refuses("unit length of a quaternion", "decompose", self.save(XYZW.reshape(2, 3, 4)))

    def test_intrinsics_are_refused_with_advice_that_works(self) -> None:
        source = self.npz(mtx=CAMERA, dist=np.ones((1, 5)), rvecs=VECTORS[..., None],
                          tvecs=MOVES[..., None])
        self.refuses("intrinsics.*; --from axis-angle --array rvecs reads", "decompose", source)
        self.assert_reads(source, MATRICES, "--from=axis-angle", "--array=rvecs")
        self.assertRegex(self.call("info", source, code=2).stdout, r'"rvecs" \(6, 3, 1\)')
        self.refuses("intrinsics", "decompose", self.save(CAMERA))
        self.call("decompose", "in.npy", "--from=matrix")

    def test_keys_that_make_a_matrix_or_a_vector(self) -> None:
        def keyed(names: Any, values: Any) -> list[dict[str, float]]:
            return [dict(zip(names, each.ravel().tolist())) for each in values]

        cells = keyed([f"t_{i // 4}{i % 4}" for i in range(12)], MATRICES)
        flat = keyed("tx ty tz qw qx qy qz".split(), np.hstack([MOVES, WXYZ]))
        for records in (cells, flat):
            text = json.dumps([{"id": i, **record} for i, record in enumerate(records)])
            parts = self.assert_reads(self.write("in.json", text), MATRICES)
            self.assertEqual({"id", "t_00", "tx", "qw"} & set(parts), {"id"})
        self.assert_reads(self.json(pose=cells, fx=list(range(6))), MATRICES, "--array=pose")
        self.assert_reads(self.json(rotation=AXES, position=keyed("xyz", MOVES)), MATRICES)
        self.assert_reads(self.json(position=keyed("xyz", MOVES), orientation=keyed("wxyz", WXYZ)),
                          MATRICES)

    def test_the_last_axis_of_an_array_is_a_row(self) -> None:
        self.assert_reads(self.save(np.hstack([TIMES, MOVES, XYZW])), MATRICES, said="TUM")
        self.assert_reads(self.save(np.hstack([MOVES, XYZW]).reshape(2, 3, 7)),
                          MATRICES.reshape(2, 3, 4, 4), "--from=quaternion", "--position=1-3")
        self.assert_reads(self.save(VECTORS.reshape(1, 18)), TURNED[None], "--from=axis-angle")
        self.assert_reads(self.save(XYZW.astype("f4")), TURNED.astype("f4"), "--from=quaternion")
        self.refuses("has 3 numbers", "decompose", self.save(np.hstack([VECTORS, MOVES])),
                     "--from=axis-angle")
        self.refuses("are a rotation.* --columns 1-3,10,4-6,11,7-9,12", "decompose",
                     self.save(np.hstack([AXES.reshape(6, 9), MOVES])))
        self.assert_reads("in.npy", MATRICES, "--columns=1-3,10,4-6,11,7-9,12")

    def test_a_pattern_in_an_archive(self) -> None:
        numbers = (10, 2, 1, 30, 4, 9)
        order = np.argsort(numbers)
        source = self.npz(when=np.zeros(2, "M8[ns]"), **{
            f"{stem}_{number}": each for stem, all in (("m", MATRICES), ("R", AXES), ("t", MOVES))
            for number, each in zip(numbers, all)})
        parts = self.assert_reads(source, MATRICES[order], "--array=m_*")
        self.assertEqual(parts["path"].tolist(), [f"m_{number}" for number in sorted(numbers)])
        self.assert_reads(source, MATRICES[order], "--array=R_*", "--position=t_*")
        self.refuses("has the shape", "decompose", source, "--array=?_1")
        self.assert_reads(self.npz(a=MATRICES, when=np.zeros(2, "M8[ns]")), MATRICES)

    def test_records_with_different_keys_take_little_memory(self) -> None:
        text = json.dumps([{"m": [1, 0, 0, 0, 1, 0, 0, 0, 1], f"k{i % 256}": 1}
                           for i in range(40000)])
        self.call("decompose", self.write("in.json", text), "-o", "out.npy", **caps(160))


class Stacks(PoseTest):
    def setUp(self) -> None:
        super().setUp()
        (self.folder / "poses").mkdir()
        self.expected = np.array([np.eye(4), *MATRICES.swapaxes(1, 2)])
        for number, matrix in zip((1, 2, 9, 10, 11, 20, 100), self.expected):
            np.savetxt(self.folder / f"poses/{number}.txt", matrix)

    def test_files_are_frames_in_the_order_of_their_numbers(self) -> None:
        np.savetxt(self.folder / "poses/intrinsics.txt", CAMERA)
        self.write("poses/1.png", "")
        parts = self.assert_reads("poses", self.expected.swapaxes(1, 2), "--stack",
                                  said="intrinsics.*passed over")
        self.assertEqual(parts["file"][[2, 3]].tolist(), ["9.txt", "10.txt"])
        for words in (["check"], ["info"], ["verify"], ["bake", "-o", "out.glb"],
                      ["decompose", "--continuous", "-o", "out/"]):
            self.call(words[0], "poses", "--stack", *words[1:])
        self.assertIn("out/poses.csv", self.files())
        self.refuses("would replace", "decompose", "poses", "--stack", "-o", "poses/2.txt")

    def test_names_may_be_times(self) -> None:
        for old, new in zip((1, 2, 9, 10, 11, 20, 100), (9, 9.05, 9.1, 9.175, 9.2, 10, 10.5)):
            (self.folder / f"poses/{old}.txt").rename(self.folder / f"poses/t{new}.txt")
        self.assert_reads("poses", self.expected.swapaxes(1, 2), "--stack")

    def test_a_file_that_does_not_fit_stops_it(self) -> None:
        for text, message in ((rows(MATRICES.swapaxes(1, 2)), r"9.txt: .*the shape \(6,\)"),
                              (rows(MATRICES).splitlines()[0], "9.txt: is for column vectors"),
                              ("no pose was found\n", "9.txt: holds no matrices")):
            self.write("poses/9.txt", text)
            self.refuses(message, "decompose", "poses", "--stack", "-o", "out.npz")


class Convert(PoseTest):
    def converted(self, source: object, *options: object) -> Any:
        self.call("convert", source, "-o", "out.npy", *options)
        return np.load(self.folder / "out.npy")

    def test_between_forms(self) -> None:
        self.write("in.txt", rows(TIMES, MOVES, XYZW))
        np.testing.assert_allclose(self.converted("in.txt", "--to=6d-rows"),
                                   AXES[:, :2].reshape(6, 6), atol=1e-14)
        np.testing.assert_allclose(
            self.converted(self.save(VECTORS.reshape(2, 3, 3)), "--from=axis-angle", "--to=matrix"),
            AXES.reshape(2, 3, 3, 3), atol=1e-14)
        for matrices in (MATRICES, MATRICES.swapaxes(1, 2), AXES):
            np.testing.assert_allclose(self.converted(self.save(matrices), "--to=quaternion-wxyz"),
                                       WXYZ * np.sign(WXYZ[:, :1]), atol=1e-14)
        self.assertRegex(self.call("convert", "in.txt", "--to=quaternion").stdout,
                         r"\Aindex,rotation_quaternion_x,.*_w\n0,")

    def test_with_continuity(self) -> None:
        angles = np.outer(np.arange(0, 900, 30.0), [0, 0, 1])
        words = [self.save(angles), "--from=axis-angle:degrees", "--to=euler:xyz:degrees"]
        np.testing.assert_allclose(self.converted(*words, "--continuous"), angles, atol=1e-10)
        self.assertLessEqual(self.converted(*words).max(), 180)
        np.testing.assert_allclose(self.converted(WAVE, "--to=quaternion"),
                                   self.decompose(WAVE)["rotation"], atol=1e-14)
