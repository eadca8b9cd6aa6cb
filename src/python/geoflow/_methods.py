"""The methods. An option that is None has its preset's value or, without one, its default."""

from __future__ import annotations

from typing import Literal, overload

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arrays import Floats, as_field, as_flow, as_image, as_matches, as_shares

Preset = Literal["sintel", "kitti", "middlebury"]
FlowMethod = Literal["robust", "paper"]
FillMethod = Literal["slanted", "paper"]


def _estimate(
    frame1: ArrayLike, frame2: ArrayLike | None, matches: ArrayLike, edges: ArrayLike | None,
    **settings: object,
) -> Floats:
    second = None if frame2 is None else as_image("frame2", frame2)
    return np.asarray(_core.estimate_flow(
        as_image("frame1", frame1), second, as_shares("edges", edges), as_matches(matches),
        settings))


def interpolate(
    frame1: ArrayLike, frame2: ArrayLike | None, matches: ArrayLike, *,
    edges: ArrayLike | None = None, preset: Preset | None = None, method: FlowMethod = "robust",
    affine: bool = True, outlier_reach: float | None = None, fit_reach: float | None = None,
    edge_firmness: float | None = None, sigma_r: float | None = None, sigma_s: float | None = None,
    threads: int = 0,
) -> Floats:
    """Interpolates matches, rows that start x1, y1, x2, y2, into flow of (height, width, 2).

    `frame2` may be None; given, it helps to correct the matches. `edges` is frame 1's edge map in
    0-1, or None to derive it. The robust method takes `affine`, `outlier_reach`, `fit_reach` and
    `edge_firmness` (EpicFlow's -nw, -p, -n and -k); the paper's takes `sigma_r` and `sigma_s`.
    `threads` of 0 is all that the process may use; the result does not depend on it.
    """
    return _estimate(
        frame1, frame2, matches, edges, preset=preset, method=method, affine=affine,
        outlier_reach=outlier_reach, fit_reach=fit_reach, edge_firmness=edge_firmness,
        sigma_r=sigma_r, sigma_s=sigma_s, iterations=0, threads=threads)


def refine(
    frame1: ArrayLike, frame2: ArrayLike, flow: ArrayLike, *,
    edges: ArrayLike | None = None, preset: Preset | None = None, iterations: int | None = None,
    alpha: float | None = None, gamma: float | None = None, delta: float | None = None,
    sigma: float | None = None, threads: int = 0,
) -> Floats:
    """Returns `flow`, which must be finite, after variational refinement.

    `iterations` is the effort. `alpha`, `gamma` and `delta` weigh smoothness, gradient constancy
    and colour constancy. `sigma` presmooths the frames.
    """
    return np.asarray(_core.refine(
        as_image("frame1", frame1), as_image("frame2", frame2), as_shares("edges", edges),
        as_flow(flow), dict(preset=preset, iterations=iterations, alpha=alpha, gamma=gamma,
                            delta=delta, sigma=sigma, threads=threads)))


def estimate_flow(
    frame1: ArrayLike, frame2: ArrayLike, matches: ArrayLike, *,
    edges: ArrayLike | None = None, preset: Preset | None = None, method: FlowMethod = "robust",
    threads: int = 0, **options: float | None,
) -> Floats:
    """Interpolates and refines, as `epicflow` does. Takes the options of both those functions."""
    for name in options:
        if name not in {**interpolate.__kwdefaults__, **refine.__kwdefaults__}:
            raise TypeError(f"estimate_flow() got an unexpected keyword argument '{name}'")
    return _estimate(
        frame1, frame2, matches, edges, preset=preset, method=method, threads=threads, **options)


@overload
def fill(
    guide: ArrayLike, sparse: ArrayLike, confidence: ArrayLike | None = ..., *,
    method: FillMethod = ..., sigma_r: float | None = ..., sigma_s: float | None = ...,
    threads: int = ..., return_support: Literal[False] = ...,
) -> Floats:
    ...


@overload
def fill(
    guide: ArrayLike, sparse: ArrayLike, confidence: ArrayLike | None = ..., *,
    method: FillMethod = ..., sigma_r: float | None = ..., sigma_s: float | None = ...,
    threads: int = ..., return_support: Literal[True],
) -> tuple[Floats, Floats]:
    ...


def fill(
    guide: ArrayLike, sparse: ArrayLike, confidence: ArrayLike | None = None, *,
    method: FillMethod = "slanted", sigma_r: float | None = None, sigma_s: float | None = None,
    threads: int = 0, return_support: bool = False,
) -> Floats | tuple[Floats, Floats]:
    """Fills in the pixels of `sparse` that are NaN, infinite or masked, along the guide's edges.

    The result has the shape of `sparse`. `confidence` weighs each known pixel, in 0-1. `sigma_r`
    is the colour scale in 0-255 levels, and `sigma_s` the spatial scale in pixels. With
    `return_support`, a second array tells in 0-1 how well each pixel is supported.
    """
    dense, support = _core.fill(
        as_image("guide", guide), as_field("sparse", sparse), as_shares("confidence", confidence),
        dict(method=method, sigma_r=sigma_r, sigma_s=sigma_s, threads=threads))
    result: Floats = np.asarray(dense).reshape(np.shape(sparse))
    return (result, np.asarray(support)[..., 0]) if return_support else result
