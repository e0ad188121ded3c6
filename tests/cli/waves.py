"""7:1 waveforms for the tests of decode, from a transmitter that shares no code with vserdes."""

import re
from dataclasses import dataclass

import numpy as np

LOW_SIX = ["G0 R5 R4 R3 R2 R1 R0", "B1 B0 G5 G4 G3 G2 G1", "DE VS HS B5 B4 B3 B2"]
# The tables of Linux's lvds-data-mapping.yaml, with slot 0 first.
MAPPINGS = {
    "jeida-18": LOW_SIX,
    "vesa-24": LOW_SIX + ["0 B7 B6 G7 G6 R7 R6"],
    "vesa-30": LOW_SIX + ["0 B7 B6 G7 G6 R7 R6", "0 B9 B8 G9 G8 R9 R8"],
    "jeida-24": ["G2 R7 R6 R5 R4 R3 R2", "B3 B2 G7 G6 G5 G4 G3", "DE VS HS B7 B6 B5 B4",
                 "0 B1 B0 G1 G0 R1 R0"],
    "jeida-30": ["G4 R9 R8 R7 R6 R5 R4", "B5 B4 G9 G8 G7 G6 G5", "DE VS HS B9 B8 B7 B6",
                 "0 B3 B2 G3 G2 R3 R2", "0 B1 B0 G1 G0 R1 R0"],
}
CLOCK = [1, 1, 0, 0, 0, 1, 1]
BIT_PS = 2000
X = 2  # a level that is neither 0 nor 1


def depth_of(mapping):
    return int(mapping[-2:]) // 3


def scene(width=48, height=24, seed=0):
    """A smooth picture: a few slow waves in each colour."""
    rng = np.random.default_rng(seed)
    y, x = np.mgrid[:height, :width]
    planes = [sum(np.sin(rng.uniform(-.12, .12) * x + rng.uniform(-.12, .12) * y
                         + rng.uniform(0, 7)) for _ in range(3)) for _ in range(3)]
    return np.stack([(p - p.min()) / np.ptp(p) * 255 for p in planes], -1).round().astype(np.uint8)


@dataclass
class Timing:
    hfront: int = 4
    hsync: int = 6
    hback: int = 8
    vfront: int = 2
    vsync: int = 2
    vback: int = 3
    positive: bool = False
    syncs: bool = True


def raster(frames, timing=Timing(), depth=8):
    """Each pin's level on every clock, with a vertical blanking before and after every frame."""
    height, width = frames[0].shape[:2]
    htotal = width + timing.hfront + timing.hsync + timing.hback
    vblank = timing.vfront + timing.vsync + timing.vback
    vtotal = height + vblank
    pixels = np.zeros((vblank + len(frames) * vtotal, htotal, 3), int)
    y, x = np.mgrid[:len(pixels), :htotal]
    for number, frame in enumerate(frames):
        wide = frame.astype(int) << 8 | frame
        pixels[vblank + number * vtotal:][:height, :width] = wide >> (16 - depth)
    pins = {f"{colour}{bit}": pixels[..., index] >> bit & 1
            for index, colour in enumerate("RGB") for bit in range(depth)}
    hsync = (x >= width + timing.hfront) & (x < htotal - timing.hback)
    vsync = (y % vtotal >= timing.vfront) & (y % vtotal < vblank - timing.vback)
    pins["DE"] = (x < width) & (y % vtotal >= vblank)
    pins["HS"] = (hsync & timing.syncs) == timing.positive
    pins["VS"] = (vsync & timing.syncs) == timing.positive
    pins["0"] = 0 * x
    return {name: levels.ravel().astype(np.uint8) for name, levels in pins.items()}


def serialize(pins, table, links=1, mirror=False):
    """The bits of clk, d0, d1, ... and of clk_b, d0_b, ..."""
    wires = {}
    for link, suffix in enumerate(["", "_b"][:links]):
        wires["clk" + suffix] = np.tile(np.uint8(CLOCK), len(pins["DE"]) // links)
        for lane, slots in enumerate(table):
            order = slots.split()[::-1 if mirror else 1]
            wires[f"d{lane}{suffix}"] = np.stack([pins[p][link::links] for p in order], 1).ravel()
    return wires


def transmit(frames, mapping="vesa-24", timing=Timing(), **options):
    return serialize(raster(frames, timing, depth_of(mapping)), MAPPINGS[mapping], **options)


def edges(wires, skew=None, jitter=0.0, spread=0.0, half_duty=False, seed=0):
    """Each wire as its changes: times in bits, and levels. Skew and rms jitter are in bits too."""
    rng = np.random.default_rng(seed)
    changes = {}
    for name, bits in wires.items():
        at = np.flatnonzero(np.diff(bits.astype(int), prepend=-1))
        times = at + (skew or {}).get(name, 0) + rng.normal(0, jitter, len(at))
        if half_duty and name.startswith("clk"):
            times -= 0.5 * (bits[at] == 0)
        times += spread * 1500 * np.sin(times / 1500)
        changes[name] = (np.maximum.accumulate(np.where(at == 0, 0, times)), bits[at])
    end = len(next(iter(wires.values())))
    return changes, end


def write_vcd(path, wires, **flaws):
    """Names may have scopes, as in tb.dut.q."""
    changes, end = edges(wires, **flaws)
    text = ["$timescale 1ps $end"]
    events = []
    for index, (name, (times, levels)) in enumerate(changes.items()):
        *scopes, leaf = ("tb." + name).split(".")
        text += [f"$scope module {scope} $end" for scope in scopes]
        text += [f"$var wire 1 s{index} {leaf} $end"] + ["$upscope $end"] * len(scopes)
        events += zip((times * BIT_PS).round().astype(int).tolist(),
                      (f"{'01x'[level]}s{index}" for level in levels.tolist()))
    text.append("$enddefinitions $end")
    now = None
    for time, change in sorted(events, key=lambda event: event[0]):
        text.append(change if time == now else f"#{time}\n{change}")
        now = time
    with open(path, "w") as file:
        file.write("\n".join(text) + f"\n#{max(end * BIT_PS, now)}\n")
    return path


def sample(wires, per_bit, **flaws):
    """Each wire's levels on a grid that is not in step with the bits."""
    changes, end = edges(wires, **flaws)
    grid = np.arange(0.1, end, 1 / per_bit)
    return {name: levels[np.searchsorted(times, grid, "right") - 1]
            for name, (times, levels) in changes.items()}


def write_csv(path, columns, per_bit):
    times = np.arange(len(next(iter(columns.values())))) * BIT_PS * 1e-12 / per_bit
    np.savetxt(path, np.column_stack([times, *columns.values()]), delimiter=",", comments="",
               header=",".join(["Time (s)", *columns]), fmt=["%.9e"] + ["%.4g"] * len(columns))
    return path


def cut(wires, start=0, end=None):
    return {name: bits[start:end] for name, bits in wires.items()}


def with_complements(wires):
    return {f"{name}_{half}": np.where(bits == X, X, bits ^ flip).astype(np.uint8)
            for name, bits in wires.items() for flip, half in enumerate("pn")}


def anonymous(wires, seed=0):
    """The same wires in another order, under names that say nothing."""
    rng = np.random.default_rng(seed)
    names = ["".join(rng.choice(list("ijlqrstuvwxyz"), 6)) for _ in wires]
    return dict(zip(names, rng.permutation(list(wires.values()))))


def read_vcd(path, bit_rate_bps):
    """The bits of the scalars in a VCD that `send` wrote."""
    with open(path) as file:
        head, body = file.read().split("$enddefinitions")
    names = dict(re.findall(r"\$var \w+ 1 (\S+) (\w+)", head))
    count, unit = re.search(r"\$timescale\s+(\d+)\s*(\w)s", head).groups()
    bits_per_tick = int(count) * {"f": 1e-15, "p": 1e-12, "n": 1e-9}[unit] * bit_rate_bps
    changes = {code: [] for code in names}
    now = 0
    for word in body.split():
        if word[0] == "#":
            now = round(int(word[1:]) * bits_per_tick)
        elif word[0] != "$":
            changes[word[1:]].append((now, word[0] == "1"))
    wires = {}
    for code, name in names.items():
        times, levels = np.transpose(changes[code])
        wires[name] = np.uint8(levels[np.searchsorted(times, np.arange(now), "right") - 1])
    return wires
