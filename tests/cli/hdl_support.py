"""Running testbenches with the arguments that pkg-config gives, as the manual does."""

import os
import shlex
import shutil
import subprocess

import pytest

from support import ROOT, SANITIZED, VSERDES

EXAMPLES = ROOT / "examples" / "hdl"
ENVIRONMENT = {**os.environ, "PKG_CONFIG_PATH": str(VSERDES.parent / "cosim"),
               "PATH": f"{VSERDES.parent}:{os.environ['PATH']}"}


def needs(*programs):
    if SANITIZED:
        pytest.skip("a simulator has no sanitizer's runtime")
    for program in programs:
        if not shutil.which(program):
            pytest.skip(f"{program} is not installed")


def call(*command, passes=True, env=ENVIRONMENT):
    """All that the command printed."""
    done = subprocess.run([*map(str, command)], env=env, text=True, stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT, timeout=600)
    assert (done.returncode == 0) == passes, done.stdout
    return done.stdout


def arguments(simulator, env=ENVIRONMENT):
    return shlex.split(call("pkg-config", "--cflags", f"vserdes-{simulator}", env=env))


def icarus(*sources, passes=True, env=ENVIRONMENT):
    needs("iverilog")
    assert call("iverilog", *arguments("icarus", env), *sources, env=env) == ""
    return call("vvp", "-N", "a.out", passes=passes, env=env)


def verilator(*sources):
    """Compiles without optimizing, which takes far longer than these short runs."""
    needs("verilator")
    call("verilator", "--binary", "--output-split", 0, "-o", "run",
         "-MAKEFLAGS", "OPT_FAST=-O0 OPT_GLOBAL=-O0",
         *arguments("verilator"), *sources)
    return call("obj_dir/run")


def edited(source, old, new, to):
    """Writes a copy of a file with one change, and returns its name."""
    text = source.read_text()
    assert old in text
    with open(to, "w") as copy:
        copy.write(text.replace(old, new))
    return to
