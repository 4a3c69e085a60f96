#include <fmt/format.h>
#include <fmt/ranges.h>

#include "IORequests.hpp"
#include "IOScalar/bindings.hpp"
#include "box.hpp"

namespace IOScalar {

// One file, with a column for each request.
struct Series {
  std::vector<IOUtil::Request> requests;
  IOUtil::NamedReduction reduction;
};

struct Chosen {
  std::vector<Series> series;
};

namespace {

void check_box(const ChooseReductions& in, const std::vector<Series>& series) {
  const blackthorn::Grid& grid = in.context.grid();
  for (int axis = 0; axis < 3; ++axis) {
    const blackthorn::Axis& line = grid.axes[axis];
    if (std::max(in.params.box_min[axis], line.coordinate(grid.all().begin[axis] - 0.5)) >=
        std::min(in.params.box_max[axis], line.coordinate(grid.all().end[axis] - 0.5)))
      in.context.reject("IOScalar::region", fmt::format("the box holds none of the grid along {}", "xyz"[axis]));
  }
  for (const Series& one : series)
    for (const IOUtil::Request& request : one.requests)
      if (const auto& info = in.context.driver().describe(request.variable); !info.centring.is_at_points())
        return in.context.reject("IOScalar::region",
                                 info.full_name() + " is staggered, and cannot be reduced over a box");
}

// reduce(variable, reduction) gives each value. The header names the region, so that another one gets a new table.
void write_rows(blackthorn::Context& context, std::string_view region, const auto& reduce) {
  auto& directory = context.service<IOUtil::Directory>();
  for (const auto& [requests, reduction] : context.state<Chosen>().series) {
    if (!std::ranges::all_of(requests, [&](const IOUtil::Request& request) { return request.is_due(context); }))
      continue;
    std::string variables, columns, row = fmt::format("{} {:.17g}", directory.iteration_label(context), context.time());
    int column = 3;
    for (const IOUtil::Request& request : requests) {
      variables += " " + context.driver().describe(request.variable).full_name();
      columns += fmt::format(" {}:{}", column++, request.name);
      row += fmt::format(" {:.17g}", reduce(request.variable, reduction.reduction));
    }
    std::string header = fmt::format("# {} of{}{}\n# 1:iteration 2:time 3:data\n", reduction.name, variables, region);
    if (requests[0].shares_file()) header += "# data columns:" + columns + '\n';
    directory.append(context, fmt::format("{}.{}.asc", requests[0].file(), reduction.name), header, row + '\n');
  }
}

}  // namespace

void choose_reductions(const ChooseReductions& in) {
  const Parameters& params = in.params;
  const auto& lists = in.context.service<IOUtil::Lists>();
  const IOUtil::VariableList list{"IOScalar::outScalar_vars", params.outScalar_vars, params.outScalar_criterion.text(),
                                  params.outScalar_every,     params.outScalar_dt,   {"reductions", "as", "file"}};
  const auto usual = lists.reductions(in.context, params.outScalar_reductions, "IOScalar::outScalar_reductions");

  std::vector<Series>& series = in.context.state<Chosen>().series;
  for (const IOUtil::Request& request : lists.requests(in.context, list)) {
    const auto own = request.options.find("reductions");
    for (const auto& reduction :
         own == request.options.end() ? usual : lists.reductions(in.context, own->second, list.parameter)) {
      const auto same = std::ranges::find_if(series, [&](const Series& other) {
        return other.requests[0].file() == request.file() && other.reduction.name == reduction.name;
      });
      (same == series.end() ? series.emplace_back(Series{{}, reduction}) : *same).requests.push_back(request);
    }
  }
  if (params.region == "box") check_box(in, series);
}

void write_reductions(const WriteReductions& in) {
  write_rows(in.context, "", [&](auto variable, auto reduction) { return in.context.reduce(variable, reduction); });
}

void write_box_reductions(const WriteBoxReductions& in) {
  const auto &lower = in.params.box_min, &upper = in.params.box_max;
  const BoxReducer over_box(in.context, in.box_terms, {lower[0], lower[1], lower[2]}, {upper[0], upper[1], upper[2]});
  const std::string region =
      fmt::format(" over the box from ({}) to ({})", fmt::join(lower, ", "), fmt::join(upper, ", "));
  write_rows(in.context, region, [&](auto variable, auto reduction) {
    const bool has_points = in.context.driver().describe(variable).kind == blackthorn::VariableKind::grid_function;
    return has_points ? over_box(variable, reduction) : in.context.reduce(variable, reduction);
  });
}

}  // namespace IOScalar
