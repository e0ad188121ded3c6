"""The files of `send --wire`, as other people's programs read them."""

import re
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest

from support import SANITIZED, VSERDES, ids, noise, pixels, refusal, result, run, save

MODE = "33.3 32 36 40 48 8 10 12 14 -hsync -vsync"
BIT_S = 1 / (7 * 33.3e6)
CASES = 8 if SANITIZED else 25


def needs(program):
    return pytest.mark.skipif(not shutil.which(program), reason=f"{program} is not installed")


def send(wire, *more):
    return result("send", save("in.png", noise(32, 8)), "--part", "vesa-24", "--mode", MODE,
                  "--wire", wire, *more)


def output_of(*command):
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def hex_lines(path):
    return [int(line, 16) for line in Path(path).read_text().splitlines() if line[0] != "/"]


def bits_of_hex():
    """Each bit time's five wires, the clock first."""
    send("link.hex")
    return np.array([[word >> (7 * wire + slot) & 1 for wire in range(5)]
                     for word in hex_lines("link.hex") for slot in range(7)])


def sigrok_samples(*options):
    text = output_of("sigrok-cli", *options, "-O", "csv")
    return np.array([row.split(",") for row in re.findall(r"(?m)^[01](?:,[01]){4}$", text)], int)


def test_vcd_times_never_drift():
    send("link.vcd", "--frames", 20)
    text = Path("link.vcd").read_text()
    assert re.findall(r"\$var wire 1 \S+ (\w+)", text) == ["clk", "d0", "d1", "d2", "d3"]
    assert "$timescale 100ps $end" in text
    times_s = np.array(re.findall(r"(?m)^#(\d+)$", text), float) * 100e-12
    assert np.abs(times_s - np.round(times_s / BIT_S) * BIT_S).max() <= 50.01e-12


@needs("sigrok-cli")
def test_sigrok_finds_the_same_bits_in_the_vcd_and_the_session():
    bits = bits_of_hex()
    assert bits[:7, 0].tolist() == [1, 1, 0, 0, 0, 1, 1]
    send("link.sr")
    assert np.array_equal(sigrok_samples("-i", "link.sr"), np.repeat(bits, 4, axis=0))
    send("link.vcd")
    middles = ((np.arange(len(bits)) + 0.5) * BIT_S / 100e-12).astype(int)
    assert np.array_equal(sigrok_samples("-I", "vcd", "-i", "link.vcd")[middles], bits)


@needs("vcd2fst")
def test_gtkwave_converts_the_vcd():
    send("link.vcd")
    output_of("vcd2fst", "link.vcd", "link.fst")
    assert result("decode", "link.fst", "--part", "vesa-24", "--expect", "in.png")["frames"] == 1


def test_float32_has_a_file_for_each_wire():
    bits = bits_of_hex()
    period_s = send("link.f32")["sample_period_s"]
    assert period_s == pytest.approx(500e-12)
    middles = np.round((np.arange(len(bits)) + 0.5) * BIT_S / period_s).astype(int)
    for wire, name in enumerate(["link", "link_d0", "link_d1", "link_d2", "link_d3"]):
        assert np.array_equal(np.fromfile(f"{name}.f32", "<f4")[middles] > 0, bits[:, wire])


@needs("iverilog")
def test_icarus_loads_the_vectors_and_their_expected_outputs():
    counts = send("link.hex")["vectors"]
    Path("tb.v").write_text(f"""module tb;
        reg [34:0] wires [0:{counts['words'] - 1}];
        reg [47:0] outputs [0:{counts['expected_words'] - 1}];
        integer i;
        initial begin
            $readmemh("link.hex", wires);
            $readmemh("link.expected.hex", outputs);
            for (i = 0; i < {counts['words']}; i = i + 1)
                if (wires[i][21]) $display("red %0d",
                    {{wires[i][33], wires[i][34], wires[i][8], wires[i][9], wires[i][10],
                     wires[i][11], wires[i][12], wires[i][13]}});
            for (i = 0; i < {counts['expected_words']}; i = i + 1)
                if (outputs[i][34]) $display("out %0d", outputs[i][23:16]);
        end
    endmodule""")
    output_of("iverilog", "-o", "tb", "tb.v")
    text = output_of("vvp", "tb")
    red = pixels("in.png")[..., 0].ravel().tolist()
    assert "WARNING" not in text
    assert list(map(int, re.findall(r"red (\d+)", text))) == red
    assert list(map(int, re.findall(r"out (\d+)", text))) == red


def test_a_pair_is_z_while_it_turns_round():
    run("send", "card", "--part", "isl34341", "--mode", "20 64 72 80 400 24 27 30 34", "--wire",
        "link.vcd")
    text = Path("link.vcd").read_text()
    assert re.findall(r"\$var wire 1 \S+ (\w+)", text) == ["serial"]
    assert len(re.findall(r"(?m)^z", text)) >= 2


def test_the_packed_stream_joins_two_processes():
    stream = run("send", save("in.png", noise(32, 8)), "--part", "vesa-24", "--mode", MODE,
                 "--wire", "-", binary=True).stdout
    assert result("decode", "-", "--part", "vesa-24", "--expect", "in.png", stdin=stream)
    assert ids(result("info", "-", stdin=stream[:-20])) == ["capture.truncated"]
    assert "version 2" in refusal("info", "-", stdin=stream[:8] + b"\2" + stream[9:])


def test_an_unknown_extension_is_refused():
    assert ".vcd, .sr" in refusal("send", "card", "--part", "vesa-24", "--mode", MODE, "--wire",
                                  "link.txt")


@pytest.mark.parametrize("wire", ["vcd", "sr", "hex", "wire", "f32", "csv"])
def test_a_damaged_file_gets_a_result_or_one_line(wire):
    Path("list.txt").write_text("K28.5 D16.2 D0.0 D7.3\n" * 10)
    if wire == "csv":
        rows = [f"{i}e-9,{i // 3 % 2},{i % 16:x},{i % 7 / 10}\n" for i in range(99)]
        Path("link.csv").write_text("Time,a,b[3:0],c (mV)\n" + "".join(rows))
    else:
        run("send", "list.txt", "--part", "8b10b", "--bit-rate", "1Gbps", "--wire", f"link.{wire}")
    whole = Path(f"link.{wire}").read_bytes()
    random = np.random.default_rng(1)
    for _ in range(CASES):
        damaged = bytearray(whole[:random.integers(len(whole) // 8, 2 * len(whole))])
        for at in random.integers(0, min(len(damaged), random.choice([200, 1 << 20])), 2):
            damaged[at] = random.choice([random.integers(256), *b"019e# \n"])
        done = subprocess.run([VSERDES, "decode", "-"], input=damaged, capture_output=True,
                              timeout=60)
        assert done.returncode in (0, 1, 2), done.stderr
        assert done.stderr.count(b"\n") == (done.returncode == 2), done.stderr
        assert not re.search(rb"\b(nan|inf)\b", done.stdout), done.stdout
