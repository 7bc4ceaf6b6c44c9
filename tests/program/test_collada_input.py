"""COLLADA, against values worked out from the specification."""
from __future__ import annotations

import numpy as np

from harness import ProgramTest
from oracle import Array, sample, transposed
from scenes import about, collada, collada_channel, pose, words

ARM = ('<node id="arm.L" name="Arm"><translate sid="move">1 2 3</translate>'
       '<rotate sid="turn">0 0 2 90</rotate><scale sid="size">-1 -1 2</scale>'
       f'<node id="hand"><matrix sid="m">{words(np.eye(4))}</matrix></node></node>')


class ColladaInput(ProgramTest):
    def local(self, text: str, *options: object) -> Array:
        self.decompose(self.write("in.dae", text), "--vectors=row", *options)
        return self.compose("parts.npz")

    def test_elements_apply_from_the_last_to_the_first(self) -> None:
        parts = self.decompose(self.write("in.dae", collada(ARM)))
        self.assertEqual((parts["names"].tolist(), parts["parents"].tolist()),
                         (["Arm", "hand"], [-1, 0]))
        self.assertEqual(parts["scale"][0, 0].tolist(), [-1, -1, 2])
        expected = pose(scale=[-1, -1, 2]) @ about(2, 90) @ pose([1, 2, 3])
        self.assert_close(self.compose("parts.npz")[0, 0], transposed(expected))

    def test_lookat_and_skew(self) -> None:
        camera, leaning = self.local(collada("<node><lookat>5 0 0 0 0 0 0 2 0</lookat></node>"
                                             "<node><skew>45 0 1 0 1 0 0</skew></node>"))[0]
        np.testing.assert_allclose(camera, about(1, 90) @ pose([5, 0, 0]), atol=1e-12)
        np.testing.assert_allclose(leaning[:3, :3], [[1, 0, 0], [1, 1, 0], [0, 0, 1]], atol=1e-12)

    def test_baked_matrices_keep_their_shear(self) -> None:
        keys = sample(3)
        channel = collada_channel("a", "hand/m", [0, 1, 2], transposed(keys))
        nested = f"<animation>{channel}</animation>"
        self.assert_close(self.local(collada(ARM, nested))[:, 1], keys)

    def test_matrices_blend_by_their_parts(self) -> None:
        channel = collada_channel("a", "hand/m", [0, 1],
                                  transposed(np.array([np.eye(4), about(0, 90)])))
        self.assert_close(self.local(collada(ARM, channel), "--fps=3")[1, 1], about(0, 30))

    def test_channels_on_single_values(self) -> None:
        channels = (collada_channel("a", "arm.L/turn.ANGLE", [0, 2], [0, 720])
                    + collada_channel("b", "arm.L/move.Y", [0.25], [7])
                    + collada_channel("c", "arm.L/move(2)", [0, 2], [0, 8], "STEP")
                    + collada_channel("d", "arm.L/size", [0], [[2, 2, 2]]))
        for element in ("(3)(1)", "(1)(3)"):
            frame = self.local(collada(ARM, channels + collada_channel("e", "hand/m" + element,
                                                                       [0], [5])))[1]
            self.assert_close(frame[0], pose(scale=[2, 2, 2]) @ about(2, 90) @ pose([1, 7, 0]))
            self.assert_close(frame[1], pose([0, 5, 0]))

    def test_tangents(self) -> None:
        s = np.linspace(0, 1, 20001)[:, None]
        weights = np.hstack([(1 - s)**3, 3 * s * (1 - s)**2, 3 * s**2 * (1 - s), s**3])
        for blend, ins, outs, times in (
                ("BEZIER", [[0, 0], [0.9, 5]], [[0.6, 2], [0, 0]], [0, 0.6, 0.9, 1]),
                ("BEZIER", [0, 5], [2, 0], [0, 1 / 3, 2 / 3, 1]),
                ("HERMITE", [0, -3], [6, 0], [0, 1 / 3, 2 / 3, 1])):
            channel = collada_channel("a", "arm.L/move.X", [0, 1], [0, 4], blend, IN_TANGENT=ins,
                                      OUT_TANGENT=outs)
            expected = np.interp(np.arange(5) / 4, weights @ times, weights @ [0, 2, 5, 4])
            np.testing.assert_allclose(self.local(collada(ARM, channel), "--fps=4")[:, 0, 3, 0],
                                       expected, atol=1e-6)

    def test_clips(self) -> None:
        clips = ('<library_animation_clips><animation_clip name="late" start="1" end="3">'
                 '<instance_animation url="#a"/></animation_clip></library_animation_clips>')
        channels = (collada_channel("a", "arm.L/move.X", [0, 2, 4], [0, 20, 40])
                    + collada_channel("b", "arm.L/move.X", [0], [9]))
        parts = self.decompose(self.write("in.dae", collada(ARM, channels, clips)), "--clip=all")
        self.assertEqual((parts["clip_names"].tolist(), parts["times"].tolist(),
                          parts["translation"][:, 0, 0].tolist()),
                         (["late", "unlisted"], [0, 1, 2, 0], [10, 20, 30, 9]))

    def test_instances_move_together(self) -> None:
        text = collada('<node><instance_node url="#arm.L"/></node>' * 2,
                       collada_channel("a", "arm.L/move.X", [0], [9]),
                       f"<library_nodes>{ARM}</library_nodes>")
        parts = self.decompose(self.write("in.dae", text))
        self.assertEqual(parts["parents"].tolist(), [-1, 0, 1, -1, 3, 4])
        self.assertEqual(parts["translation"][0, :, 0].tolist(), [0, 9, 0, 0, 9, 0])

    def test_units_are_reported_and_left(self) -> None:
        text = collada(ARM, asset='<unit meter="0.0254"/><up_axis>Z_UP</up_axis>')
        self.assert_identical(self.local(text), self.local(collada(ARM)))
        self.assertRegex(self.call("info", self.write("in.dae", text)).stdout,
                         "unit: +0.0254 m\nup axis: +Z")

    def test_what_is_not_read_is_named(self) -> None:
        channels = (collada_channel("a", "lamp/color", [0], [1])
                    + collada_channel("b", "arm.L/move.X", [0, 1], [0, 1], "BSPLINE"))
        source = self.write("in.dae", collada(ARM + '<node><instance_node url="b.dae#x"/></node>',
                                              channels))
        self.assertRegex(self.call("decompose", source).stderr, "(?s)b.dae#x.*lamp/color.*BSPLINE")

    def test_a_fault_is_named_with_its_line(self) -> None:
        text = collada(ARM, collada_channel("a", "arm.L/move.X", [0, 1], [5, 6]))
        for old, new, message in (("1 2 3", "1 2", ":10: <translate> has 2 numbers"),
                                  ("1 2 3", "1 x 3", ':10: value 2 of <translate> is "x"'),
                                  ("5 6", "5", ":5: the array declares 2 numbers and holds 1"),
                                  ("0 1<", "1 0<", "finite and in order"),
                                  ("move.X", "move", "takes 3 for each key"),
                                  ('count="2" stride', 'count="4000000000" stride',
                                   "reaches beyond"),
                                  ("#a-sampler", "#b", "no such <sampler>"),
                                  ("</COLLADA>", "", "cut short"),
                                  ("<matrix", '<instance_node url="#arm.L"/><matrix', "cycle")):
            self.refuses(message, "decompose", self.write("in.dae", text.replace(old, new)))
