"""Builds libvserdes with CMake and puts it inside the Python package.

With VSERDES_LIBRARY set to a libvserdes.so that is built already, that one is copied.
"""

import os
import re
import shutil
import subprocess
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

ROOT = Path(__file__).resolve().parent


def build_library(folder: Path) -> Path:
    subprocess.check_call(["cmake", "-S", ROOT, "-B", folder])
    subprocess.check_call(["cmake", "--build", folder, "--target", "vserdes_shared",
                           "--parallel", str(os.cpu_count() or 1)])
    return folder / "libvserdes.so"


class BuildLibrary(build_ext):  # type: ignore[misc]
    def get_ext_filename(self, name: str) -> str:
        return name.replace(".", os.sep) + ".so"

    def build_extension(self, extension: Extension) -> None:
        built = os.environ.get("VSERDES_LIBRARY") or build_library(Path(self.build_temp))
        place = Path(self.get_ext_fullpath(extension.name))
        place.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(built, place)


setup(version=re.findall(r"vserdes VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[0],
      ext_modules=[Extension("vserdes.libvserdes", sources=[])],
      cmdclass={"build_ext": BuildLibrary})
