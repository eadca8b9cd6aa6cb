"""The geometry of a generated scene: layers, their outlines in frame 1, and their motions."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Callable

import cv2
import numpy as np

from arrays import HEIGHT, WIDTH, Array, Random, log_uniform

# Takes points of frame 1, as arrays of x and y, to frame 2.
Motion = Callable[[Array, Array], tuple[Array, Array]]


@dataclass
class Layer:
    polygons: list[Array]  # None at all cover the frame.
    motion: Motion
    plain: bool = False  # It tends to have little texture, as a road or the sky has.
    seeded: bool = False  # It shows only particles.
    flat: bool = False  # It has one colour.
    marked: bool = False  # It is small, and so counts more.


# Gives layers from the back to the front.
Layout = Callable[[Random], list[Layer]]


def projective(matrix: Array) -> Motion:
    a, b, c = matrix.tolist()

    def move(x: Array, y: Array) -> tuple[Array, Array]:
        depth = np.maximum(c[0] * x + c[1] * y + c[2], 0.3)
        return (a[0] * x + a[1] * y + a[2]) / depth, (b[0] * x + b[1] * y + b[2]) / depth
    return move


def after(second: Motion, first: Motion) -> Motion:
    return lambda x, y: second(*first(x, y))


def rotation(angle: float) -> Array:
    return np.array([[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]])


def about(centre: Array, matrix: Array) -> Motion:
    shift = np.eye(3)
    shift[:2, 2] = centre
    whole = shift @ matrix @ np.linalg.inv(shift)
    return projective(whole)


def wobble(random: Random, pixels: float, size: float) -> Motion:
    """A smooth motion that is not affine, with waves a few times `size` long."""
    waves = [(*(random.normal(0, 1.2 / size, 2)).tolist(), random.uniform(0, 6.3),
              *random.normal(0, min(pixels, size / 14), 2).tolist()) for _ in range(3)]

    def move(x: Array, y: Array) -> tuple[Array, Array]:
        to_x, to_y = x, y
        for along_x, along_y, phase, u, v in waves:
            wave = np.sin(along_x * x + along_y * y + phase)
            to_x, to_y = to_x + u * wave, to_y + v * wave
        return to_x, to_y
    return move


def vortex(centre: Array, radius: float, angle: float) -> Motion:
    """Turns by `angle` at the centre, and less and less beyond the radius."""
    def move(x: Array, y: Array) -> tuple[Array, Array]:
        right, down = x - float(centre[0]), y - float(centre[1])
        turn = angle / (1 + (right * right + down * down) / radius ** 2)
        return x - turn * down, y + turn * right
    return move


def free_motion(random: Random, centre: Array, radius: float, speed: float) -> Motion:
    matrix = np.eye(3)
    slope = min(speed / radius * log_uniform(random, 0.03, 0.7), 0.16) * (random.random() < 0.9)
    matrix[:2, :2] = (rotation(random.normal(0, slope)) * np.exp(random.normal(0, slope))
                      + random.normal(0, slope / 2, (2, 2)))
    matrix[:2, 2] = random.normal(0, speed * 0.7, 2)
    matrix[2, :2] = random.normal(0, slope / radius / 3, 2) * (random.random() < 0.5)
    motion = about(centre, matrix)
    if random.random() < 0.4:
        bend = wobble(random, speed * log_uniform(random, 0.03, 0.4),
                      radius * log_uniform(random, 0.25, 1))
        return after(motion, bend)
    return motion


def outline(corners: Array) -> Array:
    """The polygon with more vertices, so that it follows a bending motion."""
    steps = np.linspace(0, 1, 8, endpoint=False)[None, :, None]
    sides = np.roll(corners, -1, axis=0) - corners
    return np.asarray(corners[:, None] + steps * sides[:, None]).reshape(-1, 2)


def blob(random: Random, radius: float, points: int = 96) -> Array:
    angles = np.linspace(0, 2 * np.pi, points, endpoint=False)
    orders = np.arange(2, points // 4)[:, None]
    heights = random.normal(0, 0.3, orders.shape) / orders ** random.uniform(0.8, 1.8)
    radii = np.exp((heights * np.sin(orders * angles + random.uniform(0, 7, orders.shape))).sum(0))
    ring = radius * radii[:, None] * np.stack([np.cos(angles), np.sin(angles)], 1)
    return np.asarray(ring * [1, random.uniform(0.4, 1)] @ rotation(random.uniform(0, 7)))


def box(width: float, height: float) -> Array:
    return outline(np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]]) * [width, height])


def shape(random: Random, radius: float) -> list[Array]:
    """Polygons about the origin: a blob, a box, a thin bar, a lattice or a swarm of leaves."""
    kind = random.choice(5, p=[0.48, 0.22, 0.14, 0.08, 0.08])
    turn = rotation(random.uniform(0, 7) if random.random() < 0.6 else random.normal(0, 0.05))
    if kind == 0:
        return [blob(random, radius)]
    if kind == 1:
        return [box(radius * random.uniform(0.3, 1), radius * random.uniform(0.3, 1)) @ turn]
    if kind == 2:
        return [box(log_uniform(random, 1, 8), 2 * radius) @ turn]
    if kind == 3:
        bar, count = box(log_uniform(random, 1, 6), radius), random.integers(2, 6)
        bars = [bar + [x, 0] for x in np.linspace(-radius, radius, count)]
        return [p @ turn for p in bars + [b[:, ::-1] for b in bars[::random.integers(1, 4)]]]
    return [blob(random, radius * random.uniform(0.08, 0.3), 16) + random.normal(0, radius / 2, 2)
            for _ in range(random.integers(6, 30))]


def markings(random: Random, layer: Layer, centre: Array, radius: float, most: int) -> list[Layer]:
    """Shapes that move with a layer, so that not every outline is a motion boundary."""
    return [Layer([polygon + centre + offset
                   for polygon in shape(random, radius * log_uniform(random, 0.1, 0.6))],
                  layer.motion)
            for offset in random.uniform(-radius, radius, (random.integers(most + 1), 2))]


def limbs(random: Random, body: Layer, centre: Array, radius: float, speed: float) -> list[Layer]:
    """Chains of parts that swing about their joints."""
    parts = []
    for _ in range(random.integers(1, 4)):
        heading, motion = random.uniform(0, 7), body.motion
        joint = centre + rotation(heading)[:, 0] * radius * 0.5
        width = radius * random.uniform(0.08, 0.35)
        for _ in range(random.integers(1, 3)):
            length, swing = radius * random.uniform(0.6, 1.4), np.eye(3)
            swing[:2, :2] = rotation(random.normal(0, min(0.5 * speed / length, 0.3)))
            motion = after(motion, about(joint, swing))
            part = (box(length / 2 + width / 2, width) + [length / 2, 0]) @ rotation(heading).T
            parts.append(Layer([part + joint], motion))
            joint = joint + rotation(heading)[:, 0] * length
            heading, width = heading + random.normal(0, 0.7), width * 0.75
    return parts


def free_layout(random: Random) -> list[Layer]:
    """Objects that move as they like before a background."""
    speed, middle = log_uniform(random, 1.2, 140), np.array([WIDTH, HEIGHT]) / 2
    camera = projective(np.eye(3))
    if random.random() < 0.87:
        camera = free_motion(random, middle, 260, speed * log_uniform(random, 0.12, 1))
    layers = [Layer([], camera, random.random() < 0.25)]
    layers += markings(random, layers[0], middle, 200, 5 * (random.random() < 0.6))
    close_up = random.random() < 0.18  # A large, fast object hides a wide band of the background.
    for number in range(int(log_uniform(random, 1, 13)) - (random.random() < 0.1)):
        centre, radius = random.uniform(-0.05, 1.05, 2) * 2 * middle, log_uniform(random, 12, 200)
        its_speed = speed * log_uniform(random, 0.15, 1.3)
        if close_up and number == 0:
            radius, its_speed = random.uniform(100, 240), random.uniform(30, 100)
        motion = free_motion(random, centre, radius, its_speed)
        body = Layer([p + centre for p in shape(random, radius)],
                     after(camera, motion) if random.random() < 0.6 else motion,
                     random.random() < 0.2, flat=random.random() < 0.05)
        layers += [body, *markings(random, body, centre, radius * 0.6, 2 * (radius > 40))]
        if random.random() < 0.25:
            layers += limbs(random, body, centre, radius, its_speed)
    return layers


def panning_layout(random: Random) -> list[Layer]:
    """A fast camera before a plain background, so that the few slow matches are all wrong."""
    middle, shift = np.array([WIDTH, HEIGHT]) / 2, np.eye(3)
    shift[:2, 2] = rotation(random.uniform(0, 7))[:, 0] * log_uniform(random, 20, 110)
    camera = after(projective(shift), free_motion(random, middle, 260, log_uniform(random, 2, 25)))
    layers = [Layer([], camera, random.random() < 0.8)]
    layers += [Layer(marking.polygons, camera, True)
               for marking in markings(random, layers[0], middle, 200, 5)]
    for centre in random.random((random.integers(4), 2)) * 2 * middle:
        radius, speed = log_uniform(random, 40, 200), log_uniform(random, 2, 30)
        body = Layer([p + centre for p in shape(random, radius)],
                     after(camera, free_motion(random, centre, radius, speed)),
                     random.random() < 0.5)
        layers += [body, *markings(random, body, centre, radius * 0.6, 2)]
        if random.random() < 0.3:
            layers += limbs(random, body, centre, radius, speed)
    return layers


def turning_layout(random: Random) -> list[Layer]:
    """Two views of a still scene, between which the camera rolls and zooms far."""
    middle, matrix = np.array([WIDTH, HEIGHT]) / 2, np.eye(3)
    matrix[:2, :2] = rotation(random.normal(0, 0.6)) * log_uniform(random, 0.55, 1.5)
    matrix[2, :2] = random.normal(0, 3e-4, 2)
    ground = Layer([], about(middle + random.normal(0, 30, 2), matrix))
    return [ground, *markings(random, ground, middle, 200, 8)]


def passing_layout(random: Random) -> list[Layer]:
    """Something fast fills most of the frame, and sweeps over a plain, slow background.

    So the dominant motion is not the background's, though it takes the hidden band to its like.
    """
    middle = np.array([WIDTH, HEIGHT]) / 2
    layers = [Layer([], free_motion(random, middle, 400, log_uniform(random, 1, 20)),
                    random.random() < 0.8)]
    heading, radius = random.uniform(0, 7), random.uniform(250, 500)
    ahead = rotation(heading)[:, 0]
    front = middle + ahead * random.uniform(-0.2, 0.5) * float(np.abs(ahead) @ middle)
    is_round = random.random() < 0.5
    ring = blob(random, radius) if is_round else box(radius, radius) @ rotation(-heading)
    shift = np.eye(3)
    shift[:2, 2] = rotation(heading + random.normal(0, 0.6))[:, 0] * random.uniform(25, 110)
    body = Layer([ring + front - ring[np.argmax(ring @ ahead)] @ ahead * ahead],
                 after(projective(shift), free_motion(random, front, radius, 25)))
    layers += [body, *markings(random, body, front - 110 * ahead, 90, 4)]
    for centre in random.random((random.integers(3), 2)) * 2 * middle:
        size = log_uniform(random, 15, 80)
        layers.append(Layer([p + centre for p in shape(random, size)],
                            free_motion(random, centre, size, log_uniform(random, 1, 30))))
    return layers


class Camera:
    """It looks along z, one unit above a ground plane, and moves between the frames."""

    def __init__(self, random: Random) -> None:
        self.focal = log_uniform(random, 300, 750)
        self.centre = random.uniform([-0.3, 0.05], [1.3, 0.55]) * [WIDTH, HEIGHT]
        self.nearest = self.focal / (HEIGHT - self.centre[1])  # The depth of the lowest row.
        pace = log_uniform(random, 0.015, 0.32) * self.nearest
        self.step = pace * random.normal([0, 0, 1], [0.06, 0.02, 0])
        if random.random() < 0.3:
            self.step = pace * random.normal(0, [0.4, 0.15, 0.3]) * (random.random(3) < [1, .5, .5])
        turn = random.normal(0, [0.4, 1, 0.4]) * log_uniform(random, 0.3, 30) / self.focal
        self.turn = cv2.Rodrigues(turn)[0]
        self.matrix = np.diag([self.focal, self.focal, 1])
        self.matrix[:2, 2] = self.centre

    def project(self, points: Array) -> Array:
        return np.asarray(self.focal * points[:, :2] / points[:, 2:] + self.centre)

    def plane(self, normal: Array, own_step: Array | float = 0) -> Motion:
        """Of the points p with normal . p = 1."""
        moved = self.turn @ (np.eye(3) + np.outer(own_step - self.step, normal))
        return projective(self.matrix @ moved @ np.linalg.inv(self.matrix))


def with_relief(random: Random, near: Motion, far: Motion, size: float) -> Motion:
    """Of a surface that undulates between two planes."""
    waves = random.normal(0, 2 / size, (2, 2)).tolist()

    def move(x: Array, y: Array) -> tuple[Array, Array]:
        share = sum(np.sin(along_x * x + along_y * y) for along_x, along_y in waves) / 2
        to_x, to_y = (a + share * (b - a) for a, b in zip(near(x, y), far(x, y)))
        return to_x, to_y
    return move


def rigid_layout(random: Random) -> list[Layer]:
    """A camera moves over a ground plane, between walls and things that stand on it."""
    camera = Camera(random)
    near, far = 0.8 * camera.nearest, camera.nearest * log_uniform(random, 5, 60)

    def flat(left: float, right: float, start: float, end: float) -> Array:
        corners = [[left, 1, start], [right, 1, start], [right, 1, end], [left, 1, end]]
        return outline(camera.project(np.array(corners)))

    sky = Layer([], camera.plane(np.array([0, 0, 1 / far])), random.random() < 0.5)
    horizon = camera.centre[1] + camera.focal / far
    ground = Layer([box(WIDTH, 200) + [WIDTH / 2, horizon + 200]],
                   camera.plane(np.array([0, 1, 0])), random.random() < 0.7)
    layers = [sky, *markings(random, sky, np.array([WIDTH / 2, horizon]), 180, 4), ground]
    for _ in range(random.integers(6)):
        left, start = random.normal(0, 2), random.uniform(near, 3 * near)
        marking = flat(left, left + log_uniform(random, 0.05, 2), start,
                       min(start * log_uniform(random, 1.1, 20), far))
        layers.append(Layer([marking], ground.motion, True))

    standing = []
    for side in (-1, 1):
        for _ in range(random.integers(3)):
            x, top = side * log_uniform(random, 1, 7), 1 - log_uniform(random, 0.6, 8)
            start = max(near * log_uniform(random, 1, 4), abs(x) * 0.6)
            end = min(start * log_uniform(random, 1.3, 10), 2 * far)
            wall = np.array([[x, 1, start], [x, top, start], [x, top, end], [x, 1, end]])
            standing.append((end, Layer([outline(camera.project(wall))],
                                        camera.plane(np.array([1 / x, 0, 0])))))
    for _ in range(int(log_uniform(random, 1, 14))):
        depth = log_uniform(random, 1.3 * near, max(far / 2, 2 * near))
        foot = np.array([random.uniform(-0.05, 1.05) * WIDTH,
                         camera.centre[1] + camera.focal / depth])
        radius = min(log_uniform(random, 0.25, 2.2) * camera.focal / depth, 170)
        point = np.array([(foot[0] - camera.centre[0]) * depth / camera.focal, 1, depth])
        slant = np.array([random.normal(0, 0.35), random.normal(0, 0.15), 1])
        normal = slant / max(slant @ point, depth / 2)
        own = random.normal(0, [0.3, 0, 1]) * np.linalg.norm(camera.step) * (random.random() < 0.2)
        centre = foot - [0, radius * random.uniform(0.4, 1.2)]
        motion = camera.plane(normal, own)
        if random.random() < 0.5:
            motion = with_relief(random, motion, camera.plane(0.85 * normal, own), radius)
        standing.append((depth, Layer([p + centre for p in shape(random, radius)], motion,
                                      random.random() < 0.2)))
    return layers + [layer for _, layer in sorted(standing, key=lambda item: -float(item[0]))]


def fluid_layout(random: Random) -> list[Layer]:
    """One surface with eddies."""
    size = log_uniform(random, 25, 120)
    motion = wobble(random, log_uniform(random, 1, 8), size)
    for centre in random.random((random.integers(8), 2)) * [WIDTH, HEIGHT]:
        radius = log_uniform(random, 15, 80)
        motion = after(motion, vortex(centre, radius, random.normal(0, min(6 / radius, 0.3))))
    return [Layer([], motion, seeded=random.random() < 0.7)]


def drawn_layout(random: Random) -> list[Layer]:
    """A few shapes on a still ground of one colour, as in a cartoon or a diagram."""
    layers = [Layer([], projective(np.eye(3)), flat=True)]
    for _ in range(int(log_uniform(random, 1, 4))):
        centre, radius = random.uniform(0.1, 0.9, 2) * [WIDTH, HEIGHT], log_uniform(random, 8, 90)
        motion = free_motion(random, centre, 4 * radius, log_uniform(random, 1.5, 30))
        layers.append(Layer([p + centre for p in shape(random, radius)], motion,
                            flat=random.random() < 0.6))
    return layers


def any_layout(random: Random) -> list[Layer]:
    shares = {free_layout: 0.47, rigid_layout: 0.29, panning_layout: 0.1, passing_layout: 0.045,
              fluid_layout: 0.05, drawn_layout: 0.025, turning_layout: 0.02}
    return list(list(shares)[random.choice(len(shares), p=list(shares.values()))](random))
