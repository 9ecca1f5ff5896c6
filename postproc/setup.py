"""`pip install ./postproc` builds the library by make, and puts it into the package."""

import os
import re
import subprocess
from pathlib import Path

from setuptools import Distribution, setup
from setuptools.command.build_py import build_py

ROOT = Path(__file__).resolve().parent.parent
VERSION = re.findall('define DMC_VERSION "(.*)"', (ROOT / "include/drillmc.h").read_text())[0]
SONAME = f"libdrillmc.so.{VERSION.split('.')[0]}"


class BuildWithLibrary(build_py):  # type: ignore[misc]
    def run(self) -> None:
        super().run()
        subprocess.run(["make", "-C", ROOT, f"-j{os.cpu_count()}", f"build/{SONAME}"], check=True)
        self.copy_file(str(ROOT / "build" / SONAME), str(Path(self.build_lib, "drillmc", SONAME)))


class Compiled(Distribution):  # type: ignore[misc]
    def has_ext_modules(self) -> bool:
        return True


(ROOT / "build").mkdir(exist_ok=True)
setup(version=VERSION, cmdclass={"build_py": BuildWithLibrary}, distclass=Compiled,
      options={"build": {"build_base": str(ROOT / "build/python")},
               "egg_info": {"egg_base": str(ROOT / "build")}})
