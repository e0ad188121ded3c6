"""`vserdes why` on ImageMagick's simulated photos. bench/why_rates.py measures the rate."""

import re
import shutil

import numpy as np
import pytest
from PIL import Image

import photo_cases
from faults import photo_case, photograph, photograph_in_light, send
from support import SANITIZED, finding, ids, pixels, result, run, save, shared

pytestmark = pytest.mark.skipif(not shutil.which("convert"), reason="ImageMagick is absent")


def why_of_photo(source, status=1, **options):
    photograph(source, "photo.jpg", np.random.default_rng(1), width=800, **options)
    return result("why", "photo.jpg", status=status)


LOST_IN_JPEG = pytest.mark.xfail(strict=True, raises=AssertionError, reason=(
    "late=B7 on jeida-30: blur and JPEG leave nothing of its faint blue lines (docs/why.md)"))


@pytest.mark.parametrize("seed", [0, 1, 2, 3, pytest.param(4, marks=LOST_IN_JPEG), 5, 6, 7][
    :3 if SANITIZED else None])
def test_a_seeded_sample(seed):
    case = photo_case(seed, sizes=["480x360"])
    assert case.is_right, case


def why_in_light(part, *faults, status=1):
    shown = send("card", part, *faults, size="480x360")
    photo = photograph_in_light(shown, "photo.jpg", np.random.default_rng(1))
    return result("why", photo, status=status)


@pytest.mark.parametrize("part, fault", [
    ("vesa-24", "stuck=G5:1"), ("jeida-24", "open=1"), ("vesa-24", "late=G7"),
    ("vesa-24", "swap-links")][:1 if SANITIZED else None])
def test_a_camera_that_works_in_light(part, fault):
    assert why_in_light(part, fault)["causes"][0]["fault"] == fault


def test_an_open_top_lane_is_listed_beside_the_mapping_that_an_exposure_makes_of_it():
    named = [cause["fault"] for cause in why_in_light("vesa-24", "open=3")["causes"]]
    assert named[0].startswith("mapping=vesa-24,jeida") and "open=3" in named


def test_a_dim_panel_that_the_camera_brightens_gets_a_warning_and_a_sound_one_none():
    found = why_in_light("jeida-18", "mapping=jeida-18,vesa-24", status=0)
    assert "mapping=jeida-18,vesa-24" in finding(found, "photo.washed-out")["fix"]
    assert ids(why_in_light("jeida-18", status=0)) == []


def test_a_scaled_screenshot_gets_the_note_and_a_photo_does_not():
    run("card", "--mode", "320x240", "-o", "card.ppm")
    Image.open("card.ppm").resize((480, 360), Image.BICUBIC).save("screenshot.jpg", quality=90)
    assert ids(result("why", "screenshot.jpg")) == ["photo.screenshot"]
    assert ids(why_of_photo("card.ppm", status=0)) == []


def test_two_faults_in_a_photo_taken_sideways():
    send("card", "vesa-24", "open=0", "open=3", size="480x360")
    found = why_of_photo("seen.ppm", turn=90)
    assert sorted(cause["fault"] for cause in found["causes"][:2]) == ["open=0", "open=3"]
    assert found["card"]["width"] == 480 and any("simulated" in text for text in found["assumed"])


def test_an_open_lane_that_reads_as_ones_is_not_taken_for_glare():
    send("card", "vesa-24", "open=3", "invert=3", size="480x360")
    assert [cause["fault"] for cause in why_of_photo("seen.ppm")["causes"][:2]] == [
        "open=3", "invert=3"]


def test_a_photo_of_a_panel_that_gets_one_link_of_two():
    run("card", "--mode", "800x360", "-o", "card.ppm")
    save("seen.ppm", pixels("card.ppm")[:, ::2].copy())
    assert "links.mismatch" in ids(why_of_photo("seen.ppm"))


def test_colours_that_no_fault_gives_are_not_blamed_on_one():
    run("card", "--mode", "480x360", "-o", "card.ppm")
    save("seen.ppm", pixels("card.ppm")[:, :, [1, 0, 2]].copy())
    photograph("seen.ppm", "photo.jpg", np.random.default_rng(1), width=800)
    text = run("why", "photo.jpg", "--part", "vesa-24", "-v", status=1).stdout
    assert text.startswith("UNSURE") and re.search(r"red +G[3-6]\d", text)


def test_a_photo_of_something_else():
    assert ids(result("why", shared("pictures/rocket.jpg"), status=1)) == ["card.not-found"]


@pytest.mark.parametrize("name, faults", [
    ("sound-sharpened", []), ("second-link-dead", ["open=clkb"]),
    ("shifted-12-right", ["shift=12,0"]), ("dim-18-bits", ["mapping=jeida-18,vesa-24"]),
    ("grey-ramp", ["mapping=vesa-24,jeida-24"])])
def test_the_photos_of_another_simulator(name, faults):
    found = result("why", shared(f"../cases/photos/{name}.jpg"), status=len(faults))
    assert [cause["fault"] for cause in found["causes"][:1]] == faults


@pytest.mark.parametrize("is_card, is_sound", [(True, False), (True, True), (False, False),
                                               (False, True)])
@pytest.mark.parametrize("seed", range(1 if SANITIZED else 3))
def test_a_phones_photo_of_the_card_or_of_any_picture(seed, is_card, is_sound):
    case = photo_cases.make_case(".", seed, is_card, is_sound, sizes=["640x480"], width=1000)
    assert photo_cases.judge(case).said == "right"


@pytest.mark.parametrize("seed, fault", [
    pytest.param(800281, "open=0", id="crosstalk leaves a trace of a lost colour"),
    pytest.param(800313, "open=1", id="the same under a reflection"),
    pytest.param(800276, "stuck=R4:0", id="a coloured reflection"),
    pytest.param(800517, "mapping=jeida-18,vesa-30", id="a panel with hardly any contrast")])
def test_a_hard_photo_of_the_card(seed, fault):
    outcome = photo_cases.judge(photo_cases.make_case(".", seed, True, False))
    assert (outcome.fault, outcome.said) == (fault, "right")


@pytest.mark.parametrize("seed", [pytest.param(800184, id="moire at the stripes' period"),
                                  pytest.param(800112, id="a lens that bends the edges")])
def test_a_hard_photo_of_a_sound_link_gets_no_cause(seed):
    assert photo_cases.judge(photo_cases.make_case(".", seed, True, True)).named == []


@pytest.mark.parametrize("name, status", [("glare.jpg", 0), ("glare-2.jpg", 0), ("covered.jpg", 1),
                                          ("covered.png", 1)])
def test_a_sound_card_under_a_reflection_or_a_window_is_given_no_cause(name, status):
    found = result("why", shared(f"../cases/stress/sound-{name}"), status=status)
    assert found["causes"] == [] and found["conclusive"] == (status == 0)
