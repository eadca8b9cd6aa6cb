"""Paints a layout as two frames with their true flow."""

from __future__ import annotations

from dataclasses import dataclass

import cv2
import numpy as np

from arrays import HEIGHT, WIDTH, Array, Random, blurred, log_uniform
from layouts import Layer, Layout, rotation
from textures import Textures

Y, X = np.mgrid[:HEIGHT, :WIDTH].astype(np.float32)
LONGEST_BLUR = 40


@dataclass
class Scene:
    frames: list[Array]
    flow: Array
    order: list[Array]  # For each frame, which layer a pixel shows. Higher is nearer.
    marked: Array  # Where the error counts more.
    related: bool = True  # If not, the flow means nothing.

    def visible(self) -> Array:
        """Where a pixel of frame 1 shows in frame 2."""
        there = cv2.remap(self.order[1], X + self.flow[..., 0], Y + self.flow[..., 1],
                          cv2.INTER_NEAREST, borderValue=255)
        return np.asarray(there == self.order[0])


@dataclass
class Look:
    """What all layers of a scene share."""
    palette: Array
    variety: float  # Of the layers' mean colours.
    contrast: float
    saturation: float
    shutter: float  # The share of the motion that blurs a frame.
    flicker: float  # Of a layer's brightness between the frames.
    defocus: float
    gloss: float  # The share of the layers with reflections.

    @staticmethod
    def draw(random: Random) -> Look:
        return Look(random.uniform(50, 170) + random.normal(0, 14, 3), log_uniform(random, 8, 55),
                    min(log_uniform(random, 0.25, 8), 1.3), random.uniform(0.2, 1.2),
                    random.uniform(0.1, 0.6) * (random.random() < 0.35),
                    log_uniform(random, 0.003, 0.12) * (random.random() < 0.6),
                    random.uniform(0.7, 3.5) * (random.random() < 0.25),
                    0.4 * (random.random() < 0.3))


class Paint:
    """A texture that is fixed to a layer, in the coordinates of frame 2."""

    def __init__(self, random: Random, texture: Array, look: Look, layer: Layer) -> None:
        self.texture = texture
        angle = random.uniform(0, 7) if random.random() < 0.5 else random.normal(0, 0.04)
        stretch = np.diag([1, log_uniform(random, 0.6, 1.6)]) * log_uniform(random, 0.55, 1.3)
        self.axes = (stretch @ rotation(angle)).tolist()
        self.origin = (random.uniform(0, 1, 2) * texture.shape[1::-1]).tolist()
        contrast = look.contrast * log_uniform(random, 0.5, 1.3) * (not layer.flat)
        if layer.plain:
            contrast *= log_uniform(random, 0.06, 1) * (random.random() < 0.9)
        grey = np.full((3, 3), 1 / 3)
        self.mix = contrast * (grey + look.saturation * (random.permutation(np.eye(3)) - grey))
        self.mean = look.palette + look.variety * (1 + layer.flat) * (
            random.normal() + 0.5 * look.saturation * random.normal(size=3))

    def at(self, x: Array, y: Array, gain: float) -> Array:
        column, row = (a * x + b * y + c for (a, b), c in zip(self.axes, self.origin))
        raw = cv2.remap(self.texture, column, row, cv2.INTER_LINEAR, borderMode=cv2.BORDER_REFLECT)
        offset = self.mean - self.mix @ self.texture[::16, ::16].mean(axis=(0, 1))
        return np.asarray(cv2.transform(raw.astype(np.float32),
                                        gain * np.column_stack([self.mix, offset])))


def smear(image: Array, blur: Array) -> Array:
    """Averages along a vector for each pixel, by halves."""
    rows, columns = image.shape[:2]
    x, y = X[:rows, :columns], Y[:rows, :columns]
    blur = np.clip(blur, -LONGEST_BLUR, LONGEST_BLUR) / 4
    while np.abs(blur[::8, ::8]).max() > 0.35:
        ends = [cv2.remap(image, x + sign * blur[..., 0], y + sign * blur[..., 1], cv2.INTER_LINEAR,
                          borderMode=cv2.BORDER_REPLICATE) for sign in (-1, 1)]
        image, blur = cv2.addWeighted(ends[0], 0.5, ends[1], 0.5, 0), blur / 2
    return image


def coverage(polygons: list[Array], margin: int) -> tuple[tuple[slice, slice], Array] | None:
    """The part of the frame around the polygons, and how much of each pixel there they cover."""
    if not polygons:
        return (slice(None), slice(None)), np.ones((HEIGHT, WIDTH), np.float32)
    points = np.clip(np.vstack(polygons), -1e4, 1e4)
    low = np.maximum(points.min(0) - margin, 0).astype(int)
    high = np.minimum(points.max(0) + margin, [WIDTH, HEIGHT]).astype(int)
    if (high - low).min() < 2:
        return None
    fine = np.zeros(tuple(3 * (high - low)[::-1]), np.uint8)
    for polygon in polygons:
        corners = np.clip((polygon - low) * 3 + 1, -3e4, 3e4)
        cv2.fillPoly(fine, [np.rint(corners).astype(np.int32)], 255)
    cover = cv2.resize(fine, tuple(int(n) for n in high - low), interpolation=cv2.INTER_AREA)
    return (slice(low[1], high[1]), slice(low[0], high[0])), cover.astype(np.float32) / 255


def paint_layer(random: Random, scene: Scene, layer: Layer, number: int, paint: Paint,
                look: Look) -> None:
    defocus = look.defocus * random.random() * (random.random() < 0.6)
    margin = int(2 + 3 * defocus + LONGEST_BLUR / 2 * (look.shutter > 0))
    sheen = random.uniform(0.1, 0.7) * (random.random() < look.gloss)
    glide = (random.normal(0, 10, 2) * (random.random() < 0.5)).tolist()
    moved = [np.stack(layer.motion(*polygon.T), 1) for polygon in layer.polygons]
    for i, polygons in enumerate((layer.polygons, moved)):
        found = coverage(polygons, margin)
        if found is None:
            continue
        part, cover = found
        x, y = X[part], Y[part]
        target = layer.motion(x, y) if i == 0 or look.shutter > 0 else (x, y)
        flow = np.dstack([target[0] - x, target[1] - y])
        colour = paint.at(*(target if i == 0 else (x, y)), np.exp(random.normal(0, look.flicker)))
        if sheen > 0:  # A reflection, which does not move as the surface does.
            mirrored = paint.at(y + i * glide[0], x + i * glide[1], 1)
            colour = cv2.addWeighted(colour, 1 - sheen, blurred(mirrored, 1.5), sheen, 0)
        inside = cover > 0.5
        np.copyto(scene.order[i][part], number, where=inside)
        if i == 0:
            np.copyto(scene.flow[part], flow, where=inside[..., None])
            np.copyto(scene.marked[part], layer.marked, where=inside)
        image = cv2.merge([colour, cover])
        if look.shutter > 0:
            image = smear(image, flow * np.float32(look.shutter * random.uniform(0.75, 1.25)))
        if defocus > 0.3:
            image = blurred(image, defocus)
        cover = np.ascontiguousarray(image[..., 3])
        scene.frames[i][part] = cv2.blendLinear(cv2.cvtColor(image, cv2.COLOR_BGRA2BGR),
                                                scene.frames[i][part], cover, 1 - cover)


def blank_scene(intensity: float) -> Scene:
    return Scene([np.full((HEIGHT, WIDTH, 3), intensity, np.float32) for _ in range(2)],
                 np.zeros((HEIGHT, WIDTH, 2), np.float32),
                 [np.zeros((HEIGHT, WIDTH), np.uint8) for _ in range(2)],
                 np.zeros((HEIGHT, WIDTH), bool))


def one_shot(random: Random, textures: Textures, layout: Layout, look: Look) -> Scene:
    scene, sameness = blank_scene(0), random.choice([0.1, 0.3, 0.9], p=[0.5, 0.35, 0.15])
    texture = textures.pick(random)
    numbers: dict[int, int] = {}  # Layers with one motion do not hide each other.
    for layer in layout(random):
        if layer.seeded or random.random() > sameness:
            texture = textures.pick(random, layer.seeded)
        number = numbers.setdefault(id(layer.motion), len(numbers))
        paint_layer(random, scene, layer, number, Paint(random, texture, look, layer), look)
    return scene


def make_scene(random: Random, textures: Textures, layout: Layout, look: Look) -> Scene:
    """The frames are floats, about from 0 to 255. Some lie across a cut, and a few are blank."""
    kind = random.random()
    if kind < 0.008:
        scene = blank_scene(random.uniform(0, 200))
    else:
        scene = one_shot(random, textures, layout, look)
    scene.related = kind >= 0.06
    if 0.008 <= kind < 0.014:
        scene.frames[random.integers(2)][:] = random.uniform(0, 200) * random.integers(2)
    elif 0.014 <= kind < 0.06:
        other_look = look if random.random() < 0.5 else Look.draw(random)
        scene.frames[1] = one_shot(random, textures, layout, other_look).frames[1]
    return scene
