#include <unistd.h>

#include <fstream>
#include <sstream>

#include "catch.hpp"
#include "run/run.hpp"

TEST_CASE("two simulations in one process share nothing") {
  using namespace blackthorn;
  RunRequest request;
  request.parameter_file = std::filesystem::temp_directory_path() / ("blackthorn-" + std::to_string(getpid()) + ".par");
  request.search.thorn_paths = {PROBE_THORNS, SHIPPED_THORNS};
  std::ofstream(request.parameter_file) << "ActiveThorns = \"CartGrid3D Probe ProbeHelper\"\nProbe::scenario = flow\n";

  const auto run = [&](std::vector<std::string> overrides, ExitStatus expected) {
    request.overrides = std::move(overrides);
    std::ostringstream log;
    CHECK(simulate(request, Ranks(), log, log) == expected);
    return log.str();
  };
  CHECK_THAT(run({"Cactus::cctk_itlast=3"}, ExitStatus::done),
             Catch::Matchers::EndsWith("Finished at iteration 3, t = 0.\n"));
  CHECK(run({"Probe::scenario=local error"}, ExitStatus::failed).find("the marked point failed") != std::string::npos);
  CHECK_THAT(run({}, ExitStatus::done), Catch::Matchers::EndsWith("Finished at iteration 10, t = 0.\n"));
  std::filesystem::remove(request.parameter_file);
}
