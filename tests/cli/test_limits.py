"""Files that ask for too much are refused by the limit's name, under caps on memory and time."""
from __future__ import annotations

import io
import json
import resource
import struct
import zipfile
from pathlib import Path

import numpy as np

from fbx_files import fbx
from harness import PROGRAM, WAVE, ProgramTest
from oracle import sample
from scenes import Gltf, collada, collada_channel

# A sanitizer reserves terabytes of addresses, and is many times slower.
SANITIZED = b"__asan_init" in Path(PROGRAM).read_bytes()


def caps(mib: int) -> dict[str, object]:
    def apply() -> None:
        resource.setrlimit(resource.RLIMIT_CPU, (300 if SANITIZED else 30,) * 2)
        if not SANITIZED:
            resource.setrlimit(resource.RLIMIT_DATA, (mib << 20,) * 2)
    return {"preexec_fn": apply}


def chain(depth: int) -> dict[str, str]:
    return {"in.gltf": Gltf(*({"children": [i + 1]} for i in range(depth - 1)), {}).text(),
            "in.dae": collada("<node>" * depth + "</node>" * depth),
            "in.bvh": "HIERARCHY ROOT a { OFFSET 0 0 0\n" + "JOINT a { OFFSET 0 0 0\n" * (depth - 1)
                      + "}\n" * depth + "MOTION Frames: 1 Frame Time: 1\n"}


class Limits(ProgramTest):
    def assert_limited(self, message: str, name: str, content: str | bytes,
                       *options: object) -> None:
        with self.subTest(name=name, message=message):
            self.refuses(message, "decompose", self.write(name, content), *options, **caps(512))

    def test_depth(self) -> None:
        for name, text in chain(4096).items():
            self.call("bake", self.write(name, text), "-o", "out.glb", **caps(512))
        for name, text in chain(4097).items():
            self.assert_limited("limit of 4096 levels", name, text)
        nodes = ({"name": f"n{i}", "parent": i - 1} for i in range(4097))
        self.assert_limited("limit of 4096 levels", "in.fbx", fbx(*nodes))

    def test_nesting(self) -> None:
        deep = "[" * 100000 + "]" * 100000
        for name, text in (("in.json", deep), ("in.dae", collada("<a>" * 100000 + "</a>" * 100000)),
                           ("in.gltf", Gltf({"extras": "*"}).text().replace('"*"', deep))):
            self.assert_limited("limit of 4096 levels", name, text)
        allowed = Gltf({"extras": "*"}).text().replace('"*"', "[" * 4000 + "]" * 4000)
        self.call("bake", self.write("in.gltf", allowed), "-o", "out.glb", **caps(512))

    def test_nodes(self) -> None:
        many = json.dumps({"asset": {"version": "2.0"}, "nodes": [{}] * 1000001})
        self.assert_limited("limit of 1000000 nodes", "in.gltf", many)
        doubling = "".join(f'<node id="n{i}">' + f'<instance_node url="#n{i + 1}"/>' * 2 + "</node>"
                           for i in range(40))
        self.assert_limited("limit of 1000000 nodes", "in.dae",
                            collada('<node><instance_node url="#n0"/></node>', "",
                                    f'<library_nodes>{doubling}<node id="n40"/></library_nodes>'))

    def test_resampling(self) -> None:
        for name, content in (
                ("in.bvh", WAVE.read_bytes()),
                ("in.glb", Gltf({}).animate(0, "scale", [0, 2], np.ones((2, 3))).glb()),
                ("in.dae", collada('<node id="a"><scale sid="s">1 1 1</scale></node>',
                                   collada_channel("c", "a/s.X", [0, 1e300], [1, 2])))):
            self.assert_limited("limit of 100000000 frames", name, content, "--fps=1e8")

    def test_declared_sizes(self) -> None:
        gltf = Gltf({}).animate(0, "scale", [0, 1], np.ones((2, 3)))
        self.assert_limited("chunk at byte 12 declares", "in.glb",
                            gltf.glb()[:12] + b"\xf0\xff\xff\xff" + gltf.glb()[16:])
        view = gltf.json["bufferViews"][0]
        view["extensions"] = {"EXT_meshopt_compression": {**view, "count": 2**40, "byteStride": 4,
                                                          "mode": "ATTRIBUTES"}}
        self.assert_limited("more than 8 can unpack to", "in.glb", gltf.glb())
        gltf.json["accessors"][0] = {"count": 2**40, "type": "SCALAR", "componentType": 5126}
        self.assert_limited("limit of 64 MiB", "in.glb", gltf.glb())

        header = io.BytesIO()
        np.lib.format.write_array_header_1_0(
            header, {"descr": "<f4", "fortran_order": True, "shape": (2**25, 4, 4)})
        archive = io.BytesIO()
        with zipfile.ZipFile(archive, "w") as members:
            members.writestr("a.npy", header.getvalue())
        honest = archive.getvalue()
        self.assert_limited("2147483648", "in.npz", honest)
        size = honest.index(b"PK\1\2") + 24
        self.assert_limited("damaged", "in.npz",
                            honest[:size] + struct.pack("<I", 2**31 + 128) + honest[size + 4:])

    def test_channels_that_share_their_keys(self) -> None:
        channels = collada_channel("c", "a/s.X", range(20000), range(20000)).replace(
            "<channel", '<channel source="#c-sampler" target="a/s.X"/>' * 20000 + "<channel")
        if not SANITIZED:
            self.assert_limited("limit of 16000000 elements", "in.dae",
                                collada('<node id="a"><scale sid="s">1 1 1</scale></node>',
                                        channels))

    def test_text(self) -> None:
        self.assert_limited("limit of 100000 cells", "in.csv", "1," * 2000000)
        self.assert_limited("quotation mark is never closed", "in.csv", '"' + "1,0,0\n" * 1000000)

    def test_files_larger_than_the_memory_stream(self) -> None:
        matrices = np.tile(sample(1000).round(2), (1 if SANITIZED else 500, 1, 1))
        np.savez_compressed(self.folder / "in.npz", poses=matrices)
        rows = "".join(f"frame {i}," + ",".join(map(str, m.ravel())) + "\n"
                       for i, m in enumerate(matrices[:1000]))
        self.write("in.csv", rows * (len(matrices) // 1000))
        for source in (self.save(matrices), "in.npz", "in.csv"):
            self.call("decompose", source, "-o", "parts.npz", "--threads=1", **caps(48))
            self.call("compose", "parts.npz", "-o", "back.npy", "--vectors=row", "--threads=1",
                      **caps(48))
            self.assert_close(np.load(self.folder / "back.npy")[-1000:], matrices[-1000:])
