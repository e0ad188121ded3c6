"""Running a verb, with arrays in the place of picture files."""

import json
import numbers
import os
import re
import tempfile
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Iterator, Mapping, Sequence, Union

import numpy as np
from numpy.typing import NDArray

from ._library import call, library

# Height by width by 3 or 1 samples of uint8 or uint16, or a stack of such frames.
Pixels = NDArray[Any]
Input = Union[str, "os.PathLike[str]", Pixels]
Option = Union[Input, float, bool, Sequence[str], None]


@dataclass(frozen=True, repr=False)
class Result:
    """What a verb found. `result["frames"]` is `result.data["frames"]`."""

    passed: bool
    text: str
    data: dict[str, Any]

    def __getitem__(self, key: str) -> Any:
        return self.data[key]

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        return self.text


def take_result(handle: int) -> Result:
    try:
        return Result(library.vserdes_result_passed(handle),
                      library.vserdes_result_text(handle).decode(errors="replace"),
                      json.loads(library.vserdes_result_json(handle)))
    finally:
        library.vserdes_result_free(handle)


def write_frames(pixels: Pixels, folder: str) -> str:
    """Writes a picture or a stack as PPM or PGM, and returns the file's name."""
    if pixels.ndim == 2:
        pixels = pixels[..., None]
    if (pixels.dtype not in (np.uint8, np.uint16) or pixels.ndim not in (3, 4) or
            pixels.shape[-1] not in (1, 3) or pixels.size == 0):
        raise ValueError("a picture is uint8 or uint16 of shape (height, width, 3 or 1), or a "
                         f"stack of them, not {pixels.dtype} of shape {pixels.shape}")
    height, width, channels = pixels.shape[-3:]
    header = f"P{6 if channels == 3 else 5} {width} {height} {np.iinfo(pixels.dtype).max}\n"
    with tempfile.NamedTemporaryFile(suffix=".ppm", dir=folder, delete=False) as file:
        for frame in pixels.reshape(-1, height, width, channels):
            file.write(header.encode() + frame.astype(frame.dtype.newbyteorder(">")).tobytes())
    return file.name


def spell(value: object, folder: str) -> bytes:
    """A value as the command would take it. An array becomes a file in the folder."""
    if isinstance(value, (str, bytes, os.PathLike)):
        return os.fsencode(value)
    if isinstance(value, numbers.Real):
        return str(value).encode()
    return os.fsencode(write_frames(np.asarray(value), folder))


@contextmanager
def request(verb: str, inputs: Sequence[Input], options: Mapping[str, Option]) -> Iterator[int]:
    handle = call(library.vserdes_request_new, verb.encode())
    try:
        with tempfile.TemporaryDirectory() as folder:
            for each in inputs:
                call(library.vserdes_request_input, handle, spell(each, folder))
            for keyword, given in options.items():
                name = keyword.replace("_", "-").encode()
                for value in given if isinstance(given, (list, tuple)) else [given]:
                    if value is not None and value is not False:
                        call(library.vserdes_request_option, handle, name,
                             None if value is True else spell(value, folder))
            yield handle
    finally:
        library.vserdes_request_free(handle)


def run(verb: str, *inputs: Input, **options: Option) -> Result:
    """Runs a verb as the command does. An option has _ for -, a flag is True, and one that repeats
    takes a list: run("check", mode="panel.dts", part="vt1637", set=["DUAL=1"])."""
    with request(verb, inputs, options) as handle:
        return take_result(call(library.vserdes_run, handle))


def read_frame(path: Path) -> NDArray[Any]:
    content = path.read_bytes()
    header = re.match(rb"P[56]\s(\d+)\s(\d+)\s(\d+)\s", content)
    assert header, "the library writes binary PPM and PGM"
    width, height, top = map(int, header.groups())
    samples = np.frombuffer(content, ">u2" if top > 255 else np.uint8, offset=header.end())
    return samples.astype(np.uint16 if top > 255 else np.uint8).reshape(height, width, -1)


def send(picture: Input, part: str, **options: Option) -> tuple[NDArray[Any], Result]:
    """Sends a picture through a link, and returns what the panel shows and the result. Several
    frames come back as a stack."""
    with tempfile.TemporaryDirectory() as folder:
        result = run("send", picture, part=part, output=Path(folder, "%d.ppm"), **options)
        frames = [read_frame(Path(folder, f"{number}.ppm")) for number in range(result["frames"])]
    is_stack = len(frames) > 1 or isinstance(picture, np.ndarray) and picture.ndim == 4
    return np.stack(frames) if is_stack else frames[0], result
