"""What the air, the camera, the editor and the codec do to a scene."""

from __future__ import annotations

import cv2
import numpy as np

from arrays import HEIGHT, WIDTH, Array, Random, blurred, log_uniform, smooth_noise
from scenes import X, Y, Scene

SHAPE = (HEIGHT, WIDTH)
LETTERS = "etaoinshrdlucmwTHAS0123:     "
OVERLAY = 200  # The layer of captions and bars.


def drifting(random: Random, size: float) -> list[Array]:
    """A smooth field in each frame, which stands still or moves, whatever the scene does."""
    field = smooth_noise(random, (HEIGHT + 64, WIDTH + 64), size)
    x, y = 32 + (random.uniform(-32, 32, 2) * random.random() ** 2).astype(int)
    return [field[32:-32, 32:-32, None], field[y:y + HEIGHT, x:x + WIDTH, None]]


def add_fog(random: Random, scene: Scene) -> None:
    colour = (random.uniform(60, 230) + random.normal(0, 10, 3)).astype(np.float32)
    mean, spread = random.uniform(0.3, 0.95), random.uniform(0.02, 0.25)
    thinning = random.uniform(0.7, 1) ** np.arange(256, dtype=np.float32)  # Towards the front.
    fields = drifting(random, log_uniform(random, 20, 150))
    for frame, field, order in zip(scene.frames, fields, scene.order):
        depth = blurred(thinning[order], 1.5)[..., None]
        frame += np.clip(mean + spread * field, 0, 0.97) * depth * (colour - frame)


def add_shadows(random: Random, scene: Scene) -> None:
    depth, sharpness = random.uniform(-0.6, 0.4), log_uniform(random, 0.5, 12)
    level = random.uniform(0, 1.5)
    for frame, field in zip(scene.frames, drifting(random, log_uniform(random, 15, 120))):
        frame *= 1 + depth * np.clip((field - level) * sharpness, 0, 1)


def add_vignette(random: Random, scene: Scene) -> None:
    x, y = random.normal(0.5, 0.15, 2).tolist()
    distance = ((X / WIDTH - x) ** 2 + (Y / HEIGHT - y) ** 2)[..., None]
    shade = 1 / (1 + log_uniform(random, 0.2, 2) * distance ** random.uniform(1, 2))
    for frame in scene.frames:
        frame *= shade


def stand_still(scene: Scene) -> None:
    scene.frames[1], scene.order[1] = scene.frames[0].copy(), scene.order[0].copy()
    scene.flow[:] = 0


def expose(random: Random, scene: Scene, fades: bool) -> None:
    gain = log_uniform(random, 0.08, 0.5) if random.random() < 0.14 else random.uniform(0.8, 1.4)
    change = log_uniform(random, 0.3, 3) if random.random() < 0.1 else random.normal(1, 0.015)
    if fades:
        gain, change = log_uniform(random, 0.04, 0.4), log_uniform(random, 0.3, 2)
    scene.frames[0] *= gain
    scene.frames[1] *= gain * change


def add_noise(random: Random, scene: Scene, sigma: float) -> None:
    channels, grain = random.choice([1, 3]), random.uniform(0.5, 1.2) * (random.random() < 0.25)
    photons = random.random() < 0.3

    def noise() -> Array:
        white = random.standard_normal((*SHAPE, channels), np.float32)
        return 3 * grain * blurred(white, grain).reshape(white.shape) if grain else white

    for frame in scene.frames:
        size = np.sqrt(np.abs(frame) / max(float(frame.mean()), 1)) if photons else 1
        frame += sigma * size * noise()


def add_dither(random: Random, scene: Scene) -> None:
    """A faint pattern that stands still, and so draws matches in flat areas to rest."""
    pattern = log_uniform(random, 0.2, 1.5) * smooth_noise(random, SHAPE, log_uniform(random, 1, 4))
    for frame in scene.frames:
        frame += pattern[..., None]


def add_stripes(random: Random, scene: Scene) -> None:
    """A sensor whose columns, rows or pixels each have their own offset."""
    shapes = [(1, WIDTH, 1), (HEIGHT, 1, 1), (HEIGHT, WIDTH, 1)]
    sigmas = log_uniform(random, 1.5, 12) * random.random(3) * (random.random(3) < [0.8, 0.3, 0.6])
    pattern = sum(random.normal(0, sigma, shape) for sigma, shape in zip(sigmas, shapes))
    for frame in scene.frames:
        frame += pattern


def overlay(scene: Scene, cover: Array, colour: float) -> None:
    for frame, order in zip(scene.frames, scene.order):
        frame += cover[..., None] * (colour - frame)
        order[cover > 0.5] = OVERLAY
    scene.flow[cover > 0.5] = 0


def add_caption(random: Random, scene: Scene) -> None:
    text = np.zeros(SHAPE, np.uint8)
    for _ in range(random.integers(1, 3)):
        words = "".join(random.choice(list(LETTERS), random.integers(4, 30)))
        corner = int(random.uniform(0, WIDTH / 2)), int(random.uniform(20, HEIGHT))
        cv2.putText(text, words, corner, int(random.choice([0, 2, 3])), random.uniform(0.45, 1.1),
                    255, int(random.integers(1, 4)), cv2.LINE_AA)
    if random.random() < 0.6:
        rim = int(random.choice([3, 5]))
        overlay(scene, cv2.dilate(text, np.ones((rim, rim))) / np.float32(255), 0)
    overlay(scene, text / np.float32(255), min(random.uniform(190, 300), 255))
    # Strokes are thinner than a cell, so all cells that their pixels draw on must stand still.
    lettering = cv2.dilate(text, np.ones((7, 7))) > 127
    scene.flow[lettering] = 0
    scene.marked |= lettering


def add_bars(random: Random, scene: Scene) -> None:
    cover = np.ones(SHAPE, np.float32)
    size = random.integers(8, 50)
    cover[np.s_[size:-size] if random.random() < 0.7 else np.s_[:, size:-size]] = 0
    overlay(scene, cover, random.choice([0, 16]))


def compress(random: Random, frames: list[Array]) -> list[Array]:
    """WebP stands for a video's key frames, whose prediction and deblocking it shares."""
    suffix, flag = ".jpg", cv2.IMWRITE_JPEG_QUALITY
    if random.random() < 0.4:
        suffix, flag = ".webp", cv2.IMWRITE_WEBP_QUALITY
    quality = int(random.uniform(15, 90))
    return [cv2.imdecode(cv2.imencode(suffix, frame, [flag, quality])[1], cv2.IMREAD_COLOR)
            for frame in frames]


def digitise(scene: Scene) -> None:
    scene.frames = [np.clip(frame + 0.5, 0, 255).astype(np.uint8) for frame in scene.frames]


def film(random: Random, scene: Scene, captioned: bool = False) -> None:
    """Leaves frames of bytes."""
    # A camera that moves fast is the hardest case for what stands still before it.
    fast = scene.related and float(np.median(np.abs(scene.flow).sum(axis=2))) > 25
    if scene.related and random.random() < 0.18 + 0.27 * fast:
        add_fog(random, scene)
    if scene.related and random.random() < 0.25:
        add_shadows(random, scene)
    if random.random() < 0.12 + 0.2 * fast:
        add_vignette(random, scene)
    fades = random.random() < 0.025
    still = scene.related and random.random() < (0.5 if fades else 0.035)
    if still:
        stand_still(scene)
    if random.random() < 0.4:
        sigma = log_uniform(random, 0.4, 1.5)
        scene.frames = [blurred(frame, sigma) for frame in scene.frames]
    expose(random, scene, fades)
    if random.random() < 0.25 + 0.2 * fast:
        add_dither(random, scene)
    if random.random() < 0.06:
        add_stripes(random, scene)
    if (still and not fades) or random.random() < 0.6:
        add_noise(random, scene, log_uniform(random, 0.3, 4 if random.random() < 0.85 else 40))
    if random.random() < (0.1 if scene.related else 0.3) or captioned:
        add_caption(random, scene)
    if random.random() < (0.04 if scene.related else 0.3):
        add_bars(random, scene)
    if random.random() < 0.2:
        scene.frames = [cv2.transform(frame, np.full((3, 3), 1 / 3)) for frame in scene.frames]
    digitise(scene)
    if random.random() < (0.7 if still or fades else 0.2):
        scene.frames = compress(random, scene.frames)
