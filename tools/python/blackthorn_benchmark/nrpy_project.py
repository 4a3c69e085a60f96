"""Has NRPy write its BSSN example into the current folder, set up for the work of order4.par.

It runs under the Python that has NRPy, so it imports nothing else from this package.
"""

import ast
import importlib.util
import sys
from pathlib import Path

SETTINGS: dict[str, str | int | bool] = {
    "CoordSystem": "Cartesian",
    "MoL_method": "RK4",
    "fd_order": 4,
    "ShiftEvolutionOption": "GammaDriving1stOrder_Covariant",
    "enable_KreissOliger_dissipation": True,
    "enable_CAKO": False,
    "radiation_BC_fd_order": 2,
    "enable_bhahaha": False,
    "enable_parallel_codegen": False,
}


def with_settings(source: str) -> ast.Module:
    """The example takes no options, so its assignments are replaced."""
    module = ast.parse(source)
    missing = set(SETTINGS)
    for statement in module.body:
        match statement:
            case ast.Assign(targets=[ast.Name(id=name)]) if name in SETTINGS:
                statement.value = ast.Constant(SETTINGS[name])
                missing.discard(name)
    if missing:
        sys.exit(f"this NRPy's example does not set {', '.join(sorted(missing))}")
    return ast.fix_missing_locations(module)


if __name__ == "__main__":
    spec = importlib.util.find_spec("nrpy.examples.two_blackholes_collide")
    if spec is None or spec.origin is None:
        sys.exit("NRPy's example two_blackholes_collide was not found")
    exec(compile(with_settings(Path(spec.origin).read_text()), spec.origin, "exec"), {"__name__": "__main__"})
