#include <fmt/format.h>

#include "IORequests.hpp"
#include "IOScalar/bindings.hpp"

namespace IOScalar {

// One file, with a column for each request.
struct Series {
  std::vector<IOUtil::Request> requests;
  IOUtil::NamedReduction reduction;
};

struct Chosen {
  std::vector<Series> series;
};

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
}

void write_reductions(const WriteReductions& in) {
  blackthorn::Context& context = in.context;
  auto& directory = context.service<IOUtil::Directory>();
  for (const auto& [requests, reduction] : context.state<Chosen>().series) {
    if (!std::ranges::all_of(requests, [&](const IOUtil::Request& request) { return request.is_due(context); }))
      continue;
    std::string variables, columns, row = fmt::format("{} {:.17g}", directory.iteration_label(context), context.time());
    int column = 3;
    for (const IOUtil::Request& request : requests) {
      variables += " " + context.driver().describe(request.variable).full_name();
      columns += fmt::format(" {}:{}", column++, request.name);
      row += fmt::format(" {:.17g}", context.reduce(request.variable, reduction.reduction));
    }
    std::string header = fmt::format("# {} of{}\n# 1:iteration 2:time 3:data\n", reduction.name, variables);
    if (requests[0].shares_file()) header += "# data columns:" + columns + '\n';
    directory.append(context, fmt::format("{}.{}.asc", requests[0].file(), reduction.name), header, row + '\n');
  }
}

}  // namespace IOScalar
