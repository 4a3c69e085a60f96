#include <fmt/format.h>

#include <cstdio>

#include "IOBasic/bindings.hpp"
#include "IORequests.hpp"
#include "progress.hpp"

namespace IOBasic {

struct Column {
  blackthorn::Variable variable;
  blackthorn::Reduction reduction;
  std::string title;

  int width() const { return std::max(13, static_cast<int>(title.size()) + 1); }
};

struct Moment {
  int iteration;
  double seconds;
};

struct Table {
  std::vector<Column> columns;
  IOUtil::Timing timing;
  bool follows_clock = false;  // no interval is set
  std::optional<Moment> start;
  double line_seconds = 0, bar_seconds = 0;
  int lines = 0;
};

namespace {

constexpr double seconds_between_lines = 10, seconds_between_bars = 0.1;
constexpr int lines_between_titles = 40;

Progress measure(const blackthorn::Context& context, const Moment& start) {
  Progress progress;
  progress.time = context.time();
  const int iteration = context.iteration();
  const std::optional<int> last = context.driver().run_info().last_iteration;
  if (last) progress.fraction = *last > 0 ? std::min(1.0, static_cast<double>(iteration) / *last) : 1;

  const double seconds = context.driver().wall_seconds() - start.seconds;
  if (iteration == start.iteration || seconds <= 0) return progress;
  const double seconds_per_step = seconds / (iteration - start.iteration);
  progress.speed = 3600 * context.time_step() / seconds_per_step;
  if (last) progress.seconds_left = std::max(0, *last - iteration) * seconds_per_step;
  return progress;
}

std::string titles(const Table& table) {
  std::string text = fmt::format("{:>9} {:>11} {:>11} {:>10}", "iteration", "time", "time/hour", "left");
  for (const Column& column : table.columns) text += fmt::format(" {:>{}}", column.title, column.width());
  return text + '\n';
}

std::string table_line(blackthorn::Context& context, const Table& table, const Progress& progress) {
  std::string text =
      fmt::format("{:9} {:11.6g} {:>11} {:>10}", context.service<IOUtil::Directory>().iteration_label(context),
                  progress.time, format_speed(progress.speed), format_duration(progress.seconds_left));
  for (const Column& column : table.columns) {
    std::string value = "-";
    if (context.driver().is_available(column.variable))
      value = fmt::format("{:.6g}", context.reduce(column.variable, column.reduction));
    text += fmt::format(" {:>{}}", value, column.width());
  }
  return text + '\n';
}

}  // namespace

void choose_columns(const ChooseColumns& in) {
  const Parameters& params = in.params;
  const auto& lists = in.context.service<IOUtil::Lists>();
  IOUtil::VariableList list{"IOBasic::outInfo_vars", params.outInfo_vars, params.outInfo_criterion.text(),
                            params.outInfo_every,    params.outInfo_dt,   {"reductions", "as"}};
  list.is_timed = false;
  const auto usual = lists.reductions(in.context, params.outInfo_reductions, "IOBasic::outInfo_reductions");

  auto& table = in.context.state<Table>();
  table.timing = lists.timing(list);
  table.follows_clock = !table.timing.is_ever_due() && params.outInfo_every != 0 && params.outInfo_criterion != "never";
  for (const IOUtil::Request& request : lists.requests(in.context, list)) {
    const auto own = request.options.find("reductions");
    const auto reductions =
        own == request.options.end() ? usual : lists.reductions(in.context, own->second, list.parameter);
    if (in.context.driver().describe(request.variable).kind == blackthorn::VariableKind::scalar)
      table.columns.push_back({request.variable, blackthorn::Reduction::maximum, request.name});
    else
      for (const auto& [reduction, name] : reductions)
        table.columns.push_back({request.variable, reduction, fmt::format("{}.{}", request.name, name)});
  }
}

void report_progress(const ReportProgress& in) {
  const blackthorn::Driver& driver = in.context.driver();
  auto& table = in.context.state<Table>();
  const double now = driver.wall_seconds();
  const bool is_first = !table.start, is_last = driver.stop_reason() != blackthorn::StopReason::none;
  const bool is_root = driver.decomposition().rank == 0;
  if (is_first) table.start = {in.context.iteration(), now};
  const Progress progress = measure(in.context, *table.start);

  const bool is_due = table.follows_clock ? is_first || now - table.line_seconds >= seconds_between_lines
                                          : table.timing.is_due(in.context);
  const bool has_line = is_due || (is_last && (table.follows_clock || table.timing.is_ever_due()));
  if (has_line) {
    const std::string above = table.lines++ % lines_between_titles == 0 ? titles(table) : "";
    const std::string text = above + table_line(in.context, table, progress);
    table.line_seconds = now;
    if (is_root) {
      std::fputs(text.c_str(), stdout);
      std::fflush(stdout);
    }
  }

  if (!is_root || is_last || !(has_line || now - table.bar_seconds >= seconds_between_bars)) return;
  table.bar_seconds = now;
  if (in.params.progress_bar == "always" || (in.params.progress_bar == "auto" && output_is_terminal()))
    draw_bar(progress);
}

}  // namespace IOBasic
