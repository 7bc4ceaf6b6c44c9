"""Clips go onto a character by the names of its nodes, and folders are baked file by file."""
from __future__ import annotations

import json
import re
import shutil
from typing import Any

import numpy as np

from harness import ROOT, WAVE
from players import PlayerTest, ask, needs_players
from scenes import Baked, Gltf, about_z, collada, collada_channel, pose

HERO = ROOT / "examples" / "hero"


def character(*names: str) -> Gltf:
    """A chain of bones under a half-size armature, with a clip of its own."""
    bones: list[dict[str, Any]] = [{"name": name, "translation": [0, 1, 0], "children": [i + 1]}
                                   for i, name in enumerate(names)]
    del bones[-1]["children"]
    gltf = Gltf(*bones, {"name": "armature", "scale": [0.5] * 3, "children": [0]})
    gltf.json["skins"] = [{"joints": list(range(len(names)))}]
    return gltf.animate(0, "rotation", [0, 1], [about_z(0), about_z(5)], clip="idle")


def clip_of(*names: str, length: float = 1, clip: str = "") -> str:
    """The same chain, whose last bone but one turns."""
    nodes = "".join(f'<node id="n{i}" name="{name}"><translate>0 {length} 0</translate>'
                    '<rotate sid="r">0 0 1 0</rotate>' for i, name in enumerate(names))
    library = (f'<library_animation_clips><animation_clip name="{clip}" start="0" end="1">'
               '<instance_animation url="#c"/></animation_clip></library_animation_clips>')
    return collada(nodes + "</node>" * len(names),
                   collada_channel("c", f"n{len(names) - 2}/r.ANGLE", [0, 1], [10, 80]),
                   library if clip else "")


class Onto(PlayerTest):
    def onto(self, gltf: Gltf, *words: object) -> Baked:
        self.said = self.call("bake", *words, "--onto", self.write("hero.glb", gltf.glb()),
                              "-o", "out.glb").stderr
        return Baked(self.read("out.glb"))

    @needs_players
    def test_the_character_keeps_all_it_had_and_plays_the_clip(self) -> None:
        hero = character("hip", "knee", "foot")
        source = self.write("kick.dae", clip_of("hip", "knee", "foot", clip="kick"))
        baked = self.onto(hero, source)
        self.assertEqual(self.said, "unmatrix: kick.dae: baked 3 nodes and 1 clip to out.glb\n")
        for key in ("nodes", "skins", "scenes"):
            self.assertEqual(baked.json[key], hero.json[key])
        self.assertEqual(baked.json["animations"][0], hero.json["animations"][0])
        self.assertEqual((baked.json["animations"][1]["name"], list(baked.curves(1))),
                         ("kick", [(1, "rotation")]))
        own = [(times, world[:, :3] @ pose(scale=[2] * 3))
               for times, world in self.clips("hero.glb")[1]]
        self.assert_baked("out.glb", own + self.clips(source, "--fps=9")[1], pose(scale=[0.5] * 3))

    @needs_players
    def test_shear_within_an_error_and_a_second_round(self) -> None:
        clips = self.clips(HERO / "reach.fbx", "--fps=211", "--axes=gltf")[1]
        options = ("--axes=gltf", "--max-error=0.001")
        self.call("bake", HERO, "--onto", HERO / "hero.gltf", "-o", "once.glb", *options)
        self.assert_baked("once.glb", clips, within=0.001)
        said = self.call("bake", HERO / "reach.fbx", "--onto", "once.glb", "-o", "twice.glb",
                         *options).stderr
        self.assertEqual(len(said.splitlines()), 1)
        self.assert_baked("twice.glb", clips * 2, within=0.001)
        baked, hero = Baked(self.read("twice.glb")), json.loads((HERO / "hero.gltf").read_text())
        self.assertEqual(baked.json["nodes"][1:], [*hero["nodes"][1:],
                                                   {"name": "elbow_shear", "children": [1]}])
        self.assertEqual([clip["name"] for clip in baked.json["animations"]], ["reach", "reach_2"])
        self.assertEqual(baked.json["meshes"], hero["meshes"])

    @needs_players
    def test_the_manual_ends_with_the_clip_playing(self) -> None:
        page = (ROOT / "docs" / "embedding.md").read_text(encoding="utf-8")
        shutil.copytree(HERO, self.folder / "hero")
        self.call(*re.findall(r"\$ unmatrix (bake .*)", page)[-1].split())
        [played] = ask({"job": "example", "file": self.folder / "hero.glb",
                        "code": page.split("```js")[1].split("```")[0]})
        # Halfway, the upper arm is 45 cm long and the forearm points up at 45 degrees.
        np.testing.assert_allclose(played[2][12:15], [0.45 + 0.25 / 2**0.5, 1.4 + 0.25 / 2**0.5, 0],
                                   atol=1e-3)

    @needs_players
    def test_a_baked_clip_brings_its_parents_for_shear(self) -> None:
        self.call("bake", HERO / "reach.fbx", "--axes=gltf", "--max-error=0.001", "-o", "reach.glb")
        said = self.call("bake", "reach.glb", "--onto", HERO / "hero.gltf", "-o", "out.glb").stderr
        self.assertRegex(said, '^.*an extra parent node holds the shear of "elbow"\n.*baked.*\n$')
        self.assert_baked("out.glb", self.clips(HERO / "reach.fbx", "--fps=47", "--axes=gltf")[1],
                          within=0.001)

    def test_the_shear_of_one_clip_gives_the_next_no_channel(self) -> None:
        wave = Gltf({"name": "elbow", "translation": [0.3, 0, 0], "children": [1]},
                    {"name": "hand", "translation": [0.25, 0, 0]})
        wave.animate(1, "rotation", [0, 1], [about_z(0), about_z(40)])
        self.call("bake", HERO / "reach.fbx", self.write("wave.glb", wave.glb()), "--axes=gltf",
                  "--onto", HERO / "hero.gltf", "-o", "out.glb")
        self.assertEqual(list(Baked(self.read("out.glb")).curves(1)), [(2, "rotation")])

    def test_nodes_without_a_name_match_only_in_the_same_hierarchy(self) -> None:
        def moving(*nodes: dict[str, Any]) -> str:
            return self.write("in.glb", Gltf(*nodes).animate(
                0, "translation", [0, 1], np.eye(3)[:2]).glb())
        hero = Gltf({"children": [1]}, {"name": "hip"}).animate(0, "scale", [0], [[1, 1, 1]])
        self.assertIn((0, "translation"),
                      self.onto(hero, moving({"children": [1]}, {"name": "hip"})).curves(1))
        self.refuses("none of its nodes", "bake", moving({"children": [1]}, {"name": "door"}),
                     "--onto", "hero.glb", "-o", "o.glb")

    def test_only_motion_that_is_left_out_is_reported(self) -> None:
        self.onto(character("hip", "twist", "knee", "toe"),
                  self.write("in.dae", clip_of("hip", "knee", "foot")))
        self.assertEqual(len(self.said.splitlines()), 1)
        self.onto(character("hip", "knee", "shin", "toe"),
                  self.write("in.dae", clip_of("hip", "knee", "ankle", "toe_end")))
        self.assertIn('hero.glb lacks 1 node, whose motion is left out: "ankle"; nothing moves its '
                      '"shin" and "toe"', self.said)

    def test_a_node_that_the_character_lacks_still_moves_those_below(self) -> None:
        baked = self.onto(character("hip", "knee"),
                          self.write("in.dae", clip_of("hip", "pivot", "knee")))
        self.assertEqual(len(self.said.splitlines()), 1)
        np.testing.assert_allclose(baked.curves(1)[1, "rotation"][1][[0, -1]],
                                   [about_z(10), about_z(80)], atol=1e-6)

    def test_the_character_keeps_its_lengths_in_any_unit(self) -> None:
        source = self.write("in.dae", clip_of("hip", "knee", "foot", length=100))
        for options in ((), ("--length-scale=0.01",)):
            baked = self.onto(character("hip", "knee", "foot"), source, *options)
            self.assertEqual(len(self.said.splitlines()), 1)
            self.assertEqual(list(baked.curves(1)), [(1, "rotation")])

    def test_namespaces_and_repeated_names(self) -> None:
        source = self.write("in.dae", clip_of("mixamorig:hip", "link", "link", "end"))
        for hip in ("rig:hip", "hip", "mixamorighip", "mixamorig_hip"):
            baked = self.onto(character(hip, "link", "link", "end"), source)
            self.assertEqual(list(baked.curves(1)), [(2, "rotation")])
            self.assertEqual(self.said, "unmatrix: in.dae: baked 4 nodes and 1 clip to out.glb\n")

    def test_a_still_scene_is_a_pose(self) -> None:
        fist = Gltf({"name": "knee", "translation": [0, 1, 0], "rotation": about_z(90)})
        baked = self.onto(character("hip", "knee"), self.write("fist.gltf", fist.text()))
        self.assertEqual(baked.json["animations"][1]["name"], "fist")
        np.testing.assert_allclose(baked.curves(1)[1, "rotation"][1], [about_z(90)], atol=1e-7)

    def test_clips_of_one_name_take_those_of_their_files(self) -> None:
        (self.folder / "clips").mkdir()
        for name, clip in (("run", "Take"), ("walk", "Take"), ("x", "jump"), ("sit", "idle")):
            self.write(f"clips/{name}.dae", clip_of("hip", "knee", clip=clip))
        self.write("clips/notes.json", '{"author": "me"}')
        baked = self.onto(character("hip", "knee"), "clips", "--depfile=out.d")
        self.assertEqual([clip["name"] for clip in baked.json["animations"]],
                         ["idle", "run", "sit", "walk", "jump"])
        self.assertRegex(self.said, "notes.json.*passed over")
        self.assertRegex(self.read("out.d").decode(), r"(?s)^out.glb:.*clips/walk.dae.*hero.glb")

    def test_only_the_last_result_is_replaced_among_the_clips(self) -> None:
        (self.folder / "clips").mkdir()
        hero = self.write("hero.glb", character("hip", "knee").glb())
        self.write("clips/walk.dae", clip_of("hip", "knee"))
        self.write("clips/run.glb", character("hip", "knee").glb())
        self.refuses("would replace", "bake", "clips", "--onto", hero, "-o", "clips/run.glb")
        for _ in range(2):
            self.assertIn("2 clips", self.call("bake", "clips", "--onto", hero, "-o",
                                               "clips/all.glb").stderr)
        self.write("hero.bin", bytes(range(200)))
        self.refuses("a report would replace", "check", "--html", "hero.bin", hero)

    def test_nothing_is_written_if_any_of_it_fails(self) -> None:
        hero = self.write("hero.glb", character("hip", "knee").glb())
        good = self.write("good.dae", clip_of("hip", "knee"))
        for message, words in (
                ('none of its nodes, "a" and "b", has the name of one of hero.glb',
                 (good, self.write("bad.dae", clip_of("a", "b")), "--onto", hero, "-o", "o.glb")),
                ("must be glTF or GLB, and this is BVH", (good, "--onto", WAVE, "-o", "o.glb")),
                ("gone.glb", (good, "--onto", "gone.glb", "-o", "o.glb")),
                ("BVH cannot hold the character", (good, "--onto", hero, "-o", "o.bvh")),
                ("would replace", (good, "--onto", hero, "-o", hero)),
                ("several inputs need a folder", (good, WAVE, "-o", "o.glb")),
                ("does not fit --format", (good, "--format=bvh", "-o", "o.glb"))):
            self.refuses(message, "bake", *words)


class Folders(PlayerTest):
    def setUp(self) -> None:
        super().setUp()
        (self.folder / "in" / "deep").mkdir(parents=True)
        shutil.copy(WAVE, self.folder / "in" / "deep")
        self.write("in/kick.dae", clip_of("hip", "knee"))

    def test_each_file_is_baked_as_it_is_alone(self) -> None:
        self.write("in/notes.json", "{}")
        self.call("bake", "in", "-o", "out", "--depfile=out.d")
        self.call("bake", WAVE, "-o", "alone.glb")
        self.assertEqual(self.read("out/deep/wave.bvh.glb"), self.read("alone.glb"))
        self.assertEqual(self.read("out.d").split(b":")[0].split(),
                         [b"out/deep/wave.bvh.glb", b"out/kick.dae.glb"])

    def test_a_second_run_into_the_same_folder_leaves_the_first_one_alone(self) -> None:
        self.call("bake", "in", "-o", "in", "--format=bvh")
        files = self.files()
        self.assertIn("in/kick.dae.bvh", files)
        self.call("bake", "in", "-o", "in", "--format=bvh")
        self.assertEqual(self.files(), files)

    def test_each_file_gets_a_copy_of_the_character_and_a_failure_stops_no_other(self) -> None:
        self.write("in/hero.glb", character("hip", "knee").glb())
        said = self.call("bake", "in", "--onto", "in/hero.glb", "-o", "out", code=2).stderr
        self.assertRegex(said, "1 of 2 inputs failed:\n.*wave.bvh: none of its nodes")
        self.assertEqual(len(Baked(self.read("out/kick.dae.glb")).json["animations"]), 2)
