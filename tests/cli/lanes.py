"""Reading the lanes of a 7:1 link from a VCD, without vserdes."""

import re
from pathlib import Path

import numpy as np


def read_vcd(path):
    """For each bit, named as `name` or `name[3]`: the times of its changes and its levels."""
    head, body = Path(path).read_text().split("$enddefinitions")
    names = {}
    for width, code, name in re.findall(r"\$var\s+\w+\s+(\d+)\s+(\S+)\s+([^\s\[]+)", head):
        bits = [f"{name}[{bit}]" for bit in reversed(range(int(width)))]
        names[code] = bits if len(bits) > 1 else [name]
    changes = {name: ([], []) for bits in names.values() for name in bits}
    now = 0
    for line in body.splitlines():
        if line.startswith("#"):
            now = int(line[1:])
        elif line[:1] in tuple("01xzb"):
            value, code = line[1:].split() if line[0] == "b" else (line[0], line[1:])
            for name, level in zip(names[code], value.rjust(len(names[code]), "0")):
                changes[name][0].append(now)
                changes[name][1].append(level == "1")
    return {name: (np.array(times), np.array(levels)) for name, (times, levels) in changes.items()}


def words(signals, clock, lanes):
    """An array of words by lanes by slots. A word starts two bits after the clock rises."""
    times, levels = signals[clock]
    rises = times[1:][levels[1:] & ~levels[:-1]]
    bit = np.median(np.diff(rises)) / 7
    instants = rises[:-2, None] + (2.5 + np.arange(7)) * bit
    return np.stack([signals[lane][1][np.searchsorted(signals[lane][0], instants, "right") - 1]
                     for lane in lanes], axis=1).astype(int)


def active(all_words):
    """The words with DE, which is slot 0 of lane 2."""
    return all_words[all_words[:, 2, 0] == 1]
