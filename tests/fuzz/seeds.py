"""usage: seeds.py TARGET FOLDER. Writes the inputs that fuzzing starts from."""

import shutil
import struct
import sys
from itertools import product
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
GAP = "\n%%\n"
NEUTRON = 939.565
BARYONS, CHARGES, TEMPERATURES = [1e-4, 1e-3, 1e-2, 0.1], [0.1, 0.4], [1, 10]


def matter(n, charge=0, temperature=0):
    """CompOSE's Q1, Q5 and Q7 for a polytrope with some heat."""
    energy = 100 * n + temperature
    return energy, charge - 0.2, energy / NEUTRON


def compose_table(charges, temperatures):
    rows = ["939.565 938.272 1"]
    for (k, t), (i, n), (j, y) in product(*(enumerate(axis, 1) for axis in (temperatures, BARYONS, charges))):
        rows.append("{} {} {} {:g} 0 0 0 {:g} 0 {:g} 0".format(k, i, j, *matter(n, y, t)))
    axes = [" ".join(map(str, [1, len(axis), *axis])) for axis in (BARYONS, charges, temperatures)]
    return GAP.join(["compose\n" + "\n".join(rows), *axes])


def athenak_table(**axes):
    header = "athenak\n<metadatabegin>\nprecision = double\nendianness = little\n<scalarsbegin>\nmn = 939.565\n"
    header += "<pointsbegin>\n" + "".join(f"{name} = {len(axis)}\n" for name, axis in axes.items())
    fields = zip(*(matter(*point) for point in product(*axes.values())), strict=True)
    values = [value for part in (*axes.values(), *fields) for value in part]
    return f"{header}<fieldsbegin>\nQ1\nQ5\nQ7\n<fieldsend>\n".encode() + struct.pack(f"<{len(values)}d", *values)


def tables():
    rows = (f"{n} {n * (NEUTRON + 100 * n) * 1.782662e12:.7g} {100 * n * n * 1.602177e33:.7g}\n" for n in BARYONS)
    yield "lorene\n# A polytrope\n4\n" + "".join(rows)
    yield from (compose_table([0], [0]), compose_table(CHARGES, TEMPERATURES))
    yield from (athenak_table(nb=BARYONS), athenak_table(nb=BARYONS, yq=CHARGES, t=TEMPERATURES))
    yield """stellarcollapse
pointsrho 1 : 2
pointstemp 1 : 2
pointsye 1 : 2
energy_shift 1 : 1e17
logrho 2 : 10 14
logtemp 2 : 0 1
ye 2 : 0.1 0.4
logpress 2 2 2 : 28 33 29 33.1 28 33 29 33.1
logenergy 2 2 2 : 18 19 19 19.5 18 19 19 19.5
munu 2 2 2 : -1 -1 -1 -1 1 1 1 1"""


def smallest_module():
    """An ELF header, one loaded segment, and a stamp."""
    stamp = struct.pack("<20sII32s256s", b"\x7fBlackthorn\x01stamp", 0, 3, b"libstdc++", b" sse3")
    header = struct.pack("<32sQ16xH6x", b"\x7fELF", 64, 1)
    return header + struct.pack("<I4xQ16xQ16x", 1, 0, 120 + len(stamp)) + stamp


def contents(pattern):
    return [file.read_bytes() for file in sorted(ROOT.glob(pattern))]


def cactus_thorns():
    names = ["interface.ccl", "param.ccl", "schedule.ccl", "configuration.ccl"]
    for thorn in sorted(ROOT.glob("compat/thorns/tests/arrangements/Samples/*")):
        declarations = [(thorn / name).read_text() if (thorn / name).exists() else "" for name in names]
        yield GAP.join(["SRCS = a.c", "1", "0:*", "a=1", '#include "cctk.h"', *declarations])


SEEDS = {
    "par": lambda: contents("parfiles/wave/*.par"),
    "th": lambda: contents("configs/*.th"),
    "ccl": lambda: [
        "".join((thorn / f"{kind}.ccl").read_text() + GAP for kind in ("interface", "param", "schedule"))
        for thorn in sorted(file.parent for file in ROOT.glob("thorns/*/schedule.ccl"))
    ],
    "table": tables,
    "cactus": cactus_thorns,
    "mapping": lambda: contents("compat/parfiles/mappings/*.map"),
    "module": lambda: [smallest_module()],
}

if __name__ == "__main__":
    target, folder = sys.argv[1], Path(sys.argv[2])
    folder.mkdir(parents=True, exist_ok=True)
    for file in HERE.glob(f"seeds/{target}/*"):
        shutil.copy(file, folder)
    for number, seed in enumerate(SEEDS.get(target, list)()):
        (folder / f"seed-{number}").write_bytes(seed if isinstance(seed, bytes) else seed.encode())
