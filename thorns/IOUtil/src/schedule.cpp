#include <csignal>

#include "IOUtil/bindings.hpp"
#include "run_directory.hpp"
#include "variable_lists.hpp"

void IOUtil::provide_services(const ProvideServices& in) {
  const Parameters& params = in.params;
  const std::string& path = params.out_dir.empty() ? in.context.driver().run_info().name : params.out_dir;
  const auto directory = std::make_shared<RunDirectory>(path, params.recover != "no", params.iteration_factor);
  in.context.provide<Directory>(directory);
  in.context.provide<RunDirectory>(directory);
  in.context.provide<Lists>(
      std::make_shared<VariableLists>(params.out_criterion.text(), Timing{params.out_every, params.out_dt}));
}

void IOUtil::check_directory(const CheckDirectory& in) {
  const Parameters& params = in.params;
  auto& directory = in.context.service<RunDirectory>();
  const std::pair<const char*, bool> wishes[] = {
      {"IO::checkpoint_every", params.checkpoint_every > 0},
      {"IO::checkpoint_every_walltime_hours", params.checkpoint_every_walltime_hours > 0},
      {"IO::checkpoint_ID", params.checkpoint_ID},
      {"IO::checkpoint_on_terminate", params.checkpoint_on_terminate},
      {"IO::recover", params.recover != "no"}};
  for (const auto& [parameter, is_set] : wishes)
    if (is_set && !directory.has_checkpoint_thorn())
      in.context.reject(parameter,
                        parameter + std::string(" needs a thorn that writes and reads checkpoints; activate IOHDF5"));
  directory.check(in.context);
}

void IOUtil::open_directory(const OpenDirectory& in) {
  // A write past the limit on file size then fails like one to a full disk, and does not kill the process.
  std::signal(SIGXFSZ, SIG_IGN);
  in.context.service<RunDirectory>().open(in.context);
}

void IOUtil::restore_directory(const RestoreDirectory& in) { in.context.service<RunDirectory>().restore(in.context); }
