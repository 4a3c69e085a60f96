#include <fmt/format.h>

#include "IORequests.hpp"
#include "IOScalar/bindings.hpp"

namespace IOScalar {

struct Series {
  IOUtil::Request request;
  IOUtil::NamedReduction reduction;
};

struct Chosen {
  std::vector<Series> series;
};

void choose_reductions(const ChooseReductions& in) {
  const Parameters& params = in.params;
  const auto& lists = in.context.service<IOUtil::Lists>();
  const IOUtil::VariableList list{"IOScalar::outScalar_vars", params.outScalar_vars, params.outScalar_criterion.text(),
                                  params.outScalar_every,     params.outScalar_dt,   {"reductions"}};
  const auto usual = lists.reductions(in.context, params.outScalar_reductions, "IOScalar::outScalar_reductions");

  for (const IOUtil::Request& request : lists.requests(in.context, list)) {
    const auto own = request.options.find("reductions");
    for (const auto& reduction :
         own == request.options.end() ? usual : lists.reductions(in.context, own->second, list.parameter))
      in.context.state<Chosen>().series.push_back({request, reduction});
  }
}

void write_reductions(const WriteReductions& in) {
  blackthorn::Context& context = in.context;
  for (const auto& [request, reduction] : context.state<Chosen>().series) {
    if (!request.is_due(context)) continue;
    const double value = context.reduce(request.variable, reduction.reduction);
    const std::string header = fmt::format("# {} of {}\n# 1:iteration 2:time 3:data\n", reduction.name,
                                           context.driver().describe(request.variable).full_name());
    context.service<IOUtil::Directory>().append(
        context, fmt::format("{}.{}.asc", request.name, reduction.name), header,
        fmt::format("{} {:.17g} {:.17g}\n", context.iteration(), context.time(), value));
  }
}

}  // namespace IOScalar
