"""A small scene with known answers. As a script, writes its files into the current folder.

They have the names that the examples of the docs use.
"""

from pathlib import Path

import cv2
import numpy as np

HEIGHT, WIDTH = 48, 80
BORDER = 40  # The column where the near surface starts.
MOTION = (2, 1)

_random = np.random.default_rng(1)
_canvas = cv2.GaussianBlur(_random.uniform(0, 120, (HEIGHT + 1, WIDTH + 2, 3)), (0, 0), 1.5)
_canvas[:, BORDER + 2:] += (130, 20, 80)
FRAME1 = _canvas[1:, 2:].astype(np.uint8)  # RGB
FRAME2 = _canvas[:-1, :-2].astype(np.uint8)
TRUTH = np.full((HEIGHT, WIDTH, 2), MOTION, np.float32)
EDGES = np.zeros((HEIGHT, WIDTH), np.float32)
EDGES[:, BORDER] = 0.75

_starts = np.mgrid[2:WIDTH - 3:4, 2:HEIGHT - 2:4].reshape(2, -1).T
# Eighths of a pixel, which text and float32 hold exactly.
MATCHES = np.hstack([_starts, _starts + MOTION + _random.integers(-2, 3, _starts.shape) / 8])

DEPTH = np.full((HEIGHT, WIDTH), 900, np.float32)
DEPTH[:, BORDER:] = 300
KNOWN = np.zeros((HEIGHT, WIDTH), bool)
KNOWN[3::6, 3::6] = True
HOLES = np.where(KNOWN, DEPTH, np.float32("nan"))


def write_files(folder: Path) -> None:
    cv2.imwrite(str(folder / "frame1.png"), FRAME1[..., ::-1])
    cv2.imwrite(str(folder / "frame2.png"), FRAME2[..., ::-1])
    np.savetxt(folder / "matches.txt", MATCHES, "%g")
    EDGES.tofile(folder / "edges.bin")
    cv2.writeOpticalFlow(str(folder / "truth.flo"), TRUTH)

    np.save(folder / "holes.npy", HOLES)
    y, x = KNOWN.nonzero()
    np.savetxt(folder / "lidar.txt", np.c_[x, y, DEPTH[KNOWN] / 100], "%g")
    scribbles = np.zeros((HEIGHT, WIDTH, 4), np.uint8)  # BGRA: red, and black.
    scribbles[10:30, 10] = (0, 0, 255, 255)
    scribbles[10:30, 70] = (0, 0, 0, 255)
    cv2.imwrite(str(folder / "scribbles.png"), scribbles)

    (folder / "pairs.txt").write_text("".join(
        f"frame1.png frame2.png edges.bin matches.txt out{n}.flo -sintel\n" for n in range(5)))
    (folder / "video").mkdir()
    clip = cv2.VideoWriter(str(folder / "clip.mp4"), cv2.VideoWriter_fourcc(*"mp4v"), 25,
                           (WIDTH, HEIGHT))
    for n, frame in enumerate([FRAME1, FRAME2, FRAME1]):
        cv2.imwrite(str(folder / f"video/{n}.png"), frame[..., ::-1])
        clip.write(frame[..., ::-1])
    clip.release()


if __name__ == "__main__":
    write_files(Path.cwd())
