"""Exports of capture systems and engines, and the fits of body models, as clips with names."""
from __future__ import annotations

import json
from typing import Any

import numpy as np

from oracle import Array
from poses import AXES, MATRICES, MOVES, TURNED, VECTORS, WXYZ, XYZW, PoseTest, rows
from scenes import about

FRAMES = np.arange(6)
NAMES = ["Hips", "Hand_R", "Spine1"]
# Joint j has in frame f the pose PICK[f, j].
PICK = (FRAMES[:, None] + [0, 2, 3]) % 6
CLIP = MATRICES[PICK]
ANGLES = np.random.default_rng(2).uniform(-80, 80, (6, 3))


def turned_by(order: str) -> Array:
    """ANGLES about x, y and z, taken about the moving axes in `order`, with MOVES."""
    matrices = np.array([np.linalg.multi_dot([about(axis, each[axis]).T
                                              for axis in map("XYZ".index, order)])
                         for each in ANGLES])
    matrices[:, :3, 3] = MOVES
    return matrices


def joints(*parts: Array) -> Array:
    return np.hstack(parts)[PICK]


def motive(rotation: str, turns: Array, space: str = "Global", labels: bool = True,
           parents: Any = ()) -> str:
    size = turns.shape[1] + 3

    def line(label: str, cells: Any, marker: str) -> str:
        spread = [str(cell) for cell in cells for _ in range(size)]
        return ",".join(["", label if labels else "", *spread, *[marker] * 3]) + "\n"

    return (f"Format Version,1.23,Take Name,Take 7,Capture Frame Rate,240.000000,Export Frame Rate,"
            f"120.000000,Rotation Type,{rotation},Length Units,Millimeters,Coordinate Space,{space}"
            "\n\n" + line("Type", ["Bone"] * 3, "Marker")
            + line("Name", [f"Al:{name}" for name in NAMES], "Al:Hips:M1")
            + line("ID", [1, 2, 3], "4") + (line("Parent", parents, "") if parents else "")
            + ",," + ("Rotation," * (size - 3) + "Position," * 3) * 3 + "Position,Position,Position"
            + "\nFrame,Time (Seconds)," + ",".join(("XYZW"[:size - 3] + "XYZ") * 3 + "XYZ") + "\n"
            + rows(FRAMES, (FRAMES / 120).round(6), joints(turns, MOVES), MOVES, separator=","))


def vicon(title: str, names: Any, unit: str, numbers: Array) -> str:
    return (f"{title}\n100\n,," + "".join(f"{name},,,,,," for name in names) + "\nFrame,Sub Frame"
            + ",RX,RY,RZ,TX,TY,TZ" * 3 + "\n," + f",{unit},{unit},{unit},mm,mm,mm" * 3 + "\n"
            + rows(FRAMES + 1, "0", joints(numbers, MOVES), separator=",") + "\n")


class ExportTest(PoseTest):
    def assert_clip(self, text: str, expected: Array = CLIP, *options: object,
                    names: Any = tuple(NAMES), file: str = "in.csv") -> Any:
        with self.subTest(text[:200]):
            parts = self.assert_reads(self.write(file, text), expected, *options)
            self.assertEqual(parts["names"].tolist(), list(names))
        return self.load("parts.npz")

    def invalid(self, text: str) -> Any:
        return np.argwhere(self.decompose(self.write("in.csv", text))["status"] == 32).tolist()


class CaptureSystems(ExportTest):
    BONES = [f"Al:{name}" for name in NAMES]

    def test_motive(self) -> None:
        for labels in (True, False):
            parts = self.assert_clip(motive("Quaternion", XYZW, labels=labels), names=self.BONES)
            self.assert_identical(parts["times"], FRAMES / 120)
            self.assertEqual((parts["meters"], parts["axes"][1]), (0.001, "Y"))
        for order in ("XYZ", "ZXY"):
            self.assert_clip(motive(order, ANGLES), turned_by(order)[PICK], names=self.BONES)
        self.assert_reads("in.csv", turned_by("YXZ")[PICK], "--from=euler:YXZ")
        self.refuses("is a position", "decompose", "in.csv", "--from=euler", "--columns=3-20")
        self.assert_reads(self.write("in.csv", motive("Quaternion", XYZW)), CLIP[:, 1],
                          "--from=quaternion", "--columns=*Hand_R rot*")

    def test_parents_count_only_for_local_poses(self) -> None:
        for space, expected in (("Local", [-1, 2, 0]), ("Global", [-1, -1, -1])):
            text = motive("Quaternion", XYZW, space, parents=["Root", "Spine1", "Al:Hips"])
            self.assertEqual(self.assert_clip(text, names=self.BONES)["parents"].tolist(), expected)

    def test_a_hidden_joint_is_invalid(self) -> None:
        lines = [line.split(",") for line in motive("Quaternion", XYZW).splitlines()]
        for cells in lines[7:]:
            cells[9:16] = [""] * 7
        lines[7][2:] = [""] * 24
        self.assertEqual(self.invalid("\n".join(map(",".join, lines))),
                         [[0, 0], [0, 1], [0, 2], *([frame, 1] for frame in range(1, 6))])
        lines[9][3] = ""
        self.refuses(':10: column "Al:Hips Rotation Y" is empty', "decompose",
                     self.write("in.csv", "\n".join(map(",".join, lines))))

    def test_vicon(self) -> None:
        objects = [f"Global Angle {name}:{name}" for name in NAMES]
        text = vicon("Objects", objects, "rad", VECTORS)
        parts = self.assert_clip(text)
        self.assert_identical(parts["times"], FRAMES / 100)
        self.assertEqual((parts["meters"], parts["axes"][1]), (0.001, "Z"))
        self.assert_clip(text.replace("\n100\n", "\n100" + "," * 19 + "\n"))
        self.assert_clip("\n".join('"' + line.replace(",", '", "') + '"'
                                   for line in text.splitlines()))
        others = "{}\n1000\n,,Plate,,\nFrame,Sub Frame,X,Y,Z\n,,N,N,N\n" + "1,0,5,6,7\n" * 9 + "\n"
        parts = self.assert_clip(others.format("Devices")
                                 + vicon("Segments", NAMES, "deg", np.degrees(VECTORS))
                                 + others.format("Trajectories"))
        self.assert_identical(parts["times"], FRAMES / 100)
        lines = text.splitlines()
        lines[5], lines[7] = "1,0", ",".join(lines[7].split(",")[:14])
        self.assertEqual(self.invalid("\n".join(lines)), [[0, 0], [0, 1], [0, 2], [2, 2]])

    def test_xsens(self) -> None:
        top = "// Update Rate: 40.0Hz\nPacketCounter\tSampleTimeFine\tMag_X\tMag_Y\tMag_Z\t"
        turned = turned_by("ZYX")
        turned[:, :3, 3] = 0
        for names, numbers, expected in (
                ("Quat_q0 Quat_q1 Quat_q2 Quat_q3", WXYZ, TURNED),
                ("Roll Pitch Yaw", ANGLES, turned),
                (" ".join(f"{stem}_q{i}" for stem in ("OriInc", "Quat") for i in range(4)),
                 np.hstack([XYZW, WXYZ]), TURNED)):
            text = top + names.replace(" ", "\t") + "\n" + rows([7, 8, 9, 11, 12, 13], "", MOVES,
                                                                numbers, separator="\t")
            parts = self.assert_reads(self.write("in.txt", text), expected)
            self.assert_identical(parts["times"], np.array([0, 1, 2, 4, 5, 6]) / 40)
        header = ",".join(f"{name} q{i}" for name in NAMES for i in range(4))
        self.assert_clip(f"Frame,{header}\n" + rows(FRAMES, WXYZ[PICK], separator=","),
                         TURNED[PICK])


class Logs(ExportTest):
    def test_many_joints_in_a_row(self) -> None:
        scaled = CLIP * [2, 3, 4, 1]
        for move, turn, scale in (
                ("{}_p{}", "{}_q{}", "{}_s{}"), ("{}_{}", "{}_q{}", "{}_scale_{}"),
                ("{}Pos{}", "{}Rot{}", "{}Scale{}"), ("pos_{}_{}", "rot_{}_{}", "scale_{}_{}"),
                ("{}.localPosition.{}", "{}.localRotation.{}", "{}.localScale.{}"),
                ("{}_loc_{}", "{}_quat_{}", "{}_scl_{}"), ("{}_p{}", "{}_q{}", "{}_lossyScale.{}"),
                ("{} Location.{}", "{} Rotation.{}", "{} Scale3D.{}"),
                ("pos_{1}_{0}", "rot_{1}_{0}", "scale_{1}_{0}")):
            header = ",".join(form.format(name, axis) for name in NAMES for form, axes in
                              ((move, "xyz"), (turn, "xyzw"), (scale, "xyz")) for axis in axes)
            self.assert_clip(header + "\n" + rows(joints(MOVES, XYZW, np.tile([2, 3, 4], (6, 1))),
                                                  separator=","), scaled)
        header = ",".join(f"{name}_m{i // 4}{i % 4}" for name in NAMES for i in range(16))
        self.assert_clip(header + "\n" + rows(CLIP, separator=","))
        self.assert_clip("," + ",".join(name for name in NAMES for _ in range(7)) + "\n"
                         + ",x,y,z,qx,qy,qz,qw" * 3 + "\n"
                         + rows(FRAMES, joints(MOVES, XYZW), separator=","))

    def test_only_the_root_has_a_position(self) -> None:
        expected = TURNED[PICK]
        expected[:, 0] = MATRICES
        header = ",".join(f"{name}_q{axis}" for name in NAMES for axis in "xyzw")
        for root in ("Hips_pos_", "root_pos_", ""):
            self.assert_clip(f"{root}x,{root}y,{root}z,{header}\n"
                             + rows(MOVES, XYZW[PICK], separator=","), expected)

    def test_names_give_the_axes_and_the_unit_of_angles(self) -> None:
        header = ",".join(f"{name}_{part}" for name in NAMES
                          for part in ("rx_deg", "ry_deg", "rz_deg", "tx", "ty", "tz"))
        text = header + "\n" + rows(joints(ANGLES, MOVES), separator=",")
        self.assert_clip(text, turned_by("ZXY")[PICK], "--from=euler:ZXY")
        self.refuses("--from", "decompose", "in.csv")
        text = "x,y,z,roll,pitch,yaw\ncm,cm,cm,deg,deg,deg\n" + rows(MOVES, ANGLES, separator=",")
        parts = self.assert_reads(self.write("in.csv", text), turned_by("ZYX"), "--from=euler")
        self.assertEqual((parts["meters"], "axes" in parts), (0.01, False))
        self.refuses("no axes", "decompose", "in.csv", "--from=euler", "--axes=unity")
        text = "x y z Pitch Yaw Roll\n" + rows(MOVES, ANGLES[:, [1, 2, 0]])
        self.assert_reads(self.write("in.txt", text), turned_by("ZYX"), "--from=euler:ZYX:degrees")
        np.savez(self.folder / "in.npz", euler_deg=ANGLES, pos=MOVES)
        self.assert_reads("in.npz", turned_by("ZYX"), "--from=euler")

    def test_a_row_for_each_bone(self) -> None:
        header = "frame,time,bone,parent,px,py,pz,qx,qy,qz,qw\n"
        lines = {(frame, joint): ",".join(map(str, [
            frame, frame / 4, NAMES[joint], ["", "Spine1", "Hips"][joint], *MOVES[pose],
            *XYZW[pose]])) + "\n" for (frame, joint), pose in np.ndenumerate(PICK)}
        for order in (list(lines), sorted(lines, key=lambda key: key[::-1])):
            parts = self.assert_clip(header + "".join(lines[key] for key in order))
            self.assertEqual(parts["parents"].tolist(), [-1, 2, 0])
            self.assert_identical(parts["times"], FRAMES / 4)
        self.assertEqual(self.invalid(header + "".join(
            line for key, line in lines.items() if key not in ((2, 0), (5, 2)))), [[2, 0], [5, 2]])
        self.refuses("cycle", "decompose", self.write(
            "in.csv", header + "".join(lines.values()).replace("Hips,,", "Hips,Spine1,")))

    def test_bones_across_blocks(self) -> None:
        text = "bone,qx,qy,qz,qw\n" + "".join(
            ",".join(map(str, [NAMES[joint], *XYZW[pose]])) + "\n"
            for (_, joint), pose in np.ndenumerate(PICK)) * 500
        self.assert_clip(text, np.tile(TURNED[PICK], (500, 1, 1, 1)))

    def test_json(self) -> None:
        def record(pose: int) -> dict[str, Any]:
            return {"position": dict(zip("xyz", MOVES[pose])), "scale": [2, 3, 4],
                    "rotation": dict(zip("xyzw", XYZW[pose]))}

        frames = [(frame / 4, list(zip(NAMES, map(record, poses))))
                  for frame, poses in enumerate(PICK)]
        for value in ([{"t": t, "bone": name, **own} for t, all in frames for name, own in all],
                      [{"t": t, "bones": [{"name": name, **own} for name, own in all]}
                       for t, all in frames],
                      [{"t": t, "bones": [{"name": name, "pose": own} for name, own in all]}
                       for t, all in frames],
                      {"fps": 4, "frames": [dict(all) for _, all in frames]}):
            parts = self.assert_clip(json.dumps(value), CLIP * [2, 3, 4, 1], file="in.json")
            self.assert_identical(parts["times"], FRAMES / 4)

    def test_a_list_of_things_is_no_clip(self) -> None:
        text = "name,qx,qy,qz,qw\n" + rows(list("aabbcc"), XYZW, separator=",")
        self.assertNotIn("names", self.assert_reads(self.write("in.csv", text), TURNED))

    def test_a_scale_beside_a_pose(self) -> None:
        scale = np.tile([2.0, -3, 4], (6, 1))
        for turn, options in ((dict(qvec=WXYZ), []), (dict(R=AXES), []),
                              (dict(rot=VECTORS), ["--from=axis-angle"])):
            np.savez(self.folder / "in.npz", t=MOVES, scale=scale, **turn)
            parts = self.assert_reads("in.npz", MATRICES * [2, -3, 4, 1], *options)
            np.testing.assert_allclose(parts["scale"], scale)
        self.assert_reads(self.write("in.txt", "x y z rx ry rz sx sy sz\n"
                                     + rows(MOVES, VECTORS, scale)),
                          MATRICES * [2, -3, 4, 1], "--from=axis-angle")

    def test_one_number_scales_every_axis(self) -> None:
        scale = 1.5 + FRAMES / 4
        scaled = MATRICES * np.column_stack([scale, scale, scale, np.ones(6)])[:, None]
        np.savez(self.folder / "in.npz", R=AXES, t=MOVES, scale=scale)
        records = [dict(R=turn.tolist(), t=move.tolist(), scale=size)
                   for turn, move, size in zip(AXES, MOVES, scale)]
        for source in ("in.npz", self.write("in.json", json.dumps(records)), self.write(
                "in.txt", "x y z qx qy qz qw scale\n" + rows(MOVES, XYZW, scale))):
            self.assert_reads(source, scaled)
        # Three joints have as many numbers as a scale for each axis.
        np.savez(self.folder / "in.npz", q_xyzw=XYZW[PICK], pos=MOVES[PICK], scale=scale[PICK])
        self.assert_reads("in.npz", scaled[PICK])
        header = ",".join(f"{name}_{part}" for name in NAMES
                          for part in "px py pz qx qy qz qw scale".split())
        self.assert_clip(header + "\n" + rows(joints(MOVES, XYZW, scale[:, None]), separator=","),
                         scaled[PICK])

    def test_the_channels_of_bvh_and_maya(self) -> None:
        for move, turn in (("{}_{}position", "{}_{}rotation"), ("{}.translate{}", "{}.rotate{}")):
            header = ",".join(form.format(name, axis) for name in NAMES for form in (move, turn)
                              for axis in "XYZ")
            self.assert_clip(header + "\n" + rows(joints(MOVES, ANGLES), separator=","),
                             turned_by("ZXY")[PICK], "--from=euler:ZXY:degrees")

    def test_carried_fields_keep_clear_of_the_clip(self) -> None:
        fields = "time frame joint name names parents times offsets channels clip".split()
        header = ",".join([*fields, *(f"{name}_q{axis}" for name in NAMES for axis in "xyzw")])
        parts = self.assert_clip(header + "\n" + rows(FRAMES / 4, *"abcdefghi", XYZW[PICK],
                                                      separator=","), TURNED[PICK])
        self.assertEqual(parts["input_parents"][5, 2], "e")
        columns = self.call("decompose", "in.csv").stdout.splitlines()[0].split(",")
        self.assertEqual(len(set(columns)), len(columns))
        self.assertLessEqual({f"input_{field}" for field in fields}, set(columns))


class Counts(ExportTest):
    def test_a_header_or_a_name_forbids_a_bare_count(self) -> None:
        noise = np.random.default_rng(3).normal(size=(6, 16))
        noise[:, 12:] = [0, 0, 0, 1]
        for names in ([f"emg{i}" for i in range(12)], [f"{a}_{b}" for a in ("hip", "knee", "ankle")
                                                       for b in ("flexion", "twist", "tilt")],
                      [f"{a}_{b}" for a in ("pos", "acc", "mag", "aim", "vel") for b in "xyz"]
                      + ["valid"]):
            self.refuses("the header calls", "decompose", self.write(
                "in.csv", ",".join(names) + "\n" + rows(noise[:, :len(names)], separator=",")))
        for arrays in (dict(angles=noise[:, :12]), dict(keypoints=noise[:, :12].reshape(6, 4, 3))):
            np.savez(self.folder / "in.npz", **arrays)
            self.refuses("holds no matrices", "decompose", "in.npz")

    def test_matrices_along_the_last_axis(self) -> None:
        for count in (3, 4, 5, 9, 16):
            stack = MATRICES[np.arange(count) % 6]
            for height in (4, 3):
                pages = np.asfortranarray(stack[:, :height].transpose(1, 2, 0))
                self.assert_reads(self.save(pages), stack, said="along the last axis")
        np.savez(self.folder / "in.npz", T=MATRICES.transpose(1, 2, 0),
                 log=np.zeros(6, [("gps", [("lat", "f8")])]))
        self.assert_reads("in.npz", MATRICES)

    def test_overflowed_cells_keep_their_row(self) -> None:
        lines = rows(MATRICES[:, :3], separator=",").splitlines(True)
        lines[0] = lines[3] = ",".join(["####"] * 12) + "\n"
        self.assertEqual(self.invalid("".join(lines)), [[0], [3]])
        lines[3] = "####," + lines[2].partition(",")[2]
        self.refuses(':4: column 1 is "####"', "decompose", self.write("in.csv", "".join(lines)))


class BodyModels(ExportTest):
    def body(self, count: int) -> tuple[Array, Array]:
        pick = (FRAMES[:, None] + np.arange(count) ** 2 // 3) % 6
        expected = TURNED[pick]
        expected[:, 0] = MATRICES
        return pick, expected

    def npz(self, **arrays: Any) -> str:
        np.savez(self.folder / "in.npz", betas=np.ones(10), **arrays)
        return "in.npz"

    def test_whole_poses(self) -> None:
        for count, last, parent in ((22, "right_wrist", "right_elbow"),
                                    (24, "right_hand", "right_wrist"),
                                    (52, "right_thumb3", "right_thumb2"),
                                    (55, "right_thumb3", "right_thumb2")):
            pick, expected = self.body(count)
            for poses in (VECTORS[pick].reshape(6, -1), AXES[pick], AXES[pick].reshape(6, -1)):
                parts = self.assert_reads(self.npz(poses=poses, trans=MOVES, mocap_framerate=120.0),
                                          expected)
                self.assertEqual(parts["names"][[-1, parts["parents"][-1]]].tolist(),
                                 [last, parent])
                self.assert_identical(parts["times"], FRAMES / 120)
        self.assertEqual(parts["parents"][22:32].tolist(), [15, 15, 15, 20, 25, 26, 20, 28, 29, 20])
        pick, expected = self.body(22)
        source = self.npz(poses=AXES[pick][..., :2, :].reshape(6, 132), trans=MOVES)
        self.refuses("22 rotations of 6.*--from", "decompose", source)
        self.assert_reads(source, expected, "--from=6d-rows")

    def test_split_poses(self) -> None:
        for sizes in (dict(global_orient=1, body_pose=21), dict(global_orient=1, body_pose=23),
                      dict(root_orient=1, pose_body=21, pose_hand=30),
                      dict(root_orient=1, pose_body=21, pose_jaw=1, pose_eye=2, pose_hand=30),
                      dict(global_orient=1, body_pose=21, jaw_pose=1, leye_pose=1, reye_pose=1,
                           left_hand_pose=15, right_hand_pose=15)):
            pick, expected = self.body(sum(sizes.values()))
            picks = dict(zip(sizes, np.split(pick, np.cumsum(list(sizes.values())), 1)))
            for arrays in ({name: VECTORS[own].reshape(6, -1) for name, own in picks.items()},
                           {name: AXES[own] for name, own in picks.items()}):
                arrays["transl"] = MOVES
                self.write("in.json", json.dumps({k: v.tolist() for k, v in arrays.items()}))
                self.write("in.jsonl", "\n".join(json.dumps(
                    {k: v[frame].tolist() for k, v in arrays.items()}) for frame in FRAMES))
                for source in (self.npz(**arrays), "in.json", "in.jsonl"):
                    parts = self.assert_reads(source, expected)
                    self.assertEqual((len(parts["names"]), "times" in parts),
                                     (pick.shape[1], False))

    def test_a_hand_and_a_flat_row(self) -> None:
        pick, expected = self.body(16)
        self.assert_reads(self.npz(global_orient=VECTORS[pick[:, 0]], transl=MOVES,
                                   hand_pose=VECTORS[pick[:, 1:]].reshape(6, 45)), expected)
        self.assert_reads(self.save(AXES[pick].reshape(6, -1)), TURNED[pick], "--from=matrix")
        pick, expected = self.body(24)
        numbers = rows(VECTORS[pick], MOVES, separator=",")
        header = ",".join(f"pose_{number}" for number in range(72)) + ",{0}_0,{0}_1,{0}_2\n"
        self.assert_reads(self.write("in.csv", header.format("transl") + numbers), expected,
                          "--from=axis-angle")
        self.refuses('"root_pos_0" is no rotation', "decompose", "--from=axis-angle",
                     self.write("in.csv", header.format("root_pos") + numbers))

    def test_parts_that_are_lacking(self) -> None:
        pick, expected = self.body(55)
        turns = VECTORS[pick]
        body = dict(global_orient=turns[:, 0], body_pose=turns[:, 1:22], transl=MOVES,
                    jaw_pose=turns[:, 22])
        self.assert_reads(self.npz(left_hand_pose=np.ones((6, 12)), **body), expected[:, :22],
                          said='not read.*"jaw_pose" and "left_hand_pose"')
        expected[:, 23:25] = np.eye(4)
        self.assert_reads(self.npz(pose_hand=turns[:, 25:], **body), expected)
        self.refuses("are not of rotations", "decompose",
                     self.npz(global_orient=turns[:, 0], body_pose=AXES[pick[:, 1:22]]))
