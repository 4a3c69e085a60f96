"""Builds thorns outside the checkout, as their authors would."""

import subprocess
from pathlib import Path

from harness import BUILD

CMAKE_LISTS = """cmake_minimum_required(VERSION 3.25)
project({name} LANGUAGES CXX)
find_package(Blackthorn REQUIRED)
blackthorn_add_thorn({name} SOURCES {sources})
"""


def call(*command, status=0, **options):
    """The output of a command. Its status must be `status`, or anything but 0 if that is None."""
    done = subprocess.run(
        list(map(str, command)),
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        errors="replace",
        **options,
    )
    as_expected = done.returncode != 0 if status is None else done.returncode == status
    assert as_expected, f"status {done.returncode}:\n{done.stdout}"
    return done.stdout


def write_files(folder: Path, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    return folder


def write_thorn(folder: Path, files):
    """A thorn that is named after its folder. A CMakeLists.txt and a bare interface.ccl are added if not given."""
    sources = " ".join(name for name in files if name.endswith(".cpp"))
    defaults = {
        "CMakeLists.txt": CMAKE_LISTS.format(name=folder.name, sources=sources),
        "interface.ccl": f"implements: {folder.name}\n",
    }
    return write_files(folder, defaults | files)


def configure(folder: Path, *options, prefix=BUILD):
    return call("cmake", "-S", folder, "-B", folder / "build", f"-DCMAKE_PREFIX_PATH={prefix}", *options)


def build(folder: Path, status=0):
    if not (folder / "build").exists():
        configure(folder)
    return call("cmake", "--build", folder / "build", status=status)


def replace_in(file: Path, old, new):
    text = file.read_text()
    assert text.count(old) == 1, f"{file} has {old!r} {text.count(old)} times"
    file.write_text(text.replace(old, new))
