"""Running programs under `vserdes i2c`."""

import json
import os
import shutil
import sys
import textwrap
from pathlib import Path

import pytest

from support import run

# Debian keeps i2c-tools where only root's PATH looks.
os.environ["PATH"] += ":/usr/sbin"

CONTENT = bytes((i * 167 + 13) % 256 for i in range(256))


def needs(program):
    if not shutil.which(program):
        pytest.skip(f"{program} is not installed")


def link(options):
    """The verb's options, with CONTENT in content.bin."""
    Path("content.bin").write_bytes(CONTENT)
    return ["i2c", *([] if "--part" in options else ["--part", "isl34341"]), *options.split()]


def i2c(options, *command, **more):
    """Runs the command, and returns what `run` does with the JSON result as `found`."""
    needs("i2ctransfer")
    done = run(*link(options), "--report", "report.json", "--", *command, **more)
    done.found = json.loads(Path("report.json").read_text())
    return done


def shell(options, script, **more):
    return i2c(options, "sh", "-ec", script, **more)


def python(options, script, **more):
    """Runs a script that has the names of i2c_client, and CONTENT."""
    start = (f"import sys; sys.path.insert(0, {str(Path(__file__).parent)!r})\n"
             f"from i2c_client import *\nCONTENT = {CONTENT!r}\n")
    return i2c(options, sys.executable, "-SBc", start + textwrap.dedent(script), **more)


def printed_bytes(done):
    """What i2cget and i2ctransfer printed."""
    return bytes(int(word, 16) for word in done.stdout.split())


def table_cells(done):
    """The cells of i2cdump's or i2cdetect's table, in order of address."""
    rows = done.stdout.splitlines()[1:]
    return [row[4 + 3 * column:6 + 3 * column] for row in rows for column in range(16)]
