"""Misner's two black holes."""

from blackthorn_plot.canvas import panels
from matplotlib.figure import Figure

from .experiment import TOLERANCE, Experiment, Results, Row, crash_row, is_near
from .pictures import histories, profiles
from .simulation import ONCE_A_STEP, Simulation

SETTINGS = {**ONCE_A_STEP, "IOASCII::out1D_every": 25}
LARGE = Simulation("misner", "misner/maximal.par", SETTINGS).until(24.5)


class Misner(Experiment):
    title = "Misner black holes, μ = 2.2"

    def simulations(self) -> dict[str, Simulation]:
        large, small = LARGE, Simulation("misner-small", "misner/small.par", SETTINGS)
        if self.quick:
            large, small = large.on_grid(54, 0.2), small.on_grid(28, 0.2)
        return {"ADM": large.using("ADM"), "AF2": large.using("AF2"), "AF2, small grid": small.using("AF2")}

    def judge(self, runs: Results) -> list[Row]:
        adm, af2, small = runs.values()
        mass = af2.scalars["MisnerData::adm_mass"]
        # The last profile before a crash already shows it.
        peak = af2.profile("conformal_grr", 24 * mass).y.max() / adm.profile("conformal_grr", adm.end - mass).y.max()
        early, middle, late = (af2.constraint((t - 0.5) * mass, t * mass) for t in (16, 20, 24))
        return [
            crash_row("ADM crashes", adm, 14, mass, " M"),
            Row("AF2 lasts", "to 24 M", af2.fate(mass, " M"), af2.end >= 24 * mass),
            Row("Its peak in g_rr is higher than ADM's last", "twice", f"{peak:.1f} times", is_near(peak, 2)),
            Row(
                "It degrades late",
                "after 20 M",
                f"the constraint grows × {middle / early:.2f} from 16 to 20 M, and × {late / middle:.2f} to 24 M",
                late / middle > (1 + TOLERANCE) * max(1, middle / early),
            ),
            Row("On the small grid it goes on", "yes", small.fate(mass, " M"), not small.crashed),
        ]

    def draw(self, runs: Results) -> Figure:
        figure, axes = panels(6)
        mass = runs["AF2"].scalars["MisnerData::adm_mass"]
        for column, name in enumerate(["ADM", "AF2"]):
            profiles(axes[column], runs[name], "conformal_grr", name, mass, "t/M")
            profiles(axes[3 + column], runs[name], "alp", name, mass, "t/M")
        profiles(axes[2], runs["AF2, small grid"], "conformal_grr", "AF2, small grid", mass, "t/M")
        histories(axes[5], {name: runs[name] for name in ("ADM", "AF2")}, "ham", "norm2", mass, "t/M")
        # The initial data is exact to round-off.
        axes[5].set_ylim(bottom=1e-4)
        return figure
