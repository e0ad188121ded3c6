"""`vserdes card`."""

import hashlib
from pathlib import Path

import numpy as np
import pytest

from faults import send
from support import pixels, refusal, result, run


def card(size, *options):
    run("card", "--mode", size, "-o", "card.png", *options)
    return pixels("card.png")


@pytest.mark.parametrize("width, height", [(320, 240), (321, 241), (480, 1280), (1920, 360)])
def test_any_size_has_all_four_edges_and_says_what_it_is(width, height):
    picture = card(f"{width}x{height}")
    assert picture.shape == (height, width, 3)
    for edge in (picture[0], picture[-1], picture[:, 0], picture[:, -1]):
        assert edge[:, 0].min() == 255
    assert result("why", "card.png")["card"] == {
        "version": 1, "width": width, "height": height, "depth": 24}


@pytest.mark.parametrize("depth, digest", [(24, "6eda2735c94c6159"), (16, "e31a9e426752da97")])
def test_version_1_never_changes(depth, digest):
    """`why` draws the card again to compare, so a card with other pixels needs another version."""
    assert hashlib.sha256(card("800x480", "--depth", depth).tobytes()).hexdigest()[:16] == digest


def test_each_bit_has_a_patch_and_each_colour_a_whole_ramp():
    picture = card("800x480").astype(int)
    colours, counts = np.unique(picture @ [1 << 16, 1 << 8, 1], return_counts=True)
    area = dict(zip(colours, counts))
    assert all(area[1 << bit] > 500 for bit in range(24))
    for step in (0x010000, 0x000100, 0x000001, 0x010101):
        assert all(level * step in area for level in range(256))


def test_size_from_a_modeline_or_a_mode_file():
    modeline = "40 1024 1040 1060 1088 600 602 606 612 -hsync -vsync"
    Path("panel.txt").write_text(f'Modeline "1024x600" {modeline}\n')
    assert card(modeline).shape == card("panel.txt").shape == (600, 1024, 3)


def test_send_card_sends_this_card():
    assert np.array_equal(send("card", "vesa-24", size="640x480"), card("640x480"))


def test_xrgb8888_with_a_stride():
    run("card", "--mode", "320x240", "--format", "xrgb8888", "--stride", 1536, "-o", "card.raw")
    lines = np.fromfile("card.raw", np.uint8).reshape(240, 384, 4)
    assert np.array_equal(lines[:, :320, 2::-1], card("320x240"))
    assert not lines[:, 320:].any()


def test_rgb565_to_standard_output():
    done = run("card", "--mode", "320x240", "--format", "rgb565", "-o", "-", binary=True)
    words = np.frombuffer(done.stdout, "<u2").reshape(240, 320)
    picture = np.dstack([words >> 11 << 3, (words >> 5 & 63) << 2, (words & 31) << 3])
    assert np.array_equal(picture, card("320x240", "--depth", 16))
    assert "16 bits" in done.stderr


def plates(picture):
    """The four hidden words of the 1280x800 card, and the notice that is under the third."""
    return [picture[top:top + height, left:left + 580, 1].astype(float) for left, top, height in (
        (44, 168, 64), (656, 168, 64), (44, 250, 44), (656, 250, 64), (44, 300, 20))]


def contrast(plate):
    """From a distance: between the lightest and darkest squares of four pixels."""
    return np.ptp(plate.reshape(len(plate) // 4, 4, -1, 4).mean(axis=(1, 3)))


@pytest.mark.parametrize("fault, word", [
    ("mapping=vesa-24,jeida-24", 0), ("mapping=vesa-24,jeida-18", 0),
    ("mapping=jeida-24,vesa-24", 1)])
def test_a_hidden_word_stands_out_under_its_fault_alone(fault, word):
    assert all(contrast(plate) <= 2 for plate in plates(card("1280x800"))[:3])
    seen = plates(send("card", fault[8:].split(",")[0], fault, size="1280x800"))
    assert contrast(seen[word]) > 100 and contrast(seen[1 - word]) < 10


@pytest.mark.parametrize("depth", [24, 16])
def test_the_word_for_vesa_as_jeida_is_light_on_black(depth):
    plate = plates(card("1280x800", "--depth", depth))[0].astype(np.uint8)
    assert contrast(plate) <= 2
    seen = plate << 2 | plate >> 6
    assert np.median(seen) < 8 and contrast(seen) > 100


def test_the_word_for_18_bits_appears_when_two_bits_are_lost():
    assert contrast(plates(send("card", "jeida-18", size="1280x800"))[2]) >= 3


def test_the_notice_for_18_bits_into_vesa_is_on_full_white_and_dims_under_that_fault():
    assert set(np.unique(plates(card("1280x800"))[4])) == {0, 255}
    dim = send("card", "jeida-18", "mapping=jeida-18,vesa-24", size="1280x800")
    assert set(np.unique(plates(dim)[4])) == {0, 63}


@pytest.mark.parametrize("size, top, left, height, width", [
    ("1280x800", 250, 656, 64, 576), ("640x480", 152, 328, 40, 280)])
def test_the_word_for_crossed_links_is_stripes_that_vanish(size, top, left, height, width):
    def stripes(picture):
        """The weakest and the strongest wave of eight pixels, which is what shows from afar."""
        periods = picture[top:top + height, left:left + width, 1].reshape(-1, 8)
        return np.percentile(abs(np.fft.fft(periods)[:, 1]) / 4, [5, 95])

    weakest, strongest = stripes(card(size))
    assert weakest > 0.7 * strongest
    weakest, strongest = stripes(send("card", "vesa-24", "swap-links", size=size))
    assert weakest < 0.1 * strongest


@pytest.mark.parametrize("options, words", [
    (["-o", "card.png"], "--mode"),
    (["--mode", "800x480"], "-o"),
    (["--mode", "800x480", "-o", "card.raw"], "--format xrgb8888"),
    (["--mode", "319x240", "-o", "card.png"], "320x240"),
    (["--mode", "16000x16000", "-o", "card.png"], "16000"),
    (["--mode", "800x480", "-o", "card.png", "--stride", "4096"], "--format"),
    (["--mode", "800x480", "-o", "c.raw", "--format", "rgb565", "--stride", "1599"], "1600"),
    (["--mode", "800x480", "-o", "c.raw", "--format", "rgb565", "--depth", "24"], "16 bits"),
    (["--mode", "800x480", "-o", "c.raw", "--format", "rgb566"], "rgb565"),
])
def test_refusals(options, words):
    assert words in refusal("card", *options).replace(",", "")
