"""Measures geoflow against OpenCV's DIS on pairs that are degraded as real footage is.

Each PAIR is a folder with frame1.png, frame2.png and truth.flo or truth.png. It needs the Python
module and `ffmpeg`. A ratio is of the mean endpoint errors, each plus 0.1 px.
"""

import argparse
import statistics
import subprocess
import tempfile
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

import geoflow

Array = NDArray[Any]
Shot = tuple[list[Array], Array]  # Two frames, and their flow with NaN where it does not count.

UNSEEN_PX = 0.1


def with_grain(frames: list[Array], sigma: float) -> list[Array]:
    grain = np.random.default_rng(0).normal(0, sigma, (len(frames), *frames[0].shape[:2], 1))
    return list(np.rint(np.stack(frames) + grain).clip(0, 255).astype(np.uint8))


def through_h264(frames: list[Array], *options: str) -> list[Array]:
    with tempfile.TemporaryDirectory() as folder:
        for number, frame in enumerate(frames):
            cv2.imwrite(f"{folder}/{number}.bmp", frame)
        encode = ["-i", "%d.bmp", "-pix_fmt", "yuv420p", "-preset", "veryfast", "-threads", "1",
                  *options, "clip.mp4"]
        for words in (encode, ["-i", "clip.mp4", "-start_number", "0", "%d.ppm"]):
            subprocess.run(["ffmpeg", "-loglevel", "error", *words], cwd=folder, check=True)
        return [cv2.imread(f"{folder}/{number}.ppm") for number in range(len(frames))]


def soft(frames: list[Array], flow: Array) -> Shot:
    """Twice the size with no more detail, as most HD video is. The flow keeps its size."""
    size = (2 * flow.shape[1], 2 * flow.shape[0])
    large = [cv2.resize(frame, size, interpolation=cv2.INTER_CUBIC) for frame in frames]
    return through_h264(with_grain(large, 2), "-crf", "23"), flow


def jpeg(frames: list[Array], flow: Array) -> Shot:
    files = (cv2.imencode(".jpg", frame, [cv2.IMWRITE_JPEG_QUALITY, 30])[1] for frame in frames)
    return [cv2.imdecode(file, cv2.IMREAD_COLOR) for file in files], flow


def dark(frames: list[Array], flow: Array) -> Shot:
    return with_grain([0.15 * frame for frame in frames], 2), flow


def still(frames: list[Array], flow: Array) -> Shot:
    """Two key frames of a noisy camera that stands still."""
    return through_h264(with_grain(frames[:1] * 2, 4), "-g", "1", "-crf", "28"), np.zeros_like(flow)


def fade(frames: list[Array], flow: Array) -> Shot:
    """A still scene, from 12% of its brightness to 5%."""
    fading = with_grain([frames[0] * percent / 100.0 for percent in (20.0, 12.0, 5.0)], 0.5)
    return through_h264(fading, "-crf", "23")[1:], np.zeros_like(flow)


def caption(frames: list[Array], flow: Array) -> Shot:
    """White text with a black rim stands still over the scene. Only the text counts."""
    place = ("and then the rain set in", (20, len(flow) - 30), cv2.FONT_HERSHEY_SIMPLEX, 0.9)
    frames, letters = [frame.copy() for frame in frames], np.zeros(flow.shape, np.uint8)
    for image in (*frames, letters):
        for shade, width in ((0, 4), (255, 2)):
            cv2.putText(image, *place, (shade,) * 3, width, cv2.LINE_AA)
    return frames, np.where(letters > 200, 0, np.nan)


KINDS: list[Callable[[list[Array], Array], Shot]] = [soft, jpeg, dark, still, fade, caption]


def read_shot(pair: Path) -> Shot:
    """Cut to an even size, which the video codec needs."""
    flow = geoflow.read_flow(next(pair.glob("truth.*")))
    rows, columns = (side & ~1 for side in flow.shape[:2])
    frames = [cv2.imread(str(pair / f"frame{number}.png"))[:rows, :columns] for number in (1, 2)]
    return frames, flow[:rows, :columns]


def mean_error(flow: Array, truth: Array) -> float:
    """In the truth's pixels."""
    zoom = len(flow) // len(truth)
    blocks = flow.reshape(len(truth), zoom, -1, zoom, 2).mean(axis=(1, 3)) / zoom
    return float(np.nanmean(np.linalg.norm(blocks - truth, axis=2)))


def ratio_to_dis(frames: list[Array], truth: Array) -> float:
    greys = [cv2.cvtColor(frame, cv2.COLOR_BGR2GRAY) for frame in frames]
    flows = (geoflow.estimate_flow(frames[0], frames[1]),
             cv2.DISOpticalFlow_create(cv2.DISOPTICAL_FLOW_PRESET_MEDIUM).calc(*greys, None))
    ours, its = (mean_error(flow, truth) + UNSEEN_PX for flow in flows)
    return ours / its


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pairs", metavar="PAIR", type=Path, nargs="+")
    pairs = parser.parse_args().pairs
    warnings.simplefilter("ignore")
    for kind in KINDS:
        ratios = {pair.name: ratio_to_dis(*kind(*read_shot(pair))) for pair in pairs}
        worst = max(ratios, key=ratios.__getitem__)
        print(f"{kind.__name__:8} typical {statistics.geometric_mean(ratios.values()):.2f}, "
              f"worst {ratios[worst]:.2f} on {worst}", flush=True)


if __name__ == "__main__":
    main()
