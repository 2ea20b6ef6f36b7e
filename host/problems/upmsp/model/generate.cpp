#include "host/problems/upmsp/model/generate.h"

#include <fmt/format.h>

namespace salvo::upmsp {
namespace {

using enum Parameter::Kind;

template <int LeastTime, int MostSetup>
constexpr Parameter family[] = {
    {"jobs", whole, 100, 1, max_jobs, "The number of jobs"},
    {"machines", whole, 10, 1, max_machines, "The number of machines"},
    {"min-time", whole, LeastTime, 0, max_time, "The least processing time"},
    {"max-time", whole, 99, 0, max_time, "The greatest processing time"},
    {"min-setup", whole, LeastTime, 0, max_time, "The least setup time"},
    {"max-setup", whole, MostSetup, 0, max_time, "The greatest setup time"},
};

struct Range {
  int low;
  int high;
};

Instance uniform(int jobs, int machines, Range times, Range setups, bool first_setups,
                 uint64_t seed) {
  kernels::Random random(seed, 0, 0);
  const auto draw = [&](Range range) {
    return range.low + random.below(range.high - range.low + 1);
  };
  Instance instance{"", jobs, machines, {}, {}, first_setups};
  for (int cell = 0; cell < jobs * machines; ++cell)
    instance.processing_times.push_back(draw(times));
  for (int row = 0; row < jobs * machines; ++row) {
    for (int job = 0; job < jobs; ++job) {
      instance.setup_times.push_back(first_setups || job != row % jobs ? draw(setups) : 0);
    }
  }
  return instance;
}

template <bool Rabadi>
std::string write_family(const Parameters& parameters, uint64_t seed) {
  const int jobs = parameters.whole("jobs");
  const int machines = parameters.whole("machines");
  const Range times{parameters.whole("min-time"), parameters.whole("max-time")};
  const Range setups{parameters.whole("min-setup"), parameters.whole("max-setup")};
  if (times.low > times.high || setups.low > setups.high) {
    throw InputError("a least time must not be above the greatest");
  }
  if (1.0 * jobs * jobs * machines * static_cast<double>(fmt::formatted_size("{} ", setups.high)) >
      2e9) {
    throw InputError("the file could pass 2 GB, which is more than salvo reads");
  }
  const Instance instance = uniform(jobs, machines, times, setups, Rabadi, seed);

  std::string text = Rabadi ? fmt::format("{}\n{}\n", machines, jobs)
                            : fmt::format("{0} {1} 1\n{1}\n", jobs, machines);
  const auto write = [&](int number) {
    text.append(fmt::format_int(number).c_str()).push_back(' ');
  };
  for (int job = 0; job < jobs; ++job) {
    for (int machine = 0; machine < machines; ++machine) {
      if (!Rabadi) write(machine);
      write(instance.processing(machine, job));
    }
    text.back() = '\n';
  }
  if (!Rabadi) text += "SSD\n";
  for (int machine = 0; machine < machines; ++machine) {
    text += Rabadi ? "\n" : fmt::format("M{}\n", machine);
    for (int previous = 0; previous < jobs; ++previous) {
      for (int job = 0; job < jobs; ++job) write(instance.setup(machine, previous, job));
      text.back() = '\n';
    }
  }
  return text;
}

}  // namespace

std::vector<Generator> generators() {
  return {{"vallada-ruiz", "Parallel machines, with no setup before a first job", family<1, 49>,
           write_family<false>},
          {"rabadi", "Parallel machines, with a setup before each first job", family<50, 99>,
           write_family<true>}};
}

Factory random_factory(int jobs, int machines, Objective objective, uint64_t seed) {
  kernels::Random random(seed, 0, 0);
  const auto sometimes = [&] { return random.below(3) > 0; };
  const int horizon = 20 * jobs / machines + 10;
  const bool has_releases = sometimes();
  const bool has_bars = sometimes();
  Factory factory;
  factory.objective = objective;
  factory.setup_classes = 2 + random.below(jobs / 2 + 1);
  const auto any_class = [&] { return 1 + random.below(factory.setup_classes - 1); };
  factory.changeovers.assign(1 + random.below(2), {});
  for (std::vector<double>& table : factory.changeovers) {
    for (int from = 0; from < factory.setup_classes; ++from) {
      for (int to = 0; to < factory.setup_classes; ++to)
        table.push_back(from == no_changeovers || to == no_changeovers ? 0 : random.below(15));
    }
  }
  for (int machine = 0; machine < machines; ++machine) {
    factory.machines.push_back({fmt::format("M{}", machine), sometimes() ? 0.0 : random.below(40),
                                sometimes() ? any_class() : no_changeovers,
                                machine % static_cast<int>(factory.changeovers.size())});
  }
  for (int number = 0; number < jobs; ++number) {
    Job& job = factory.jobs.emplace_back(Job{fmt::format("J{}", number), "", any_class()});
    if (has_releases && sometimes()) job.release = random.below(horizon / 2);
    if (random.below(8) > 0) job.due = job.release + random.below(horizon / 2);
    job.weight = random.below(6);
    const int sure = random.below(machines);
    for (int machine = 0; machine < machines; ++machine) {
      const bool can_run = machine == sure || !has_bars || sometimes();
      factory.times.push_back(can_run ? random.below(30) : double{INFINITY});
    }
  }
  return factory;
}

std::vector<Instance> test_instances(int jobs, uint64_t seed) {
  std::vector<Instance> instances;
  const auto add = [&](const char* name, int machines, Range range, bool first_setups) {
    instances.push_back(
        uniform(jobs, machines, range, range, first_setups, seed + instances.size()));
    instances.back().name = name;
  };
  add("8 bits", jobs / 12 + 2, {1, 127}, false);
  add("ties and zeros", 3, {0, 2}, true);
  add("16 bits", 17, {1, 30'000}, true);
  add("32 bits", 4, {1, max_time}, true);
  add("one machine", 1, {1, 99}, false);
  return instances;
}

}  // namespace salvo::upmsp
