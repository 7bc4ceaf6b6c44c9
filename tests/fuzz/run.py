"""Runs unmatrix_fuzz on each reader, from small valid files: run.py [SECONDS [READER...]].

What it learns stays in build/sanitize/corpus, and an input that fails is saved beside that.
"""
from __future__ import annotations

import io
import json
import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / "build" / "sanitize"
sys.path.insert(0, str(ROOT / "tests" / "cli"))
import fbx_files  # noqa: E402
from oracle import sample, transposed  # noqa: E402
from scenes import Gltf, about_z, collada, collada_channel, words  # noqa: E402


def saved(save, *arrays, **named) -> bytes:
    out = io.BytesIO()
    save(out, *arrays, **named)
    return out.getvalue()


def gltf_seed() -> Gltf:
    gltf = (Gltf({"matrix": sample(1)[0].round(1).ravel().tolist(), "children": [1]},
                 {"name": "a", "scale": [1, -1, 1]})
            .animate(1, "rotation", [0, 1], [about_z(0), about_z(340)])
            .animate(1, "scale", [0], np.eye(3), "CUBICSPLINE")
            .animate(1, "translation", [0, 2], np.ones((2, 3)), "STEP", "b", "int16"))
    gltf.json["images"] = [{"uri": "a.png"}]
    gltf.json["accessors"][1]["sparse"] = {
        "count": 1, "indices": {"bufferView": gltf.view(b"\1"), "componentType": 5121},
        "values": {"bufferView": 1}}
    packed = b"\xa1\x0a\x01\x02\x00\x01\x03\x00\x40\x40" + bytes(24)
    gltf.json["bufferViews"][4]["extensions"] = {"KHR_meshopt_compression": {
        **gltf.json["bufferViews"][gltf.view(packed)], "count": 2, "byteStride": 4,
        "mode": "ATTRIBUTES", "filter": "NONE"}}
    return gltf


def fbx_seeds() -> list[bytes | str]:
    styles = [(fbx_files.AUTO, 600), (fbx_files.TCB, 0.5), (fbx_files.HOLD_NEXT,),
              (fbx_files.USER | fbx_files.WEIGHTED, 1, 2, fbx_files.weights(0.2, 0.9))]
    curve = fbx_files.Curve([1, 2, 4, 5], [0, 1, -1, 2], styles, ("M", 2), ("A", -1))
    nodes = ({"name": "a", "PreRotation": [1, 2, 3], "RotationOrder": 2},
             {"name": "b", "parent": 0, "RotationPivot": [1, 2, 3], "InheritType": 2},
             {"name": "c", "class": "Constraint"})
    layers = [{"keys": {0: {"Lcl Scaling": {"X": curve}}}},
              {"BlendMode": 2, "weight": curve, "keys": {1: {"Lcl Rotation": {"Y": 9}}}}]
    keys = ["0 1 U s 1 2 a 0.2 0.4", "2 3 C n", "3 1 U a n", "4 0 U t 0 0 0", "5 2 L"]
    return [make(**form) for form in ({}, {"deflate": False}, {"order": ">"}) for make in (
        lambda **form: fbx_files.old_fbx(keys, **form),
        lambda **form: fbx_files.fbx(*nodes, takes=[{"span": (0, 20), "layers": layers}],
                                     links=[["OP", 1, 3, "Constrained Object"]], **form))]


def seeds() -> dict[str, list[bytes | str]]:
    poses = transposed(sample(3)).round(1)
    header = ",".join(f"m{i // 4}{i % 4}" for i in range(16))
    nodes = (f'<node id="a"><matrix sid="m">{words(poses[0])}</matrix>'
             '<instance_node url="#b"/></node>'
             '<node id="b"><rotate sid="r">0 0 1 9</rotate><lookat>1 0 0 0 0 0 0 1 0</lookat>'
             '<skew>9 0 1 0 1 0 0</skew><scale sid="s">1 1 -1</scale></node>')
    channels = (collada_channel("c", "a/m", [0, 1, 2], poses)
                + collada_channel("e", "a/m(3)(0)", [1], [2])
                + collada_channel("d", "b/r.ANGLE", [0, 1], [0, 9], "BEZIER", IN_TANGENT=np.eye(2),
                                  OUT_TANGENT=np.eye(2)))
    clips = ('<library_animation_clips><animation_clip start="0.5" end="2">'
             '<instance_animation url="#c"/></animation_clip></library_animation_clips>')
    return {
        "npy": [saved(np.save, poses), saved(np.save, np.asfortranarray(poses[:, :3], ">f2")),
                saved(np.save, np.eye(8)[[7] * 3])],
        "npz": [saved(np.savez, a=poses, b=[1]), saved(np.savez_compressed, a=poses.T.copy().T),
                saved(np.savez, R=poses[:, :3, :3], t=poses[:, :3, 3:]),
                saved(np.savez, poses=np.ones((2, 45), "f2"), trans=np.ones((2, 3))),
                saved(np.savez, global_orient=np.ones((2, 3)), body_pose=np.ones((2, 63), "f2"),
                      fps=30, time=[0, 0.5])],
        "bvh": [(ROOT / "examples/wave.bvh").read_bytes()],
        "txt": ["1 2 3 4 0 0.6 0 0.8\n" * 3, "extrinsic\n1 0 0 1\n0 1 0 0\n0 0 1 0\nintrinsic\n1\n",
                "# IMAGE_ID, QW, QX, QY, QZ, TX, TY, TZ, CAMERA_ID, NAME\n"
                + "1 1 0 0 0 4 5 6 1 a b\n1 2 3\n" * 2,
                "Objects\n9\n,,a1,,,,a2\nFrame,Sub Frame" + ",RX,RY,RZ,RW" * 2 + "\n,,rad\n1,0\n"
                + "2,0,0,0,0,1,1,0,0,0\n",
                "t,bone,parent,qx,qy,qz,qw\n" + "".join(
                    f"{t},{bone},a,0,0,0,1\n" for t in (0, 0.5) for bone in "ab"),
                repr(poses), "".join(f"name {i} {words(m)}\n" for i, m in enumerate(poses)),
                "".join(f"Frame {i}\n" + saved(np.savetxt, m, "%g").decode() for i,
                        m in enumerate(poses)),
                "".join(f"{i};{words(m[:3]).replace(' ', ';').replace('.', ',')}\n"
                        for i, m in enumerate(poses)),
                f"# title\nt,name,{header}\n0.5,\"a,\nb\",{words(poses[0]).replace(' ', ',')}\n"],
        "json": [json.dumps(poses.tolist()),
                 json.dumps([{"q": dict(zip("xyzw", (0, 0, 0, 1))), "tx": 1, "ty": 2, "tz": 3}]),
                 json.dumps([{"R": m[:3, :3].tolist(), "t": m[0, :3].tolist()} for m in poses]),
                 json.dumps({"frames": [{"t": np.nan, "m": m.tolist()} for m in poses], "k": [1]})],
        "gltf": [gltf_seed().text()],
        "glb": [gltf_seed().glb()],
        "dae": [collada(nodes, channels, clips, '<unit meter="2"/><up_axis>Z_UP</up_axis>')],
        "fbx": fbx_seeds(),
        "parts": [path.read_bytes() for path in sorted((ROOT / "tests/cli/stored").rglob("*.*"))
                  if path.stat().st_size < 20000],
    }


def fuzz(reader: str, files: list[bytes | str], seconds: int) -> bool:
    corpus = BUILD / "corpus" / reader
    corpus.mkdir(parents=True, exist_ok=True)
    for index, content in enumerate(files):
        (corpus / f"seed-{index}").write_bytes(content.encode() if isinstance(content, str)
                                               else content)
    done = subprocess.run(
        [BUILD / "bin/unmatrix_fuzz", corpus, f"-max_total_time={seconds}", "-timeout=60",
         "-seed=1",
         "-max_len=16384", "-malloc_limit_mb=512", f"-artifact_prefix={corpus}-"],
        env={**os.environ, "UNMATRIX_FUZZ_READER": reader}, stderr=subprocess.PIPE, text=True,
        errors="replace", check=False)
    runs = re.search(r"Done (\d+) runs", done.stderr)
    passed = done.returncode == 0 and runs is not None
    print(f"{reader}: {runs[1]} inputs" if passed else f"{reader} FAILED:\n{done.stderr[-6000:]}",
          flush=True)
    return passed


def main() -> int:
    known = seeds()
    seconds, *readers = sys.argv[1:] or ["3"]
    if not seconds.isdigit() or int(seconds) == 0 or set(readers) - set(known):
        print(f"unmatrix: give the seconds, and then any of {', '.join(known)}", file=sys.stderr)
        return 2
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return 0 if all(list(pool.map(lambda name: fuzz(name, known[name], int(seconds)),
                                      readers or known))) else 1


if __name__ == "__main__":
    sys.exit(main())
