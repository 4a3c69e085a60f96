"""The command line of tools/benchmark."""

import argparse
import os
import re
import sys
from pathlib import Path

from . import scale, speed
from .comparison import BenchmarkError
from .program import ROOT, Program


def parse_arguments() -> argparse.Namespace:
    known = [*speed.CASES, *scale.CASES]
    parser = argparse.ArgumentParser(
        prog="tools/benchmark",
        description="Times each case and its baseline in turn, and prints the ratio of their best times.",
    )
    parser.add_argument("cases", nargs="*", metavar="CASE", help=f"{', '.join(known)}; all by default")
    parser.add_argument(
        "--baseline",
        metavar="COMMAND",
        help="compare the cases (order2 by default) with a command that prints its ns per point and step last",
    )
    parser.add_argument("--repeats", type=int, default=5, metavar="N", help="runs of each program (default 5)")
    parser.add_argument(
        "--set", action="append", default=[], metavar="Thorn::name=VALUE", help="passed on to blackthorn"
    )
    arguments = parser.parse_args()
    arguments.cases = arguments.cases or (known if arguments.baseline is None else ["order2"])
    for case in arguments.cases:
        if case not in known:
            parser.error(f"there is no case '{case}'; choose from {', '.join(known)}")
        if arguments.baseline is not None and case in scale.CASES:
            parser.error(f"the case '{case}' takes no baseline")
    if arguments.repeats < 1:
        parser.error("--repeats must be 1 or more")
    return arguments


def processor() -> str:
    found = re.search(r"^model name\s*: (.*)", Path("/proc/cpuinfo").read_text(), re.MULTILINE)
    return found[1] if found else "unknown"


def main() -> int:
    arguments = parse_arguments()
    program = Program(Path(os.environ.get("BLACKTHORN_BUILD", ROOT / "build")).resolve(), tuple(arguments.set))
    print(f"Processor: {processor()}")
    status = 0
    for case in arguments.cases:
        try:
            if case in speed.CASES:
                print(speed.measure(case, program, arguments.repeats, arguments.baseline), flush=True)
            else:
                print(scale.CASES[case](program, arguments.repeats), flush=True)
        except BenchmarkError as error:
            print(f"{case}: {error}", file=sys.stderr)
            status = 1
    return status


sys.exit(main())
