"""Take transform matrices apart into translation, rotation, scale, shear and perspective.

>>> import numpy as np, unmatrix
>>> unmatrix.decompose(np.diag([2.0, 3, 4, 1])).scale
array([2., 3., 4.])
"""
from ._compose import compose, interpolate
from ._decompose import decompose
from ._files import load
from ._native import backends, version
from ._results import Loaded, Parts, Status

__all__ = ["Loaded", "Parts", "Status", "backends", "compose", "decompose", "interpolate", "load"]
__version__: str = version()
