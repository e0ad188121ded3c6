"""The two ends of a testbench: vserdes/video.h."""

from ctypes import c_size_t
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._chips import as_bus
from ._library import call, library
from ._verbs import Input, Name, Option, Result, request, take_result

BLOCK_CLOCKS = 1 << 18


class Video(NamedTuple):
    data: NDArray[np.uint32]
    control: NDArray[np.uint16]
    clock_hz: float


def read_block(handle: int) -> tuple[NDArray[np.uint32], NDArray[np.uint16]]:
    data, control = np.empty(BLOCK_CLOCKS, np.uint32), np.empty(BLOCK_CLOCKS, np.uint16)
    clocks = c_size_t(BLOCK_CLOCKS)
    call(library.vserdes_source_read, handle, data.ctypes.data, control.ctypes.data, clocks)
    return data[:clocks.value], control[:clocks.value]


def source(picture: Input, part: Name = "vesa-24", lead_lines: int = 0, **options: Option) -> Video:
    """Every pixel clock of a picture, a stream or a pattern, with the options of `send`."""
    with request("send", [picture], {"part": part, **options}) as asked:
        handle = call(library.vserdes_source_new, asked, lead_lines)
        try:
            blocks = [read_block(handle)]
            while len(blocks[-1][0]) == BLOCK_CLOCKS:
                blocks.append(read_block(handle))
            data = np.concatenate([block[0] for block in blocks])
            control = np.concatenate([block[1] for block in blocks])
            return Video(data, control, library.vserdes_source_clock_hz(handle))
        finally:
            library.vserdes_source_free(handle)


def check(data: ArrayLike, control: ArrayLike, clock_hz: float, expect: Input,
          part: Name = "vesa-24", **options: Option) -> Result:
    """Holds a receiver's outputs against pictures, with the options of `decode`. Only clocks whose
    control has LOCKED count."""
    data, control = as_bus(data, control)
    if not clock_hz > 0:
        raise ValueError(f"clock_hz must be positive, not {clock_hz}")
    with request("decode", [], {"part": part, "expect": expect, **options}) as asked:
        handle = call(library.vserdes_checker_new, asked)
        library.vserdes_checker_write(handle, data.ctypes.data, control.ctypes.data, len(data), 0,
                                      1 / clock_hz)
        return take_result(call(library.vserdes_checker_finish, handle))
