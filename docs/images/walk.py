"""Writes a made-up walk with a pop in one forearm. view.png shows the page of its check:

    python3 walk.py && unmatrix check walk.bvh --html walk.html
"""
from math import cos, pi, sin

FRAMES, POP = 240, 128
Joint = tuple[str, tuple[int, int, int], list["Joint"]]


def limb(*joints: tuple[str, tuple[int, int, int]]) -> list[Joint]:
    return [(*joints[0], limb(*joints[1:]))] if joints else []


def arm(side: str, x: int) -> list[Joint]:
    return limb((f"{side}Arm", (19 * x, -1, 0)), (f"{side}ForeArm", (3 * x, -28, 0)),
                (f"{side}Hand", (0, -25, 0)), ("", (0, -9, 0)))


def leg(side: str, x: int) -> list[Joint]:
    return limb((f"{side}UpLeg", (10 * x, -5, 0)), (f"{side}Leg", (0, -43, 0)),
                (f"{side}Foot", (0, -42, 0)), ("", (0, -5, 15)))


NECK = limb(("Neck", (0, 5, 0)), ("Head", (0, 9, 1)), ("", (0, 17, 0)))
CHEST: Joint = ("Chest", (0, 30, 0), NECK + arm("Left", 1) + arm("Right", -1))
HIPS: Joint = ("Hips", (0, 0, 0), [("Spine", (0, 18, 0), [CHEST]), *leg("Left", 1),
                                   *leg("Right", -1)])


def hierarchy(joint: Joint, names: list[str]) -> str:
    name, (x, y, z), children = joint
    if not name:
        return f"End Site\n{{\nOFFSET {x} {y} {z}\n}}\n"
    kind, channels = ("JOINT", "3") if names else ("ROOT", "6 Xposition Yposition Zposition")
    names.append(name)
    return (f"{kind} {name}\n{{\nOFFSET {x} {y} {z}\nCHANNELS {channels} Zrotation Xrotation "
            f"Yrotation\n{''.join(hierarchy(child, names) for child in children)}}}\n")


def angles(name: str, frame: int) -> tuple[float, float, float]:
    phase = 2 * pi * frame / 34 + pi * name.startswith("Right")
    swing = {"UpLeg": 28 * sin(phase) - 8, "Leg": 32 - 28 * cos(phase - 0.3),
             "Foot": 8 * sin(phase), "Arm": -30 * sin(phase), "ForeArm": -32 - 14 * sin(phase)}
    pitch = swing.get(name.removeprefix("Left").removeprefix("Right"), 0)
    twist = {"Hips": 5, "Chest": -9}.get(name, 0) * sin(phase)
    return 0, pitch - 45 * (name == "LeftForeArm" and frame == POP), twist


def main() -> None:
    names: list[str] = []
    text = f"HIERARCHY\n{hierarchy(HIPS, names)}MOTION\nFrames: {FRAMES}\nFrame Time: 0.033333\n"
    for frame in range(FRAMES):
        row = [0, 93 + 2 * cos(4 * pi * frame / 34), 4 * frame]
        row += [angle for name in names for angle in angles(name, frame)]
        text += " ".join(f"{number:.4f}" for number in row) + "\n"
    with open("walk.bvh", "w", encoding="ascii") as file:
        file.write(text)


if __name__ == "__main__":
    main()
