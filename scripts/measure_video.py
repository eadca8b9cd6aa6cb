"""Measures the figures of docs/video.md, with the `geoflow` on PATH and the Python module.

Each PAIR is a folder with frame1.png and frame2.png. Its video shows them in turn.
"""

import argparse
import shutil
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import geoflow

ROUNDS = 3
PAIRS_OF_A_VIDEO = 30
FRAMES_OF_A_CLIP = 60


def command(*words: object) -> None:
    subprocess.run(["geoflow", *map(str, words)], check=True)


def ratio(first: Callable[[], object], second: Callable[[], object]) -> float:
    """The median time of `first` over that of `second`, which take turns."""
    times: tuple[list[float], list[float]] = [], []
    for _ in range(ROUNDS):
        for work, seconds in zip((first, second), times):
            start = time.perf_counter()
            work()
            seconds.append(time.perf_counter() - start)
    return statistics.median(times[0]) / statistics.median(times[1])


def make_video(pair: Path, count: int, scratch: Path) -> Path:
    folder = Path(tempfile.mkdtemp(dir=scratch))
    for n in range(count):
        (folder / f"{n}.png").symlink_to(pair.resolve() / f"frame{n % 2 + 1}.png")
    return folder


def measure_speed(pair: Path, scratch: Path) -> dict[str, float]:
    video = make_video(pair, PAIRS_OF_A_VIDEO + 1, scratch)
    frames = geoflow.read_frames(video / "0.png", video / "1.png")

    def flow(n: int, *options: object) -> None:
        command("flow", video / f"{n}.png", video / f"{n + 1}.png", "-o", scratch / f"{n}.flo",
                *options)

    def loop() -> None:
        for n in range(PAIRS_OF_A_VIDEO):
            flow(n)

    return {
        "both directions over one, as a call": ratio(lambda: geoflow.estimate_both_ways(*frames),
                                                     lambda: geoflow.estimate_flow(*frames)),
        "both directions over one, as a command": ratio(
            lambda: flow(0, "--backward", scratch / "back.flo"), lambda: flow(0)),
        "a loop over geoflow video": ratio(
            loop, lambda: command("video", video, "-q", "-o", scratch / "{i}.flo")),
    }


def peak_megabytes(pair: Path, count: int, scratch: Path) -> float:
    """GNU time measures it, since a child of this process would count its memory too."""
    out = scratch / "out"
    report = subprocess.run(
        ["time", "-f", "%M", "geoflow", "video", make_video(pair, count, scratch), "-q",
         "-o", out / "{i}.flo", "--occlusions", out / "{i}.png"],
        check=True, capture_output=True, text=True).stderr
    shutil.rmtree(out)
    return int(report.split()[-1]) * 1024 / 1e6


def print_rates_at_1080p(pair: Path, scratch: Path) -> None:
    """Of H.264 clips, which show the pair enlarged and tiled. It needs ffmpeg."""
    frames, clip = make_video(pair, FRAMES_OF_A_CLIP, scratch) / "%d.png", scratch / "clip.mp4"
    tiles = "split[a][b];[a][b]hstack,split=3[a][b][c];[a][b][c]vstack=3,crop=1920:1080:0:0"
    for footage, graph in (("soft", "scale=-2:1080,crop=1920:1080"), ("sharp", tiles)):
        subprocess.run(["ffmpeg", "-v", "error", "-y", "-i", str(frames), "-filter_complex", graph,
                        "-pix_fmt", "yuv420p", "-crf", "20", str(clip)], check=True)
        for effort in ("full", "fast", "fastest"):
            seconds = []
            for _ in range(ROUNDS):
                start = time.perf_counter()
                command("video", clip, "-q", "--effort", effort, "-o", scratch / "out/{i}.flo")
                seconds.append(time.perf_counter() - start)
                shutil.rmtree(scratch / "out")
            rate = (FRAMES_OF_A_CLIP - 1) / statistics.median(seconds)
            print(f"{pair.name}, {footage}, {effort}: {rate:.1f} frames a second")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("measure", choices=["speed", "memory", "1080p"])
    parser.add_argument("pairs", metavar="PAIR", type=Path, nargs="+")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        if arguments.measure == "speed":
            results = [measure_speed(pair, Path(name)) for pair in arguments.pairs]
            for figure in results[0]:
                values = [result[figure] for result in results]
                print(f"{figure}: {statistics.geometric_mean(values):.2f} "
                      f"({min(values):.2f} to {max(values):.2f})")
        elif arguments.measure == "1080p":
            for pair in arguments.pairs:
                print_rates_at_1080p(pair, Path(name))
        else:
            for pair in arguments.pairs:
                for count in (10, 100, 1000):
                    print(f"{count} frames: {peak_megabytes(pair, count, Path(name)):.1f} MB")


if __name__ == "__main__":
    main()
