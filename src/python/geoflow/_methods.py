"""The methods. An option that is None has its preset's value or, without one, its default."""

from __future__ import annotations

from typing import Literal, overload

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arrays import Floats, after_warnings, as_array, as_matches, as_optional_array

Preset = Literal["sintel", "kitti", "middlebury"]
FlowMethod = Literal["robust", "paper"]
FillMethod = Literal["slanted", "paper"]


def _estimate(
    frame1: ArrayLike, frame2: ArrayLike | None, matches: ArrayLike, edges: ArrayLike | None,
    **settings: object,
) -> Floats:
    return np.asarray(after_warnings(_core.estimate_flow(
        as_array("frame1", frame1), as_optional_array("frame2", frame2),
        as_optional_array("edges", edges), as_matches(matches), settings)))


def interpolate(
    frame1: ArrayLike, frame2: ArrayLike | None, matches: ArrayLike, *,
    edges: ArrayLike | None = None, preset: Preset | None = None, method: FlowMethod = "robust",
    affine: bool = True, outlier_reach: float | None = None, fit_reach: float | None = None,
    edge_firmness: float | None = None, sigma_r: float | None = None, sigma_s: float | None = None,
    threads: int = 0,
) -> Floats:
    """Interpolates matches, rows that start x1, y1, x2, y2, into flow of (height, width, 2).

    `matches` may also be a pair of arrays, with the points of each frame as OpenCV gives them.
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
    settings: dict[str, object] = dict(preset=preset, iterations=iterations, alpha=alpha,
                                       gamma=gamma, delta=delta, sigma=sigma, threads=threads)
    return np.asarray(after_warnings(_core.refine(
        as_array("frame1", frame1), as_array("frame2", frame2), as_optional_array("edges", edges),
        as_array("flow", flow), settings)))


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
    unknown: ArrayLike | None = ..., depth: bool = ..., noise: float = ...,
) -> Floats:
    ...


@overload
def fill(
    guide: ArrayLike, sparse: ArrayLike, confidence: ArrayLike | None = ..., *,
    method: FillMethod = ..., sigma_r: float | None = ..., sigma_s: float | None = ...,
    threads: int = ..., return_support: Literal[True],
    unknown: ArrayLike | None = ..., depth: bool = ..., noise: float = ...,
) -> tuple[Floats, Floats]:
    ...


def fill(
    guide: ArrayLike, sparse: ArrayLike, confidence: ArrayLike | None = None, *,
    method: FillMethod = "slanted", sigma_r: float | None = None, sigma_s: float | None = None,
    threads: int = 0, return_support: bool = False,
    unknown: ArrayLike | None = None, depth: bool = False, noise: float = 0,
) -> Floats | tuple[Floats, Floats]:
    """Fills in the pixels of `sparse` that are NaN, infinite or masked, along the guide's edges.

    `unknown` is a value, or several, that marks holes too. `sparse` may be smaller than the guide,
    if it has its shape; the result has the guide's size, and its channels last. `confidence` weighs
    each pixel of `sparse`, in 0-1. `depth` says that the values are distances, of which those up to
    0 are unknown. `noise` is the samples' standard deviation; above 0, they are smoothed. `sigma_r`
    is the colour scale in 0-255 levels, and `sigma_s` the spatial scale in pixels. With
    `return_support`, a second array tells in 0-1 how well each pixel is supported.
    """
    samples = as_array("sparse", sparse)
    marks = None if unknown is None else as_array("unknown", unknown).ravel().tolist()
    dense, support = after_warnings(_core.fill(
        as_array("guide", guide), samples, as_optional_array("confidence", confidence),
        dict(method=method, sigma_r=sigma_r, sigma_s=sigma_s, threads=threads, unknown=marks,
             depth=depth, noise=noise)))
    result: Floats = np.asarray(dense)[..., 0] if samples.ndim == 2 else np.asarray(dense)
    return (result, np.asarray(support)[..., 0]) if return_support else result
