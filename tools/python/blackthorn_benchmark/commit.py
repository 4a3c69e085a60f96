"""Builds another commit of this repository, as a baseline."""

import os
import shutil
import sys
from pathlib import Path

from .peers import output_of
from .program import ROOT

# The settings that must agree for a fair comparison, and the compiler's cache.
SHARED_SETTINGS = ("BLACKTHORN_ARCH", "CMAKE_BUILD_TYPE", "CMAKE_CXX_COMPILER", "CMAKE_CXX_COMPILER_LAUNCHER")


def shared_settings(build: Path) -> list[str]:
    cache = build / "CMakeCache.txt"
    lines = cache.read_text().splitlines() if cache.exists() else []
    return [f"-D{line}" for line in lines if line.partition(":")[0] in SHARED_SETTINGS]


def build_commit(revision: str, build: Path) -> tuple[str, Path]:
    """The commit's short name and its build folder, which is kept in `build` for the next time."""
    git = ["git", "-C", str(ROOT)]
    name = output_of([*git, "rev-parse", "--short", "--verify", "--end-of-options", f"{revision}^{{commit}}"]).strip()
    home = build / "commits" / name
    if not home.exists():
        draft = home.with_suffix(".tmp")
        shutil.rmtree(draft, ignore_errors=True)
        draft.mkdir(parents=True)
        output_of([*git, "archive", "--output", draft / "source.tar", name])
        output_of(["tar", "-xf", "source.tar"], draft)
        (draft / "source.tar").unlink()
        draft.rename(home)
    print(f"Building {name} in {home}", file=sys.stderr)
    output_of(["cmake", "-S", home, "-B", home / "build", "-DBUILD_TESTING=OFF", *shared_settings(build)])
    jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(len(os.sched_getaffinity(0)))
    output_of(["cmake", "--build", home / "build", "--parallel", jobs, "--target", "blackthorn", "thorns"])
    return name, home / "build"
