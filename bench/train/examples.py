"""Makes the training examples, and reads them back in variations."""

from __future__ import annotations

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Callable

import cv2
import numpy as np

import footage
import imitations
from arrays import CELL, HEIGHT, WIDTH, Array, Random, log_uniform
from artificial import artificial_layout, skyline_layout, sliding_layout
from layouts import any_layout, panning_layout, rigid_layout
from product import Product
from scenes import Look, Scene, make_scene
from textures import Textures

IMITATIONS = 2  # For each scene.


@dataclass
class Example:
    frame1: Array
    frame2: Array | None
    edges: Array | None
    matches: Array  # Rows of x1, y1, x2, y2 and our matcher's score, or 0.
    truth: Array  # For each cell: u, v, the share of its pixels that frame 2 shows, its weight.
    related: bool


Source = Callable[[Random, Textures], Scene]


def filmed_scene(random: Random, textures: Textures) -> Scene:
    scene = make_scene(random, textures, any_layout, Look.draw(random))
    footage.film(random, scene)
    return scene


def artificial_scene(random: Random, textures: Textures) -> Scene:
    """Most are as clean as they were drawn."""
    look = replace(Look.draw(random), variety=40, shutter=0, flicker=0, defocus=0, gloss=0)
    scene = make_scene(random, textures, artificial_layout, look)
    if random.random() < 0.25:
        footage.film(random, scene)
    else:
        footage.digitise(scene)
    return scene


def misleading_scene(random: Random, textures: Textures) -> Scene:
    """Before a moving camera, a caption stands still, or a flat sky only seems to."""
    layouts = [any_layout, panning_layout, rigid_layout, sliding_layout, skyline_layout]
    layout = layouts[random.choice(5, p=[0.2, 0.2, 0.2, 0.15, 0.25])]
    scene = make_scene(random, textures, layout, Look.draw(random))
    footage.film(random, scene, captioned=layout is not skyline_layout)
    return scene


def cell_truth(scene: Scene, visible: Array) -> Array:
    """A cell on a boundary moves as most of it does."""
    def by_cell(field: Array) -> Array:
        split = field.reshape(HEIGHT // CELL, CELL, WIDTH // CELL, CELL, -1)
        return split.transpose(0, 2, 4, 1, 3).reshape(HEIGHT // CELL, WIDTH // CELL, -1, CELL ** 2)

    weight = 1 + 5 * scene.marked
    cells = np.concatenate([np.median(by_cell(scene.flow), axis=3),
                            by_cell(np.dstack([visible, weight])).mean(axis=3)], axis=2)
    return np.asarray(cells.transpose(2, 0, 1), np.float32)


def file_of(folder: Path, number: int) -> Path:
    return folder / f"{number:05}.npz"


def write_examples(library: Path, folder: Path, seed: int, source: Source, numbers: range) -> None:
    cv2.setNumThreads(0)
    product, textures = Product(library), Textures(seed)
    for number in numbers:
        random = np.random.default_rng([seed, number])
        scene = source(random, textures)
        own = product.match(scene.frames, fast=random.random() < 0.25)
        lists = {"own": own}
        imitator = imitations.Imitator(random, scene, own[own[:, 4] > 0])
        for i in range(IMITATIONS * scene.related):
            given = imitator.any().astype(np.float32)
            lists[f"given{i}"] = np.pad(given, [(0, 0), (0, 1)])
            if len(given) > 0 and random.random() < 0.65:
                lists[f"given{i}"] = product.fill_holes(scene.frames, given, random.random() < 0.7)
        np.savez(file_of(folder, number), frames=np.stack(scene.frames),
                 edges=imitations.edge_map(random, scene),
                 truth=cell_truth(scene, imitator.visible), **lists)


def read_example(random: Random, folder: Path, numbers: range) -> Example:
    """One of the scenes with one of its lists, mirrored and recoloured by chance."""
    with np.load(file_of(folder, numbers[random.integers(len(numbers))])) as stored:
        related = "given0" in stored
        own = not related or random.random() < 0.5
        matches = stored["own" if own else f"given{random.integers(IMITATIONS)}"]
        frames, truth = list(stored["frames"]), stored["truth"]
        edges = stored["edges"] if random.random() < (0.1 if own else 0.6) else None
    if own and related and random.random() < 0.25:
        matches = imitations.with_still_clusters(random, matches)
    for axis, side in enumerate((WIDTH, HEIGHT)):
        if random.random() < (0.5, 0.2)[axis]:
            frames = [cv2.flip(frame, 1 - axis) for frame in frames]
            truth = np.flip(truth, 2 - axis)
            edges = None if edges is None else np.flip(edges, 1 - axis)
            truth[axis] *= -1
            matches[:, axis:4:2] = side - 1 - matches[:, axis:4:2]
    mix = random.permutation(np.eye(3))
    frame1, frame2 = (cv2.transform(frame, mix) for frame in frames)
    alone = len(matches) > 0 and not own and not matches[:, 4].any() and random.random() < 0.12
    return Example(frame1, None if alone else frame2,
                   None if edges is None else np.ascontiguousarray(edges) / np.float32(255),
                   matches, np.ascontiguousarray(truth), related)


def cropped(random: Random, example: Example) -> Example:
    """A small frame, about something that is marked if there is such a thing."""
    size = np.array([[32, 24], [40, 32], [56, 40]])[random.integers(3)]  # In cells.
    weights = example.truth[3]
    y, x = random.choice(np.argwhere(weights == weights.max()))
    low = np.clip(np.array([x, y]) - size // 2, 0, np.array(weights.shape[::-1]) - size)

    def part(unit: int) -> tuple[slice, ...]:
        return tuple(slice(unit * a, unit * (a + b)) for a, b in zip(low[::-1], size[::-1]))

    def pixels(image: Array | None) -> Array | None:
        return None if image is None else image[part(CELL)].copy()

    rows, columns = part(1)
    matches = example.matches - np.array([*low, *low, 0], np.float32) * CELL
    inside = (matches[:, :4] >= 0) & (matches[:, :4] <= np.tile(size, 2) * CELL - 1)
    return Example(example.frame1[part(CELL)].copy(), pixels(example.frame2), pixels(example.edges),
                   matches[inside.all(axis=1)], example.truth[:, rows, columns].copy(),
                   example.related)


def walled(random: Random, example: Example) -> Example:
    """Keypoints, and edges around posters or windows that hold only a wrong one each."""
    size = np.array(example.frame1.shape[1::-1])
    edges = np.zeros(size[::-1], np.float32) if example.edges is None else example.edges
    starts = random.random((int(log_uniform(random, 40, 400)), 2)) * (size - 1)
    x, y = (starts // CELL).astype(int).T
    noise = random.normal(0, log_uniform(random, 0.02, 0.7), starts.shape)
    matches = np.hstack([starts, starts + example.truth[:2, y, x].T + noise])
    for _ in range(random.integers(1, 5)):
        low = random.random(2) * (size - 30)
        high = np.minimum(low + random.uniform(25, 100, 2), size - 1)
        cv2.rectangle(edges, low.astype(int).tolist(), high.astype(int).tolist(),
                      random.uniform(0.5, 1), int(random.integers(1, 4)))
        outside = ((matches[:, :2] < low) | (matches[:, :2] > high)).any(axis=1)
        matches = np.vstack([matches[outside],
                             [*random.uniform(low, high), *random.random(2) * size]])
    return replace(example, frame2=example.frame2 if random.random() < 0.4 else None, edges=edges,
                   matches=np.pad(matches, [(0, 0), (0, 1)]).astype(np.float32))
