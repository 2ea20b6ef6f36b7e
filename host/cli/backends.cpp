// The commands about this machine: devices and selftest.
#include <fmt/format.h>

#include "host/cli/commands.h"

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
  return holds;
}

Status selftest(const Arguments& arguments) {
  const uint64_t seed = arguments.options.seed;
  std::vector<Backend> backends = usable_backends();
  if (arguments.options.backend != "auto") {
    backends = {backends.front(), choose_backend(arguments.options)};
  }
  for (const Backend& backend : backends) {
    fmt::print("testing {} ({})\n", backend.name, backend.description);
  }
  size_t faults = 0;
  for (const Problem& problem : problems()) {
    for (const int size : {1, 7, 33}) {
      int checks = 0;
      const size_t faults_before = faults;
      for (const TestCase& test : problem.test_cases(size, seed)) {
        const Comparison outcome =
            compare_with_reference(*test.reference, backends, {.seed = seed});
        for (const std::string& fault : outcome.faults) fmt::print("  {}: {}\n", test.name, fault);
        checks += outcome.checks;
        faults += outcome.faults.size();
      }
      fmt::print("{} of size {}: {} checks, {} failed\n", problem.name, size, checks,
                 faults - faults_before);
    }
  }
  fmt::print("{}\n",
             faults == 0 ? "every kernel agrees with the reference" : "the selftest failed");
  return faults == 0 ? holds : fails;
}

}  // namespace salvo::cli
