"""The calls that each release took, in the way that it offered them."""

import numpy as np
import pytest

import geoflow
from sample_scene import DEPTH, EDGES, FRAME1, FRAME2, HOLES, MATCHES, TRUTH

pytestmark = pytest.mark.filterwarnings("error")


def is_true(flow):
    return abs(flow - TRUTH).mean() < 0.25


def test_the_functions_of_1_0(scene_folder):
    first, second = geoflow.read_image("frame1.png"), geoflow.read_image("frame2.png")
    edges = geoflow.read_edges("edges.bin", first)
    matches = geoflow.read_matches("matches.txt", first)
    flow = geoflow.interpolate(first, second, matches, edges=edges, preset="sintel", affine=False,
                               outlier_reach=20, fit_reach=90, edge_firmness=1, threads=1)
    assert is_true(geoflow.refine(first, second, flow, edges=edges, iterations=2, alpha=1, gamma=1,
                                  delta=0, sigma=1))
    geoflow.write_flow("a.png", geoflow.estimate_flow(first, second, matches, method="paper",
                                                      sigma_r=40, sigma_s=50, iterations=1))
    assert is_true(geoflow.read_flow("a.png"))
    dense, _ = geoflow.fill(first, HOLES, np.ones_like(HOLES), sigma_r=20, return_support=True)
    assert abs(dense - DEPTH).mean() < 3


@pytest.mark.parametrize("value", [-1, -0.2, 2.1, 40, 1000])
def test_edges_that_1_0_took(value):
    edges = EDGES.copy()
    edges[7, 9] = value
    for call in [lambda edges: geoflow.estimate_flow(FRAME1, FRAME2, MATCHES, edges=edges),
                 lambda edges: geoflow.refine(FRAME1, FRAME2, TRUTH + 0.3, edges=edges)]:
        with pytest.warns(UserWarning, match="clamped"):
            flow = call(edges)
        assert np.array_equal(flow, call(edges.clip(0, 1)))


@pytest.mark.parametrize("rows, columns", [(20, 30), (48, 24)])
def test_matches_outside_a_crop_as_1_0_took_them(rows, columns):
    with pytest.warns(UserWarning, match="start outside"):
        flow = geoflow.interpolate(FRAME1[:rows, :columns], None, MATCHES)
    assert abs(flow - TRUTH[:rows, :columns]).mean() < 0.25


@pytest.mark.parametrize("count", [1, 5, 8])
def test_matches_with_descriptors_as_1_0_took_them(count):
    matches = MATCHES[::25][:count]
    with pytest.warns(UserWarning, match="many columns"):
        flow = geoflow.interpolate(FRAME1, None, np.c_[matches, np.ones((count, 128))])
    assert np.array_equal(flow, geoflow.interpolate(FRAME1, None, matches))


def test_any_number_of_further_columns_as_1_0_took_them():
    matches = np.broadcast_to(np.r_[MATCHES[0], np.zeros(50_000)], (5000, 50_004))
    assert is_true(geoflow.interpolate(FRAME1, None, matches))


def test_the_functions_of_1_1(scene_folder):
    first, second = geoflow.read_frames("frame1.png", "frame2.png", upright=True)
    matches = geoflow.match(first, second, spacing=4, max_motion=9, max_zoom=2, min_angle=-9,
                            max_angle=9, fast=False)
    assert is_true(geoflow.estimate_flow(first, second, (matches[:, :2], matches[:, 2:4]),
                                         fill_holes=False))
    forward, backward = geoflow.estimate_both_ways(first, second)
    hidden = geoflow.occlusions(forward, backward, first, second, threads=1)
    warped = geoflow.warp(second, forward, hidden, nearest=True)
    assert is_true(-backward) and (warped == first)[~hidden].mean() > 0.9
    dense = geoflow.fill(first, np.nan_to_num(HOLES), unknown=0, depth=True, noise=1)
    assert abs(dense - DEPTH).mean() < 10


def test_edges_of_0_to_255_as_1_1_took_them():
    with pytest.warns(UserWarning, match="0-255"):
        flow = geoflow.interpolate(FRAME1, FRAME2, MATCHES, edges=255 * EDGES)
    assert np.array_equal(flow, geoflow.interpolate(FRAME1, FRAME2, MATCHES, edges=EDGES))
