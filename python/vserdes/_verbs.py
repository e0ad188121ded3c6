"""Running a verb, with arrays in the place of picture files."""

import json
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

# Height by width by 3 bytes, or a stack of such frames.
Pixels = NDArray[np.uint8]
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


def spell(value: object, folder: str) -> bytes:
    """A value as the command would take it. An array becomes a file in the folder."""
    if not isinstance(value, np.ndarray):
        return os.fsencode(value if isinstance(value, os.PathLike) else str(value))
    if value.dtype != np.uint8 or value.ndim not in (3, 4) or value.shape[-1] != 3:
        raise ValueError("a picture is uint8 of shape (height, width, 3), or a stack of them")
    height, width = value.shape[-3:-1]
    with tempfile.NamedTemporaryFile(suffix=".ppm", dir=folder, delete=False) as file:
        for frame in value.reshape(-1, height, width, 3):
            file.write(b"P6 %d %d 255\n" % (width, height) + frame.tobytes())
    return os.fsencode(file.name)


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
