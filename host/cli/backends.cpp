// The commands about this machine: devices and selftest.
#include <fmt/format.h>

#include "bench/survey/selftest.h"
#include "host/cli/commands.h"
#include "host/engine/run/backend_choice.h"
#include "host/support/lp/program.h"

namespace salvo::cli {
namespace {

void list(std::string_view name, kernels::Target target) {
  try {
    for (int index = 0; const kernels::Device& device : list_devices(target)) {
      fmt::print("{:<9} device {}: {}, sm_{}, {} multiprocessors, {} MB{}\n", name, index++,
                 device.name, device.capability, device.multiprocessors, device.memory_bytes >> 20U,
                 device.unusable.empty() ? "" : "; unusable: " + device.unusable);
    }
  } catch (const BackendError& error) {
    fmt::print("{:<9} unusable: {}\n", name, error.what());
  }
}

}  // namespace

Status devices() {
  for (const char* name : {"cpu", "scalar"}) {
    Options options;
    options.backend = name;
    const Backend backend = choose_backend(options);
    fmt::print("{:<9} {}, {} usable cores\n", name, backend.description, backend.threads);
  }
  list("cuda", kernels::Target::cuda);
  list("emulated", kernels::Target::emulated);
  fmt::print(
      "{:<9} {}\n", "solver",
      lp::has_solver()
          ? lp::solver_name() + ": this build has every algorithm"
          : "none: without HiGHS, this build lacks columns, exact, hybrid and the pool of routes");
  return holds;
}

Status selftest(const Arguments& arguments) {
  Monitor monitor;
  monitor.on_message = [](const std::string& line) {
    fmt::print("{}\n", line);
    std::fflush(stdout);
  };
  const bool passed = run_selftest(arguments.options, monitor).faults.empty();
  fmt::print("{}\n", passed ? "every kernel agrees with the reference" : "the selftest failed");
  return passed ? holds : fails;
}

}  // namespace salvo::cli
