"""Layouts as in diagrams, cartoons and test patterns, whose flat areas follow other rules."""

from __future__ import annotations

import numpy as np

from arrays import HEIGHT, WIDTH, Array, Random, log_uniform
from layouts import Layer, Motion, box, free_motion, projective, shape

MIDDLE = np.array([WIDTH, HEIGHT]) / 2


def shifted(by: Array | list[float]) -> Motion:
    return projective(np.column_stack([np.eye(3, 2), [*by, 1]]))


def sprite(random: Random, radius: float, step: Array, flat: bool) -> Layer:
    """Often an upright box, whose sides alone show half of its motion each."""
    outlines = shape(random, radius)
    if random.random() < 0.6:
        outlines = [box(radius, radius * random.uniform(0.6, 1))]
    centre = random.uniform(0.15, 0.85, 2) * 2 * MIDDLE
    return Layer([p + centre for p in outlines],
                 shifted(np.rint(step) if random.random() < 0.6 else step), flat=flat, marked=True)


def sprites_layout(random: Random) -> list[Layer]:
    """Shapes, most of one colour, glide over a still ground of one colour."""
    return [Layer([], shifted([0, 0]), flat=True),
            *(sprite(random, log_uniform(random, 10, 70),
                     random.normal(0, log_uniform(random, 2, 10), 2), random.random() < 0.85)
              for _ in range(int(log_uniform(random, 1, 5))))]


def leaping_layout(random: Random) -> list[Layer]:
    """Small things leap far before a slow background."""
    return [Layer([], free_motion(random, MIDDLE, 400, log_uniform(random, 1, 10))),
            *(sprite(random, log_uniform(random, 14, 40), random.normal(0, 55, 2), False)
              for _ in range(random.integers(1, 4)))]


def sliding_layout(random: Random) -> list[Layer]:
    """The camera moves exactly along lines, as a stereo rig does, so those seem to stand still."""
    step, pitch = log_uniform(random, 3, 30), log_uniform(random, 10, 50)
    wall = Layer([], shifted([step, 0]), True, flat=random.random() < 0.8)
    dashes = []
    for y in np.arange(0, HEIGHT, pitch) + random.uniform(0, pitch):
        height = pitch * random.uniform(0.05, 0.3)
        if random.random() < 0.1:
            dashes.append(box(WIDTH, height) + [MIDDLE[0], y])
        left, right = np.clip(random.uniform([-0.5, 0.5], [0.5, 1.5]), -0.1, 1.1) * WIDTH
        dashes += [box(random.uniform(0.6, 2), height * random.uniform(0.3, 1)) + [x, y]
                   for x in random.uniform(left, right, random.integers(20, 120))]
    layers = [wall, Layer(dashes, wall.motion, flat=random.random() < 0.7)]
    horizon, gain = random.uniform(0.6, 1.1) * HEIGHT, random.uniform(0.5, 1.5) * step / 100
    floor = projective(np.array([[1, gain, step - gain * horizon], [0, 1, 0], [0, 0, 1]]))
    layers.append(Layer([box(WIDTH, 200) + [MIDDLE[0], horizon + 200]], floor, True))
    for foot in np.sort(horizon + random.uniform(10, 130, random.integers(4))):
        width, height = random.uniform(20, 80), random.uniform(20, 130)
        layers.append(Layer([box(width, height) + [random.uniform(0, WIDTH), foot - height]],
                            shifted([step + gain * (foot - horizon), 0])))
    return layers


def skyline_layout(random: Random) -> list[Layer]:
    """The camera pans under a sky of one colour, which seems to stand still."""
    step = random.normal(0, log_uniform(random, 3, 25), 2) * [1, random.random() < 0.5]
    camera = shifted(step)
    x = np.linspace(-0.5, 1.5, random.integers(2, 30)) * WIDTH
    y = (random.uniform(0.25, 0.7) + random.normal(0, 0.1 * random.random() ** 2, len(x))) * HEIGHT
    sky = np.vstack([np.column_stack([x, y]), [[x[-1], -HEIGHT], [x[0], -HEIGHT]]])
    return [Layer([], camera), Layer([sky], camera, flat=True),
            *(sprite(random, log_uniform(random, 14, 50), step + random.normal(0, 8, 2), False)
              for _ in range(random.integers(3)))]


def artificial_layout(random: Random) -> list[Layer]:
    layouts = [sprites_layout, sliding_layout, leaping_layout]
    return list(layouts[random.choice(3, p=[0.42, 0.38, 0.2])](random))
