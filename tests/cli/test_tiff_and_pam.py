"""Every layout of a TIFF or a PAM gives the samples that were stored."""

import os
import struct
import zlib
from pathlib import Path

import numpy as np
import pytest

HEIGHT, WIDTH = 21, 35


def samples(dtype, channels, bits=None):
    random = np.random.default_rng(channels)
    shape = (HEIGHT, WIDTH, channels)
    if np.dtype(dtype).kind == "f":
        return random.normal(size=shape).astype(dtype)
    limits = np.iinfo(dtype)
    return random.integers(limits.min, 2**bits if bits else limits.max, shape).astype(dtype)


def tiff(image, photometric=None, planar=False, tiled=False, order="<", bits=None):
    """Deflated, in strips of 8 rows or in tiles of 16 x 16."""
    channels = image.shape[2]
    down, across = (16, 16) if tiled else (8, WIDTH)
    padded = np.pad(image, [(0, -HEIGHT % 16), (0, -WIDTH % 16), (0, 0)]) if tiled else image
    blocks = []
    for plane in np.dsplit(padded, channels if planar else 1):
        for top in range(0, HEIGHT, down):
            for left in range(0, WIDTH, across):
                block = plane[top:top + down, left:left + across]
                block = block.astype(image.dtype.newbyteorder(order)).reshape(len(block), -1)
                if bits:
                    digits = block[..., None] >> np.arange(bits)[::-1] & 1
                    block = np.packbits(digits.reshape(len(block), -1), axis=1)
                blocks.append(zlib.compress(block.tobytes()))
    lengths = [len(block) for block in blocks]
    starts = (8 + np.cumsum([0] + lengths[:-1])).tolist()
    tags = {256: [WIDTH], 257: [HEIGHT], 258: [bits or 8 * image.itemsize] * channels, 259: [8],
            262: [(1 if channels < 3 else 2) if photometric is None else photometric],
            277: [channels], 284: [2 if planar else 1],
            339: [" uif".index(image.dtype.kind)] * channels}
    tags.update({322: [16], 323: [16], 324: starts, 325: lengths} if tiled else
                {273: starts, 278: [down], 279: lengths})
    if channels % 2 == 0:
        tags[338] = [2]
    body, entries = b"".join(blocks), b""
    for tag, values in sorted(tags.items()):
        data = struct.pack(f"{order}{len(values)}I", *values)
        if len(values) > 1:
            body, data = body + data, struct.pack(order + "I", 8 + len(body))
        entries += struct.pack(order + "HHI", tag, 4, len(values)) + data
    return ({"<": b"II*\0", ">": b"MM\0*"}[order] + struct.pack(order + "I", 8 + len(body)) +
            body + struct.pack(order + "H", len(tags)) + entries + bytes(4))


@pytest.fixture
def decode(run):
    """Grey with alpha is read as RGBA."""
    def check(content, expected):
        Path("image").write_bytes(content)
        np.save("still.npy", np.zeros((HEIGHT, WIDTH, 2)))
        assert run("geoflow warp image still.npy -o a.npy").stderr == ""
        if expected.shape[2] == 2:
            expected = expected[..., [0, 0, 0, 1]]
        assert np.array_equal(np.load("a.npy"), expected.squeeze())
    return check


@pytest.mark.parametrize("dtype, channels", [
    ("u1", 2), ("u1", 4), ("u2", 2), ("u2", 3), ("u2", 4), ("i2", 3), ("u4", 1), ("i4", 3),
    ("f2", 1), ("f4", 3), ("f4", 4), ("f8", 3),
])
def test_planes_tiles_alpha_and_byte_order(decode, dtype, channels):
    image = samples(dtype, channels)
    for layout in [{}, dict(planar=True), dict(tiled=True, order=">"),
                   dict(planar=True, tiled=True)]:
        decode(tiff(image, **layout), image)


@pytest.mark.parametrize("dtype, channels", [("u1", 1), ("u2", 1), ("u2", 2), ("u4", 1)])
def test_white_is_zero(decode, dtype, channels):
    image = samples(dtype, channels)
    stored = image.copy()
    stored[..., 0] = ~image[..., 0]
    decode(tiff(stored, photometric=0), image)


def test_packed_samples_fill_their_type(decode):
    for bits, dtype, channels, gain in [(1, "u1", 1, 255), (4, "u1", 1, 17), (12, "u2", 3, 16)]:
        image = samples(dtype, channels, bits)
        decode(tiff(image, bits=bits, planar=True), image * gain)
    image = samples("u1", 1, 1)
    decode(tiff(image, bits=1, photometric=0), 255 - 255 * image)


@pytest.mark.parametrize("channels, kind", enumerate(
    ["GRAYSCALE", "GRAYSCALE_ALPHA", "RGB", "RGB_ALPHA"], 1))
def test_pam(decode, channels, kind):
    for dtype, bits in [("u1", 8), (">u2", 16), ("u1", 1)]:
        image = samples(dtype, channels, bits)
        header = (f"P7\n# A note\nHEIGHT {HEIGHT}\nWIDTH {WIDTH}\nDEPTH {channels}\n"
                  f"MAXVAL {2**bits - 1}\nTUPLTYPE {kind}\nENDHDR\n")
        decode(header.encode() + image.tobytes(), image * 255 if bits == 1 else image)


def test_damage(refused):
    whole = tiff(samples("u2", 3), planar=True)
    pam = b"P7\nWIDTH 9\nHEIGHT 9\nDEPTH 3\nMAXVAL 255\nENDHDR\n"
    for content, cause in [(whole[:8] + bytes(99) + whole[107:], "damaged"), (pam, "truncated"),
                           (pam.replace(b"H 3", b"H 7"), "not 7"),
                           (pam.replace(b"MAX", b"MIN"), "damaged")]:
        Path("bad").write_bytes(content)
        refused("epicflow bad frame2.png - matches.txt out", cause)


@pytest.mark.parametrize("gibibytes", [2, 5])
def test_a_file_beyond_the_limit_is_not_loaded(run, refused, gibibytes):
    Path("huge.tif").write_bytes(tiff(samples("u1", 1)))
    os.truncate("huge.tif", (gibibytes << 30) + 1)  # A hole, which takes no space.
    refused("epicflow huge.tif frame2.png - matches.txt out", "limit of 2 GiB")
    unread = run("bash -c '{ epicflow /dev/stdin - - matches.txt out -iter 0; "
                 "grep pos: /proc/self/fdinfo/0; } < huge.tif'")
    assert int(unread.stdout.split()[1]) < 1 << 20
