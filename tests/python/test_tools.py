"""check and bake, against the program."""
from __future__ import annotations

import inspect
import json
import pickle
import warnings

import numpy as np

import unmatrix
from common import ROOT
from harness import WAVE, ProgramTest
from scenes import Gltf, about_z

RIG = ROOT / "examples/clips/rig.dae"


def flags(options: dict[str, object]) -> list[str]:
    return [f"--{name.replace('_', '-')}={value}" for name, value in options.items()]


class Check(ProgramTest):
    def test_the_findings_are_the_programs(self) -> None:
        for options in ({}, {"space": "world", "fps": 8}, {"axes": "unreal", "tolerance": 0.15}):
            [file] = json.loads(self.call("check", RIG, "--json", *flags(options),
                                          code=1).stdout)["files"]
            report = unmatrix.check(RIG, **options)
            self.assertEqual((bool(report), report.matrix_count, len(report.findings)),
                             (False, file["matrices"], len(file["findings"])))
            for found, expected in zip(report.findings, file["findings"]):
                for name in ("kind", "fails", "text", "node", "node_index", "clip", "frame_count",
                             "worst", "drop_error"):
                    self.assertEqual(getattr(found, name), expected[name], name)
                self.assertEqual([[first.seconds, last.seconds] for first, last in found.ranges],
                                 expected["seconds"])
                self.assertEqual(found.cause and vars(found.cause), expected["cause"])
            self.assertEqual(pickle.loads(pickle.dumps(report)), report)

    def test_a_pop_names_its_part_and_fails_only_if_asked(self) -> None:
        turns = [about_z(120 if frame == 10 else frame) for frame in range(21)]
        gltf = Gltf({"name": "head"}).animate(0, "rotation", list(np.arange(21) / 32), turns)
        path = self.folder / self.write("a.gltf", gltf.text())
        self.assertTrue(unmatrix.check(path))
        [pop] = unmatrix.check(path, fail_on=["shear", "pop"]).findings
        self.assertEqual((pop.kind, pop.fails, pop.part, pop.worst_at.frame, pop.worst_at.seconds),
                         ("pop", True, "rotation", 10, 10 / 32))

    def test_rules_come_as_texts_lists_or_a_file(self) -> None:
        config = self.folder / self.write("rules.json", '{"fail_on": ["invalid"]}')
        for options in ({"fail_on": []}, {"fail_on": "invalid,pop"}, {"ignore": "fore*"},
                        {"ignore": ("leg", "forearm.?")}, {"config": config}):
            self.assertTrue(unmatrix.check(RIG, **options), options)
        self.assertFalse(unmatrix.check(RIG, config=config, fail_on="mirror"))

    def test_warnings_are_returned_and_not_raised(self) -> None:
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            [warning] = unmatrix.check(WAVE, array="poses").warnings
        self.assertIn("array= changes nothing", warning)

    def test_refusals(self) -> None:
        self.assertRaises(FileNotFoundError, unmatrix.check, self.folder / "none.fbx")
        self.assertRaises(FileNotFoundError, unmatrix.check, WAVE, config=self.folder / "none")
        self.assertRaisesRegex(ValueError, "a.bvh", unmatrix.check,
                               self.folder / self.write("a.bvh", "HIERARCHY\nROOT"))
        self.assertRaisesRegex(ValueError, "fail_on cannot", unmatrix.check, WAVE, fail_on="wobble")
        self.assertRaisesRegex(ValueError, "tolerance must", unmatrix.check, WAVE, tolerance=-1)
        self.assertRaisesRegex(TypeError, "ignore must", unmatrix.check, WAVE, ignore=[1])


class Bake(ProgramTest):
    def test_the_bytes_are_the_programs(self) -> None:
        self.call("bake", WAVE, "-o", "character.glb")
        for source, name, options in (
                (RIG, "a.glb", {}), (RIG, "a.gltf", {"shear": "drop", "mirror": "y", "fps": 10}),
                (WAVE, "a.bvh", {"order": "XYZ", "axes": "x,-z,y", "length_scale": 0.01}),
                (WAVE, "b.glb", {"max_error": 0.01, "onto": self.folder / "character.glb"})):
            self.call("bake", source, "-o", name, *flags(options))
            expected = self.read(name)
            (self.folder / name).unlink()
            unmatrix.bake(source, self.folder / name, **options)
            self.assertEqual(self.read(name), expected, name)

    def test_the_result_says_what_was_done(self) -> None:
        character = self.folder / "character.glb"
        unmatrix.bake(WAVE, character)
        second = self.folder / self.write("second.bvh", WAVE.read_text())
        baked = unmatrix.bake([WAVE, second], self.folder / "a.glb", onto=character, max_error=0.02)
        self.assertEqual((baked.clip_count, baked.dependencies),
                         (2, [str(WAVE), str(second), str(character)]))
        self.assertLessEqual(baked.error_reached, 0.02)
        self.assertRegex("".join(unmatrix.bake(RIG, character).warnings), "shear of .forearm.L")

    def test_refusals_leave_no_file(self) -> None:
        output = self.folder / "out.bvh"
        self.assertRaisesRegex(ValueError, "shear='drop'", unmatrix.bake, RIG, output)
        self.assertRaisesRegex(ValueError, "max_error must be above 0", unmatrix.bake, WAVE, output,
                               max_error=0)
        self.assertRaisesRegex(ValueError, "no input", unmatrix.bake, [], output)
        self.assertRaises(FileNotFoundError, unmatrix.bake, WAVE, self.folder / "none/a.glb")
        self.assertEqual(list(self.folder.iterdir()), [])

    def test_both_calls_take_the_keywords_of_load(self) -> None:
        load, check, bake = (set(inspect.signature(call).parameters)
                             for call in (unmatrix.load, unmatrix.check, unmatrix.bake))
        self.assertEqual((load - check, load - bake), (set(), {"path", "space", "precision"}))
