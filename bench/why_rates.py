#!/usr/bin/env python3
"""Measures how often `vserdes why` names the true cause. Needs ImageMagick, numpy and Pillow.

    bench/why_rates.py photos [COUNT [FIRST_SEED]]    simulated photos of the card
    bench/why_rates.py grabs [SIZE]                   every single fault on every mapping
"""

import os
import sys
import tempfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests" / "cli"))
import faults  # noqa: E402


def tally(cases: list[faults.Case]) -> None:
    faulty = [case for case in cases if case.fault]
    sound = [case for case in cases if not case.fault]
    right = sum(case.is_right for case in faulty)
    print(f"faulty links: {right} of {len(faulty)} right ({right / max(len(faulty), 1):.1%}), "
          f"{sum(case.named == case.fault for case in faulty)} by the fault's own name; "
          f"sound links: {sum(case.is_right for case in sound)} of {len(sound)}", flush=True)


def photos(count: str = "300", first_seed: str = "2000") -> None:
    cases = []
    for seed in range(int(first_seed), int(first_seed) + int(count)):
        cases.append(faults.photo_case(seed))
        if not cases[-1].is_right:
            print(f"seed {seed}: {cases[-1]}", flush=True)
        if len(cases) % 50 == 0 or len(cases) == int(count):
            tally(cases)


def grabs(size: str = "320x240") -> None:
    for mapping in faults.LANES:
        cases = [faults.grab_case(mapping, fault, size)
                 for kind in faults.single_faults(mapping).values() for fault in kind]
        shown = [case for case in cases if case]
        for case in shown:
            if not case.is_right:
                print(case, flush=True)
        print(f"{mapping}: {sum(case.is_right for case in shown)} of {len(shown)} right; "
              f"{len(cases) - len(shown)} leave no picture or a sound one", flush=True)


if __name__ == "__main__":
    if len(sys.argv) < 2 or sys.argv[1] not in ("photos", "grabs"):
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        if sys.argv[1] == "photos":
            photos(*sys.argv[2:])
        else:
            grabs(*sys.argv[2:])
