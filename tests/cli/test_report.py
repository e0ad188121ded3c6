"""--report: the page, as headless Chromium shows it."""

import base64
import io
import json
import re
import shlex
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from browser import CHROMIUM, Browser
from support import SANITIZED, noise, pixels, refusal, result, run, save

WIDTH, HEIGHT = 64, 48
SMALL = ("--mode", f"30 {WIDTH} 600 640 700 {HEIGHT} 52 56 80 -hsync +vsync")
HOSTILE = "<script>alert(1)<&amp;\"'><img src=x onerror=alert(2)>{{json}}$`"


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    if not CHROMIUM:
        pytest.skip("Chromium is not installed")
    chromium = Browser(tmp_path_factory.mktemp("profile"))
    yield chromium
    chromium.close()


@pytest.fixture
def show(browser):
    """Runs a verb, opens its page and returns its JSON. The page must stay quiet and alone."""
    def run_and_open(verb, *args, **view):
        found = result(verb, "--report", "page.html", *args, status=None)
        browser.open("page.html", **view)
        return found
    yield run_and_open
    assert browser.complaints() == []
    assert browser.requests() == [Path("page.html").resolve().as_uri()]


@pytest.fixture
def picture():
    return save("in.png", noise(WIDTH, HEIGHT))


def choose(browser, x, y, width=WIDTH, height=HEIGHT):
    browser.click(".view", (x + 0.5) / width, (y + 0.5) / height)


def chosen(browser):
    return tuple(browser.each("#x, #y", "e.valueAsNumber"))


def colour(browser, which):
    return list(bytes.fromhex(browser.each(f"#value-{which} code")[0][1:]))


def tables(browser, part="b"):
    """Each table of slots, as the levels (b) or names (span) in each of its rows."""
    return browser.each("#lanes table", f"""[...e.rows].map(
        row => [...row.querySelectorAll('td {part}')].map(slot => slot.textContent))""")


def wire_words(path, bits):
    """The lines of a .hex file as strings of bits, the first sent first."""
    lines = [line for line in Path(path).read_text().splitlines() if re.fullmatch(r"\w+", line)]
    return [f"{int(line.replace('z', '0'), 16):0{bits}b}"[::-1] for line in lines]


def test_the_verdict_comes_first_and_the_page_says_all_that_the_json_does(show, browser, picture):
    found = show("send", picture, "--part", "max9217", *SMALL, "--fault", "stuck=G5:1")
    assert browser.evaluate("document.body.innerText").startswith(f"FAIL {found['summary']}")
    assert browser.each("main > section", "e.id")[0] == "findings"
    for finding in found["findings"]:
        words = " ".join(browser.each("article"))
        assert all(finding[key].replace("`", "") in words for key in ("id", "message", "fix"))
    assert found["assumed"] and browser.each("#assumed li") == found["assumed"]
    assert set(found["settings"]) <= set(browser.each("#sheet th"))
    assert json.loads(browser.each("#json")[0]) == found
    assert result(*shlex.split(browser.each("#command")[0])[1:], status=1) == found


def test_a_page_changes_no_result(picture):
    args = ("send", picture, "--part", "isl76322", *SMALL, "--fault", "ber=1e-4")
    assert result(*args, "--report", "page.html", status=1) == result(*args, status=1)


def test_a_report_is_named_by_its_kind_and_is_whole_or_absent(picture):
    assert ".html or .json" in refusal("send", picture, "--part", "vt1637", "--report", "a.txt")
    refusal("send", "absent.png", "--part", "vt1637", "--report", "page.html")
    found = result("send", picture, "--part", "vesa-24", *SMALL, "--report", "a.json")
    assert json.loads(Path("a.json").read_text()) == found


@pytest.mark.parametrize("link", [
    ("vesa-24",), ("jeida-30",), ("vesa-24", "--rx", "jeida-18"), ("jeida-24", "--links", "2"),
    ("vt1637", "--set", "dither=on"), ("jeida-18", "--set", "mirror=1")])
def test_a_click_shows_the_bits_that_were_on_the_lanes(show, browser, picture, link):
    found = show("send", picture, "--part", *link, *SMALL, "--wire", "wire.hex", "-o", "out.png")
    links, wires = found["link"]["links"], found["link"]["lanes"] + 1
    words = wire_words("wire.hex", 7 * wires * links)
    enable = 3 * 7 + (6 if "mirror=1" in link else 0)
    sent = [word[7 * wires * k:][:7 * wires] for word in words if word[enable] == "1"
            for k in range(links)]
    for x, y in [(0, 0), (21, 30), (WIDTH - 1, HEIGHT - 1)]:
        choose(browser, x, y)
        assert chosen(browser) == (x, y)
        assert "".join(sum(tables(browser)[0], [])) == sent[y * WIDTH + x]
        assert colour(browser, "sent") == list(pixels(picture)[y, x])
        assert colour(browser, "seen") == list(pixels("out.png")[y, x])
    assert browser.each("#lanes th")[1] == ("d0_b" if links == 2 else "d0")


def test_each_slot_is_labelled_as_each_end_takes_it(show, browser, picture):
    show("send", picture, "--part", "vesa-24", "--rx", "jeida-24", *SMALL)
    sent, read = tables(browser, "span")
    # From Linux's lvds-data-mapping.yaml.
    assert sent[1] == "G0 R5 R4 R3 R2 R1 R0".split()
    assert sent[3] == "DE VS HS B5 B4 B3 B2".split()
    assert read[1] == "G2 R7 R6 R5 R4 R3 R2".split()
    assert (browser.count(".misread"), browser.count(".flipped")) == (24, 0)


def test_an_inverted_lane_stands_out(show, browser, picture):
    show("send", picture, "--part", "vesa-24", *SMALL, "--fault", "invert=1")
    assert browser.each(".flipped", "e.parentNode.cells[0].textContent") == ["d1"] * 7


@pytest.mark.parametrize("part, bits, options", [
    ("max9217", 20, ()), ("isl34341", 30, ()), ("isl76322", 20, ()),
    ("isl76322", 20, ("--pixel-format", "yuv422"))])
def test_a_single_pair_carried_one_of_the_forms_shown(show, browser, picture, part, bits, options):
    show("send", picture, "--part", part, *SMALL, *options, "--wire", "wire.hex")
    pattern = ""
    for x in range(20, 26):
        choose(browser, x, 9)
        forms = [["".join(row) for row in table] for table in tables(browser)[2:]]
        pieces = [["".join(form) for form in forms]] if part == "max9217" else zip(*forms)
        pattern += "".join(f"({'|'.join(either)})" for either in pieces)
    assert pattern.count("0") + pattern.count("1") == 6 * 2 * bits
    assert len(re.findall(pattern, "".join(wire_words("wire.hex", bits)))) == 1


def test_a_cameras_sample_is_shown_as_its_number(show, browser):
    samples = np.random.default_rng(1).integers(0, 1024, (HEIGHT, WIDTH))
    header = b"P5 %d %d 1023\n" % (WIDTH, HEIGHT)
    Path("in.pgm").write_bytes(header + samples.astype(">u2").tobytes())
    show("send", "in.pgm", "--part", "isl76322", *SMALL, "--pixel-format", "raw10")
    choose(browser, 9, 7)
    assert browser.each(".value code + code") == [f"level {samples[7, 9]}"] * 2


def test_the_keyboard_reaches_every_wrong_pixel(show, browser, picture):
    found = show("send", picture, "--part", "vesa-24", *SMALL, "--fault", "ber=1e-4", "-o", "o.png")
    wrong = [(x, y) for y, x in np.argwhere((pixels(picture) != pixels("o.png")).any(axis=2))]
    assert 2 < len(wrong) == found["pixels_wrong"] and chosen(browser) == wrong[0]

    def tab_to(selector):
        for _ in range(20):
            browser.press("Tab")
            if browser.count(f"{selector}:focus"):
                return
        pytest.fail(f"Tab does not reach {selector}")

    tab_to(".view")
    choose(browser, 5, 5)
    browser.press("ArrowRight", shift=True)
    browser.press("ArrowUp")
    assert chosen(browser) == (15, 4)
    browser.press("ArrowUp", shift=True)
    browser.press("ArrowLeft", shift=True)
    browser.press("ArrowLeft", shift=True)
    assert chosen(browser) == (0, 0)
    tab_to("#next-wrong")
    for place in [place for place in wrong if place != (0, 0)][:12]:
        browser.press("Enter")
        assert chosen(browser) == place and browser.each("#judgement") == ["is wrong"]


def test_the_first_wrong_frame_is_the_one_shown(show, browser, picture):
    found = show("send", picture, "--part", "vesa-24", *SMALL, "--frames", 4,
                 "--fault", "burst=4ms..4.1ms")
    first = found["first_wrong"]
    assert first["frame"] == 2 and browser.each("#exhibit h2") == ["Frame 2"]
    assert chosen(browser) == (first["x"], first["y"])


@pytest.mark.skipif(SANITIZED, reason="a large picture is slow under the sanitizers")
def test_uxga_noise_fits_in_a_few_megabytes_and_stays_exact(show, browser):
    sent = noise(1600, 1200)
    found = show("send", save("in.ppm", sent), "--part", "vt1637", "--mode", "1600x1200@60",
                 "--fault", "ber=2e-7", "-o", "out.ppm")
    assert Path("page.html").stat().st_size < 5.5e6
    assert chosen(browser) == (found["first_wrong"]["x"], found["first_wrong"]["y"])
    assert "one line in" in browser.each("#losses")[0]
    choose(browser, 1000, 701, 1600, 1200)
    x, y = chosen(browser)
    assert abs(x - 1000) < 6 and abs(y - 701) < 10
    assert colour(browser, "sent") == list(sent[y, x])
    assert colour(browser, "seen") == list(pixels("out.ppm")[y, x])


def test_the_timing_diagram_has_the_modes_figures_and_polarities(show, browser):
    show("check", "--part", "vesa-24",
         "--mode", "40 800 840 968 1056 600 601 605 628 -hsync +vsync")
    assert browser.each(".diagram dt + dd") == [
        "128 clocks", "88 clocks", "800 clocks", "40 clocks",
        "4 lines", "23 lines", "600 lines", "1 line"]
    assert browser.each(".diagram dd + dd")[::4] == ["3.2 us", "105.6 us"]
    assert browser.each(".diagram svg", "e.ariaLabel")[::2] == ["active low", "active high"]


def test_the_bathtub_is_drawn_where_its_axes_say(show, browser):
    found = show("eye", "--part", "isl76322", "--clock", "50MHz", "--cable", "cat5e:15m",
                 "--bathtub")
    assert browser.each("#figures h3") == ["Eye", "Bathtub", "Pulse response"]
    assert all(re.search(r"\(.+\)|rate", label) for label in browser.each(".x-label, .y-label"))
    figure = "#figures figure:nth-child(2)"
    ticks = browser.each(f"{figure} .y-ticks div", """
        [Number(e.querySelector('sup')?.textContent ?? 0), parseFloat(e.style.cssText.slice(5))]""")
    heights = re.findall(r"[ML]\S+ ([-\d.]+)", browser.each(f"{figure} path", "e.outerHTML")[0])
    drawn = np.interp([100 - float(y) for y in heights], *reversed(list(zip(*ticks))))
    rates = np.log10([max(point["ber"], 1e-99) for point in found["bathtub"]])
    assert np.allclose(drawn, np.maximum(rates, ticks[0][0]), atol=0.01)


def test_the_sweeps_map_has_a_cell_for_each_case(show, browser):
    found = show("sweep", "--part", "isl76322", "--clock", "20MHz,50MHz",
                 "--cable", "cat5e:1m,cat5e:30m,cat5e:90m", "-o", "grid.csv")
    assert browser.each(".map th[scope=row]") == ["20MHz", "50MHz"]
    failing = browser.each(".map td", "e.className == 'fail'")
    assert sum(failing) == found["rows_failed"] and failing[::3] == [False] * 2
    assert failing[2::3] == [True] * 2


def test_decode_and_why_show_the_wrong_bit(show, browser, picture):
    run("send", picture, "--part", "vesa-24", *SMALL, "--fault", "stuck=G5:1", "--wire", "w.wire",
        "-o", "seen.png", status=1)
    for args in [("decode", "w.wire", "--part", "vesa-24", "--expect", picture),
                 ("why", "seen.png", "--sent", picture)]:
        show(*args)
        assert browser.count(".view") == 3 and browser.each(".flipped span") == ["G5"]
    show("decode", "w.wire", "--part", "vesa-24")
    choose(browser, 7, 8)
    assert colour(browser, "seen") == list(pixels("seen.png")[8, 7]) and len(tables(browser)) == 1


def test_the_other_verbs_write_a_page(show, browser, picture):
    for args in [("card", "--mode", "640x480", "-o", "card.png"), ("info", picture), ("why",),
                 ("parts", "vt1637"),
                 ("i2c", "--part", "isl34341", "--", "true")]:
        Path("page.html").unlink(missing_ok=True)
        run(args[0], "--report", "page.html", *args[1:])
        browser.open("page.html")
        assert browser.each("h1 span") == [json.loads(browser.each("#json")[0])["summary"]]


def test_checks_are_a_list_with_their_commands_as_code(show, browser):
    show("why")
    assert "vserdes decode" in browser.each("#sheet code") and "`" not in browser.each("#sheet")[0]
    assert max(browser.each("#sheet th", "e.offsetWidth")) < 40


def test_a_frame_that_is_all_wrong_shows_how_wrong(show, browser):
    ramp = np.tile(np.arange(WIDTH, dtype=np.uint8)[None, :, None], (HEIGHT, 1, 3))
    show("why", save("seen.png", ramp * 4 + 3), "--sent", save("ramp.png", ramp))
    source = browser.each(".view img", "e.src")[2].partition(",")[2]
    difference = np.array(Image.open(io.BytesIO(base64.b64decode(source))))
    assert not difference[:, :, 1].any() and (np.diff(difference[0, :, 0].astype(int)) > 0).all()


def test_names_stay_text(show, browser, picture):
    def is_inert():
        return (browser.count("script"), browser.count("[onerror]")) == (1, 0)

    show("send", Path(picture).rename(HOSTILE), "--part", "vesa-24", *SMALL)
    assert is_inert() and shlex.split(browser.each("#command")[0])[2] == HOSTILE

    name = b"</pre></script><script>alert(1)</script>"
    Path("a.vcd").write_bytes(b"$timescale 1ns $end $var wire 1 ! " + name + b"\xff $end "
                              b"$enddefinitions $end\n#0\n0!\n#5\n1!\n#10\n0!\n")
    show("info", "a.vcd")
    assert is_inert() and name.decode() in browser.each("#sheet")[0]
    Path("page.html").read_text(encoding="utf-8")


def brightness(browser):
    return np.median(Image.open(io.BytesIO(browser.screenshot())).convert("L"))


def test_it_suits_a_phone_the_dark_and_paper(show, browser, picture):
    long_name = Path(picture).rename("n" * 200)
    for args in [("check", "--mode", "1280x800"), ("eye", "--part", "max9217", "--clock", "30MHz"),
                 ("send", long_name, "--part", "isl34341", *SMALL)]:
        show(*args, width=340)
        assert browser.evaluate("document.documentElement.scrollWidth") == 340
        assert not any(browser.each("#sheet .scrolls", "e.scrollWidth > e.clientWidth"))
    assert brightness(browser) > 200
    browser.open("page.html", width=340, scheme="dark")
    assert brightness(browser) < 60
    browser.open("page.html", width=340, scheme="dark", media="print")
    assert brightness(browser) > 200
