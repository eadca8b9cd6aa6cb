#!/usr/bin/python3
"""Generates scenes, trains the interpolation's network on them, and writes its parameters."""

from __future__ import annotations

import argparse
import multiprocessing
import os
import time
from concurrent.futures import Executor, ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import NamedTuple

import cv2
import numpy as np
import torch
from torch import Tensor
from torch.nn.functional import binary_cross_entropy_with_logits as cross_entropy

import examples
import model
from arrays import Array
from optimiser import Soap
from product import Product, Rounds

ROUND_SHARES = [0.1, 0.2, 0.3, 1]  # Of the loss.
WARM_UP_STEPS = 100
LONGEST_GRADIENT = 3
FASTEST_CROP_PX = 25  # More would leave a small frame.


class Cycle(NamedTuple):
    """The learning rate rises, and falls to 0."""
    source: examples.Source
    new: range  # The numbers of the scenes that it makes,
    scenes: range  # and of those that it trains on.
    steps: int
    rate: float
    crops: float  # The share of the slow examples that are cut down to small frames.
    walls: float = 0  # The share of the examples whose matches are replaced by walled keypoints.


def cycles(count: int, steps: int, rate: float) -> list[Cycle]:
    """Two short cycles add artificial scenes and small frames, and then what misleads."""
    end = count + count // 10
    last = end + count // 10
    return [Cycle(examples.filmed_scene, range(count), range(count), steps, rate, 0),
            Cycle(examples.artificial_scene, range(count, end), range(count // 2, end),
                  steps // 10, rate / 4, 0.25),
            Cycle(examples.misleading_scene, range(end, last), range(count * 2 // 3, last),
                  steps // 8, rate / 6, 0.15, 0.04)]


def loss_of(matrices: list[Tensor], product: Product, example: examples.Example) -> Tensor:
    """Logarithms let an easy scene count as much as a hard one."""
    rounds = Rounds(product, example.frame1, example.frame2, example.edges, example.matches)
    truth, related = torch.from_numpy(example.truth), float(example.related)
    total, weight = torch.zeros(()), truth[3] / truth[3].mean()
    for share, (flow, rest) in zip(ROUND_SHARES, model.interpolate(matrices, rounds)):
        is_fine = flow.shape[1:] == truth.shape[1:]
        if not is_fine:
            flow = 2 * model.repeated(flow[None], truth[None])[0]
        error = ((flow - truth[:2]).square().sum(dim=0) + 1e-4).sqrt()
        mean = (weight * error).mean()
        loss = (mean + 0.25).log() + 0.3 * (weight * (error + 0.5).log()).mean() + 0.03 * mean
        if is_fine:
            confidence, visible, opinion, salience = rest[:4]
            loss = loss + 0.3 * (cross_entropy(confidence, (error < 1).float())
                                 + cross_entropy(visible, truth[2]))
            verdict = (salience.flatten().softmax(dim=0) * opinion.flatten()).sum()
            total = total + share * 0.3 * cross_entropy(verdict, torch.tensor(related))
        total = total + share * related * loss
    return total


def write_parameters(matrices: list[Tensor], path: Path) -> None:
    rows = model.integer_parameters(matrices)
    lines = (",".join(map(str, row)) + ",\n" for row in rows)
    path.write_text("// Written by bench/train/train.py.\n" + "".join(lines))


def gradients_of(options: argparse.Namespace, cycle: Cycle, numbers: range,
                 values: list[Array]) -> list[tuple[float, Array]]:
    """Each example's loss and gradient, whose length is limited, so that no scene rules a step."""
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    cv2.setNumThreads(0)
    product = Product(options.library)
    weights = [torch.from_numpy(matrix).requires_grad_() for matrix in values]
    results = []
    for number in numbers:
        random = np.random.default_rng([options.seed, 1, number])
        example = examples.read_example(random, options.scenes, cycle.scenes)
        if random.random() < cycle.crops and np.abs(example.truth[:2]).max() < FASTEST_CROP_PX:
            example = examples.cropped(random, example)
        elif example.related and random.random() < cycle.walls:
            example = examples.walled(random, example)
        loss = loss_of(weights, product, example)
        whole = torch.cat([part.flatten() for part in torch.autograd.grad(loss, weights)])
        whole = whole.nan_to_num()
        results.append((float(loss), (whole / max(float(whole.norm()), LONGEST_GRADIENT)).numpy()))
    return results


def train(options: argparse.Namespace, pool: Executor, cycle: Cycle,
          matrices: list[Tensor]) -> list[Tensor]:
    """Gradients are taken at the rounded weights, and those are the result."""
    if not options.keep_scenes:
        write = partial(examples.write_examples, options.library, options.scenes, options.seed,
                        cycle.source)
        list(pool.map(write, [cycle.new[i::options.workers] for i in range(options.workers)]))
    optimisers = [Soap(matrix) for matrix in matrices]
    losses, start = [], time.monotonic()
    for step in range(cycle.steps):
        weights = [model.rounded(matrix).numpy() for matrix in matrices]
        ends = np.linspace(step, step + 1, options.workers + 1) * options.batch
        jobs = [pool.submit(gradients_of, options, cycle, range(round(first), round(last)),
                            weights)
                for first, last in zip(ends, ends[1:])]
        results = [result for job in jobs for result in job.result()]
        losses += [loss for loss, _ in results]
        mean = torch.from_numpy(np.mean([gradient for _, gradient in results], axis=0))
        rate = cycle.rate * min((step + 1) / WARM_UP_STEPS, 1 - step / cycle.steps)
        for optimiser, part in zip(optimisers, mean.split([m.numel() for m in matrices])):
            optimiser.step(part.view_as(optimiser.matrix), rate)
        if (step + 1) % 250 == 0:
            print(f"step {step + 1}: loss {np.mean(losses):.3f} after "
                  f"{time.monotonic() - start:.0f} s", flush=True)
            losses = []
            write_parameters(matrices, options.scenes / "checkpoint.inc")
    return [model.rounded(matrix) for matrix in matrices]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.ArgumentDefaultsHelpFormatter)
    parser.add_argument("--library", type=Path, required=True, help="the built bridge")
    parser.add_argument("--scenes", type=Path, required=True, help="a folder for the scenes")
    parser.add_argument("--out", type=Path, required=True, help="the file of the parameters")
    parser.add_argument("--seed", type=int, default=1, help="of the scenes and of the training")
    parser.add_argument("--count", type=int, default=8000, help="of the first cycle's scenes")
    parser.add_argument("--steps", type=int, default=11000, help="of the first cycle")
    parser.add_argument("--batch", type=int, default=8, help="scenes in a step")
    parser.add_argument("--rate", type=float, default=3e-3, help="the highest learning rate")
    parser.add_argument("--workers", type=int, default=2, help="does not change the result")
    parser.add_argument("--keep-scenes", action="store_true", help="use those in the folder")
    options = parser.parse_args()
    torch.set_num_threads(1)
    # The workers inherit these: one thread each, and no page faults for every tensor.
    os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1",
                      MALLOC_TRIM_THRESHOLD_=str(2 ** 30), MALLOC_MMAP_THRESHOLD_=str(2 ** 25))
    with ProcessPoolExecutor(options.workers, multiprocessing.get_context("spawn")) as pool:
        options.scenes.mkdir(parents=True, exist_ok=True)
        matrices = model.first_matrices(Product(options.library), options.seed)
        for cycle in cycles(options.count, options.steps, options.rate):
            matrices = train(options, pool, cycle, matrices)
    write_parameters(matrices, options.out)


if __name__ == "__main__":
    main()
