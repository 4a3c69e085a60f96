"""The command line of tools/reproduce."""

import argparse
import os
import signal
import sys
from pathlib import Path

from . import adm_choices, appendix, boson_stars, brill, misner, neutron_stars, report
from .experiment import Experiment
from .runner import ROOT, Runner, RunnerError, make_task
from .simulation import Result

EXPERIMENTS: dict[str, type[Experiment]] = {
    "adm": brill.ADMCrash,
    "variants": brill.Variants,
    "weak": brill.WeakWave,
    "accuracy": brill.Accuracy,
    "one-plus-log": brill.OnePlusLog,
    "misner": misner.Misner,
    "boson-star": boson_stars.BosonStar,
    "neutron-star": neutron_stars.NeutronStar,
    "lobes": brill.Lobes,
    "fixed-boson-stars": boson_stars.HalfFixedBosonStars,
    "prescribed-matter": neutron_stars.PrescribedMatter,
    "reconstruction": neutron_stars.Reconstruction,
    "appendix": appendix.Appendix,
    "adm-choices": adm_choices.ADMChoices,
}


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="tools/reproduce",
        description="Runs the paper's experiments, draws its figures and judges its claims. "
        "After an interruption the same command goes on where it stopped.",
    )
    parser.add_argument(
        "experiments", nargs="*", metavar="EXPERIMENT", help=f"{', '.join(EXPERIMENTS)}; all by default"
    )
    parser.add_argument("--quick", action="store_true", help="coarser grids than the paper's")
    parser.add_argument("--output", type=Path, metavar="DIR", help="runs/paper by default, or runs/paper-quick")
    parser.add_argument(
        "--jobs",
        type=int,
        default=len(os.sched_getaffinity(0)),
        metavar="N",
        help="runs at once; by default one a core",
    )
    arguments = parser.parse_args()
    for name in arguments.experiments:
        if name not in EXPERIMENTS:
            parser.error(f"there is no experiment '{name}'; choose from {', '.join(EXPERIMENTS)}")
    if arguments.jobs < 1:
        parser.error("--jobs must be 1 or more")
    return arguments


def reproduce(arguments: argparse.Namespace) -> None:
    output = (arguments.output or ROOT / "runs" / ("paper-quick" if arguments.quick else "paper")).resolve()
    program = Path(os.environ.get("BLACKTHORN_BUILD", ROOT / "build")).resolve() / "bin/blackthorn"
    chosen = {name: EXPERIMENTS[name](arguments.quick) for name in arguments.experiments or EXPERIMENTS}
    simulations = {run.name: run for experiment in chosen.values() for run in experiment.simulations().values()}
    tasks = {name: make_task(simulation, program, output) for name, simulation in simulations.items()}
    Runner(list(tasks.values()), arguments.jobs).run()

    for name, experiment in chosen.items():
        own = {key: tasks[run.name] for key, run in experiment.simulations().items()}
        runs = {key: Result(task.folder) for key, task in own.items()}
        seconds = sum(task.processor_seconds() for task in own.values())
        figure = experiment.draw(runs)
        figure.suptitle(experiment.title + (" (--quick)" if arguments.quick else ""))
        figure.savefig(output / f"{name}.png", dpi=80)
        (output / f"{name}.md").write_text(report.section(name, experiment.title, experiment.judge(runs), seconds))

    # Experiments that earlier calls ran keep their rows.
    sections = [file.read_text() for name in EXPERIMENTS if (file := output / f"{name}.md").exists()]
    text = "\n".join([report.heading(arguments.quick, sections), *sections])
    (output / "claims.md").write_text(text)
    print(f"\n{text}\nThe table is {output / 'claims.md'}, and the figures are beside it.")


def main() -> int:
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        reproduce(parse_arguments())
    except KeyboardInterrupt:
        print("Interrupted. The same command goes on from here.", file=sys.stderr)
        return 4
    except (RunnerError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
