"""Imitations of other programs' matches and edge maps, with their kinds of error.

Matches are rows of x1, y1, x2, y2.
"""

from __future__ import annotations

import cv2
import numpy as np

from arrays import CELL, HEIGHT, WIDTH, Array, Random, blurred, gradient_size, log_uniform
from arrays import smooth_noise
from scenes import Scene

SIZE = np.array([WIDTH, HEIGHT])


def edge_map(random: Random, scene: Scene) -> Array:
    """As from a trained detector, which favours outlines but misses some and marks texture too."""
    order = scene.order[0]
    outlines = cv2.morphologyEx(order, cv2.MORPH_GRADIENT, np.ones((3, 3), np.uint8)) > 0
    gradient = gradient_size(scene.frames[0])
    contrast = gradient / (gradient + log_uniform(random, 1, 8))
    salient = gradient / (gradient + 2 * blurred(gradient, 6) + log_uniform(random, 1, 6))
    luck = [np.clip(0.7 + 0.4 * smooth_noise(random, order.shape, 25), 0, 1.2) for _ in range(2)]
    edges = np.maximum(outlines * contrast * luck[0] * random.uniform(0, 1.2),
                       salient ** random.uniform(1.5, 3) * luck[1] * random.uniform(0.8, 2))
    edges = blurred(edges, random.uniform(0.7, 2)) * log_uniform(random, 0.5, 1.4)
    return np.asarray(np.clip(255 * edges, 0, 255).astype(np.uint8))


def at(field: Array, points: Array) -> Array:
    x, y = np.clip(np.rint(points), 0, SIZE - 1).astype(int).T
    return np.asarray(field[y, x])


def grid(random: Random, step: int) -> Array:
    x, y = random.integers(step, size=2)
    return np.mgrid[y:HEIGHT:step, x:WIDTH:step][::-1].reshape(2, -1).T.astype(float)


def as_matches(points: Array, motions: Array, kept: Array) -> Array:
    return np.asarray(np.hstack([points, points + motions])[kept])


def in_frame(points: Array) -> Array:
    return np.asarray(((points >= 0) & (points <= SIZE - 1)).all(1))


def with_still_clusters(random: Random, own: Array) -> Array:
    """Our matcher's rows, and in their holes false slow ones, as glare and drifting fog cause."""
    shape = HEIGHT // CELL, WIDTH // CELL
    taken = np.zeros(shape, np.float32)
    taken[tuple((own[own[:, 4] > 0, 1::-1] // CELL).astype(int).T)] = 1
    field = smooth_noise(random, shape, log_uniform(random, 3, 12)) + random.normal(0, 0.4, shape)
    in_hole = (taken == 0) & (cv2.blur(taken, (5, 5)) < 0.3)
    y, x = np.nonzero(in_hole & (field > random.uniform(0.5, 1.8)))
    starts = np.stack([x, y], 1) * CELL + CELL // 2
    drift = np.stack([smooth_noise(random, shape, 8)[y, x] for _ in range(2)], 1)
    ends = starts + log_uniform(random, 0.2, 8) * drift + random.normal(0, 0.3, starts.shape)
    scores = log_uniform(random, 0.08, 0.4) * random.uniform(0.3, 1.5, len(x))
    return np.vstack([np.column_stack([starts, ends, scores]).astype(np.float32), own])


class Imitator:
    def __init__(self, random: Random, scene: Scene, own_matches: Array) -> None:
        self.random, self.scene, self.own_matches = random, scene, own_matches
        self.visible = scene.visible()
        self.texture = blurred(gradient_size(scene.frames[0]), 4)

    def field(self, points: Array, size: float) -> Array:
        coarse = smooth_noise(self.random, (HEIGHT // CELL, WIDTH // CELL), size / CELL)
        return at(coarse, np.minimum(points / CELL, SIZE / CELL - 1))

    def vectors(self, points: Array, size: float) -> Array:
        return np.stack([self.field(points, size), self.field(points, size)], 1)

    def fattened(self, points: Array, radius: Array) -> Array:
        """A patch across a boundary moves as its stronger or nearer side does."""
        best, motions = np.full(len(points), -np.inf), np.zeros_like(points)
        for offset in [0, *np.exp(1j * (np.arange(6) * np.pi / 3 + self.random.uniform(0, 7)))]:
            there = points + radius[:, None] * [np.real(offset), np.imag(offset)]
            nearer = np.sign(at(self.scene.order[0], there) - at(self.scene.order[0], points) * 1.0)
            same = nearer == 0
            pull = np.log(at(self.texture, there) + 0.5) + 0.5 * nearer + at(self.visible, there)
            better = (pull > best) & (~same | (offset == 0))
            best[better], motions[better] = pull[better], at(self.scene.flow, there)[better]
        return motions

    def clusters(self, points: Array, motions: Array) -> tuple[Array, Array]:
        """Regions that go wrong together: a number from 0 to 1 for each, and its motion."""
        size = log_uniform(self.random, 8, 50)
        column, row = ((points + size / 3 * self.vectors(points, size)) // size).astype(int).T
        count = 1024
        region = (column * 37 + row) % count
        reach = np.abs(motions).mean() + 10
        wrong = self.random.normal(size=(count, 2)) * reach * np.exp(
            self.random.normal(-0.5, 1, (count, 1)))
        kind = self.random.random(count)[region, None]
        wrong = np.where(kind < 0.15, 0, wrong[region] + (kind > 0.55) * motions)
        scatter = self.vectors(points, 8) * self.random.uniform(0, 3)
        return self.random.random(count)[region], wrong + scatter

    def searched(self, points: Array, patch: float, outliers: float) -> tuple[Array, Array]:
        """What a search for patches finds at the points, and which of them it keeps."""
        random = self.random
        visible, texture = at(self.visible, points), at(self.texture, points)
        radius = patch * np.abs(0.6 + 0.4 * self.field(points, 16)) * np.where(visible, 1, 2)
        motions = self.fattened(points, radius)
        speed = np.linalg.norm(motions, axis=1)
        doubt = (1 + speed / 25) / (1 + texture / log_uniform(random, 0.3, 2))
        drift = log_uniform(random, 0.3, 3.5) * doubt + random.uniform(0.05, 0.35)
        motions += drift[:, None] * self.vectors(points, log_uniform(random, 6, 30))
        chance, wrong = self.clusters(points, motions)
        lost = (chance < outliers * doubt) | (~visible & (chance < 0.5))
        motions[lost] = wrong[lost]
        gaps = self.field(points, log_uniform(random, 6, 30))
        gaps = gaps + 0.5 * random.normal(size=len(points))
        kept = gaps > np.where(visible, np.minimum(random.uniform(0.3, 2) * doubt - 2, 0.5) + lost,
                               random.uniform(0.3, 1.8))
        if random.random() < 0.5 and len(self.own_matches) > 0:  # A real matcher's errors.
            real = np.full((HEIGHT // CELL, WIDTH // CELL, 2), np.nan)
            x, y = (self.own_matches[:, :2] // CELL).astype(int).T
            real[y, x] = self.own_matches[:, 2:4] - self.own_matches[:, :2]
            found = real[tuple((points // CELL).astype(int).T[::-1])]
            has = np.isfinite(found[:, 0])
            motions[has] = found[has]
            kept = has | (kept & (self.field(points, 20) > random.uniform(-1, 1.5)))
        return motions, kept & in_frame(points + motions)

    def dense(self) -> Array:
        """Three pixels apart, and rounded to three pixels, as DCFlow's, or to one, as CPM's."""
        points, unit = grid(self.random, 3), self.random.choice([3, 3, 1])
        motions, kept = self.searched(points, 5, log_uniform(self.random, 0.01, 0.3))
        return as_matches(points, unit * np.rint(motions / unit), kept)

    def coarse(self) -> Array:
        """Eight pixels apart and rounded to two, with clusters of outliers, as DeepMatching's."""
        points = grid(self.random, self.random.choice([8, 8, 8, 8, 16]))
        motions, kept = self.searched(points, 7, log_uniform(self.random, 0.04, 0.7))
        motions += self.random.normal(0, 0.35, motions.shape)
        return as_matches(points, 2 * np.rint(motions / 2), kept)

    def checked_flow(self) -> Array:
        """OpenCV's DIS, where it passes a forward-backward check."""
        grey = [cv2.cvtColor(frame, cv2.COLOR_BGR2GRAY) for frame in self.scene.frames]
        method = cv2.DISOpticalFlow_create(cv2.DISOPTICAL_FLOW_PRESET_MEDIUM)
        points = grid(self.random, self.random.integers(4, 9))
        motions = at(method.calc(grey[0], grey[1], None), points)
        miss = np.linalg.norm(motions + at(method.calc(grey[1], grey[0], None), points + motions),
                              axis=1)
        return as_matches(points, motions, (miss < 1) & in_frame(points + motions))

    def disturbed(self, points: Array, noise: float, outliers: float, kept: Array) -> Array:
        motions = at(self.scene.flow, points) + self.random.normal(0, noise, points.shape)
        wild = self.random.random(len(points)) < outliers
        if self.random.random() < 0.5:
            motions[wild] = (self.random.random(points.shape) * SIZE - points)[wild]
        else:
            motions[wild] += self.random.normal(0, log_uniform(self.random, 4, 60), (wild.sum(), 2))
        return as_matches(points, motions, kept)

    def keypoints(self) -> Array:
        grey = cv2.cvtColor(self.scene.frames[0], cv2.COLOR_BGR2GRAY)
        corners = cv2.goodFeaturesToTrack(grey, int(log_uniform(self.random, 15, 1000)), 0.01, 5)
        points = np.zeros((0, 2)) if corners is None else corners[:, 0].astype(float)
        points = np.clip(points + self.random.normal(0, 1.5, points.shape), 0, SIZE - 1)
        return self.disturbed(points, log_uniform(self.random, 0.1, 1.2),
                              log_uniform(self.random, 0.01, 0.3), at(self.visible, points))

    def precise(self) -> Array:
        """As from a learned matcher, which may also guess what is hidden; or the very truth."""
        points = grid(self.random, self.random.choice([3, 4, 6, 8, 8, 8, 12, 16, 24]))
        inexact = self.random.random() < 0.8
        hidden = self.random.choice([True, False], p=[0.7, 0.3])
        kept = at(self.visible, points) | hidden
        if self.random.random() < 0.4:
            kept &= in_frame(points + at(self.scene.flow, points))
        return self.disturbed(points, inexact * log_uniform(self.random, 0.05, 0.6),
                              inexact * self.random.uniform(0, 0.05), kept)

    def any(self) -> Array:
        kinds = [self.dense, self.coarse, self.checked_flow, self.keypoints, self.precise]
        return kinds[self.random.choice(len(kinds), p=[0.3, 0.25, 0.14, 0.14, 0.17])]()
