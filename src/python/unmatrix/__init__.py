"""Take transform matrices apart into translation, rotation, scale, shear and perspective.

>>> import numpy as np, unmatrix
>>> unmatrix.decompose(np.diag([2.0, 3, 4, 1])).scale
array([2., 3., 4.])
"""
from ._compose import compose, interpolate
from ._convert import convert
from ._decompose import decompose
from ._files import WorldPositions, load, world_positions
from ._hierarchy import local_to_world, world_to_local
from ._options import backends
from ._outcomes import Baked, Cause, Finding, Moment, Report
from ._results import Loaded, Parts, Status
from ._rules import VERSION as _VERSION
from ._save import save
from ._tools import bake, check

__all__ = ["Baked", "Cause", "Finding", "Loaded", "Moment", "Parts", "Report", "Status",
           "WorldPositions", "backends", "bake", "check", "compose", "convert", "decompose",
           "interpolate", "load", "local_to_world", "save", "world_positions", "world_to_local"]
__version__: str = _VERSION
