"""glTF and GLB, against values worked out from the specification."""
from __future__ import annotations

import base64
import csv
import json
import os
from typing import Any

import numpy as np

from oracle import Array, sample
from players import PlayerTest, ask, needs_players
from scenes import Gltf, about_z, pose


def walker() -> Gltf:
    return (Gltf({"name": "hand", "scale": [-1, -1, 1]},
                 {"children": [0], "translation": [0, 2, 0]})
            .animate(0, "translation", [0, 1], [[0, 0, 0], [4, 0, 0]], clip="walk")
            .animate(1, "rotation", [0.5, 2], [about_z(0), about_z(90)], clip="walk")
            .animate(0, "scale", [0, 1], [[1, 1, 1], [2, 2, 2]], clip="grow"))


class GltfInput(PlayerTest):
    def local(self, gltf: Gltf, *options: object) -> Array:
        self.decompose(self.write("in.gltf", gltf.text()), *options)
        return self.compose_rows("parts.npz")

    def test_nodes_and_key_times(self) -> None:
        for name, content in (("in.gltf", walker().text()), ("in.glb", walker().glb()),
                              ("unnamed", walker().glb())):
            parts = self.decompose(self.write(name, content), "--space=world")
            self.assertEqual((parts["names"].tolist(), parts["parents"].tolist()),
                             (["hand", "node_1"], [1, -1]))
            self.assertEqual(parts["times"].tolist(), [0, 0.5, 1, 2])
            expected = [pose([x, 0, 0], scale=[-1, -1, 1]) @ pose([0, 2, 0], about_z(degrees))
                        for x, degrees in ((0, 0), (2, 0), (4, 30), (4, 90))]
            np.testing.assert_allclose(self.compose_rows("parts.npz")[:, 0], expected, atol=1e-6)

    def test_authored_scales_are_sign_hints(self) -> None:
        source = self.write("in.gltf", walker().text())
        self.assertEqual(self.decompose(source)["scale"][0, 0].tolist(), [-1, -1, 1])
        self.assertEqual(self.decompose(source, "--mirror=x")["scale"][0, 0].tolist(), [1, 1, 1])

    def test_a_scene_without_animation_is_one_frame(self) -> None:
        matrix = sample(1)[0]
        self.assert_close(self.local(Gltf({"matrix": matrix.ravel().tolist()})), matrix[None, None])

    def test_clips(self) -> None:
        source = self.write("in.gltf", walker().text())
        self.assertIn('2 clips, "walk" and "grow"; the first',
                      self.call("decompose", source).stderr)
        for clip in ("grow", 1):
            self.assertEqual(self.decompose(source, "--clip", clip)["scale"][:, 0, 0].tolist(),
                             [1, 2])
        both = self.decompose(source, "--clip=all")
        self.assertEqual((both["clip"].tolist(), both["clip_names"].tolist(), both["times"][4]),
                         ([0, 0, 0, 0, 1, 1], ["walk", "grow"], 0))
        self.call("decompose", source, "--clip=all", "-o", "all.csv")
        last = list(csv.DictReader(self.read("all.csv").decode().splitlines()))[-1]
        self.assertEqual((last["clip"], last["frame"]), ("grow", "1"))
        self.assert_close(self.compose("all.csv"), self.compose("parts.npz"))
        self.refuses('no clip "run".*"walk" and "grow"', "decompose", source, "--clip=run")
        self.assertRegex(self.call("info", source).stdout,
                         r"(?s)clip 1: +grow, 2 frames from 0 to 1 s, not read.*unit: +1 m.*: +Y")

    def test_each_clip_starts_afresh(self) -> None:
        gltf = (Gltf({}).animate(0, "rotation", [0, 1, 2], [about_z(a) for a in (0, 170, 340)])
                .animate(0, "scale", [0, 1], [[0, 0, 0], [1, 1, 1]], clip="appear")
                .animate(0, "rotation", [0], [about_z(20)], clip="appear"))
        parts = self.decompose(self.write("in.gltf", gltf.text()), "--clip=all", "--rotation=euler",
                               "--degrees")
        np.testing.assert_allclose(parts["rotation"][:, 0, 2], [0, 170, 340, 20, 20], atol=1e-4)

    def test_interpolations(self) -> None:
        s = np.arange(5) / 4
        spline = 2 * (s**3 - 2 * s**2 + s) * 3 + (3 * s**2 - 2 * s**3) * 8 + 2 * (s**3 - s**2) * 5
        for blend, keys, expected in (("STEP", [0, 8], [0, 0, 0, 0, 8]), ("LINEAR", [0, 8], 8 * s),
                                      ("CUBICSPLINE", [9, 0, 3, 5, 8, 9], spline)):
            gltf = Gltf({}).animate(0, "translation", [0, 2], np.outer(keys, [1, 0, 0]), blend)
            np.testing.assert_allclose(self.local(gltf, "--fps=2")[:, 0, 3, 0], expected,
                                       atol=1e-12)
        gltf = Gltf({}).animate(0, "translation", [0, 0.1, 0.2], np.eye(3), "STEP")
        self.assertEqual(self.local(gltf, "--fps=10")[:, 0, 3, :3].tolist(), np.eye(3).tolist())
        gltf = Gltf({}).animate(0, "rotation", [0, 1], [about_z(10), np.negative(about_z(90))])
        np.testing.assert_allclose(self.local(gltf, "--fps=4")[1, 0], pose(quaternion=about_z(30)),
                                   atol=1e-6)

    def test_normalised_integers(self) -> None:
        for dtype in ("int8", "uint8", "int16", "uint16"):
            limits = np.iinfo(dtype)
            gltf = Gltf({}).animate(0, "translation", [0], [[limits.min, 0, limits.max]],
                                    dtype=dtype)
            self.assertEqual(self.local(gltf)[0, 0, 3].tolist(), [-(limits.min < 0), 0, 1, 1])

    def test_sparse_and_interleaved_accessors(self) -> None:
        gltf = Gltf({}).animate(0, "translation", [0, 1, 2], np.arange(18).reshape(6, 3))
        gltf.json["bufferViews"][1]["byteStride"] = 24
        accessor = gltf.json["accessors"][1]
        accessor.update(count=3, byteOffset=12, sparse={
            "count": 1, "indices": {"bufferView": gltf.view(b"\1"), "componentType": 5121},
            "values": {"bufferView": gltf.view(np.float32([7, 7, 7]).tobytes())}})
        self.assertEqual(self.local(gltf)[:, 0, 3, 0].tolist(), [3, 7, 15])
        del accessor["bufferView"]
        self.assertEqual(self.local(gltf)[:, 0, 3, 0].tolist(), [0, 7, 0])

    @needs_players
    def test_meshopt(self) -> None:
        random = np.random.default_rng(3)
        steps = random.normal(size=(700, 3)) * (random.random((700, 3)) < [0.02, 0.3, 1])
        cases = [(keys.astype(np.float32), version, level)
                 for keys in (steps.cumsum(0), 1000 + steps.cumsum(0).round() / 64, steps[:5])
                 for version, level in ((0, 2), (1, 0), (1, 2), (1, 3))]
        answers = ask(*({"job": "pack", "data": base64.b64encode(keys.tobytes()).decode(),
                         "stride": 12, "version": version, "level": level}
                        for keys, version, level in cases))
        for (keys, version, _), answer in zip(cases, answers):
            packed = base64.b64decode(answer)
            self.assertEqual(packed[0], 0xA0 + version)
            gltf = Gltf({}).animate(0, "translation", range(len(keys)), 0 * keys)
            extension = {**gltf.json["bufferViews"][gltf.view(packed)], "byteStride": 12,
                         "count": len(keys), "mode": "ATTRIBUTES"}
            gltf.json["bufferViews"][1]["extensions"] = {
                ("EXT", "KHR")[version] + "_meshopt_compression": extension}
            self.assert_identical(self.local(gltf)[:, 0, 3, :3], keys.astype(float))
            extension["byteLength"] -= 1
            self.refuses("damaged", "info", self.write("in.gltf", gltf.text()))

    @needs_players
    def test_sparse_indices_packed_by_meshopt(self) -> None:
        for mode, size in (("INDICES", 2), ("INDICES", 4), ("TRIANGLES", 2)):
            answer, = ask({"job": "packIndices", "indices": [0, 1, 3], "size": size, "mode": mode})
            gltf = Gltf({}).animate(0, "translation", range(4), np.zeros((4, 3)))
            view = gltf.view(base64.b64decode(answer))
            gltf.json["bufferViews"][view]["extensions"] = {"EXT_meshopt_compression": {
                **gltf.json["bufferViews"][view], "byteStride": size, "count": 3, "mode": mode}}
            gltf.json["accessors"][1]["sparse"] = {
                "count": 3, "indices": {"bufferView": view, "componentType": 5121 + size},
                "values": {"bufferView": gltf.view(np.arange(1, 10, dtype="f4").tobytes())}}
            self.assertEqual(self.local(gltf)[:, 0, 3, 0].tolist(), [1, 4, 0, 7])

    def test_a_later_least_version_is_noted(self) -> None:
        gltf = Gltf({})
        for version, noted in (("2.0", False), ("2.1", True)):
            gltf.json["asset"]["minVersion"] = version
            notes = self.call("decompose", self.write("in.gltf", gltf.text())).stderr
            self.assertEqual("needs a reader of version" in notes, noted)

    def test_a_folder_gives_its_vrm_files(self) -> None:
        (self.folder / "in").mkdir()
        for name in ("in/a.vrm", "in/b.vrma"):
            self.write(name, Gltf({}).animate(0, "translation", [0], [[1, 2, 3]]).glb())
        self.call("decompose", "in", "-o", "out", "--format=npz")
        self.assertEqual([self.load(name)["translation"].tolist() for name in self.files()
                          if name.startswith("out/")], [[[[1, 2, 3]]]] * 2)

    def test_what_is_not_read_is_named(self) -> None:
        gltf = Gltf({}).animate(0, "weights", [0], [1])
        for pointer in ("/materials/0/alphaCutoff", "/nodes/0/translation"):
            gltf.animate(0, "translation", [0], [[1, 2, 3]])
            gltf.json["animations"][0]["channels"][-1]["target"] = {
                "path": "pointer", "extensions": {"KHR_animation_pointer": {"pointer": pointer}}}
        gltf.json["extensionsRequired"] = ["KHR_draco_mesh_compression", "ACME_warp"]
        self.assertEqual(self.local(gltf)[0, 0, 3].tolist(), [1, 2, 3, 1])
        said = self.call("decompose", "in.gltf").stderr
        self.assertRegex(said, "(?s)ACME_warp.*morph target weights.*alphaCutoff")
        self.assertNotIn("draco", said)

    def test_buffers_stay_under_the_folder(self) -> None:
        gltf = walker()
        (self.folder / "scene/data").mkdir(parents=True)
        self.write("scene/data/my keys.bin", gltf.data)
        self.write("scene-keys.bin", gltf.data)
        os.symlink("../scene-keys.bin", self.folder / "scene/link.bin")
        self.call("info", self.write("scene/in.gltf", gltf.text("data/my%20keys.bin")))
        for uri in ("../scene-keys.bin", "%2e%2e/scene-keys.bin", "link.bin",
                    str(self.folder / "scene-keys.bin")):
            source = self.write("scene/in.gltf", gltf.text(uri))
            self.refuses("outside the file's own folder; --asset-root", "info", source)
            self.call("info", source, "--asset-root=.")
        for uri, message in (("gone.bin", "no such file"), ("scheme:a.bin", "only data URIs"),
                             ("data:;base64,!", "not valid base64")):
            self.refuses(message, "info", self.write("scene/in.gltf", gltf.text(uri)))

    def test_a_fault_is_named_with_its_place(self) -> None:
        cases: tuple[tuple[list[Any], Any, str], ...] = (
            (["asset", "version"], "1.0", "only glTF 2"),
            (["nodes", 0, "scale"], [1, 2], r"nodes\[0\].scale has 2 numbers"),
            (["nodes", 0, "children"], [1], "cycle"),
            (["nodes", 0, "children"], [0], "already a child"),
            (["nodes", 1, "children"], [7], r"children\[0\] is 7, but nodes has 2"),
            (["accessors", 1, "count"], 2**40, r"accessors\[1\] ends at byte"),
            (["accessors", 1, "count"], 1, "has 1 values, but its times call for 2"),
            (["accessors", 1, "type"], "VEC4", "needs VEC3"),
            (["bufferViews", 1, "byteOffset"], 9999, r"bufferViews\[1\] ends at byte"),
            (["buffers", 0, "byteLength"], 2**40, "declares 1099511627776 bytes"),
            (["animations", 0, "samplers", 0, "interpolation"], "SMOOTH", "SMOOTH"))
        for path, value, message in cases:
            document = json.loads(walker().text())
            owner = document
            for key in path[:-1]:
                owner = owner[key]
            owner[path[-1]] = value
            self.refuses(message, "decompose", self.write("in.gltf", json.dumps(document)))
        backwards = walker().animate(0, "scale", [1, 0], np.ones((2, 3)))
        self.refuses("finite and in order", "decompose", self.write("in.glb", backwards.glb()))
        self.refuses("cut short", "decompose", self.write("in.glb", walker().glb()[:-9]))
