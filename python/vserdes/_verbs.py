"""Running a verb, with arrays in the place of picture files."""

import itertools
import json
import numbers
import os
import re
import tempfile
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Iterator, Mapping, Optional, Sequence, Union

import numpy as np
from numpy.typing import NDArray

from ._library import PROGRESS, OptionHelp, call, library

# Height by width by 3 or 1 samples of uint8 or uint16, or a stack of such frames.
Pixels = NDArray[Any]
Name = Union[str, "os.PathLike[str]"]
Input = Union[Name, Pixels]
Option = Union[Input, float, bool, Sequence[Union[Input, float]], Mapping[str, object], None]


@dataclass(frozen=True, repr=False)
class Result:
    """What a verb found. `result["frames"]` is `result.data["frames"]`."""

    passed: bool
    text: str
    data: dict[str, Any]

    def __getitem__(self, key: str) -> Any:
        return self.data[key]

    def __contains__(self, key: str) -> bool:
        return key in self.data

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


def find_option(handle: int, name: bytes) -> Optional[OptionHelp]:
    verb = library.vserdes_request_verb(handle)
    known = itertools.takewhile(bool, (library.vserdes_option_at(verb, index)
                                       for index in itertools.count()))
    return next((each.contents for each in known if each.contents.name == name.lower()), None)


def spell_option(option: Optional[OptionHelp], given: Option, folder: str) -> list[Optional[bytes]]:
    """The value for each time that the command would have the option, with None for a flag."""
    if given is None:
        return []
    if option is None:  # the library names the nearest
        return [None]
    if isinstance(given, (bool, np.bool_)):
        return [b"on" if given else b"off"] if option.value else [None] * bool(given)
    if isinstance(given, Mapping):
        given = [f"{name}={value}" for name, value in given.items()]
    if not isinstance(given, (list, tuple)) or any(isinstance(each, np.ndarray) for each in given):
        return [spell(given, folder)]
    values = [spell(each, folder) for each in given]
    return [*values] if option.repeats or not values else [b",".join(values)]


@contextmanager
def request(verb: str, inputs: Sequence[Input], options: Mapping[str, Option]) -> Iterator[int]:
    handle = call(library.vserdes_request_new, verb.encode())
    try:
        with tempfile.TemporaryDirectory() as folder:
            for each in inputs:
                call(library.vserdes_request_input, handle, spell(each, folder))
            for keyword, given in options.items():
                name = keyword.replace("_", "-").encode()
                for value in spell_option(find_option(handle, name), given, folder):
                    call(library.vserdes_request_option, handle, name, value)
            yield handle
    finally:
        library.vserdes_request_free(handle)


def run(verb: str, *inputs: Input, **options: Option) -> Result:
    """Runs a verb as the command does. An option has _ for -, a flag is True, and one that repeats
    takes a list: run("check", mode="panel.dts", part="vt1637", set=["DUAL=1"])."""
    stopped = threading.Event()

    def work() -> Result:
        goes_on = PROGRESS(lambda *_: not stopped.is_set())
        with request(verb, inputs, options) as handle:
            library.vserdes_request_progress(handle, goes_on, None)
            return take_result(call(library.vserdes_run, handle))

    # Python hears of Ctrl-C only between its own statements, so C works on another thread.
    with ThreadPoolExecutor(1) as worker:
        try:
            return worker.submit(work).result()
        finally:
            stopped.set()


def read_frame(path: Path) -> NDArray[Any]:
    content = path.read_bytes()
    header = re.match(rb"P[56]\s(\d+)\s(\d+)\s(\d+)\s", content)
    assert header, "the library writes binary PPM and PGM"
    width, height, top = map(int, header.groups())
    samples = np.frombuffer(content, ">u2" if top > 255 else np.uint8, offset=header.end())
    return samples.astype(np.uint16 if top > 255 else np.uint8).reshape(height, width, -1)


def send(picture: Input, part: Name, **options: Option) -> tuple[NDArray[Any], Result]:
    """Sends a picture through a link, and returns what the panel shows and the result. Several
    frames come back as a stack."""
    if "output" in options:
        raise TypeError('send() returns the picture; run("send", ..., output=NAME) writes a file')
    with tempfile.TemporaryDirectory() as folder:
        result = run("send", picture, part=part, output=Path(folder, "%d.ppm"), **options)
        frames = [read_frame(Path(folder, f"{number}.ppm")) for number in range(result["frames"])]
    is_stack = len(frames) > 1 or np.asarray(picture).ndim == 4
    return np.stack(frames) if is_stack else frames[0], result
