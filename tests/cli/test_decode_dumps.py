"""Finding the pins in a dump of a whole design, where much else looks like a link."""

from pathlib import Path

import numpy as np
import pytest

import waves
from support import finding, ids, result, save
from waves import Timing, scene, transmit, write_vcd

SCENE = scene(32, 12, seed=4)


def design(wires, clock="lvds_clk", lanes="lvds_d[{}]"):
    """The pins, beside a pixel clock, a counter to seven, and their own sources one scope down."""
    slot = np.arange(len(wires["clk"])) % 7
    dump = {f"dut.{name}_out": bits for name, bits in wires.items()}
    dump.update({f"phase[{bit}]": np.uint8(slot >> bit & 1) for bit in range(3)})
    dump.update({f"flag{n}x": np.uint8(np.arange(len(slot)) // (700 + n) % 2) for n in range(40)})
    dump.update({f"dut.spare{n}x": wires["d0"] * 0 for n in range(20)})
    dump["pclk"] = np.uint8(slot < 3)
    dump[clock] = wires["clk"]
    dump.update({lanes.format(n, "abcd"[n]): wires[f"d{n}"] for n in range(4)})
    return dump


def verify(dump, *options, status=0, picture=SCENE):
    return result("decode", write_vcd("a.vcd", dump), "--part", "vesa-24", "--expect",
                  save("a.png", picture), *options, status=status)


@pytest.mark.parametrize("clock, lanes", [("lvds_clk", "lvds_d[{}]"), ("ck", "q[{}]"),
                                          ("TCLK", "T{1}"), ("lane_clk", "lane_{1}"),
                                          ("tx[4]", "tx[{}]")])
def test_the_pins_are_found(clock, lanes):
    dump = design(transmit([SCENE] * 2), clock, lanes)
    pins = ["tb." + name for name in list(dump)[-5:]]
    for found in (verify(dump), result("decode", "a.vcd")):
        assert [lane["signal"] for lane in found["lanes"]] == pins and ids(found) == []


@pytest.mark.parametrize("name", ["sclk", "tx_outclock", "lvds_clk"])
def test_a_clock_lane_of_half_duty_beside_the_pixel_clock(name):
    wires = transmit([SCENE] * 2)
    wires["clk_pixel"] = np.roll(wires["clk"], 2)
    write_vcd("a.vcd", wires, half_duty=True)
    Path("a.vcd").write_text(Path("a.vcd").read_text().replace(" clk $end", f" {name} $end"))
    found = result("decode", "a.vcd")
    assert found["lanes"][0]["signal"] == "tb." + name and ids(found) == []


def test_a_lane_of_one_colour_is_no_clock():
    flat = np.full_like(SCENE, 0b100011)
    wires = {f"lvds_d[{name[1]}]" if name != "clk" else "clk": bits
             for name, bits in transmit([flat] * 2).items()}
    result("decode", write_vcd("a.vcd", wires, half_duty=True), "--part", "vesa-24", "--expect",
           save("a.png", flat))


def test_one_vector_holds_the_clock_and_lanes_of_one_colour():
    pins = waves.raster([SCENE] * 2)
    for name in (name for name in pins if name[0] in "RGB"):
        pins[name][:] = name[0] == "R"
    wires = waves.serialize(pins, waves.MAPPINGS["vesa-24"])
    vector = sum(bits.astype(int) << place for place, bits in enumerate(wires.values()))
    changes = "".join(f"#{time} b{value:b} !\n" for time, value in enumerate(vector))
    Path("a.vcd").write_text("$timescale 1ns $end $var wire 5 ! tx [4:0] $end\n" + changes)
    result("decode", "a.vcd", "--part", "vesa-24", "--expect",
           save("a.png", np.full_like(SCENE, (255, 0, 0))))


def test_of_two_clocks_that_the_names_do_not_tell_apart_the_one_in_step_is_taken():
    wires = transmit([SCENE] * 2)
    wires["clk_y"] = wires["clk"]
    wires["clk_x"] = np.roll(wires.pop("clk"), 2)
    assert "tb.clk_y" in str(verify(wires)["assumed"])
    verify(wires, "--signal", "clk=clk_x", status=1)


@pytest.mark.parametrize("pins, spoil", [
    (["lvds_clk"], lambda bits: bits ^ 1),
    (["lvds_clk"], lambda bits: bits * 0),
    (["lvds_d[2]"], lambda bits: bits * 0 + waves.X),
    ([f"lvds_d[{n}]" for n in range(4)], lambda bits: bits * 0),
])
def test_sound_signals_inside_do_not_make_up_for_broken_pins(pins, spoil):
    dump = design(transmit([SCENE] * 2))
    verify({**dump, **{pin: spoil(dump[pin]) for pin in pins}}, status=1)


def test_a_constant_that_is_named_like_the_link_is_not_taken_for_dead_lanes():
    dump = design(transmit([SCENE] * 2), lanes="q[{}]")
    verify({**dump, **{f"lvds_mode[{bit}]": 0 * dump["pclk"] for bit in range(3)}})


def test_a_pass_of_inner_signals_says_so():
    dump = {"dut." + name: bits for name, bits in transmit([SCENE]).items()}
    dump["reset"] = 0 * dump["dut.clk"]
    assert "further out than tb.dut.clk" in str(verify(dump)["not_checked"])


def test_an_idle_lane_is_kept_among_many_busy_signals():
    dark = SCENE >> 2
    dump = design(transmit([dark] * 2), "TCLK", "T{1}")
    dump.update({f"count{n}x": np.roll(dump["flag0x"], n) for n in range(1, 30)})
    dump.update({f"mark{n}x": np.uint8(np.arange(len(dump["TCLK"])) // 70 % 2) for n in range(64)})
    verify(dump, picture=dark)


def test_de_is_no_lane_of_da_and_db():
    wires = transmit([SCENE] * 2, links=2)
    dump = {f"d{link}[{n}]": wires[f"d{n}{suffix}"]
            for link, suffix in (("a", ""), ("b", "_b")) for n in range(4)}
    verify({**dump, "clk": wires["clk"], "de": np.repeat(wires["d2"][::7], 7)})


def test_links_asks_for_a_second_link_that_a_flat_picture_hides():
    flat = np.full_like(SCENE, 0x5A)
    wires = transmit([flat] * 2, links=2)
    dump = {f"{name}{n}": wires[f"d{n}{suffix}"]
            for name, suffix in (("first", ""), ("second", "_b")) for n in range(4)}
    dump["clock"] = wires["clk"]
    assert "--links 2" in finding(verify(dump, picture=flat, status=1), "pixels.wrong")["fix"]
    verify(dump, "--links", 2, picture=flat)


@pytest.mark.parametrize("width, height", [(8, 4), (24, 2)])
def test_tiny_frames_with_de_only(width, height):
    tiny = SCENE[:height, :width]
    wires = transmit([tiny] * 3, timing=Timing(2, 2, 4, syncs=False))
    assert verify(wires, picture=tiny)["frames"] == result("decode", "a.vcd")["frames"] == 3


def test_one_frame_with_little_more_than_a_lines_blanking_around_it():
    line = 32 + 18
    wires = transmit([SCENE], timing=Timing(syncs=False))
    write_vcd("a.vcd", waves.cut(wires, 7 * (7 * line - 25), 7 * (19 * line + 14)))
    assert result("decode", "a.vcd")["frames"] == 1
