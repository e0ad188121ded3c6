"""Making captures without vserdes: 8b/10b from its two sub-block tables, and waveforms of bits."""

from pathlib import Path

import numpy as np

# Widmer and Franaszek's tables, in the form for a negative running disparity.
SIX = ("100111 011101 101101 110001 110101 101001 011001 111000 111001 100101 010101 110100 "
       "001101 101100 011100 010111 011011 100011 010011 110010 001011 101010 011010 111010 "
       "110011 100110 010110 110110 001110 101110 011110 101011").split()
FOUR = "1011 1001 0101 1100 1101 1010 0110 1110".split()
K28_5 = "0011111010"


def complement(bits):
    return bits.translate(str.maketrans("01", "10"))


def sub_block(bits, positive):
    unbalanced = 2 * bits.count("1") != len(bits)
    if positive and (unbalanced or bits in ("111000", "1100")):
        bits = complement(bits)
    return bits, positive != unbalanced


def encode(symbols):
    """The words of names such as D3.1, and K28.5, with bit a first."""
    words, positive = [], False
    for name in symbols:
        if name == "K28.5":
            word, positive = sub_block(K28_5, positive)
        else:
            x, y = map(int, name[1:].split("."))
            six, positive = sub_block(SIX[x], positive)
            alternate = y == 7 and x in ((11, 13, 14) if positive else (17, 18, 20))
            four, positive = sub_block("0111" if alternate else FOUR[y], positive)
            word = six + four
        words.append(word)
    return words


def random_symbols(count, seed=1, comma_every=50):
    values = np.random.default_rng(seed).integers(0, 256, count)
    return ["K28.5" if i % comma_every == 7 else f"D{v % 32}.{v // 32}"
            for i, v in enumerate(values)]


def levels(words):
    return np.frombuffer("".join(words).encode(), np.uint8) - ord("0")


def boundaries(count, bit_s, jitter_ui=0.0, spread=0.0, spread_hz=33e3, seed=1):
    """When each bit starts, and the last one ends. The spread is a triangle, downwards."""
    phase = np.arange(count) * bit_s * spread_hz % 1
    lengths = bit_s * (1 + spread * 2 * np.minimum(phase, 1 - phase))
    times = np.concatenate([[0], np.cumsum(lengths)])
    times[1:-1] += np.random.default_rng(seed).normal(0, jitter_ui * bit_s, count - 1)
    return times


def write_vcd(path, bits, times, name="tx"):
    """`bits` may also hold "x" and "z"."""
    lines = [f"$timescale 1ps $end\n$var wire 1 ! {name} $end\n$enddefinitions $end"]
    lines += [f"#{round(times[i] * 1e12)}\n{bit}!" for i, bit in enumerate(bits)
              if i == 0 or bit != bits[i - 1]]
    Path(path).write_text("\n".join(lines) + f"\n#{round(times[-1] * 1e12)}\n")
    return path


def volts(bits, times, period_s, swing_v=0.8, ramp_s=1e-15):
    """Samples of a wave whose edges are straight ramps of this length."""
    at = np.flatnonzero(np.diff(bits)) + 1
    corners = np.column_stack([times[at] - ramp_s / 2, times[at] + ramp_s / 2]).ravel()
    heights = np.column_stack([bits[at - 1], bits[at]]).ravel()
    instants = np.arange(period_s / 2, times[-1], period_s)
    return ((np.interp(instants, corners, heights) - 0.5) * swing_v).astype("<f4")


def write_text(path, text):
    Path(path).write_text(text)
    return path
