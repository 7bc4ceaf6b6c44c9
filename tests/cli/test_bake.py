"""Baked files: valid for Khronos's validator, and in the source's poses for three.js."""
from __future__ import annotations

import json

import numpy as np

from harness import WAVE
from oracle import Array, play_bvh, sample, transposed
from players import PlayerTest, needs_players
from scenes import Baked, Gltf, about, about_z, collada, collada_channel, pose, words


def wobbling(frames: int = 40) -> Array:
    """Four joints that turn twice: sheared, sheared and mirrored, mirrored, and flattening."""
    clip = np.tile(np.eye(4), (frames, 4, 1, 1))
    phase = np.linspace(0, 1, frames)
    clip[:, :2, 1, 0] = np.maximum(np.sin(7 * phase), 0)[:, None]
    clip[:, 1:3, 1, 1] = -1
    clip[:, 3, 2, 2] = np.maximum(1 - 2 * phase, 0)
    turns = np.array([about(0, 20) @ about(2, 720 * at) @ pose([at, 0, 0]) for at in phase])
    return clip @ turns[:, None] @ np.array([pose([0, joint, 0]) for joint in range(4)])


def furnished() -> Gltf:
    """A sheared matrix above a skinned mesh, with things that bake knows nothing of."""
    gltf = Gltf({"name": "lean", "matrix": sample(1)[0].ravel().tolist(), "children": [1],
                 "extras": {"id": 2**62 + 1}, "extensions": {"ACME_tag": {"é": [0.1, None]}}},
                {"name": "bone", "translation": [0, 1, 0]}, {"mesh": 0},
                {"matrix": pose([6378137.125, 0, 0], scale=[1, -2, 1]).ravel().tolist()})
    gltf.add("meshes", {"primitives": [{"attributes": {"POSITION": gltf.accessor(np.eye(3))},
                                        "material": 0}]})
    gltf.json["bufferViews"][0]["target"] = 34962
    gltf.json.update(materials=[{"name": "red"}], skins=[{"joints": [0, 1]}],
                     extensionsUsed=["ACME_tag"])
    turns = [about_z(0), np.negative(about_z(40)), about_z(80)]
    return (gltf.animate(1, "rotation", [0, 1, 2], turns)
            .animate(1, "scale", [0, 2], [[1, 1, 1], [2, 1, 1]], "STEP", clip="pop"))


@needs_players
class Played(PlayerTest):
    def test_bvh(self) -> None:
        clip = play_bvh(WAVE)
        for output in ("out.glb", "out.gltf"):
            self.assertIn("only the nodes and their animation",
                          self.call("bake", WAVE, "-o", output).stderr)
            self.assert_baked(output, [(clip.times, clip.world)])
        self.assertEqual([node["name"] for node in Baked(self.read("out.glb")).json["nodes"]],
                         clip.names)

    def test_a_sheared_mirrored_array(self) -> None:
        for clip in (wobbling(), sample(9, 5), sample(3)[:, None] * [[1], [0], [1], [1]]):
            self.call("bake", self.save(transposed(clip).astype(np.float32)), "-o", "out.glb")
            self.assert_baked("out.glb", [(np.arange(len(clip)) / 30, clip)])

    def test_children_follow_a_sheared_node_under_other_units_and_axes(self) -> None:
        keys = wobbling()[:, 1]
        nodes = (f'<node id="a"><matrix sid="m">{words(np.eye(4))}</matrix>'
                 '<node id="b"><translate>1 2 3</translate></node></node>')
        times = np.arange(len(keys)) / 8
        world = np.stack([keys, pose([1, 2, 3]) @ keys], 1)
        for up, turn in (("Z", about(0, -90)), ("X", about(2, 90))):
            source = self.write("in.dae", collada(
                nodes, collada_channel("c", "a/m", times, transposed(keys)),
                asset=f'<unit meter="0.01"/><up_axis>{up}_UP</up_axis>'))
            self.call("bake", source, "-o", "out.glb")
            self.assert_baked("out.glb", [(times, world)], turn @ pose(scale=[0.01] * 3))
        self.assertEqual([node["name"] for node in Baked(self.read("out.glb")).json["nodes"]],
                         ["a", "b", "a_shear", "unit_and_axes"])

    def test_a_sheared_node_flattens_between_keys_as_its_source_does(self) -> None:
        def squashed(frames: Array) -> Array:
            return np.array([[about(0, 30) @ pose([at, 0, 0], scale=[1, 0.95 - at / 10, 1.5])]
                             for at in frames])
        self.call("bake", self.save(squashed(np.arange(20))), "-o", "out.glb")
        halfway = np.arange(19) + 0.5
        self.assert_baked("out.glb", [(halfway / 30, squashed(halfway))])

    def test_gltf(self) -> None:
        gltf = furnished()
        gltf.json["nodes"][3]["matrix"][12] = 3
        source = self.write("in.glb", gltf.glb())
        for options in ((), ("--fps=7",), ("--mirror=x",)):
            for output in ("out.glb", "out.gltf"):
                self.call("bake", source, "-o", output, *options)
                self.assert_baked(output, self.clips(source, *options)[1])

    def test_an_animated_node_with_a_matrix(self) -> None:
        gltf = Gltf({"matrix": pose([1, 0, 0], scale=[2, 2, 2]).ravel().tolist()})
        gltf.animate(0, "rotation", [0, 1], [about_z(0), about_z(90)])
        self.call("bake", self.write("in.glb", gltf.glb()), "-o", "out.glb")
        world = np.array([[pose([1, 0, 0], about_z(degrees), [2, 2, 2])] for degrees in (0, 90)])
        self.assert_baked("out.glb", [(np.arange(2), world)])


class Keys(PlayerTest):
    def bake(self, source: object, *options: object) -> Baked:
        self.said = self.call("bake", source, "-o", "out.glb", *options).stderr
        return Baked(self.read("out.glb"))

    def test_curves_are_continuous_with_a_key_for_each_frame(self) -> None:
        for options in ((), ("--shear=drop",)):
            baked = self.bake(self.save(wobbling(200)), "--fps=50", *options)
            self.assertEqual(len(baked.json["nodes"]), 4 if options else 6)
            for (node, path), (times, keys) in baked.curves().items():
                self.assert_identical(times, np.float32(np.arange(200) / 50))
                # The axes of a stretch are free until there is shear.
                free = path == "rotation" and not options and node not in (2, 3)
                self.assertLess(np.abs(np.diff(keys, axis=0)).max(), 0.5 if free else 0.05)

    def test_an_end_that_a_rate_leaves_out_is_mentioned(self) -> None:
        for angles, blend in (([0, 360], "LINEAR"), ([0, 9], "STEP")):
            source = self.write("in.dae", collada(
                '<node id="a"><rotate sid="r">0 0 1 0</rotate></node>',
                collada_channel("c", "a/r.ANGLE", [0, 1.09], angles, blend)))
            self.bake(source, "--fps=keys")
            self.assertIn("a higher --fps keeps more of them", self.said)
            self.bake(source, "--fps=10")
            self.assertRegex(self.said, "^[^\n]*ends 0.09 s after its last frame[^\n]*\n[^\n]*only")

    def test_a_mirror_takes_the_least_rotation(self) -> None:
        source = self.save(pose([1, 0, 0], scale=[1, -1, 1]))
        self.assertEqual(self.bake(source).json["nodes"],
                         [{"name": "node_0", "scale": [1, -1, 1], "translation": [1, 0, 0]}])
        self.assertEqual(self.bake(source, "--mirror=all").json["nodes"][0]["scale"], [-1] * 3)

    def test_dropping_shear_takes_the_nearest_rotation_and_says_the_error(self) -> None:
        matrix = pose([1, 0, 0])
        matrix[1, 0] = 0.31
        [node] = self.bake(self.save(matrix), "--shear=drop").json["nodes"]
        left, _, right = np.linalg.svd(matrix[:3, :3])
        np.testing.assert_allclose(pose(quaternion=node["rotation"])[:3, :3], left @ right,
                                   atol=1e-6)
        self.assertIn('shear of "node_0" is an error of 14.6%', self.said)

    def test_perspective_and_invalid_frames_stop_it(self) -> None:
        for place, value, message in (((0, 3), 0.5, "has perspective"),
                                      ((0, 0), np.nan, "is invalid"),
                                      ((3, 0), 1e60, "has a number too large")):
            clip = wobbling()
            clip[(17, 2, *place)] = value
            self.refuses(f'"node_2" {message}.* in frame 17', "bake", self.save(clip), "-o",
                         "o.glb")
        self.refuses("no matrices to bake", "bake", self.save(sample(0)), "-o", "o.glb")
        self.refuses(r"writes \.glb, \.gltf or \.bvh", "bake", WAVE, "-o", "o.npz")
        self.refuses("would replace", "bake", self.write("a.glb", furnished().glb()), "-o", "a.glb")

    def test_a_gltf_keeps_all_else(self) -> None:
        gltf = furnished()
        baked = self.bake(self.write("in.gltf", gltf.text()))
        for key in ("asset", "meshes", "materials", "skins", "extensionsUsed"):
            self.assertEqual(baked.json[key], gltf.json[key])
        for key in ("accessors", "bufferViews"):
            self.assertEqual(baked.json[key][:len(gltf.json[key])], gltf.json[key])
        self.assertTrue(baked.data.startswith(gltf.data))
        nodes = baked.json["nodes"]
        self.assertEqual(nodes[1:3], gltf.json["nodes"][1:3])
        for key in ("name", "children", "extras", "extensions"):
            self.assertEqual(nodes[0][key], gltf.json["nodes"][0][key])
        self.assertEqual(nodes[3], {"translation": [6378137.125, 0, 0], "scale": [1, -2, 1]})
        self.assertEqual((nodes[4]["children"], baked.json["scenes"]),
                         ([0], [{"nodes": [4, 2, 3]}]))
        self.assertEqual(baked.json["animations"][1], gltf.json["animations"][1])
        self.assertTrue(np.all(baked.curves()[1, "rotation"][1][:, 3] > 0))
        self.assertEqual([clip["name"] for clip in self.bake("in.gltf", "--clip=pop")
                          .json["animations"]], ["pop"])

    def test_other_channels_survive_new_keys(self) -> None:
        gltf = furnished().animate(2, "weights", [0, 1], [0.25, 0.75])
        curves = self.bake(self.write("in.glb", gltf.glb()), "--fps=2").curves()
        self.assertEqual(curves[2, "weights"][1].ravel().tolist(), [0.25, 0.75])
        self.assertEqual(len(curves[1, "rotation"][0]), 5)

    def test_images_are_still_found_from_another_folder(self) -> None:
        gltf = furnished()
        gltf.json["images"] = [{"uri": "skin.png"}, {"uri": "gone.png"}, {"uri": "../outside.png"}]
        (self.folder / "art").mkdir()
        for name in ("art/skin.png", "outside.png"):
            self.write(name, b"\x89PNG" + name.encode())
        baked = self.bake(self.write("art/in.gltf", gltf.text()))
        self.assertEqual(baked.view(baked.json["images"][0]["bufferView"]), b"\x89PNGart/skin.png")
        self.assertEqual(baked.json["images"][1:], gltf.json["images"][1:])
        self.assertRegex(self.said, "(?s)gone.png.*no such file.*outside")
        self.call("bake", "art/in.gltf", "-o", "art/out.gltf")
        self.assertEqual(json.loads(self.read("art/out.gltf"))["images"], gltf.json["images"])

    def test_a_bvh_at_another_rate(self) -> None:
        clip = play_bvh(WAVE)
        parts = self.decompose(WAVE, "--fps=16")
        self.assert_identical(parts["times"], np.arange(23) / 16)
        local = self.compose_rows("parts.npz")
        self.assert_close(local[::2], clip.local)
        self.assert_close(local[1::2, :, 3:], (clip.local[1:] + clip.local[:-1])[:, :, 3:] / 2)
        halves = [later[..., :3, :3] @ transposed(earlier[..., :3, :3]) for earlier, later
                  in ((local[:-1:2], local[1::2]), (local[1::2], local[2::2]))]
        np.testing.assert_allclose(*halves, atol=1e-12)
