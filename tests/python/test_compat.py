"""geoflow.compat gives what the commands deepmatching and deepflow2 give."""

import cv2
import numpy as np
import pytest

import geoflow
from geoflow.compat import deepflow2, deepmatching

CANVAS = cv2.GaussianBlur(np.random.default_rng(0).integers(0, 256, (130, 195, 3), "B"), (0, 0), 1)
FIRST, SECOND = CANVAS[2:, 3:], CANVAS[:-2, :-3]  # BGR


@pytest.fixture(autouse=True)
def files(scene_folder):
    cv2.imwrite("a.png", FIRST)
    cv2.imwrite("b.png", SECOND)


@pytest.mark.parametrize("matching, flowing", [
    ("", ""), ("-downscale 2 -nt 0 -ngh_rad 9", "-sintel -a 2"), ("-resize 96 64", "-b 0")])
def test_both_equal_the_commands(run, matching, flowing):
    run(f"deepmatching a.png b.png {matching} -out m.txt")
    run(f"deepflow2 a.png b.png a.flo -match m.txt {flowing}")
    for second in [SECOND, np.float32(SECOND)]:
        matches = deepmatching(FIRST, second, matching)
        assert matches.dtype == np.float32 and np.array_equal(matches, np.loadtxt("m.txt", "f"))
        flow = deepflow2(FIRST, second, matches, flowing)
        assert flow.dtype == np.float32 and np.array_equal(flow, geoflow.read_flow("a.flo"))


def test_without_matches():
    assert np.median(deepflow2(FIRST, SECOND), (0, 1)) == pytest.approx((3, 2), abs=0.1)
    with pytest.warns(UserWarning, match="nothing to match"):
        matches = deepmatching(FIRST, 0 * SECOND)
        assert matches.shape == (0, 6) and not deepflow2(FIRST, 0 * SECOND, match=matches).any()


@pytest.mark.parametrize("function, options", [
    (deepmatching, "-what"), (deepmatching, "-out m.txt"), (deepflow2, "-a"), (deepflow2, "-match"),
])
def test_refused_options(function, options):
    with pytest.raises(geoflow.Error, match=options.split()[0]):
        function(FIRST, SECOND, options=options)
