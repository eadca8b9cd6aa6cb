"""The network of src/geoflow/interpolate/network.h, and what metric.h makes of its outputs."""

from __future__ import annotations

from functools import partial
from typing import Any, Iterator

import numpy as np
import torch
from torch import Tensor
from torch.nn import functional

from arrays import Array
from product import Layer, Product, Rounds

ACTIVATION_ONE, WEIGHT_ONE, LARGEST = 32, 64, 127
SUM_ONE = ACTIVATION_ONE * WEIGHT_ONE
ABSENT = 1e20
MOST_COST, LEAST_COST = 10, 0.004
LEVELS, SCALES = 4, 2


def first_matrices(product: Product, seed: int) -> list[Tensor]:
    """For each scale, layer and output: the bias, and the weights by row, column and input."""
    generator = torch.Generator().manual_seed(seed)
    matrices = []
    for side, inputs, outputs in product.layers:
        count = side * side * inputs
        weights = torch.randn(outputs, count, generator=generator) * (1.6 / count) ** 0.5
        weights -= weights.mean(dim=1, keepdim=True)  # All inputs are positive.
        matrices.append(torch.cat([torch.full((outputs, 1), 0.3), weights], dim=1))
    matrices[-1] *= 0.2
    # At first it believes the matches, and weights spread over some cells.
    biases = [0, 0, *[-1.5] * (product.candidates - 2), -3.5, -3.5, 2]
    matrices[-1][:len(biases), 0] = torch.tensor(biases)
    return [matrix.clone().requires_grad_() for matrix in matrices * SCALES]


def units_of(matrix: Tensor) -> Tensor:
    return torch.tensor([SUM_ONE, *[WEIGHT_ONE] * (matrix.shape[1] - 1)])


def rounded(matrix: Tensor) -> Tensor:
    """To what integers can hold."""
    units = units_of(matrix)
    limits = torch.where(units == SUM_ONE, 2 ** 14, LARGEST)
    return torch.minimum(torch.maximum((matrix.detach() * units).round(), -limits), limits) / units


def integer_parameters(matrices: list[Tensor]) -> list[Array]:
    """For each layer its biases, and then each output's weights."""
    rows = []
    for number, matrix in enumerate(matrices, 1):
        is_output = number % (len(matrices) // SCALES) == 0
        whole = (rounded(matrix) * units_of(matrix)).numpy().astype(np.int16)
        # The shift to an activation rounds down.
        rows += [whole[:, 0] + (0 if is_output else WEIGHT_ONE // 2), *whole[:, 1:]]
    return rows


def repeated(coarse: Tensor, like: Tensor) -> Tensor:
    """On the grid of `like`, which is the same or twice as fine."""
    rows, columns = like.shape[2:]
    if coarse.shape[2] == rows:
        return coarse
    return functional.interpolate(coarse, scale_factor=2.0)[:, :, :rows, :columns]


class Network:
    def __init__(self, layers: list[Layer], matrices: list[Tensor], exact: bool) -> None:
        """With `exact` it rounds as the product does, and has no gradient."""
        self.exact = exact
        self.layers = [
            (matrix[:, 1:].reshape(outputs, side, side, inputs).permute(0, 3, 1, 2),
             matrix[:, 0].contiguous(), side // 2)
            for (side, inputs, outputs), matrix in zip(layers, matrices)]

    def floor(self, values: Tensor, added: float) -> Tensor:
        if not self.exact:
            return values
        return (values * ACTIVATION_ONE + added).floor() / ACTIVATION_ONE

    def sums(self, index: int, *inputs: Tensor) -> Tensor:
        """Over the channels of all inputs."""
        weights, biases, padding = self.layers[index]
        parts = weights.split([part.shape[1] for part in inputs], dim=1)
        # A dilation does nothing to 1 x 1 weights, but makes PyTorch choose its faster code.
        convolve = partial(functional.conv2d, padding=padding, dilation=2 - padding)
        total = convolve(inputs[0], parts[0], biases)
        for part, its_weights in zip(inputs[1:], parts[1:]):
            total += convolve(part, its_weights)
        return total

    def layer(self, index: int, *inputs: Tensor) -> Tensor:
        return functional.hardtanh(self.floor(self.sums(index, *inputs), 0.5), 0,
                                   LARGEST / ACTIVATION_ONE)

    def pool(self, fine: Tensor) -> Tensor:
        if not self.exact:
            return functional.avg_pool2d(fine, 2, ceil_mode=True)
        columns = self.floor(functional.avg_pool2d(fine, (2, 1), ceil_mode=True), 0.5)
        return self.floor(functional.avg_pool2d(columns, (1, 2), ceil_mode=True), 0)

    def descend(self, inputs: Tensor, level: int) -> Tensor:
        fine = self.layer(2 + level, inputs)
        if level + 1 < LEVELS:
            coarse = self.descend(self.pool(fine), level + 1)
            fine = self.floor((fine + repeated(coarse, fine)) / 2, 0.5)
        return self.layer(1 + 2 * LEVELS - level, fine)

    def __call__(self, features: Tensor, state: Tensor) -> tuple[Tensor, Tensor]:
        """The outputs and the next state."""
        local = self.layer(0, features, repeated(state, features))
        state = self.layer(-2, local, self.descend(self.layer(1, local), 0))
        return self.sums(-1, state).clamp(-16, 16), state


def fit_data(outputs: Tensor, candidates: Tensor) -> Tensor:
    """The planes that fit_gradient.h lists."""
    count = len(candidates)
    absent = (candidates[:, 0] / ABSENT).floor_().clamp_(min=0)
    candidates[:, 0] *= 1 - absent
    logarithms = 3 * outputs[:count].sigmoid().log() - 1e4 * absent
    total = logarithms.logsumexp(dim=0, keepdim=True)
    shares = (logarithms - total).exp()
    motion = (shares[:, None] * candidates).sum(dim=0)
    costs = (MOST_COST * outputs[count:count + 2].sigmoid() + LEAST_COST).clamp(max=MOST_COST)
    return torch.cat([total, motion, costs, 1 + outputs[count + 2:count + 3].exp()])


class Fit(torch.autograd.Function):  # type: ignore[misc]
    @staticmethod
    def forward(context: Any, data: Tensor, rounds: Rounds) -> Tensor:
        context.rounds, context.data = rounds, data.detach().numpy()
        return torch.from_numpy(rounds.fit(context.data))

    @staticmethod
    def backward(context: Any, of_flow: Tensor) -> tuple[Tensor, None]:
        gradient = context.rounds.gradient(context.data, of_flow.contiguous().numpy())
        return torch.from_numpy(gradient), None


def interpolate(matrices: list[Tensor], rounds: Rounds,
                exact: bool = False) -> Iterator[tuple[Tensor, Tensor]]:
    """After each round: the flow, and the outputs that the fit does not use."""
    product = rounds.product
    coarse, fine = (Network(product.layers, matrices[first:], exact)
                    for first in (0, len(product.layers)))
    rows, columns = rounds.grid
    state = torch.zeros(1, rows // 2, columns // 2, product.layers[-1].inputs).permute(0, 3, 1, 2)
    for number in range(product.rounds):
        network = coarse if number < product.coarse_rounds else fine
        features, candidates = map(torch.from_numpy, rounds.propose(number))
        outputs, state = network(features[None].permute(0, 3, 1, 2) / ACTIVATION_ONE, state)
        outputs = outputs[0].contiguous()
        yield Fit.apply(fit_data(outputs, candidates), rounds), outputs[len(candidates) + 3:]
