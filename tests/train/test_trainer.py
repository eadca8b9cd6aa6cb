"""The trainer, for a few steps. `.ci/run train` installs PyTorch and sets the paths."""

import os
import subprocess
from pathlib import Path

import numpy as np
import pytest
import torch

import examples
import model
from product import Product, Rounds

ROOT = Path(__file__).resolve().parents[2]
LIBRARY = Path(os.environ["GEOFLOW_TRAIN_LIBRARY"])
SCENES = 10


def train(folder, name, *options):
    subprocess.run([ROOT / "bench/train/train.py", "--library", LIBRARY, "--scenes", folder,
                    "--out", folder / name, "--count", str(SCENES), "--batch", "2", *options],
                   check=True)
    return read_parameters(folder / name)


def read_parameters(path):
    lines = path.read_text().splitlines()[1:]
    return np.array("".join(lines).split(",")[:-1], np.int16)


def matrices_of(parameters, layers):
    matrices = []
    for number, (side, inputs, outputs) in enumerate(layers * model.SCALES, 1):
        biases, weights, parameters = np.split(parameters,
                                               [outputs, outputs * (1 + side * side * inputs)])
        biases = biases - (model.WEIGHT_ONE // 2 if number % len(layers) else 0)
        matrix = torch.from_numpy(np.column_stack([biases, weights.reshape(outputs, -1)]))
        matrices.append(matrix / model.units_of(matrix))
    assert len(parameters) == 0
    return matrices


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    path = tmp_path_factory.mktemp("scenes")
    train(path, "first.inc", "--steps", "12", "--rate", "0.05", "--workers", "1")
    return path


@pytest.fixture(scope="module")
def product():
    return Product(LIBRARY)


def rounds_of(product, folder, seed):
    example = examples.read_example(np.random.default_rng(seed), folder, range(SCENES))
    return Rounds(product, example.frame1, example.frame2, example.edges, example.matches)


def test_training_moves_the_weights_alike_for_any_number_of_workers(folder):
    first = read_parameters(folder / "first.inc")
    again = train(folder, "again.inc", "--steps", "12", "--rate", "0.05", "--workers", "2")
    assert np.array_equal(first, again)
    assert np.mean(first != train(folder, "start.inc", "--steps", "0", "--keep-scenes")) > 0.1


@pytest.mark.parametrize("seed", range(3))
def test_pytorch_and_the_library_agree_on_the_shipped_parameters(product, folder, seed):
    parameters = read_parameters(ROOT / "src/geoflow/interpolate/parameters.inc")
    matrices = matrices_of(parameters, product.layers)
    assert np.array_equal(np.concatenate(model.integer_parameters(matrices)), parameters)
    *_, (flow, rest) = model.interpolate(matrices, rounds_of(product, folder, seed), exact=True)
    library = rounds_of(product, folder, seed).run(parameters)
    # The fits round differently, which now and then tips a feature of the next round. That
    # moves the flow where nothing holds it, as much as another instruction set does.
    assert np.median(library[2] * np.abs(library[:2] - flow.numpy())) < 0.01
    assert np.median(np.abs(library[2] - rest[0].sigmoid().numpy())) < 0.01


def test_the_gradient_is_that_of_the_librarys_fit(product, folder):
    rounds, random = rounds_of(product, folder, 0), np.random.default_rng(1)
    rounds.propose(0)
    data = random.normal(size=(6, *rounds.grid)).astype(np.float32)
    data[3:] = np.exp(data[3:] / 2) * np.float32([0.4, 0.4, 40])[:, None, None]
    of_flow = random.normal(size=(2, *rounds.grid)).astype(np.float32)
    for plane, gradient in enumerate(rounds.gradient(data, of_flow)):
        change = np.zeros_like(data)
        change[plane] = 0.01 * np.sign(gradient) * (data[plane] if plane >= 3 else 1)
        measured = np.sum((rounds.fit(data + change) - rounds.fit(data - change)) * of_flow) / 2
        assert measured == pytest.approx(np.sum(gradient * change[plane]), rel=0.03)
