"""Optical flow for many pairs, or for the frames of a video."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._arrays import Floats, MatchesLike, after_warnings, as_array, as_matches, as_optional_array

Preset = Literal["sintel", "kitti", "middlebury"]
Effort = Literal["full", "fast", "fastest"]
FlowMethod = Literal["robust", "paper"]

_OPTIONS = {
    "affine", "outlier_reach", "fit_reach", "edge_firmness", "sigma_r", "sigma_s",
    "iterations", "alpha", "gamma", "delta", "sigma",
    "max_motion", "max_zoom", "min_angle", "max_angle",
}


def check_option_names(function: str, options: Iterable[str]) -> None:
    for name in options:
        if name not in _OPTIONS:
            raise TypeError(f"{function}() got an unexpected keyword argument '{name}'")


@dataclass(frozen=True, eq=False)
class FlowResult:
    """The result for one pair. No later call changes its arrays. Those not requested are None.

    `related` is False if the frames have nothing in common, as at a cut or between blank frames.
    The flows are then zero and, unless the frames are identical, every pixel is occluded.
    """

    flow: Floats
    related: bool
    backward: Floats | None = None
    occlusions: NDArray[np.bool_] | None = None
    backward_occlusions: NDArray[np.bool_] | None = None
    confidence: Floats | None = None


def _as_mask(mask: _core.Matrix | None) -> NDArray[np.bool_] | None:
    return None if mask is None else np.asarray(mask)[..., 0].astype(bool)


def _as_result(result: _core.FlowResult) -> FlowResult:
    return FlowResult(
        np.asarray(result.flow), result.related,
        None if result.backward is None else np.asarray(result.backward),
        _as_mask(result.occlusions), _as_mask(result.backward_occlusions),
        None if result.confidence is None else np.asarray(result.confidence)[..., 0])


class Estimator:
    """Keeps its threads, its memory and its last frame from one call to the next.

    Takes the options of `estimate_flow`, and gives the same bits. It keeps no reference to the
    caller's arrays. A call that raises geoflow.Error leaves it as it was.

    Calls release the GIL, and those on one estimator take turns. After a fork, the child may use
    an inherited estimator: it starts threads of its own there.
    """

    def __init__(
        self, *, preset: Preset | None = None, method: FlowMethod = "robust", threads: int = 0,
        fast: bool = False, fill_holes: bool = True, ignore: ArrayLike | None = None,
        effort: Effort = "full", **options: float | None,
    ) -> None:
        check_option_names("Estimator", options)
        self._estimator = _core.Estimator(dict(
            preset=preset, method=method, threads=threads, fast=fast, fill_holes=fill_holes,
            ignore=as_optional_array("ignore", ignore), effort=effort, **options))

    def pair(
        self, frame1: ArrayLike, frame2: ArrayLike | None, matches: MatchesLike | None = None, *,
        edges: ArrayLike | None = None, backward: bool = False, occlusions: bool = False,
        backward_occlusions: bool = False, confidence: bool = False,
    ) -> FlowResult:
        """One pair, which does not disturb the sequence of `push`.

        The last four arguments request the result's fields of those names: the flow from frame 2
        to frame 1, the masks of frame 1 and of frame 2, and for each pixel the probability that its
        flow is within 1 px.
        """
        return _as_result(after_warnings(self._estimator.pair(
            as_array("frame1", frame1, "image"), as_optional_array("frame2", frame2, "image"),
            as_optional_array("edges", edges), None if matches is None else as_matches(matches),
            dict(backward=backward, occlusions=occlusions,
                 backward_occlusions=backward_occlusions, confidence=confidence))))

    def push(
        self, frame: ArrayLike, *, backward: bool = False, occlusions: bool = False,
        backward_occlusions: bool = False, confidence: bool = False,
    ) -> FlowResult | None:
        """The result from the frame that was pushed before to this one, and None the first time.

        The two must have one size; call `reset` between videos.
        """
        result = after_warnings(self._estimator.push(
            as_array("frame", frame, "image"),
            dict(backward=backward, occlusions=occlusions,
                 backward_occlusions=backward_occlusions, confidence=confidence)))
        return None if result is None else _as_result(result)

    def reset(self) -> None:
        """Forgets the last frame, ends the threads and frees the memory."""
        self._estimator.reset()
