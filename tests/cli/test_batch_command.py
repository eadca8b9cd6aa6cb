import contextlib
import os
import pty
import shutil
import subprocess
from pathlib import Path

import pytest

INPUTS = "frame1.png frame2.png - matches.txt"


def outputs():
    return {path.name for path in Path().glob("out*")}


def test_lines_give_epicflows_bytes(run):
    shutil.copy("frame1.png", "frame #1 é.png")
    lines = {
        "out 1": "'frame #1 é.png' frame2.png edges.bin matches.txt out\\ 1 -kitti -n 30",
        'out"2.png': f'{INPUTS}\t"out\\"2".png -paper -threads 2',
        "out$3*": f"  {INPUTS} out$3* -iter 0",
    }
    Path("list").write_text("\ufeff# Pairs\r\n\r\n" + "  # Next\r\n".join(lines.values()))
    assert "3 done, 0 skipped, 0 failed" in run("geoflow batch list --jobs 3").stderr
    for name, line in lines.items():
        ours = Path(name).read_bytes()
        Path(name).unlink()
        run(f"epicflow {line}")
        assert Path(name).read_bytes() == ours


def test_bad_lines_are_reported_by_number_and_the_others_finish(run):
    lines = [f"{INPUTS} out1", "", f"{INPUTS} 'out3", f"{INPUTS} out4 -quick", "frame1.png",
             "missing.png frame2.png - matches.txt out6", "-help", f"{INPUTS} out8 -timings"]
    errors = run("geoflow batch -", status=1, input="\n".join(lines)).stderr
    for number, cause in [(3, "not closed"), (4, "-quick"), (5, ""), (6, "missing.png"),
                          (7, "-help"), (8, "interpolate")]:
        assert cause in next(line for line in errors.splitlines() if f"line {number}:" in line)
    assert "2 done, 0 skipped, 5 failed" in errors
    assert outputs() == {"out1", "out8"}


def test_the_last_line_for_an_output_wins(run):
    Path("list").write_text(f"{INPUTS} out -iter 30\n{INPUTS} ./out -paper -iter 0\n")
    assert run("geoflow batch list -q -j2").stderr == ""
    run(f"epicflow {INPUTS} last -paper -iter 0")
    assert Path("out").read_bytes() == Path("last").read_bytes()


def test_resume_without_a_record_redoes_only_what_is_missing_or_partial(run):
    run("geoflow batch pairs.txt")
    whole = Path("out0.flo").read_bytes()
    os.remove(".geoflow.resume")
    shutil.copy("truth.flo", "out0.flo")
    Path("out1.flo").unlink()
    Path("out2.flo").write_bytes(whole[:-8])
    Path("out3.flo").write_bytes(b"")
    assert "3 done, 2 skipped" in run("geoflow batch pairs.txt --resume").stderr
    assert Path("out0.flo").read_bytes() == Path("truth.flo").read_bytes()
    assert all(Path(f"out{n}.flo").read_bytes() == whole for n in range(1, 5))


def test_shards_split_the_list(run):
    run("geoflow batch pairs.txt --shard 6/7")
    assert outputs() == set()
    run("geoflow batch pairs.txt --shard 1/2")
    assert outputs() == {"out1.flo", "out3.flo"}
    assert "3 done" in run("geoflow batch pairs.txt --shard 0/2").stderr
    assert len(outputs()) == 5


def test_a_list_longer_than_the_read_buffer(run):
    Path("list").write_text("".join(f"{INPUTS} out{n}\n" for n in range(9000)))
    run("geoflow batch list --shard 4499/4500")
    assert outputs() == {"out4499", "out8999"}


def test_a_bar_shows_on_a_terminal_only(run):
    assert "\r" not in run("geoflow batch pairs.txt").stderr
    screen, terminal = pty.openpty()
    subprocess.run(["geoflow", "batch", "pairs.txt"], stderr=terminal, check=True)
    os.close(terminal)
    shown = b""
    with open(screen, "rb", 0) as reader, contextlib.suppress(OSError):  # It ends in EIO.
        while piece := reader.read(4096):
            shown += piece
    assert b"...] 0/5" in shown and b"\r\x1b[Kgeoflow: 5 done" in shown


@pytest.mark.parametrize("arguments, cause", [
    *[(f"pairs.txt --shard {shard}", "I/N") for shard in ["2/2", "0/0", "-1/2", "1", "a/b"]],
    ("pairs.txt --jobs 0", "--jobs"),
    ("missing.txt", "missing.txt"),
    ("frame1.png", "not text"),
])
def test_refusals(refused, arguments, cause):
    refused(f"geoflow batch {arguments}", cause)


@pytest.mark.parametrize("encoding, text", [
    ("utf-16", "# Pairs\r\n'{a}' frame2.png - matches.txt '{o}' -iter 1\r\n"),
    ("utf-16-be", "'{a}' frame2.png - matches.txt '{o}' -iter 1"),
    ("utf-32", "# Pairs\r'{a}' frame2.png - matches.txt '{o}' -iter 1\r"),
    ("utf-8", "'{a}' frame2.png - matches.txt\r '{o}'\t\t\t\t-iter 1\r\r\n"),
    ("utf-8-sig", '"{a}",frame2.png,,matches.txt,{o},-iter 1,\r\n,,,,,,\r\n'),
    ("utf-8", "sep=;\n{a};frame2.png;-;matches.txt;{o};-iter;1\n"),
    ("utf-16", "{a}\tframe2.png\t\tmatches.txt\t{o}\t-iter 1\r\n"),
    ("utf-8", "My pairs;;;;;\nOutput;Frame 2;Frame 1;Matches;Note;Options\n"
              "{o};frame2.png;{a};matches.txt;it's dark;-iter 1\n"),
    ("utf-8", ',frame1,frame2,edges,matches,output,-iter\n0,"{a}",frame2.png,,matches.txt,{o},1\n'),
    ("utf-8", "image1 image2 edges matches output\n'{a}' frame2.png - matches.txt '{o}' -iter 1\n"),
])
def test_lists_as_editors_and_spreadsheets_save_them(run, encoding, text):
    names = dict(a="é, 日 #1.png", o="out 😀")
    shutil.copy("frame1.png", names["a"])
    Path("list").write_bytes(text.format(**names).encode(encoding))
    assert run("geoflow batch list").stderr.startswith("geoflow: 1 done, 0 skipped, 0 failed")
    run(f"epicflow {INPUTS} expected -iter 1")
    assert Path(names["o"]).read_bytes() == Path("expected").read_bytes()


def test_a_list_in_a_code_page_is_named_as_the_cause(run):
    shutil.copy("frame1.png", "café.png")
    Path("list").write_text("café.png frame2.png - matches.txt out\n", "cp1252")
    assert "not UTF-8" in run("geoflow batch list", status=1, errors="replace").stderr


def test_commas_in_a_shells_line_belong_to_the_names(run):
    Path("list").write_text(f"{INPUTS} out,1,2,3,4,5 -iter 2.5\n")
    assert "line 1: warning: -iter 2.5: read as 2" in run("geoflow batch list").stderr
    assert outputs() == {"out,1,2,3,4,5"}
