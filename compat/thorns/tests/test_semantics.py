"""A Cactus thorn sees what it would see in Cactus, or the run names what differs."""

import pytest
from cactus_runs import TOOLKIT, refined, seen

INQUIRY = TOOLKIT + 'ActiveThorns = "MoL CarpetRegrid2 CarpetIOHDF5 Inquiry"\nMoL::ODE_Method = "RK4"\n'
RAMP = (
    TOOLKIT
    + """
ActiveThorns = "CarpetIOScalar CarpetRegrid2 Ramp"
IOScalar::outScalar_every = 4
IOScalar::outScalar_vars = "Ramp::f"
IOScalar::outScalar_reductions = "average"
"""
)
NATIVE = """
ActiveThorns = "CartGrid3D Time MoL RungeKutta Boundary Interpolation IOUtil CactusBase CactusMoL Inquiry"
MoL::ODE_Method = "RK4"
driver::global_nsize = 12
grid::dxyz = 0.5
time::dtfac = 0.25
Cactus::cctk_itlast = 1
"""


@pytest.mark.parametrize(
    ("method", "stages", "shares"),
    [
        ("RK4", 4, [1, 1, 1, 1]),
        ("RK3", 3, [1, 1 / 4, 2 / 3]),
        ("RK2", 2, [1, 1 / 2]),
        ("ICN", 3, [1 / 2, 1 / 2, 1]),
    ],
)
def test_each_stage_starts_with_clear_rates_and_has_mols_time_step(run, method, stages, shares):
    settings = {"MoL::ODE_Method": method, "MoL::MoL_Intermediate_Steps": stages, "Inquiry::topic": "steps"}
    result = run(INQUIRY, settings)
    values = seen(result)
    assert values["u"][-1] == pytest.approx(0.5, abs=1e-14)
    assert values["stage_step"] == pytest.approx([share / 8 for share in shares] * 4)
    assert values["poststep_clock"][-1] == pytest.approx(0.5)
    assert "Inquiry_InRegrid never runs" in result.output


def test_a_step_has_mols_order(run):
    values = seen(run(INQUIRY, {"Inquiry::topic": "order"}))
    times = [0.125, 0.25, 0.375, 0.5]
    assert values["thrice"] == pytest.approx([3 * time for time in times])
    assert values["kept"] == times
    assert values["w"][-1] == pytest.approx(40 + 0.5**2 / 2)


def test_analysis_follows_each_step_of_each_level(run):
    values = seen(run(INQUIRY, refined(3) | {"Cactus::cctk_itlast": 8}))
    assert values["analysis_clock"] == pytest.approx([0, 0.125, 0.25])
    assert values["poststep_clock"] == pytest.approx([0, 0.125, 0.25])
    # A global routine waits for the iteration's end, also if it loops over the boxes.
    assert values["looped_clock"] == pytest.approx([0, 0.125 / 4, 0.25 / 4])


def test_iterations_have_carpets_numbers(run):
    values = seen(run(INQUIRY, refined(2) | {"Inquiry::topic": "steps"}))
    assert values["regrid_iteration"] == [1, 3]
    assert values["coarse_stage_iteration"][::4] == [1, 3]
    assert values["fine_stage_iteration"][::4] == [1, 2, 3, 4]
    assert values["coarse_analysis_iteration"] == [0, 2, 4]
    assert values["fine_analysis_iteration"] == [0, 1, 2, 3, 4]
    assert values["restricted"] == [1, 2]


@pytest.mark.parametrize(("reduction", "expected"), [("sum", 3), ("maximum", 2), ("average", 1.5)])
def test_each_ranks_copy_of_a_scalar_counts(run, reduction, expected):
    assert seen(run(NATIVE, {"Inquiry::reduction": reduction}, ranks=2))["ranks"] == [expected] * 2


def test_a_past_time_level_is_interpolated(run):
    values = seen(run(INQUIRY, {"Inquiry::options": "input_array_time_levels={1}"}))
    assert values["w"][-1] == pytest.approx(0.375**2 / 2)


def test_every_rank_learns_that_one_has_a_point_outside(run):
    # The last cell ends at 3, and the second rank's point is 0.1 further out.
    values = seen(run(NATIVE, {"Inquiry::place": 2.95}, ranks=2))
    assert values["w"] == [-1002, -1002]


@pytest.mark.parametrize(("given", "expected"), [(1, 5), (2, 2)])
def test_a_recovery_keeps_what_was_steered_unless_the_file_changes_it(run, given, expected):
    settings = {"IO::out_dir": "parts", "IO::checkpoint_dir": "parts", "IO::recover_dir": "parts"}
    settings |= {"CarpetIOHDF5::checkpoint": True, "IO::checkpoint_on_terminate": True, "IO::recover": "autoprobe"}
    settings |= {"Inquiry::topic": "order"}
    assert seen(run(INQUIRY, settings | {"Cactus::cctk_itlast": 2}))["knob"] == [1, 1, 5]
    values = seen(run(INQUIRY, settings | {"Inquiry::knob": given}))
    assert values["knob"] == [expected] * 2
    # No checkpoint holds it, and MoL_PostStep has run again.
    assert values["twice"][0] == pytest.approx(0.5)


@pytest.mark.parametrize(("text", "status", "knob"), [("1d1", 0, 10), ("0", -1, 1), ("10.5", -1, 1), ("five", -6, 1)])
def test_steering_keeps_to_the_ranges(run, text, status, knob):
    result = run(NATIVE, {"Inquiry::new_knob": f'"{text}"', "Cactus::cctk_itlast": 2})
    assert (seen(result)["set"], seen(result)["knob"][-1]) == ([status], knob)
    assert ("was not set" in result.output) == (status < 0)


def condition(run, name, options, width=1, **more):
    settings = {"Inquiry::topic": "condition", "Inquiry::condition": name, "Inquiry::width": width}
    return seen(run(NATIVE, settings | {"Inquiry::options": f'"{options}"', "Cactus::cctk_itlast": 0} | more))


def test_the_copy_condition_copies_and_the_first_selection_holds(run):
    values = condition(run, "copy", "COPY_FROM='Inquiry::exact'")
    assert (values["edge_error"], values["second_selection"]) == ([0], [-3])


@pytest.mark.parametrize(("last", "is_filled"), [(2, True), (1, False)])
def test_each_face_has_the_width_of_the_table(run, last, is_filled):
    options = f"COPY_FROM='Inquiry::exact' BOUNDARY_WIDTH={{2 2 2 2 2 {last}}}"
    assert (condition(run, "copy", options, -1, **{"driver::ghost_size": 2})["edge_error"] == [0]) == is_filled


def test_the_robin_condition_converges_to_its_falloff(run):
    coarse, fine = (
        condition(run, "robin", "FINF=2.0 DECAY_POWER=1", **{"driver::global_nsize": n + 1, "grid::dxyz": 6 / n})
        for n in (12, 24)
    )
    # One step of a centred difference has an error of third order.
    assert 0 < 6 * fine["edge_error"][0] < coarse["edge_error"][0] < 1e-2


@pytest.mark.parametrize("is_staggered", [True, False])
@pytest.mark.parametrize(("turn", "folded"), [(180, [1, 0, 0]), (90, [1, 1, 0])])
def test_a_turn_is_a_symmetry_face_at_the_domains_edge(run, turn, folded, is_staggered):
    settings = {"Inquiry::topic": "domain", "grid::rotation": turn, "grid::avoid_origin": is_staggered}
    values = seen(run(NATIVE, settings | {"driver::global_nsize": 12 if is_staggered else 13}))
    assert values["is_symmetry"] == folded
    assert values["is_physical"] == [1 - flag for flag in folded]
    assert values["lowest"] == [0 if flag else -2.75 if is_staggered else -3 for flag in folded]
    assert values["is_staggered"] == [flag and is_staggered for flag in folded]
    assert values["shiftout"] == [flag and not is_staggered for flag in folded]


def test_a_rank_without_points_takes_part(run):
    # Three ranks cannot all have some of 2 × 2 × 2 points.
    settings = {"Inquiry::topic": "domain", "driver::global_nsize": 4}
    values = seen(run(NATIVE, settings, ranks=3))
    assert (values["without_points"], values["interior"], values["for_last_rank"]) == ([1], [8], [-1])
    assert (values["ranks"], values["u"][-1]) == ([6, 6], pytest.approx(0.125))


def test_tables_have_cactus_rules(run):
    values = seen(run(NATIVE, {"Inquiry::topic": "tables"}))
    assert values["table"] == [1, 1, -105, -101]
    assert values["malformed"] == [1] * 6


def test_a_native_file_has_only_native_thorns(run):
    result = run(NATIVE, {"Inquiry::topic": "parameters"})
    values = seen(result)
    assert (values["has_carpet"], values["has_rungekutta"], values["scheduled_with_carpet"]) == ([0], [1], [])
    assert "gives null for CoordBase::dx" in result.output


def test_a_toolkit_file_has_its_own_thorns_and_parameters(run):
    values = seen(run(INQUIRY, {"Inquiry::topic": "parameters", "IO::out_every": 4}))
    assert [values[name] for name in ("has_carpet", "has_coordbase", "has_rungekutta")] == [[1], [1], [0]]
    assert (values["scheduled_with_carpet"], values["out_every"], values["asked"]) == ([1], [4], [0.5])


@pytest.mark.parametrize("levels", [1, 2])
def test_a_sum_in_a_toolkit_file_counts_the_domains_cells(run, levels):
    assert seen(run(INQUIRY, refined(levels) | {"Cactus::cctk_itlast": 0}))["points"] == [16**3]


VIEW = {
    "Inquiry::topic": "parameters",
    "CactusBase::toolkit_view": '"Carpet:Driver CoordBase:CoordBase dx=r0%2e25 hidden IOUtil:IO out_every=i4"',
}


def test_the_toolkits_view_hides_the_native_one(run):
    values = seen(run(NATIVE, VIEW))
    assert [values[name] for name in ("has_carpet", "has_coordbase", "has_rungekutta")] == [[1], [1], [0]]
    assert (values["out_every"], values["asked"]) == ([4], [0.25])


@pytest.mark.parametrize(
    ("view", "points"),
    [
        ("", 12**3),
        (
            "CarpetReduce:reduce CoordBase:CoordBase boundary_size_x_upper=i2 boundary_staggered_y_lower=b1",
            10 * 10.5 * 11,
        ),
    ],
    ids=["native", "Carpet"],
)
def test_a_sum_has_the_weights_of_the_files_driver(run, view, points):
    assert seen(run(NATIVE, {"CactusBase::toolkit_view": f'"{view}"'}))["points"] == [points] * 2


@pytest.mark.parametrize(
    ("setting", "slope"), [("init_each_timelevel", 1), ("init_fill_timelevels", 0), ("init_3_timelevels", 0)]
)
def test_past_time_levels_start_as_the_file_says(run, setting, slope):
    result = run(RAMP, {f"Carpet::{setting}": True})
    assert result.last("f.average") == pytest.approx(1 + slope * 0.5)
    assert result.summary["scalars"]["Ramp::height"] == pytest.approx(1 + slope * 0.5)
    assert ("are not evolved from it" in result.output) == (setting == "init_3_timelevels")


def test_past_time_levels_are_copies_beside_native_data(run):
    file = RAMP + 'ActiveThorns = "ADMBase TmunuBase MoL DeSitter"\n'
    result = run(file, {"Carpet::init_each_timelevel": True})
    assert "init_each_timelevel is not honoured, as DeSitter sees native variables" in result.output
    assert result.last("f.average") == pytest.approx(1)


def options(text):
    return {"Inquiry::options": f'"{text}"'}


def selects(name, width=1):
    return {"Inquiry::topic": "condition", "Inquiry::condition": name, "Inquiry::width": width}


@pytest.mark.parametrize(
    ("file", "settings", "status", "message"),
    [
        (NATIVE, selects("copy"), 1, "needs a table whose COPY_FROM"),
        (NATIVE, selects("open"), 1, "there is no boundary condition 'open'"),
        (NATIVE, selects("static"), 1, "needs two time levels of Inquiry::edge"),
        (NATIVE, selects("flat", 2), 1, "a boundary of 2 points for Inquiry::edge is not supported"),
        (NATIVE, selects("flat", -1), 1, "needs a BOUNDARY_WIDTH"),
        (NATIVE, options("time_deriv_order={1}"), 1, "the option time_deriv_order"),
        (NATIVE, options("input_array_offsets={1}"), 1, "the option input_array_offsets"),
        (NATIVE, options("operand_indices={0 0}"), 1, "must be 1 integer"),
        (NATIVE, options("input_array_time_levels={3}"), 1, "time level 3 of Inquiry::w"),
        (NATIVE, options("order=1"), 0, "asked for order=1, but uses Interpolation::order, which is 2"),
        (NATIVE, options("N_boundary_points_to_omit={2 2 2 2 2 2}") | {"Inquiry::place": 2}, 1, "so near the grid's"),
        (NATIVE, options("N_boundary_points_to_omit={2 2 2 2 2 2}"), 0, "seen w 0"),
        (NATIVE, {"Inquiry::interpolator": "Hermite polynomial interpolation"}, 0, "stands in for 'Hermite polynomial"),
        (NATIVE, {"Inquiry::reduction": "product"}, 1, "the reduction 'product' is not supported"),
        (NATIVE, VIEW | {"Inquiry::asked": "hidden"}, 1, "CoordBase::hidden, which the translation drops"),
        (NATIVE, {"CactusBase::toolkit_view": '"MoL:MethodOfLines ODE_Method=sEuler"'}, 2, "a condition on Meth"),
        (INQUIRY, refined(2) | {"Inquiry::topic": "level"}, 1, "cannot keep to one of several levels"),
        (INQUIRY, refined(2) | {"Inquiry::topic": "order"}, 2, "Inquiry_Follow cannot follow MoL_PseudoEvolution"),
        (INQUIRY, refined(2) | options("input_array_time_levels={1}"), 1, "on several levels"),
        (RAMP, refined(2), 2, "the prolongation 'restrict' is not supported"),
        (RAMP, refined(2), 2, 'ProlongationParameter="Ramp::operator_name"'),
        (RAMP, {"Carpet::init_each_timelevel": True, "Carpet::init_fill_timelevels": True}, 2, "only one way"),
    ],
    ids=lambda value: value[:40] if isinstance(value, str) and "\n" not in value else "",
)
def test_what_is_not_honoured_is_named(run, file, settings, status, message):
    assert message in run(file, settings, status=status).output
