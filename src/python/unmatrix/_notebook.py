"""The page of the program's view, for a notebook's cell."""
from __future__ import annotations

import html
import os
import tempfile
import warnings
from typing import Optional, Union

from . import _library
from ._decompose import decompose
from ._results import Loaded, Parts
from ._save import save

# Beyond this a cell would take seconds to show what a slice shows better.
MOST_MATRICES = 20_000_000


def frame_of(clip: Union[Loaded, Parts]) -> Optional[str]:
    """None for what has no page, so that the notebook prints it."""
    numbers = clip.matrices[..., 0, 0] if isinstance(clip, Loaded) else clip.status
    if hasattr(numbers, "dask") or not 0 < numbers.size <= MOST_MATRICES:
        return None
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings():
        warnings.simplefilter("ignore")
        path = os.path.join(folder, "clip.npz")
        try:
            save(path, decompose(clip) if isinstance(clip, Loaded) else clip)
            page = _library.page(os.fsencode(path), "clip")
        except ValueError:
            return None
    return (f'<iframe sandbox="allow-scripts" title="unmatrix view" srcdoc="{html.escape(page)}" '
            'style="width: 100%; height: 44rem; border: 0"></iframe>')
