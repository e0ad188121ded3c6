"""What the benchmarks share. Each executable beside this file is one, and scripts/bench runs them.

Ours and the peer take short turns, one after the other, and each counts with its best. On a shared
machine that is the turn which the neighbours disturbed least.
"""

import os
import resource
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Callable, NoReturn, Sequence

import numpy as np

BUILD = Path(__file__).resolve().parents[1] / "build"
VSERDES = str(BUILD / "vserdes")
# The command of release 0.1.0, which scripts/bench builds from git.
BASELINE = os.environ.get("VSERDES_BASELINE", str(BUILD / "bench/0.1.0/build/vserdes"))


@dataclass
class Cost:
    wall_s: float
    cpu_s: float
    memory_mb: float


def cost(*command: str) -> Cost:
    """Of a whole process, which may pass or fail but must run."""
    def spent_s() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    # A child of this large process would start with its peak memory, so a small one starts it.
    with tempfile.NamedTemporaryFile("r") as record:
        began, before_s = time.perf_counter(), spent_s()
        done = subprocess.run(["/usr/bin/time", "-q", "-f", "%M", "-o", record.name, *command],
                              stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
        if done.returncode not in (0, 1):
            sys.exit(f"{' '.join(command)}: {done.stderr.decode()}")
        return Cost(time.perf_counter() - began, spent_s() - before_s, int(record.read()) / 1024)


def least(*command: str, turns: int = 3) -> Cost:
    costs = [cost(*command) for _ in range(turns)]
    return Cost(min(c.wall_s for c in costs), min(c.cpu_s for c in costs),
                max(c.memory_mb for c in costs))


def race(ours: Callable[[], float], peer: Callable[[], float],
         turns: int = 31) -> tuple[float, float]:
    rates = [(ours(), peer()) for _ in range(turns)]
    return max(rate for rate, _ in rates), max(rate for _, rate in rates)


def row(name: str, figures: str, target: str, met: bool) -> bool:
    print(f"{name:34}{figures:58}{target}{'' if met else ': MISSED'}", flush=True)
    return met


def write_stream(path: str, width: int, height: int, frames: int, noise: int = 256) -> str:
    """Different random pictures. With little noise they lie on a slope, as a photograph does."""
    random = np.random.default_rng(1)
    y, x = np.mgrid[0:height, 0:width]
    slope = np.dstack([x / width, y / height, (x + y) / (width + height)]) * (256 - noise)
    with open(path, "wb") as stream:
        for _ in range(frames):
            picture = slope.astype(np.uint8) + random.integers(0, noise, slope.shape, np.uint8)
            stream.write(b"P6\n%d %d\n255\n" % (width, height) + picture.tobytes())
    return path


def beside_baseline(name: str, target: float, arguments: Sequence[str], turns: int = 7) -> bool:
    """The same command line in this build and in 0.1.0, by CPU time."""
    ours, theirs = race(lambda: 1 / cost(VSERDES, *arguments).cpu_s,
                        lambda: 1 / cost(BASELINE, *arguments).cpu_s, turns)
    return row(name, f"{1 / ours:.2f} s, 0.1.0 {1 / theirs:.2f} s: {ours / theirs:.1f} times",
               f"at least {target}", ours >= target * theirs)


def growth(name: str, small: Cost, large: Cost) -> bool:
    time_ratio, more_mb = large.cpu_s / small.cpu_s, large.memory_mb - small.memory_mb
    return row(f"  {name}", f"{time_ratio:.1f} times the time; {small.memory_mb:.0f} MB, then "
               f"{large.memory_mb:.0f} MB", "in step; no more", time_ratio < 12 and more_mb < 2)


def two_jobs(name: str, *command: str, target: float = 1) -> bool:
    def digest(jobs: str) -> bytes:
        with subprocess.Popen(["md5sum"], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as md5:
            subprocess.run([*command, "--jobs", jobs], stdout=md5.stdin, stderr=subprocess.DEVNULL)
            return md5.communicate()[0]

    two, one = race(lambda: 1 / cost(*command, "--jobs", "2").wall_s,
                    lambda: 1 / cost(*command, "--jobs", "1").wall_s, turns=15)
    gain = two / one
    same = digest("1") == digest("2")
    return row(f"two jobs, {name}", f"{gain:.2f} times as fast as one, with "
               f"{'the same' if same else 'ANOTHER'} output", f"over {target}; the same",
               gain > target and same)


def main(*parts: Callable[[], bool]) -> NoReturn:
    """Runs every part in an empty folder, and exits with 1 if one missed a target."""
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        met = all([part() for part in parts])
    sys.exit(0 if met else 1)
