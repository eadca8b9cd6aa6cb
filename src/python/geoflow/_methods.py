"""The methods. An option that is None has its preset's value or, without one, its default."""

from __future__ import annotations

from typing import Any, Literal, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._arrays import (Bytes, Floats, MatchesLike, after_warnings, as_array, as_marks, as_matches,
                      as_numbers, as_optional_array, as_rgb)
from ._estimator import Effort, Estimator, FlowMethod, Preset, check_option_names

FillMethod = Literal["slanted", "paper"]


def match(
    frame1: ArrayLike, frame2: ArrayLike, *, spacing: int | None = None, fast: bool = False,
    max_motion: float | None = None, max_zoom: float | None = None, min_angle: float | None = None,
    max_angle: float | None = None, threads: int = 0, ignore: ArrayLike | None = None,
    effort: Effort = "full",
) -> Floats:
    """Finds matches between frames of any two sizes, as rows of x1, y1, x2, y2 and a score in 0-1.

    They lie `spacing` pixels apart, a multiple of 4, and none is longer than `max_motion`. Where
    few are found, a zoom of the whole image up to `max_zoom` is tried, and a rotation between the
    two angles, in degrees. The `effort` "fast", or `fast`, matches at half size, and "fastest" at a
    quarter. Frames with nothing in common give no rows, and a warning.
    """
    table = after_warnings(_core.match(
        as_array("frame1", frame1, "image"), as_array("frame2", frame2, "image"),
        dict(spacing=spacing, fast=fast, max_motion=max_motion, max_zoom=max_zoom,
             min_angle=min_angle, max_angle=max_angle, threads=threads, effort=effort,
             ignore=as_optional_array("ignore", ignore))))
    return np.empty((0, 5), np.float32) if table is None else np.asarray(table)[..., 0]


def interpolate(
    frame1: ArrayLike, frame2: ArrayLike | None, matches: MatchesLike, *,
    edges: ArrayLike | None = None, preset: Preset | None = None, method: FlowMethod = "robust",
    affine: bool = True, outlier_reach: float | None = None, fit_reach: float | None = None,
    edge_firmness: float | None = None, sigma_r: float | None = None, sigma_s: float | None = None,
    threads: int = 0, ignore: ArrayLike | None = None,
) -> Floats:
    """Interpolates matches, rows that start x1, y1, x2, y2, into flow of (height, width, 2).

    `matches` may also be a pair of arrays, with the points of each frame as OpenCV gives them;
    the same with their confidences; or the dictionary of LoFTR, kornia, SuperGlue or LightGlue.
    `frame2` may be None; given, it helps to correct the matches. `edges` is frame 1's edge map in
    0-1, or None to derive it. The robust method takes `affine`, `outlier_reach`, `fit_reach` and
    `edge_firmness` (EpicFlow's -nw, -p, -n and -k); the paper's takes `sigma_r` and `sigma_s`.
    `threads` of 0 is all that the process may use; the result does not depend on it.
    """
    estimator = Estimator(
        preset=preset, method=method, affine=affine, outlier_reach=outlier_reach,
        fit_reach=fit_reach, edge_firmness=edge_firmness, sigma_r=sigma_r, sigma_s=sigma_s,
        iterations=0, threads=threads, ignore=ignore)
    return estimator.pair(frame1, frame2, as_matches(matches), edges=edges).flow


def refine(
    frame1: ArrayLike, frame2: ArrayLike, flow: ArrayLike, *,
    edges: ArrayLike | None = None, preset: Preset | None = None, iterations: int | None = None,
    alpha: float | None = None, gamma: float | None = None, delta: float | None = None,
    sigma: float | None = None, threads: int = 0, ignore: ArrayLike | None = None,
) -> Floats:
    """Returns `flow`, which must be finite, after variational refinement.

    `iterations` counts the warps. `alpha`, `gamma` and `delta` weigh smoothness, gradient constancy
    and colour constancy. `sigma` presmooths the frames.
    """
    settings: dict[str, object] = dict(preset=preset, iterations=iterations, alpha=alpha,
                                       gamma=gamma, delta=delta, sigma=sigma, threads=threads,
                                       ignore=as_optional_array("ignore", ignore))
    return np.asarray(after_warnings(_core.refine(
        as_array("frame1", frame1, "image"), as_array("frame2", frame2, "image"),
        as_optional_array("edges", edges), as_array("flow", flow), settings)))


def estimate_flow(
    frame1: ArrayLike, frame2: ArrayLike, matches: MatchesLike | None = None, *,
    edges: ArrayLike | None = None, preset: Preset | None = None, method: FlowMethod = "robust",
    threads: int = 0, fast: bool = False, fill_holes: bool = True,
    ignore: ArrayLike | None = None, effort: Effort = "full", **options: float | None,
) -> Floats:
    """Matches, unless `matches` are given, then interpolates and refines, as `epicflow` does.

    Takes the options of `interpolate` and `refine`, and those of `match` but `spacing`. `effort`
    trades accuracy for time, and `fast` is the same as "fast". With `fill_holes`, the matcher fills
    large areas that the given matches leave empty. Frames with nothing in common give zero, and a
    warning.

    Pixels that are NaN or masked in a frame, or true in `ignore`, take their flow from their
    surroundings.
    """
    check_option_names("estimate_flow", options)
    estimator = Estimator(
        preset=preset, method=method, threads=threads, fast=fast, fill_holes=fill_holes,
        ignore=ignore, effort=effort, **options)
    return estimator.pair(frame1, frame2, matches, edges=edges).flow


def estimate_both_ways(
    frame1: ArrayLike, frame2: ArrayLike, matches: MatchesLike | None = None, *,
    edges: ArrayLike | None = None, preset: Preset | None = None, method: FlowMethod = "robust",
    threads: int = 0, fast: bool = False, fill_holes: bool = True,
    ignore: ArrayLike | None = None, effort: Effort = "full", **options: float | None,
) -> tuple[Floats, Floats]:
    """The flow of `estimate_flow`, and that from frame 2 to frame 1, from the same matches."""
    check_option_names("estimate_both_ways", options)
    estimator = Estimator(
        preset=preset, method=method, threads=threads, fast=fast, fill_holes=fill_holes,
        ignore=ignore, effort=effort, **options)
    result = estimator.pair(frame1, frame2, matches, edges=edges, backward=True)
    return result.flow, np.asarray(result.backward)


def occlusions(
    forward: ArrayLike, backward: ArrayLike, frame1: ArrayLike | None = None,
    frame2: ArrayLike | None = None, *, threads: int = 0,
) -> NDArray[np.bool_]:
    """A mask of frame 1 that is True where a pixel is hidden in frame 2 or leaves it.

    The frames make it more accurate. Swap the flows, and the frames, for frame 2's mask.
    """
    return np.asarray(after_warnings(_core.occlusions(
        as_array("forward", forward), as_array("backward", backward),
        as_optional_array("frame1", frame1, "image"), as_optional_array("frame2", frame2, "image"),
        threads
    )))[..., 0].astype(bool)


def warp(
    image: ArrayLike, flow: ArrayLike, mask: ArrayLike | None = None, *, nearest: bool = False,
    cubic: bool = False, border: Literal["zero", "replicate"] = "zero",
    unknown: ArrayLike | None = None,
) -> NDArray[Any]:
    """Warps `image`, which lies on frame 2, onto frame 1, which has the size of the flow.

    Keeps its dtype and the order of its axes. Samples bilinearly, `cubic` or, for labels, the
    `nearest` pixel. The result is 0 where the flow is NaN and where `mask` is not 0; `border` says
    what lies outside the image. NaN, and the value or values in `unknown`, are never blended.
    """
    source = as_numbers("image", image)
    dtype = source.dtype.newbyteorder("=")
    # No type of OpenCV holds every 64-bit integer, but the nearest pixel keeps its bits.
    as_bits = nearest and dtype.kind in "iu" and dtype.itemsize == 8
    numbers = source.astype(dtype, copy=False).view(np.float64) if as_bits else source
    hidden = None if mask is None else (as_array("mask", mask) != 0).astype(np.uint8)
    matrix, channels_first = after_warnings(_core.warp(
        as_array("image", numbers), as_array("flow", flow), hidden,
        dict(nearest=nearest, cubic=cubic, border=border, unknown=as_marks(unknown))))
    result = np.asarray(matrix)
    if as_bits:
        result = result.view(dtype)
    elif dtype.kind != "f" and result.dtype.kind == "f":
        low, high = (0, 1) if dtype.kind == "b" else (np.iinfo(dtype).min, np.iinfo(dtype).max)
        result = np.rint(result).clip(low, high)
    if channels_first:
        result = result.transpose(2, 0, 1)
    shape = source.shape[:-3] + result.shape[:source.ndim]
    return np.ascontiguousarray(result.reshape(shape), source.dtype)


def flow_picture(flow: ArrayLike, *, scale: float | None = None) -> Bytes:
    """Draws flow as 8-bit RGB in the Middlebury colour code, as `geoflow view` does.

    Hue is the direction, rest is white and unknown flow is black. `scale` is the length of full
    colour, in pixels: by default the 99th percentile, and at least 1.
    """
    return as_rgb(after_warnings(_core.flow_picture(as_array("flow", flow), scale or 0)))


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
    is the colour scale in intensity (0-255), and `sigma_s` the spatial scale in pixels. With
    `return_support`, a second array tells in 0-1 how well each pixel is supported.
    """
    samples = as_array("sparse", sparse)
    marks = as_marks(unknown)
    dense, support = after_warnings(_core.fill(
        as_array("guide", guide, "image"), samples, as_optional_array("confidence", confidence),
        dict(method=method, sigma_r=sigma_r, sigma_s=sigma_s, threads=threads, unknown=marks,
             depth=depth, noise=noise)))
    result: Floats = np.asarray(dense)[..., 0] if samples.ndim == 2 else np.asarray(dense)
    return (result, np.asarray(support)[..., 0]) if return_support else result
