"""geoflow video on files as people record them: the frames are those that a player shows."""

import os
import shlex
import signal
import socket
import subprocess
from pathlib import Path

import cv2
import numpy as np
import pytest

from clips import (H264, HEVC, OUT, contents, encode, ffmpeg, flow_size, in_a_row, packets, pairs,
                   set_display_matrix, worst_error)
from footage import PAN, error, load_video, pan, save, texture

pytestmark = pytest.mark.usefixtures("scene_folder")
MPEG2 = "-c:v mpeg2video -q:v 2"
MPEG4 = "-c:v mpeg4 -q:v 2"


@pytest.fixture
def video(run):
    """Runs the command on a source, and returns its messages."""
    return lambda line, status=0, **options: run(f"geoflow video {line} {OUT} -q", status,
                                                 **options).stderr


def assert_flow_of(run, folder):
    run(f"geoflow video {folder} -o 'expected/{{i}}_{{j}}.flo'")
    assert contents("out") == contents("expected")


@pytest.mark.parametrize("a, b, c, d", [
    (0, 1, -1, 0), (0, -1, 1, 0), (-1, 0, 0, -1), (-1, 0, 0, 1), (1, 0, 0, -1), (0, 1, 1, 0),
    (0, -1, -1, 0)])
def test_the_display_matrix_is_applied(video, a, b, c, d):
    encode(2, f"{H264} a.mp4")
    set_display_matrix("a.mp4", a, b, c, d)
    assert video("a.mp4") == ""
    assert flow_size() == ((96, 64) if a else (64, 96))
    assert worst_error(np.dot(PAN, [[a, b], [c, d]])) < 0.2


def test_a_rotation_in_the_codec_lasts_past_its_frame(video):
    encode(4, f"{H264} -bsf:v h264_metadata=display_orientation=insert:rotate=180 a.mkv")
    assert video("a.mkv") == "" and worst_error(np.negative(PAN)) < 0.2


def test_an_oblique_rotation_is_a_warning(video):
    encode(3, f"{H264} a.mp4")
    set_display_matrix("a.mp4", 0.87, 0.5, -0.5, 0.87)
    assert video("a.mp4").count("rotation") == 1


@pytest.mark.parametrize("tags", [
    "-vf scale=out_color_matrix=bt709 -colorspace bt709 -pix_fmt yuv420p",
    "-vf scale=out_color_matrix=bt2020:out_range=pc -colorspace bt2020nc -color_range pc "
    "-pix_fmt yuv444p"])
def test_colour_tags_are_applied(run, video, tags):
    encode(pan(2, 94, 62), f"-c:v ffv1 {tags} a.mkv")
    os.mkdir("shown")
    ffmpeg("-i a.mkv -pix_fmt bgr24 shown/%d.bmp")
    assert video("a.mkv") == ""
    assert_flow_of(run, "shown")


def test_deep_grey_keeps_its_bits(run, video):
    frames = [30000 + frame[..., 0].astype(np.uint16) for frame in pan(3, 95, 63)]
    encode(frames, "-c:v ffv1 a.mkv")
    save(frames, "frames/%d.png")
    assert video("a.mkv") == "" and worst_error() < 0.2
    assert_flow_of(run, "frames")


@pytest.mark.parametrize("line", [
    f"{H264} a.flv", f"{H264} a.avi", f"{H264} a.h264", f"{H264} -pix_fmt yuv420p10le a.mkv",
    f"{H264} -g 4 -x264-params open-gop=1 a.ts",
    f"{H264} -r 30000/1001 -vf setpts=N/29.97/TB a.mkv",
    f"{HEVC}:keyint=4 a.mov", f"{MPEG2} -bf 2 a.mpg", f"{MPEG4} -bf 2 a.avi", "-q:v 2 a.mjpeg",
    "-q:v 2 a.m1v",
    "-c:v libvpx-vp9 -crf 10 -b:v 0 -pix_fmt yuv420p a.webm", "-q:v 2 a.wmv", "-q:v 9 a.ogv",
    "-c:v libaom-av1 -cpu-used 8 -crf 10 -pix_fmt yuv420p a.mkv", "-c:v prores a.mov", "a.gif",
    "a.apng", "-pix_fmt yuv420p a.y4m",
    f"{H264} -g 3 -movflags frag_keyframe a.mp4",
    f"{H264} -g 3 -movflags frag_keyframe+empty_moov a.mp4",
    f"-f lavfi -i sine=d=30 {H264} a.mp4", f"-f lavfi -i sine=d=30 {H264} -c:a flac a.mkv",
])
def test_sound_files_give_every_pair_in_silence(video, line):
    encode(10, line)
    assert video(line.split()[-1]) == ""
    assert pairs() == in_a_row(9) and worst_error() < 0.4


@pytest.mark.parametrize("codec", [H264, HEVC, MPEG4])
def test_an_edit_list_hides_frames(video, codec):
    encode(12, f"{codec} whole.mp4")
    ffmpeg("-ss 0.28 -i whole.mp4 -c copy a.mp4")
    assert len(packets("a.mp4")) == 12
    assert video("a.mp4") == "" and pairs() == in_a_row(4) and worst_error() < 0.3


@pytest.mark.parametrize("codec", [
    f"{H264} -g 6", f"{H264} -g 6 -x264-params open-gop=1:b-adapt=0", f"{HEVC}:keyint=6",
    f"{MPEG2} -g 6 -bf 2", f"{MPEG4} -g 6"])
def test_a_capture_starts_at_its_first_key_frame(video, codec):
    encode(18, f"{codec} whole.ts")
    Path("a.ts").write_bytes(Path("whole.ts").read_bytes()[packets("whole.ts")[2][0]:])
    assert video("a.ts") == "" and pairs() == in_a_row(11) and worst_error() < 0.3


@pytest.mark.parametrize("default", [0, 1])
def test_the_default_stream_is_taken(video, default):
    encode(3, f"-map 0 -map 0 {H264} -s:v:0 48x32 -disposition:v:{1 - default} 0 "
              f"-disposition:v:{default} default a.mkv")
    assert video("a.mkv") == "" and flow_size() == [(48, 32), (96, 64)][default]


@pytest.mark.parametrize("line, dropped, spans", [
    ("a.mp4", "between(n,4,6)", (3, 4)), ("a.mkv", "eq(n,1)", (0, 1)),
    ("a.ts --every 2", "eq(n,5)", (4, 6))])
def test_dropped_frames_are_a_warning_about_their_pair(video, line, dropped, spans):
    encode(12, f"""-vf "select='not({dropped})'" -vsync vfr {H264} {line.split()[0]}""")
    warnings = video(line).splitlines()
    assert len(warnings) == 1
    assert "from frame %d to frame %d: the time stamps" % spans in warnings[0]
    if line == "a.mp4":
        assert error("out/3_4.flo", np.multiply(PAN, 4)) < 0.3


@pytest.mark.parametrize("line", [f"{H264} -flags +ildct a.mp4", f"{MPEG2} -flags +ildct a.ts",
                                  "-vf setfield=tff -pix_fmt yuv420p a.y4m"])
def test_interlacing_is_one_warning_with_a_remedy(video, line):
    encode(4, line)
    assert video(line.split()[-1]).count("yadif") == 1 and len(pairs()) == 3


@pytest.mark.parametrize("codec", [H264, MPEG4])
def test_frames_of_another_size_are_scaled_to_the_first(video, codec):
    frames = pan(8, 192, 128)
    Path("a.ts").write_bytes(encode(frames[:4], f"{codec} -f mpegts -")
                             + encode(frames[4:], f"{codec} -s 144x96 -f mpegts -"))
    messages = video("a.ts")
    assert messages.count("\n") == 1 and "144 x 96 at frame 4" in messages
    assert pairs() == in_a_row(7) and flow_size("out/6_7.flo") == (192, 128) and worst_error() < 0.3


@pytest.mark.parametrize("codec", [f"{HEVC}:bframes=0:keyint=10", f"{H264} -bf 0 -g 10"])
def test_a_lost_reference_is_damage_at_any_log_level(video, codec):
    encode(13, f"{codec} whole.mp4")
    ffmpeg("""-i whole.mp4 -c copy -bsf:v "noise=amount=0:drop='eq(n,4)'" a.mp4""")
    silent = dict(os.environ, OPENCV_FFMPEG_LOGLEVEL="-8", OPENCV_LOG_LEVEL="SILENT")
    assert "damaged or cut short near frame 4" in video("a.mp4", 1, env=silent)
    assert "near frame 4" in video("a.mp4 --from 6", 1)
    assert video("a.mp4 --to 3") == video("a.mp4 --from 9") == ""


@pytest.mark.parametrize("codec", [f"{H264} -coder 0", MPEG2, MPEG4])
def test_concealed_damage_is_reported(video, codec):
    encode(6, f"{codec} -bf 0 a.mkv")
    start, length = packets("a.mkv")[3]
    with open("a.mkv", "r+b") as file:
        file.seek(start + length // 2)
        file.write(bytes(length - length // 2))
    assert "frame 3" in video("a.mkv", 1) and (0, 1) in pairs() and (4, 5) in pairs()


def test_a_loss_in_a_transport_stream_is_reported(video):
    encode(pan(12, 192, 128), f"{HEVC}:bframes=0 a.ts")
    whole, lost = Path("a.ts").read_bytes(), packets("a.ts")[4][0] + 188
    Path("a.ts").write_bytes(whole[:lost] + whole[lost + 188:])
    assert "damaged" in video("a.ts", 1) and len(pairs()) == 11


@pytest.mark.parametrize("line", [f"{H264} -movflags faststart a.mp4", f"{H264} a.mkv",
                                  f"{MPEG4} a.avi", "-pix_fmt yuv420p a.y4m"])
@pytest.mark.parametrize("share", [0, 0.5])
def test_a_file_that_is_cut_short_is_reported(video, line, share):
    encode(10, f"-bf 0 {line}")
    name = line.split()[-1]
    start, length = packets(name)[6]
    os.truncate(name, start + int(share * length))
    assert "cut short" in video(name, 1) and pairs()[:5] == in_a_row(5)


@pytest.mark.parametrize("source", ["-", "/dev/stdin"])
@pytest.mark.parametrize("form", ["-pix_fmt yuv420p -f yuv4mpegpipe", f"{H264} -f matroska"])
def test_a_stream_is_read_as_its_file_is(run, source, form):
    stream = encode(4, f"{form} -")
    Path("a").write_bytes(stream)
    subprocess.run(shlex.split(f"geoflow video {source} {OUT}"), input=stream, check=True)
    assert pairs() == in_a_row(3)
    assert_flow_of(run, "a")


def test_an_mp4_that_needs_seeking_is_refused_in_a_pipe_and_read_by_redirection(video):
    encode(pan(3, 640, 480), f"{H264} -crf 1 a.mp4")
    result = subprocess.run(shlex.split(f"geoflow video - {OUT}"), capture_output=True,
                            input=Path("a.mp4").read_bytes())
    assert result.returncode == 1 and b"give it as a file" in result.stderr
    with open("a.mp4") as file:
        assert video("- --fast --to 1", stdin=file) == "" and pairs() == in_a_row(1)


def start_on_open_stream(options=""):
    process = subprocess.Popen(shlex.split(f"geoflow video - {OUT} {options}"), bufsize=0,
                               stdin=subprocess.PIPE, stderr=subprocess.PIPE)
    process.stdin.write(encode(4, "-pix_fmt yuv420p -f yuv4mpegpipe -"))
    return process


def test_the_last_frame_ends_a_stream_that_stays_open():
    with start_on_open_stream("--to 2") as process:
        assert process.wait(60) == 0 and pairs() == in_a_row(2)


@pytest.mark.parametrize("number", [signal.SIGKILL, signal.SIGTERM])
def test_a_killed_helper_is_named_as_the_cause(number):
    with start_on_open_stream() as process:
        while len(pairs()) < 3:
            assert process.poll() is None
        helper = Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text()
        os.kill(int(helper), number)
        message = process.stderr.read().decode()
    assert process.returncode == 1 and f"killed by signal {int(number)}" in message
    assert "damaged" not in message


@pytest.mark.parametrize("name", ["a.txt", "a.nfo", "a.bin", "a.idf", "a.mp4"])
def test_text_is_no_video(refused, name):
    Path(name).write_text(("Some notes".ljust(79) + "\n") * 400)
    refused(f"geoflow video {name} {OUT}", "not a video")


def test_other_files_that_are_no_video(refused):
    encode(5, "a.webp")
    refused(f"geoflow video a.webp {OUT}", "animated WebP")
    ffmpeg("-f lavfi -i sine=d=1 -i frame1.png -map 0 -map 1 -c:v copy -disposition:v attached_pic "
           "a.flac")
    refused(f"geoflow video a.flac {OUT}", "no video stream")


def test_neither_playlists_nor_addresses_are_opened(refused):
    encode(3, f"{H264} part.ts")
    with socket.create_server(("127.0.0.1", 0)) as server:
        address = f"http://127.0.0.1:{server.getsockname()[1]}/part.ts"
        for target in ["part.ts", address]:
            hls = f"#EXTM3U\n#EXT-X-TARGETDURATION:1\n#EXTINF:1,\n{target}\n#EXT-X-ENDLIST\n"
            for text in [hls, f"ffconcat version 1.0\nfile {target}\n"]:
                for name in ["list.m3u8", "list.mp4"]:
                    Path(name).write_text(text)
                    refused(f"geoflow video {name} {OUT}", "playlist")
        for name in [address, "concat:part.ts|part.ts"]:
            refused(f"geoflow video {name} {OUT}", "cannot open")
        server.setblocking(False)
        with pytest.raises(BlockingIOError):
            server.accept()


@pytest.mark.parametrize("name", ["p.mp4", "p.MOV", "p.mkv", "p.avi", "p.webm"])
@pytest.mark.parametrize("is_turned", [False, True])
def test_a_preview_has_the_rate_and_the_aspect_of_its_source(video, name, is_turned):
    encode(5, f"{H264} -vf setsar=4/3 a.mp4")
    if is_turned:
        set_display_matrix("a.mp4", 0, 1, -1, 0)
    video(f"a.mp4 --every 2 --preview {name}")
    facts = subprocess.check_output(["ffprobe", "-v", "error", "-of", "csv=p=0", "-show_entries",
                                     "stream=sample_aspect_ratio,r_frame_rate", name], text=True)
    assert facts.split() == ["3:4,25/2" if is_turned else "4:3,25/2"]
    assert len(load_video(name)) == 2


def test_the_preview_of_a_still_scene_is_nearly_white(video):
    noise = np.random.default_rng(0).normal(0, 3, (4, 64, 96, 3))
    encode((texture(96, 64) + noise).clip(0, 255).astype(np.uint8), f"{H264} a.mp4")
    video("a.mp4 --preview 'seen/{i}.png'")
    assert all(cv2.imread(f"seen/{n}.png").min(axis=2).mean() > 240 for n in range(3))


@pytest.mark.parametrize("name", ["p.mp4", "p.mkv", "p.avi", "p.webm"])
def test_a_preview_that_cannot_be_written_leaves_the_old_one(run, video, name):
    video(f"clip.mp4 --preview {name}")
    before = contents("."), os.listdir()
    line = f"geoflow video clip.mp4 {OUT} --resume --preview"
    assert "file too large" in run(f"prlimit --fsize=300 {line} {name}", status=1).stderr
    assert (contents("."), os.listdir()) == before
    os.symlink("/dev/full", f"full-{name}")
    assert "the disk is full" in run(f"{line} full-{name}", status=1).stderr
