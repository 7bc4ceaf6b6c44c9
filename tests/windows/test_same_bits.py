"""With --reproducible, the program writes the same bytes on Windows as on Linux."""
from __future__ import annotations

import os
import shutil
import subprocess
from pathlib import Path

import numpy as np

from fbx_files import fbx
from harness import PROGRAM, ROOT, WAVE, ProgramTest
from scenes import Gltf

LINUX_PROGRAM = os.environ.get("UNMATRIX_LINUX_PROGRAM", str(ROOT / "build/release/bin/unmatrix"))


class SameBits(ProgramTest):
    def setUp(self) -> None:
        """Thousands of odd angles, since C libraries agree on all but a few in a thousand."""
        super().setUp()
        random = np.random.default_rng(1)
        (self.folder / "clips/ä").mkdir(parents=True)
        shutil.copy(WAVE, self.folder / "clips")
        shutil.copy(ROOT / "examples/clips/rig.dae", self.folder / "clips/ä")

        def keys() -> dict[str, object]:
            return {"Lcl Rotation": random.uniform(-180, 180, (1000, 3)),
                    "Lcl Scaling": random.uniform(0.5, 2, (1000, 3))}

        layers = [{"keys": {0: keys(), 1: keys()}},
                  {"keys": {0: keys()}, "Weight": 37.0, "RotationAccumulationMode": 0,
                   "ScaleAccumulationMode": 0}]
        self.write("clips/layers.fbx", fbx({"name": "a"}, {"name": "b", "parent": 0},
                                           takes=[{"layers": layers}]))
        turns = random.normal(size=(200, 4))
        turns /= np.linalg.norm(turns, axis=1, keepdims=True)
        scene = Gltf({"name": "a"}).animate(0, "rotation", np.arange(200) * 0.37, turns)
        self.write("clips/ä/turns.glb", scene.glb())
        # Two turns are no Euler angles, so the reader multiplies them out itself.
        rows = "\n".join(f"{x:.4f} {y:.4f}" for x, y in random.uniform(-180, 180, (2000, 2)))
        self.write("clips/hinge.bvh", "HIERARCHY\nROOT a\n{\nOFFSET 0 1 0\n"
                   "CHANNELS 2 Xrotation Yrotation\n}\nMOTION\nFrames: 2000\nFrame Time: 0.1\n"
                   f"{rows}\n")

    def compare(self, *words: object, code: int = 0, files: int = 1) -> None:
        """Both print the same, and make the same `files` in "out"."""
        results = []
        for program in (LINUX_PROGRAM, PROGRAM):
            out = self.folder / "out"
            out.mkdir()
            done = subprocess.run([program, *map(str, words), "--reproducible"], cwd=self.folder,
                                  capture_output=True, check=False)
            self.assertEqual(done.returncode, code, done.stderr.decode())
            # The record of the options is a file on Windows, and an attribute on Linux.
            made = {str(path): path.read_bytes() for path in out.rglob("*")
                    if path.is_file() and not path.match(".*.options")}
            self.assertEqual(len(made), files)
            results.append({"standard output": done.stdout, **made})
            shutil.rmtree(out)
        linux, windows = results
        self.assertEqual([name for name in linux if linux[name] != windows.get(name)], [])

    def test_a_bvh_an_fbx_and_a_folder_are_decomposed(self) -> None:
        self.compare("decompose", "clips/hinge.bvh", "-o", "out/a.npz")
        self.compare("decompose", "clips/layers.fbx", "--space=world", "-o", "out/a.npy")
        self.compare("decompose", "clips", "--fps=24", "--rotation=euler", "-o", "out", files=5)

    def test_a_clip_is_checked_and_baked(self) -> None:
        self.compare("check", "clips/wave.bvh", files=0)
        self.compare("check", "clips/ä/rig.dae", "--junit", "out/a.xml", code=1)
        self.compare("bake", "clips/ä/rig.dae", "-o", "out/a.glb")
        self.compare("bake", "clips/ä/turns.glb", "--fps=24", "-o", "out/a.bvh")

    def test_real_files_are_decomposed_and_baked(self) -> None:
        if "UNMATRIX_DATA_DIR" not in os.environ:
            self.skipTest("UNMATRIX_DATA_DIR is not set")
        data = Path(os.environ["UNMATRIX_DATA_DIR"])
        paths = [data / name for name in ("bvh/cmu_12_01_walk.bvh", "fbx/pab_run.fbx",
                                          "fbx/maya_transform_animation_7500_binary.fbx",
                                          "dae/pab_walk.dae")]
        self.compare("decompose", *paths, "--space=world", "-o", "out", "--format=npz", files=4)
        self.compare("bake", *paths, "-o", "out", files=4)
