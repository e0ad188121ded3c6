"""`vserdes why` on ImageMagick's simulated photos. bench/why_rates.py measures the rate."""

import re
import shutil

import numpy as np
import pytest

from faults import photo_case, photograph, send
from support import SANITIZED, ids, pixels, result, run, save, shared

pytestmark = pytest.mark.skipif(not shutil.which("convert"), reason="ImageMagick is absent")


def why_of_photo(source, status=1, **options):
    photograph(source, "photo.jpg", np.random.default_rng(1), width=800, **options)
    return result("why", "photo.jpg", status=status)


def test_a_seeded_sample():
    """The target is a rate, 95%, so one faulty link in so few may be missed. No sound one may."""
    cases = [photo_case(seed, sizes=["480x360"]) for seed in range(3 if SANITIZED else 8)]
    missed = [case for case in cases if not case.is_right]
    assert len(missed) <= 1 and all(case.fault for case in missed), missed


def test_two_faults_in_a_photo_taken_sideways():
    send("card", "vesa-24", "open=0", "open=3", size="480x360")
    found = why_of_photo("seen.ppm", turn=90)
    assert sorted(cause["fault"] for cause in found["causes"][:2]) == ["open=0", "open=3"]
    assert found["card"]["width"] == 480 and any("simulated" in text for text in found["assumed"])


def test_a_photo_of_a_panel_that_gets_one_link_of_two():
    run("card", "--mode", "800x360", "-o", "card.ppm")
    save("seen.ppm", pixels("card.ppm")[:, ::2].copy())
    assert "links.mismatch" in ids(why_of_photo("seen.ppm"))


def test_colours_that_no_fault_gives_are_not_blamed_on_one():
    run("card", "--mode", "480x360", "-o", "card.ppm")
    save("seen.ppm", pixels("card.ppm")[:, :, [1, 0, 2]].copy())
    photograph("seen.ppm", "photo.jpg", np.random.default_rng(1), width=800)
    text = run("why", "photo.jpg", "--part", "vesa-24", status=1).stdout
    assert "nothing fits" in text and re.search(r"red +G[3-6]\d", text)


def test_a_photo_of_something_else():
    assert ids(result("why", shared("pictures/rocket.jpg"), status=1)) == ["card.not-found"]
