"""What a notebook shows of a clip."""
from __future__ import annotations

import numpy as np

import unmatrix
from common import ROOT
from test_check_page import PageTest, needs_browser


class Notebook(PageTest):
    @needs_browser
    def test_a_clip_and_its_parts_show_the_page(self) -> None:
        clip = unmatrix.load(ROOT / "examples/wave.bvh")
        for name, shown in (("clip.html", clip), ("parts.html", unmatrix.decompose(clip)[2:])):
            self.write(name, f"<!DOCTYPE html><meta charset=utf-8>{shown._repr_html_()}")
        steps = [{"click": "#map > :last-child .name"}, "ArrowRight"]
        first, second = self.browse({"file": "clip.html", "inFrame": True, "steps": steps},
                                    {"file": "parts.html", "inFrame": True, "steps": steps})
        self.assert_shows(first[2], joints=clip.names, joint="Hand", moment="frame 1 · 0.125 s")
        self.assert_shows(second[2], joint="Hand", moment="frame 3 · 0.375 s")

    def test_what_has_no_page_is_printed(self) -> None:
        self.assertIsNone(unmatrix.decompose(np.empty((0, 4, 4)))._repr_html_())
        self.assertIn("srcdoc=", unmatrix.decompose(np.eye(4))._repr_html_())
