"""Computes the flow of a video on a Dask cluster whose workers share a file system.

FOLDER holds frames such as 0001.png. The flow from each to the next goes to 0001.flo.
"""

import argparse
import re
from contextlib import nullcontext
from pathlib import Path

from distributed import Client, Nanny, Scheduler, SpecCluster

import geoflow


def compute_pair(first: Path, second: Path) -> Path:
    frame1, frame2 = geoflow.read_frames(first, second)
    output = first.with_suffix(".flo")
    # Dask already runs one task on each core.
    geoflow.write_flow(output, geoflow.estimate_flow(frame1, frame2, threads=1))
    return output


def natural_order(path: Path) -> str:
    """Puts 9.png before 10.png."""
    return re.sub(r"\d+", lambda number: number[0].zfill(20), path.name)


def local_cluster() -> SpecCluster:
    """Two worker processes. LocalCluster would serve its status pages on every interface."""
    private = {"host": "127.0.0.1", "dashboard": False, "dashboard_address": "127.0.0.1:0"}
    worker = {"cls": Nanny, "options": dict(private, nthreads=1)}
    scheduler = {"cls": Scheduler, "options": dict(private, port=0)}
    return SpecCluster({0: worker, 1: worker}, scheduler, silence_logs="WARNING")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--scheduler", help="its address (default: start two local workers)")
    arguments = parser.parse_args()
    frames = sorted(arguments.folder.resolve().glob("*.png"), key=natural_order)
    if len(frames) < 2:
        parser.error(f"{arguments.folder} holds fewer than two PNG frames")

    cluster = nullcontext(arguments.scheduler) if arguments.scheduler else local_cluster()
    with cluster as scheduler, Client(scheduler) as client:
        for output in client.gather(client.map(compute_pair, frames[:-1], frames[1:], pure=False)):
            print(output)


if __name__ == "__main__":
    main()
