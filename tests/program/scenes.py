"""Writes small glTF, COLLADA and FBX files, and takes baked ones apart."""
from __future__ import annotations

import base64
import json
import struct
from typing import Any

import numpy as np

from oracle import Array, rotation_matrix, turn

COMPONENTS = {"int8": 5120, "uint8": 5121, "int16": 5122, "uint16": 5123, "uint32": 5125,
              "float32": 5126}
FBX_TICKS = 46186158000


def pose(move: Any = (0, 0, 0), quaternion: Any = (0, 0, 0, 1), scale: Any = (1, 1, 1)) -> Array:
    matrix = np.eye(4)
    matrix[:3, :3] = np.diag(scale) @ rotation_matrix(np.array(quaternion, float), "quaternion", "")
    matrix[3, :3] = move
    return matrix


def about(axis: int, degrees: float) -> Array:
    matrix = np.eye(4)
    matrix[:3, :3] = turn(np.eye(3)[axis], np.radians(np.array(degrees)))
    return matrix


def about_z(degrees: float) -> list[float]:
    return [0, 0, np.sin(np.radians(degrees / 2)), np.cos(np.radians(degrees / 2))]


class Gltf:
    def __init__(self, *nodes: dict[str, Any]) -> None:
        children = {child for node in nodes for child in node.get("children", [])}
        self.json: dict[str, Any] = {
            "asset": {"version": "2.0"}, "nodes": list(nodes), "scene": 0,
            "scenes": [{"nodes": [i for i in range(len(nodes)) if i not in children]}]}
        self.data = b""

    def add(self, kind: str, item: dict[str, Any]) -> int:
        self.json.setdefault(kind, []).append(item)
        return len(self.json[kind]) - 1

    def view(self, data: bytes) -> int:
        offset = len(self.data)
        self.data += data + bytes(-len(data) % 4)
        return self.add("bufferViews", {"buffer": 0, "byteOffset": offset, "byteLength": len(data)})

    def accessor(self, values: Any, dtype: str = "float32") -> int:
        array = np.array(values, dtype)
        item = {"bufferView": self.view(array.tobytes()), "componentType": COMPONENTS[dtype],
                "count": len(array), "type": f"VEC{array.shape[1]}" if array.ndim > 1 else "SCALAR"}
        if dtype != "float32":
            item["normalized"] = True
        else:
            item.update(min=np.atleast_1d(array.min(0)).tolist(),
                        max=np.atleast_1d(array.max(0)).tolist())
        return self.add("accessors", item)

    def animate(self, node: int, path: str, times: Any, values: Any, blend: str = "LINEAR",
                clip: str = "move", dtype: str = "float32") -> Gltf:
        if clip not in [each["name"] for each in self.json.get("animations", [])]:
            self.add("animations", {"name": clip, "channels": [], "samplers": []})
        animation = next(each for each in self.json["animations"] if each["name"] == clip)
        animation["channels"].append({"sampler": len(animation["samplers"]),
                                      "target": {"node": node, "path": path}})
        animation["samplers"].append({"input": self.accessor(times), "interpolation": blend,
                                      "output": self.accessor(values, dtype)})
        return self

    def text(self, uri: str = "") -> str:
        uri = uri or "data:application/octet-stream;base64," + base64.b64encode(self.data).decode()
        buffers = {"buffers": [{"byteLength": len(self.data), "uri": uri}]} if self.data else {}
        return json.dumps({**buffers, **self.json})

    def glb(self) -> bytes:
        text = json.dumps({"buffers": [{"byteLength": len(self.data)}], **self.json}).encode()
        text += b" " * (-len(text) % 4)
        return (struct.pack("<4sIII4s", b"glTF", 2, 28 + len(text) + len(self.data), len(text),
                            b"JSON") + text + struct.pack("<I4s", len(self.data), b"BIN")
                + self.data)


class Baked:
    """The JSON and the keys of a GLB file."""

    def __init__(self, data: bytes) -> None:
        end = 20 + struct.unpack_from("<I", data, 12)[0]
        self.json = json.loads(data[20:end])
        self.data = data[end + 8:]

    def view(self, index: int) -> bytes:
        view = self.json["bufferViews"][index]
        return self.data[view["byteOffset"]:][:view["byteLength"]]

    def floats(self, index: int) -> Array:
        accessor = self.json["accessors"][index]
        return np.frombuffer(self.view(accessor["bufferView"]), "<f4").reshape(accessor["count"],
                                                                               -1)

    def curves(self, clip: int = 0) -> dict[tuple[int, str], tuple[Array, Array]]:
        animation = self.json["animations"][clip]
        return {(channel["target"]["node"], channel["target"]["path"]):
                (self.floats(sampler["input"])[:, 0], self.floats(sampler["output"]))
                for channel in animation["channels"]
                for sampler in [animation["samplers"][channel["sampler"]]]}


def words(values: Any) -> str:
    return " ".join(map(str, np.ravel(values)))


def collada_channel(name: str, target: str, times: Any, values: Any, blend: str = "LINEAR",
                    **tangents: Any) -> str:
    sources = ""
    for semantic, data in {"INPUT": times, "OUTPUT": values, **tangents}.items():
        stride = np.size(data) // len(times)
        parameters = ('<param name="TRANSFORM" type="float4x4"/>' if stride == 16
                      else '<param name="X" type="float"/>' * stride)
        sources += (f'<source id="{name}-{semantic}"><float_array id="{name}-{semantic}-array" '
                    f'count="{np.size(data)}">{words(data)}</float_array><technique_common>'
                    f'<accessor source="#{name}-{semantic}-array" count="{len(times)}" '
                    f'stride="{stride}">{parameters}</accessor></technique_common></source>\n')
    inputs = "".join(f'<input semantic="{semantic}" source="#{name}-{semantic}"/>'
                     for semantic in ("INPUT", "OUTPUT", "INTERPOLATION", *tangents))
    return (f'<animation id="{name}">{sources}<source id="{name}-INTERPOLATION"><Name_array>'
            f'{words([blend] * len(times))}</Name_array></source>\n<sampler id="{name}-sampler">'
            f'{inputs}</sampler><channel source="#{name}-sampler" target="{target}"/>'
            '</animation>\n')


def collada(nodes: str, animations: str = "", more: str = "", asset: str = "") -> str:
    return ('<?xml version="1.0" encoding="utf-8"?>\n'
            '<COLLADA xmlns="http://www.collada.org/2005/11/COLLADASchema" version="1.4.1">\n'
            f'<asset>{asset}</asset>\n<library_animations>{animations}</library_animations>{more}\n'
            f'<library_visual_scenes><visual_scene id="scene">\n{nodes}\n</visual_scene>'
            '</library_visual_scenes>\n<scene><instance_visual_scene url="#scene"/></scene>\n'
            '</COLLADA>\n')


def fbx(*nodes: dict[str, Any], settings: dict[str, float] | None = None, layers: int = 1) -> str:
    """A text file. A node has a name, maybe a parent's index, properties, and under "keys" three
    values for each of its frames at 24 a second."""
    objects = 'AnimationStack: 1, "AnimStack::Take", "" {\n}\n'
    links = ""
    for layer in range(2, 2 + layers):
        objects += f'AnimationLayer: {layer}, "AnimLayer::Layer", "" {{\n}}\n'
        links += f'C: "OO",{layer},1\n'
    for index, node in enumerate(nodes, 1):
        own = 1000 * index
        values = {"InheritType": 1, **node}
        rows = "".join(f'\t\t\tP: "{key}", "enum", "", "",{value}\n' if isinstance(value, int) else
                       f'\t\t\tP: "{key}", "Vector3D", "", "A",{words(value).replace(" ", ",")}\n'
                       for key, value in values.items() if key[0].isupper())
        objects += (f'Model: {own}, "Model::{node["name"]}", "Null" {{\n\t\tVersion: 232\n'
                    f'\t\tProperties70:  {{\n{rows}\t\t}}\n}}\n')
        links += f'C: "OO",{own},{1000 * (node.get("parent", -1) + 1)}\n'
        for place, (key, frames) in enumerate(node.get("keys", {}).items(), 1):
            group = own + 10 * place
            objects += (f'AnimationCurveNode: {group}, "AnimCurveNode::{key[4]}", "" {{\n'
                        '\t\tProperties70:  {\n\t\t}\n}\n')
            links += f'C: "OO",{group},2\nC: "OP",{group},{own}, "{key}"\n'
            times = np.arange(len(frames)) * node.get("step", 1) * FBX_TICKS // 24
            for axis, column in enumerate(np.transpose(frames)):
                arrays = "".join(
                    f'\t\t{name}: *{len(data)} {{\n'
                    f'\t\t\ta: {words(data).replace(" ", ",")}\n\t\t}}\n'
                    for name, data in (("KeyTime", times), ("KeyValueFloat", column)))
                objects += f'AnimationCurve: {group + axis + 1}, "AnimCurve::", "" {{\n{arrays}}}\n'
                links += f'C: "OP",{group + axis + 1},{group}, "d|{"XYZ"[axis]}"\n'
    rows = "".join(f'\t\tP: "{key}", "{"int" if isinstance(value, int) else "double"}", "", "",'
                   f'{value}\n' for key, value in {"TimeMode": 11, **(settings or {})}.items())

    def inside(text: str) -> str:
        return "".join(line if line[0] == "\t" else "\t" + line for line in text.splitlines(True))

    return ('; FBX 7.5.0 project file\nFBXHeaderExtension:  {\n\tFBXVersion: 7500\n}\n'
            f'GlobalSettings:  {{\n\tProperties70:  {{\n{rows}\t}}\n}}\n'
            f'Objects:  {{\n{inside(objects)}}}\nConnections:  {{\n{inside(links)}}}\n')
