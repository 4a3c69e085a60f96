"""Copies all that a run's report needs, and makes it small. results/keep calls this."""

import json
import re
import shutil
import sys
from pathlib import Path

import h5py
import numpy as np

from .run import Array, InputError, Run

# The modes are rounded to this fraction of the largest (2, 2) mode on their sphere, and their times to this step.
PRECISION, TIME_STEP = 2.0**-24, 2.0**-20
TABLE = re.compile(r"BH_(spin|diagnostics)\.ah\d+\.(dat|gp)|(ejecta|adm_integrals).*\.dat|rho\.maximum\.asc")
# Of a horizon's shape, and of a histogram, a few rows are enough.
THINNED, FEW_ROWS = re.compile(r"BH_diagnostics|ejecta_(unbound|bernoulli)_"), 100


def rounded(values: Array, step: float) -> Array:
    return np.asarray(np.round(values / step) * step + 0.0)


def keep_modes(run: Run, file: Path) -> None:
    """In the layout of the Toolkit's Multipole. Rounding to a power of two leaves zeros, which compress."""
    with h5py.File(file, "w") as store:
        for radius, modes in run.spheres.items():
            largest = max(np.nanmax(np.abs(one.y)) for mode, one in modes.items() if mode[0] == min(modes)[0])
            step = PRECISION * 2.0 ** np.frexp(largest)[1]
            for (degree, order), one in modes.items():
                rows = np.column_stack(
                    [rounded(one.t, TIME_STEP), rounded(one.y.real, step), rounded(one.y.imag, step)]
                )
                name = f"l{degree}_m{order}_r{radius:.2f}"
                store.create_dataset(name, data=rows, chunks=(len(rows), 1), shuffle=True, compression="gzip")


def keep_table(source: Path, target: Path) -> None:
    lines = source.read_text().splitlines()
    rows = [line for line in lines if line.strip() and not line.startswith("#")]
    if THINNED.match(source.name):
        rows = rows[: -1 : len(rows) // FEW_ROWS + 1] + rows[-1:]
    short = [" ".join(f"{float(word):.10g}" for word in row.split()) for row in rows]
    target.parent.mkdir(exist_ok=True)
    target.write_text("\n".join([*(line for line in lines if line.startswith("#")), *short, ""]))


def keep_tracks(run: Run, file: Path) -> None:
    """In Carpet's layout, with the columns of the punctures that are tracked."""
    if not (tracks := run.output.tracks):
        return
    count, numbers = min(len(track.times) for track in tracks), range(tracks[-1].number + 1)
    rows = np.zeros((count, 12 + 3 * len(numbers)))
    rows[:, 0], rows[:, 8] = range(count), tracks[0].times[:count]
    for track in tracks:
        rows[:, 12 + 3 * track.number : 15 + 3 * track.number] = track.places.T[:count]
    names = " ".join(f"{13 + 3 * n + k}:pt_loc_{axis}[{n}]" for n in numbers for k, axis in enumerate("xyz"))
    layout = "column format: 1:it\t2:tl\t3:rl 4:c 5:ml\t6:ix 7:iy 8:iz\t9:time\t10:x 11:y 12:z\t13:data"
    np.savetxt(file, rows, fmt="%.12g", header=f"0D output\n{layout}\ndata columns: {names}")


def keep_provenance(source: Path, target: Path) -> None:
    """A later start keeps only the parameters that it changed."""
    first, *later = json.loads(source.read_text())
    for start in later:
        start["parameters"] = dict(sorted(start["parameters"].items() - first["parameters"].items()))
    target.write_text(json.dumps([first, *later], indent=0) + "\n")


def keep(path: Path, folder: Path) -> None:
    run = Run(path)
    copied = [path / "summary.json", path / "waveform/report.json"]
    for file in [*copied, path / "provenance.json"]:
        if not file.is_file():
            raise InputError(f"{file} is missing: the run must have ended, and tools/waveform must have read it")
    if folder.exists() and any(folder.iterdir()):
        raise InputError(f"{folder} is not empty, and its files would be mixed with this run's: remove it first")
    folder.mkdir(parents=True, exist_ok=True)
    keep_modes(run, folder / "mp_Psi4.h5")
    keep_tracks(run, folder / "puncturetracker-pt_loc..asc")
    keep_provenance(path / "provenance.json", folder / "provenance.json")
    for file in copied:
        shutil.copyfile(file, folder / file.name)
    # A table may go on in a segment's folder.
    for file in [*path.iterdir(), *path.glob("segment-*/*")]:
        if TABLE.fullmatch(file.name):
            keep_table(file, folder / file.relative_to(path))


if __name__ == "__main__":
    try:
        keep(Path(sys.argv[1]), Path(sys.argv[2]))
    except (InputError, OSError) as error:
        print(f"keep: {error}", file=sys.stderr)
        sys.exit(2 if isinstance(error, InputError) else 1)
