// Times whole sweeps on each backend, and descents from random solutions under each rule.
//
//   salvo_sweeps FILE.vrp [Google Benchmark's options]
#include <benchmark/benchmark.h>
#include <fmt/format.h>

#include <numeric>

#include "host/search/backend.h"
#include "host/search/penalties.h"
#include "host/vrp/plain_space.h"
#include "host/vrp/readers.h"

namespace salvo {
namespace {

using kernels::Burst;
using kernels::Rule;
using kernels::Scope;
using kernels::Task;

/// The customers in random order, cut into routes wherever a vehicle is full.
Code random_solution(const vrp::PlainSpace& space, uint64_t seed) {
  const vrp::ScaledInstance& instance = space.scaled();
  std::vector<int> order(instance.nodes.size() - 1);
  std::iota(order.begin(), order.end(), 1);
  kernels::Random random(seed, 0, 0);
  kernels::shuffle(order, random);
  vrp::Routes routes(1);
  int64_t load = 0;
  for (const int customer : order) {
    load += instance.node(customer).demand;
    if (load > instance.capacity && std::cmp_less(routes.size(), space.shape().routes)) {
      routes.emplace_back();
      load = instance.node(customer).demand;
    }
    routes.back().push_back(customer);
  }
  return pack(space.shape(), routes);
}

/// Each repeat descends afresh from the next of the starts, or from the only one.
void time_descents(benchmark::State& state, const vrp::PlainSpace& space, const Backend& backend,
                   const std::vector<Code>& starts, const kernels::DescentSettings& settings) {
  const auto population = backend.populate(space, 1);
  Burst load;
  load.task = Task::load;
  Penalties(space.scales(), 1).write_to(load);
  Burst descend = load;
  descend.task = Task::descend;
  descend.steps = 1;
  descend.descent = settings;
  double moves = 0;
  double sweeps = 0;
  double cost = 0;
  for (size_t repeat = 0; state.KeepRunning(); ++repeat) {
    state.PauseTiming();
    population->write_codes(std::span(starts).subspan(repeat % starts.size(), 1));
    population->run(load);
    state.ResumeTiming();
    const kernels::Summary summary = population->run(descend)[0];
    moves += static_cast<double>(summary.moves_evaluated);
    sweeps += static_cast<double>(summary.sweeps);
    cost += static_cast<double>(summary.cost);
  }
  state.counters["moves"] = {moves, benchmark::Counter::kIsRate};
  state.counters["sweeps"] = {sweeps, benchmark::Counter::kAvgIterations};
  state.counters["cost"] = {cost, benchmark::Counter::kAvgIterations};
}

void run(const std::string& path) {
  const vrp::Instance instance = vrp::read_vrplib(TextFile::read(path));
  const vrp::PlainSpace space(instance, Parameters(vrp::search_parameters(), {}), nullptr);
  const auto add = [&](const std::string& name, const Backend& backend,
                       const std::vector<Code>& starts, const kernels::DescentSettings& settings) {
    // NOLINTNEXTLINE(readability-redundant-string-cstr): Debian 12's version takes no string.
    return benchmark::RegisterBenchmark(name.c_str(), time_descents, std::cref(space), backend,
                                        starts, settings)
        ->Unit(benchmark::kMillisecond)
        ->UseRealTime();
  };

  constexpr std::string_view neighbourhoods[] = {"relocate", "exchange",       "two_opt",
                                                 "tails",    "reversed_tails", "swap_star"};
  for (unsigned index = 0; const std::string_view neighbourhood : neighbourhoods) {
    for (const Backend& backend : usable_backends()) {
      if (backend.target == kernels::Target::emulated) continue;
      add(fmt::format("sweep/{}/{} ({})", neighbourhood, backend.name, backend.description),
          backend, {space.start()}, {Rule::multiple, Scope::whole, 1U << index, 1});
    }
    ++index;
  }

  const std::vector starts{random_solution(space, 1), random_solution(space, 2),
                           random_solution(space, 3)};
  for (const auto& [scope, scope_name] :
       {std::pair{Scope::whole, "whole"}, {Scope::near, "near"}}) {
    for (const auto& [rule, name] :
         {std::pair{Rule::multiple, "multiple"}, {Rule::best, "best"}, {Rule::first, "first"}}) {
      add(fmt::format("descent/{}/{}", scope_name, name), choose_backend({}), starts,
          {rule, scope, ~0U, INT32_MAX})
          ->Iterations(std::ssize(starts));
    }
  }
  benchmark::RunSpecifiedBenchmarks();
}

}  // namespace
}  // namespace salvo

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  try {
    if (argc != 2) throw salvo::InputError("usage: salvo_sweeps FILE.vrp [--benchmark_...]");
    salvo::run(argv[1]);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 2;
  }
}
