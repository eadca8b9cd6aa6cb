"""Adam in the eigenbasis of the gradients' covariances: SOAP, by Vyas and co-authors (2024).

The matrices are small, so that costs little, and it needs far fewer steps than plain Adam.
"""

from __future__ import annotations

import torch
from torch import Tensor

MOMENTUM, MEMORY = 0.95, 0.99
STEPS_A_BASIS = 40
WEIGHT_DECAY = 0.01


class Soap:
    """For one matrix."""

    def __init__(self, matrix: Tensor) -> None:
        self.matrix = matrix.detach()
        self.mean, self.square = torch.zeros_like(matrix), torch.zeros_like(matrix)
        self.covariances = [torch.zeros(side, side) for side in matrix.shape]
        self.bases = [torch.eye(side) for side in matrix.shape]
        self.steps = 0

    def renew_bases(self) -> None:
        left, right = (torch.linalg.eigh(c.double())[1].float() for c in self.covariances)
        self.square = (left.T @ self.bases[0]) ** 2 @ self.square @ (self.bases[1].T @ right) ** 2
        self.bases = [left, right]

    def step(self, gradient: Tensor, rate: float) -> None:
        self.steps += 1
        self.covariances[0].lerp_(gradient @ gradient.T, 1 - MEMORY)
        self.covariances[1].lerp_(gradient.T @ gradient, 1 - MEMORY)
        left, right = self.bases
        self.mean.lerp_(gradient, 1 - MOMENTUM)
        self.square.lerp_((left.T @ gradient @ right) ** 2, 1 - MEMORY)
        deviation = (self.square / (1 - MEMORY ** self.steps)).sqrt() + 1e-8
        change = left @ (left.T @ self.mean @ right / deviation) @ right.T
        self.matrix -= rate * (change + WEIGHT_DECAY * self.matrix)
        self.matrix[:, 1:].clamp_(-2, 2)
        if self.steps % STEPS_A_BASIS == 10:
            self.renew_bases()
