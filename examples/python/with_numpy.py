"""Euler angles for a whole clip, and a round trip through SciPy."""
from pathlib import Path

import numpy as np
from scipy.spatial.transform import Rotation

import unmatrix

clip = unmatrix.load(Path(__file__).parents[1] / "wave.bvh", space="world")
parts = unmatrix.decompose(clip, rotation="euler", order="ZXY", degrees=True)
print("frames, joints, angles:", parts.rotation.shape)

hand = (clip.names or []).index("Hand")
turns = Rotation.from_euler("ZXY", parts.rotation[:, hand], degrees=True)
print(f"the hand turns by up to {np.degrees(turns.magnitude().max()):.0f} degrees")
print("rebuilt:", np.allclose(unmatrix.compose(parts), clip.matrices))
