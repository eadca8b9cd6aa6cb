"""Frames with known motion, for the tests of matching and of videos."""

from pathlib import Path

import cv2
import numpy as np

PAN = (3, -2)  # The flow from each frame to the next.


def texture(width, height, seed=0):
    random = np.random.default_rng(seed)
    layers = [cv2.GaussianBlur(random.normal(size=(height, width, 3)), (0, 0), blur) * blur
              for blur in (1, 3)]
    return (128 + 110 * sum(layers)).clip(0, 255).astype(np.uint8)


def pan(count, width=96, height=64, seed=0):
    canvas = texture(width + 3 * count, height + 2 * count, seed)
    return [canvas[2 * n:, 3 * (count - n):][:height, :width] for n in range(count)]


def save(frames, pattern, first=0):
    for number, frame in enumerate(frames, first):
        Path(pattern % number).parent.mkdir(parents=True, exist_ok=True)
        assert cv2.imwrite(pattern % number, frame)


def save_video(frames, name, codec):
    writer = cv2.VideoWriter(name, cv2.VideoWriter_fourcc(*codec), 10, frames[0].shape[1::-1])
    for frame in frames:
        writer.write(frame)
    writer.release()


def load_video(name):
    capture = cv2.VideoCapture(name)
    frames = []
    while (frame := capture.read()[1]) is not None:
        frames.append(frame)
    return frames


def error(name, motion):
    return np.median(np.linalg.norm(cv2.readOpticalFlow(str(name)) - motion, axis=2))


def same(first, second):
    return Path(first).read_bytes() == Path(second).read_bytes()
