"""The faults of a 7:1 link and pictures of what they do, for testing and measuring `why`."""

import itertools
import re
import subprocess
from collections import namedtuple

import numpy as np
from PIL import Image, ImageFilter

from support import ids, pixels, result, run

Case = namedtuple("Case", "mapping fault named is_right")
LANES = {"jeida-18": 3, "jeida-24": 4, "vesa-24": 4, "jeida-30": 5, "vesa-30": 5}


def single_faults(mapping):
    """Every steady fault of one link, and crossed links, by kind."""
    lanes = range(LANES[mapping])
    pins = [f"{colour}{bit}" for colour in "RGB" for bit in range(int(mapping[-2:]) // 3)]
    return {
        "mapping": [f"mapping={mapping},{other}" for other in LANES if other != mapping],
        "invert": [f"invert={lane}" for lane in [*lanes, "clk"]],
        "open": [f"open={lane}" for lane in lanes],
        "swap": [f"swap={a},{b}" for a, b in itertools.combinations(lanes, 2)],
        "slip": [f"slip={bits}" for bits in range(1, 7)],
        "mirror": ["mirror"],
        "swap-links": ["swap-links"],
        "swap-rb": ["swap-rb"],
        "stuck": [f"stuck={pin}:{level}" for pin in pins for level in (0, 1)],
        "late": [f"late={pin}" for pin in [*pins, "DE"]],
    }


def send(source, part, *faults, size="320x240", links=None, output="seen.ppm", options=()):
    """The pixels that the panel shows, which are also left in `output`."""
    links = links or (2 if "swap-links" in faults else 1)
    run("send", source, "--part", part, "--mode", size, "--links", links, "-o", output, *options,
        *[word for fault in faults for word in ("--fault", fault)], status=None)
    return pixels(output)


def send_cause(source, cause, **options):
    """The pixels that one of `why`'s causes would give."""
    faults = [cause["fault"], *([cause["with"]] if "with" in cause else [])]
    links = 2 if re.search(r"(\d|clk)b|swap-links", " ".join(faults)) else 1
    return send(source, cause["parts"][0], *faults, links=links, output="cause.ppm", **options)


def look_alike(a, b):
    """True if no camera could tell two pictures apart: after a blur of two pixels, fewer than one
    pixel in 500 differs by as much as 8 of 255 steps."""
    a, b = (np.asarray(Image.fromarray(p).filter(ImageFilter.GaussianBlur(2)), int) for p in (a, b))
    return (abs(a - b).max(axis=2) >= 8).mean() < 0.002


def photograph(source, output, random, width=1200, turn=None):
    """Has ImageMagick make a phone's photo of a panel that shows `source`. `random` draws the
    perspective, turn, light, colour cast, gamma, blur, noise and JPEG quality."""
    with Image.open(source) as picture:
        across, down = picture.size
    height = width * 3 // 4
    turn = random.choice([0, 0, 0, 90, 180, 270]) if turn is None else turn
    angle = np.radians(turn + random.uniform(-10, 10))
    corners = np.array([[0, 0], [across, 0], [across, down], [0, down]], float)
    placed = corners - corners.mean(axis=0) + random.uniform(-0.06, 0.06, (4, 2)) * [across, down]
    placed = placed @ [[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]]
    placed *= random.uniform(0.75, 0.95) / (2 * abs(placed) / [width, height]).max()
    placed += [width / 2, height / 2]
    points = " ".join(f"{x},{y} {u:.1f},{v:.1f}" for (x, y), (u, v) in zip(corners, placed))

    light = " ".join(f"{x},{y} gray({random.uniform(70, 100):.0f}%)"
                     for x in (0, width) for y in (0, height))
    red, green, blue = random.uniform(0.85, 1.15, 3) * random.uniform(0.9, 1.1)
    desk = "rgb({},{},{})".format(*random.integers(20, 140, 3))
    subprocess.run([
        "convert", "-limit", "thread", "1", source, "+level", f"{random.uniform(0, 8):.1f}%,100%",
        "-virtual-pixel", "background", "-background", desk, "-mattecolor", desk,
        "-define", f"distort:viewport={width}x{height}+0+0", "-filter", "point",
        "-distort", "Perspective", points, "(", "+clone", "-sparse-color", "Bilinear", light, ")",
        "-compose", "Multiply", "-composite",
        "-color-matrix", f"{red:.3f} 0 0 0 {green:.3f} 0 0 0 {blue:.3f}",
        "-gamma", f"{random.uniform(0.75, 1.35):.2f}", "-blur", f"0x{random.uniform(0.6, 2):.2f}",
        "-seed", str(random.integers(1 << 30)), "-attenuate", f"{random.uniform(0.1, 0.6):.2f}",
        "+noise", "Gaussian", "-quality", str(random.integers(70, 93)), output], check=True)
    return output


def photograph_in_light(shown, output, random):
    """Another camera, square on. It works in linear light as a real one does: it sets its own
    exposure, has flare and crosstalk, presses the highlights together and bends the sRGB curve."""
    light = (np.pad(shown, ((40, 40), (40, 40), (0, 0))) / 255) ** random.uniform(2, 2.5)
    light = light + random.uniform(0.002, 0.005)
    light = (light + np.roll(light, 1, 0) + np.roll(light, 1, 1) + np.roll(light, -1, 1)) / 4
    light += random.uniform(0, 0.15) * (light @ [[0.21], [0.72], [0.07]] - light)
    light *= random.uniform(0.8, 1.2, 3) / np.percentile(light.max(axis=2), 97)
    light = np.minimum(1.3 * light * (1 + light / 4) / (1 + light), 1)
    level = np.where(light < 0.0031, 12.92 * light, 1.055 * light ** (1 / 2.4) - 0.055)
    level += random.uniform(0, 0.5) * (level * level * (3 - 2 * level) - level)
    Image.fromarray(np.uint8(255 * level + 0.5)).rotate(2, Image.BILINEAR).save(output, quality=90)
    return output


def keeps_the_card(fault):
    """False for a fault that puts another bit in DE's slot, and so leaves no corners to find."""
    kind, _, where = fault.partition("=")
    return kind not in ("slip", "mirror") and not (
        kind in ("invert", "open", "swap") and {"2", "clk"} & set(where.split(",")))


def photo_case(seed, sizes=("640x480", "800x480", "1024x600")):
    """Draws a link, a fault that a camera can see and a photo of it, and asks `why`. Every tenth
    link is sound. It is right if the first cause is the fault or looks like it."""
    random = np.random.default_rng(seed)
    size, mapping = random.choice(sizes), random.choice(list(LANES))
    sound = send("card", mapping, size=size)
    kinds, fault, shown = single_faults(mapping), None, sound
    while seed % 10 and look_alike(shown, sound):
        fault = random.choice(kinds[random.choice(list(kinds))])
        if keeps_the_card(fault) and fault != "late=DE":  # which only moves it by a pixel
            shown = send("card", mapping, fault, size=size)
    photograph("seen.ppm", "photo.jpg", random, width=int(size.partition("x")[0]) * 3 // 2)

    found = result("why", "photo.jpg", status=None)
    if not found["causes"]:
        return Case(mapping, fault, ids(found, "error"), not fault and found["verdict"] == "pass")
    first = found["causes"][0]
    is_right = bool(fault) and "parts" in first and (
        first["fault"] == fault or look_alike(send_cause("card", first, size=size), shown))
    return Case(mapping, fault, first["fault"], is_right)


def grab_case(mapping, fault, size="320x240", source="card"):
    """Asks `why` about a frame grab. It is right if it lists the fault, and its first cause gives
    the same pixels. None if the fault leaves a black picture, or one that a sound link gives."""
    seen = send(source, mapping, fault, size=size)
    sent = ("--sent", source) if source != "card" else ()
    found = result("why", "seen.ppm", *sent, status=None)
    named = [cause["fault"] for cause in found["causes"]]
    if not named:
        sound = (send(source, part, size=size) for part in (mapping, "jeida-18"))
        if not seen.any() or any(np.array_equal(seen, picture) for picture in sound):
            return None
    is_right = fault in named and (named[0] == fault or np.array_equal(
        send_cause(source, found["causes"][0], size=size), seen))
    return Case(mapping, fault, named, is_right)
