"""Past a limit the command refuses, names the limit, and needs no gigabyte to find that out."""

import pytest

from oversized import CASES, cap_memory
from support import EMULATED, SANITIZED, refusal


@pytest.mark.parametrize("name", CASES)
def test_past_a_limit(name):
    arguments, limit = CASES[name]
    # ASan and qemu each reserve more addresses than the cap.
    line = refusal(*arguments(), preexec_fn=None if SANITIZED or EMULATED else cap_memory)
    assert limit in line.replace(",", "") and "memory" not in line, line
