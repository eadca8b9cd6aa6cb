"""What the generated scenes are painted with: photographs from Debian, and patterns."""

from __future__ import annotations

from pathlib import Path

import cv2
import numpy as np

from arrays import Array, Random, log_uniform, smooth_noise

SIDE = 512
PATTERNS_OF_A_KIND = 24

# docs/training.md credits them.
PHOTOGRAPHS = [
    *(Path("/usr/lib/python3/dist-packages/skimage/data") / name for name in (
        "astronaut.png", "brick.png", "camera.png", "chelsea.png", "coffee.png", "grass.png",
        "gravel.png", "rocket.jpg")),
    *(Path("/usr/share/backgrounds") / f"{name}.jpg" for name in (
        "Picture_0B_by_freespace", "Picture_1A_by_freespace", "Wine_by_Jakkub_Mede",
        "aitzgorri_by_Aitzol_Berasategi", "friends_by_Aitzol_Berasategi",
        "life_by_Aitzol_Berasategi", "picosdeeuropa_by_Aitzol_Berasategi",
        "seeding_by_Clements_Engelhardt", "sunset_by_Aitzol_Berasategi",
        "umang_by_Abhishek_Mudgal")),
]


def photograph(path: Path, longer_side: int) -> Array:
    image = cv2.imread(str(path))
    if image is None:
        raise SystemExit(f"cannot read {path}; install the packages in bench/train/packages.txt")
    scale = min(longer_side / max(image.shape), 1)
    return np.asarray(cv2.resize(image, None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA))


def colour_near(random: Random, base: Array) -> list[float]:
    return [float(c) for c in base + random.normal(0, 45) + random.normal(0, 14, 3)]


def clouds(random: Random) -> Array:
    """Noise whose amplitude falls with a power of the frequency."""
    slope = random.uniform(0, 1.1)
    total = sum(size ** slope * smooth_noise(random, (SIDE, SIDE), size)
                for size in (1.5, 3, 6, 12, 24, 48, 96))
    tint = np.dstack([smooth_noise(random, (SIDE, SIDE), 40) for _ in range(3)])
    return np.asarray(128 + 35 * (total / np.std(total))[..., None] + 6 * tint)


def dead_leaves(random: Random) -> Array:
    """Overlapping shapes of all sizes, which have the statistics of natural images."""
    image = np.full((2 * SIDE, 2 * SIDE, 3), 128, np.uint8)
    base, least = random.uniform(80, 170, 3), log_uniform(random, 4, 24)
    boxes, thin = random.random() < 0.5, random.uniform(0.1, 1)
    for radius in least / np.sqrt(random.uniform(2e-3, 1, int(4e5 / least ** 2))):
        centre, colour = random.uniform(0, 2 * SIDE, 2), colour_near(random, base)
        axes = radius * random.permutation([1, random.uniform(thin, 1)])
        if boxes:
            corners = [tuple(int(c) for c in centre + sign * axes) for sign in (-1, 1)]
            cv2.rectangle(image, *corners, colour, -1)
        else:
            cv2.ellipse(image, (tuple(centre), tuple(2 * axes), random.uniform(0, 180)), colour, -1)
    small = cv2.resize(image, (SIDE, SIDE), interpolation=cv2.INTER_AREA)
    return np.asarray(small + random.uniform(0, 0.3) * (clouds(random) - 128))


def periodic(random: Random) -> Array:
    """Stripes, tiles or bricks, some of which repeat exactly."""
    width, height = (int(log_uniform(random, 5, 48)) for _ in range(2))
    tile = 128 + random.uniform(0, 1) * (clouds(random)[:height, :width] - 128)
    joint = colour_near(random, random.uniform(40, 215, 3))
    tile[:, :int(width * random.uniform(0.2, 0.6))] = joint
    kind = random.integers(3)
    if kind == 0:
        tile = tile[:1]
    else:
        tile[:int(height * random.uniform(0.2, 0.5))] = joint
    if kind == 2:
        tile = np.vstack([tile, np.roll(tile, width // 2, axis=1)])
    image = np.tile(tile, (SIDE // len(tile) + 1, SIDE // width + 1, 1))[:SIDE, :SIDE]
    dirt = random.choice([0, 0.05, 0.2]) * (clouds(random) - 128)
    return np.asarray(cv2.GaussianBlur(image, (0, 0), 0.6) + dirt)


def particles(random: Random) -> Array:
    count = int(log_uniform(random, 250, 8000))
    image = np.zeros((SIDE, SIDE), np.float32)
    image[tuple(random.integers(0, SIDE, (2, count)))] = random.uniform(0.3, 1, count)
    sigma = random.uniform(0.7, 1.6)
    return np.dstack([15 + 1200 * sigma ** 2 * cv2.GaussianBlur(image, (0, 0), sigma)] * 3)


class Textures:
    def __init__(self, seed: int, patterns: int = PATTERNS_OF_A_KIND) -> None:
        random = np.random.default_rng(seed)
        self.kinds = [[photograph(path, side) for path in PHOTOGRAPHS for side in (512, 1000)]]
        for make in (dead_leaves, clouds, periodic, particles):
            self.kinds.append([np.clip(make(random), 0, 255).astype(np.uint8)
                               for _ in range(patterns)])

    def pick(self, random: Random, seeded: bool = False) -> Array:
        kind = self.kinds[-1 if seeded else random.choice(5, p=[0.55, 0.2, 0.16, 0.08, 0.01])]
        return kind[random.integers(len(kind))]
