#include "inquiry.h"

static double reduced(const cGH* cctkGH, const char* reduction, const char* variable) {
  double result = NAN;
  CCTK_Reduce(cctkGH, -1, CCTK_ReductionHandle(reduction), 1, CCTK_VARIABLE_REAL, &result, 1, CCTK_VarIndex(variable));
  return result;
}

/* The status, if it fails. */
static double interpolated(const cGH* cctkGH, const char* variable, double x, const char* name, const char* text) {
  const double zero = 0;
  const void* const point[3] = {&x, &zero, &zero};
  const CCTK_INT input = CCTK_VarIndex(variable), type = CCTK_VARIABLE_REAL;
  double result = NAN;
  void* const output = &result;
  const int table = Util_TableCreateFromString(text);
  const int status = CCTK_InterpGridArrays(cctkGH, 3, CCTK_InterpHandle(name), table, CCTK_CoordSystemHandle("cart3d"),
                                           1, CCTK_VARIABLE_REAL, point, 1, &input, 1, &type, &output);
  Util_TableDestroy(table);
  return status != 0 ? status : result;
}

void Inquiry_Report(CCTK_ARGUMENTS) {
  DECLARE_CCTK_ARGUMENTS;
  DECLARE_CCTK_PARAMETERS;
  say("u", reduced(cctkGH, "maximum", "Inquiry::u"));
  say("edge_error", reduced(cctkGH, "maximum", "Inquiry::edge_error"));
  say("points", reduced(cctkGH, "sum", "Inquiry::one"));
  say("ranks", reduced(cctkGH, reduction, "Inquiry::rank_number"));
  const int is_for_w = !CCTK_EQUALS(topic, "condition");
  say("w",
      interpolated(cctkGH, "Inquiry::w", place + 0.1 * CCTK_MyProc(cctkGH), interpolator, is_for_w ? options : ""));
  say("analysis_clock", interpolated(cctkGH, "Inquiry::analysis_clock", 0, "uniform cartesian", ""));
  say("poststep_clock", interpolated(cctkGH, "Inquiry::poststep_clock", 0, "uniform cartesian", ""));
  say("looped_clock", interpolated(cctkGH, "Inquiry::looped_clock", 0, "uniform cartesian", ""));
  say("knob", knob);
  if (cctk_iteration == 1) say("set", CCTK_ParameterSet("knob", "Inquiry", new_knob));
}

void Inquiry_Recovered(CCTK_ARGUMENTS) {
  DECLARE_CCTK_PARAMETERS;
  if (CCTK_EQUALS(topic, "order")) say("twice", reduced(cctkGH, "maximum", "Inquiry::twice"));
}

void Inquiry_HasCarpet(CCTK_ARGUMENTS) { say("scheduled_with_carpet", 1); }

void Inquiry_Domain(CCTK_ARGUMENTS) {
  DECLARE_CCTK_ARGUMENTS;
  double lowest[3], other[3];
  int widths[6], flags[6], is_staggered[6], shiftout[6], is_symmetry[6], is_physical[6];
  GetDomainSpecification(3, lowest, other, other, other, other, other, other);
  GetBoundarySpecification(6, widths, flags, is_staggered, shiftout);
  GetBoundarySizesAndTypes(cctkGH, 6, widths, flags, is_symmetry, is_physical);
  for (int axis = 0; axis < 3; ++axis) {
    say("lowest", lowest[axis]);
    say("is_staggered", is_staggered[2 * axis]);
    say("shiftout", shiftout[2 * axis]);
    say("is_symmetry", is_symmetry[2 * axis]);
    say("is_physical", is_physical[2 * axis]);
  }
  int interior = 0, all = 0, without_points = cctk_lsh[0] == 0;
  CCTK_LOOP3_INT(count, cctkGH, i, j, k) { ++interior; }
  CCTK_ENDLOOP3_INT(count);
  CCTK_ReduceLocScalar(cctkGH, -1, CCTK_ReductionArrayHandle("sum"), &interior, &all, CCTK_VARIABLE_INT);
  say("interior", all);
  CCTK_ReduceLocScalar(cctkGH, -1, CCTK_ReductionArrayHandle("sum"), &without_points, &all, CCTK_VARIABLE_INT);
  say("without_points", all);
  all = -1;
  CCTK_ReduceLocScalar(cctkGH, CCTK_nProcs(cctkGH) - 1, CCTK_ReductionArrayHandle("sum"), &interior, &all,
                       CCTK_VARIABLE_INT);
  say("for_last_rank", all);
}

void Inquiry_Parameters(CCTK_ARGUMENTS) {
  DECLARE_CCTK_PARAMETERS;
  say("has_carpet", CCTK_IsThornActive("Carpet"));
  say("has_coordbase", CCTK_IsImplementationActive("coordbase"));
  say("has_rungekutta", CCTK_IsThornActive("RungeKutta"));
  say("out_every", out_every);
  int type = 0;
  const CCTK_REAL* value = CCTK_ParameterGet(asked, "CoordBase", &type);
  say("asked", value != NULL && type == PARAMETER_REAL ? *value : -1);
}

void Inquiry_Tables(CCTK_ARGUMENTS) {
  const int exact = Util_TableCreate(UTIL_TABLE_FLAGS_DEFAULT), loose = Util_TableCreateFromString("a=1 none={}");
  CCTK_INT value = 0;
  Util_TableSetInt(exact, 1, "m");
  Util_TableSetInt(exact, 2, "M");
  Util_TableGetInt(exact, &value, "m");
  say("table", value);
  say("table", Util_TableGetInt(loose, &value, "A"));
  say("table", Util_TableGetInt(loose, &value, "none"));
  say("table", Util_TableSetInt(loose, 1, "a/b"));
  const char* const malformed[] = {"a=-", "a=99999999999", "a={1 2", "a='text", "a", "a=1x"};
  for (int n = 0; n < 6; ++n) say("malformed", Util_TableCreateFromString(malformed[n]) == UTIL_ERROR_BAD_INPUT);
}
