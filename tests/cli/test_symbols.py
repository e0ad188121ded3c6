"""`send --part 8b10b`."""

from pathlib import Path

import pytest

from support import refusal, result, shared_table

OPTIONS = ["--part", "8b10b", "--bit-rate", "1.25Gbps"]


def send(text, *args):
    """The result, and each word as it goes on the wire."""
    Path("list.txt").write_bytes(text if isinstance(text, bytes) else text.encode())
    found = result("send", "list.txt", *OPTIONS, "--wire", "wire.hex", *args)
    return found, [f"{int(line, 16):010b}"[::-1] for line in open("wire.hex") if line[0] != "/"]


@pytest.mark.parametrize("order", ["a-first", "j-first"])
def test_every_symbol_goes_out_as_the_table_has_it(order):
    rows = shared_table("8b10b/code_table.tsv")
    rows = [row for row in rows for _ in range(2)] + rows
    expected, disparity = [], "minus"
    for row in rows:
        word = row[f"rd_{disparity}_abcdeifghj"]
        expected.append(word if order == "a-first" else word[::-1])
        disparity = "plus" if row[f"rd_after_{disparity}"] == "+" else "minus"
    found, words = send("\n".join(row["name"] for row in rows), "--bit-order", order)
    assert words == expected
    assert (found["symbols"], found["k28_5"]) == (3 * 268, 3)
    assert found["link"]["bit_rate_bps"] == 1.25e9


@pytest.mark.parametrize("text", ["k28.5, d16.2;D16.2\r\n", "# idle\n/K28.5/ 0x50*2 // two",
                                  "K.28.5\tD16_2\n\n\"D16.2\"", "K28.5 D16.2*2".encode("utf-16"),
                                  "Idle pattern, 2024\n\nsymbol;count\nK28.5\nD16.2*2"])
def test_a_list_reads_the_same_however_it_is_written(text):
    assert send(text)[1] == ["0011111010", "1001000101", "0110110101"]


@pytest.mark.parametrize("symbol", ["D16.2", "D21.5", "K28.5"])
@pytest.mark.parametrize("kind, bit", [("code", 9), ("disparity", 10)])
def test_an_error_is_one_error_in_the_right_place(symbol, kind, bit):
    text = f"K28.5 D0.0 {symbol} D3.0 K28.5"
    clean = send(text)[1]
    found, words = send(text, "--fault", f"{kind}-error=3")
    assert words[:2] == clean[:2] and words[2] != clean[2]
    assert found[f"{kind}_errors"] == found["code_errors"] + found["disparity_errors"] == 1
    errors = [int(line, 16) & 0x600 for line in open("wire.expected.hex") if line[0] != "/"]
    assert errors == [0, 0, 1 << bit, 0, 0]


@pytest.mark.parametrize("text, args, says", [
    ("K28.5\nK1.0", [], "list.txt:2: 8b/10b has no K1.0"),
    ("D32.0", [], "list.txt:1: 'D32.0' is no 8b/10b symbol"),
    ("D1.0*0", [], "list.txt:1"),
    ("# nothing", [], "holds no symbols"),
    ("K28.5", ["--fault", "code-error=2"], "1 to 1"),
    ("K28.5", ["--fault", "swap-rb"], "only code-error"),
    ("K28.5", ["--fault", "code-error=1", "--fault", "disparity-error=1"], "code-error=1 already"),
    ("K28.5", ["-o", "seen.png"], "--output is for video"),
    ("K28.5", ["--frames", "3"], "--frames is for video"),
    ("Idles of K28.5\nK28.5", [], "# before a title"),
    ("BC\nK28.5", [], "list.txt:1: 'BC' is no"),
    ("K28.5\nIdles", [], "list.txt:2: 'Idles' is no"),
    ("\x01\x02", [], "list.txt:1: byte 0x01"),
])
def test_a_bad_list_is_refused(text, args, says):
    Path("list.txt").write_text(text)
    assert says in refusal("send", "list.txt", *OPTIONS, "--wire", "wire.vcd", *args)
