"""Runs clang-tidy on the build's units that hold the given files.

The build joins each library's sources into one unit, so that heavy headers are parsed once. run-clang-tidy selects
units by their own names, and cannot tell which sources are inside.
"""

import json
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path


def sources_of(unit: Path) -> set[Path]:
    joined = re.findall(r'^#include "(/.*)"', unit.read_text(), re.MULTILINE) if unit.parent.name == "Unity" else []
    return {Path(source).resolve() for source in joined or [unit]}


def select_units(build: Path, files: set[Path]) -> list[Path]:
    """A header counts as part of the units whose sources are beside it, or else in the same thorn or flesh."""
    entries = json.loads((build / "compile_commands.json").read_text())
    units = {unit: sources_of(unit) for unit in {Path(entry["file"]) for entry in entries}}
    folders = {file.parent for file in files}
    owners = {folder.parent for folder in folders if folder.name == "include"}
    return sorted(
        unit
        for unit, sources in units.items()
        if any(source.parent in folders or source.parent.parent in owners for source in sources)
    )


def tidy(unit: Path, build: Path, names: list[str]) -> tuple[bool, str]:
    command = ["clang-tidy-16", "--quiet", f"-p={build}", "--config-file=.clang-tidy"]
    command += ["--header-filter=/(" + "|".join(re.escape(name) for name in names) + ")$", str(unit)]
    done = subprocess.run(command, capture_output=True, text=True, errors="replace")
    return done.returncode == 0, done.stdout or done.stderr


def main(build: Path, jobs: int, names: list[str]) -> int:
    units = select_units(build, {Path(name).resolve() for name in names})
    failures = 0
    with ThreadPoolExecutor(jobs) as pool:
        for passed, report in pool.map(lambda unit: tidy(unit, build, names), units):
            if not passed:
                failures += 1
                print(report, end="", flush=True)
    print(f"clang-tidy: findings in {failures} of {len(units)} units")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]), int(sys.argv[2]), sys.argv[3:]))
