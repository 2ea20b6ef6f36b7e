#include "host/problems/upmsp/check/reference.h"

#include "host/engine/sequences/reference.h"
#include "host/problems/upmsp/model/generate.h"
#include "host/problems/upmsp/search/factory_space.h"
#include "host/problems/upmsp/search/space.h"

namespace salvo::upmsp {
namespace {

class SchedulingReference final : public SequenceReference {
 public:
  explicit SchedulingReference(Instance instance)
      : SequenceReference({NaiveMove::relocate, NaiveMove::exchange, NaiveMove::tails}),
        instance_(std::move(instance)),
        space_(instance_,
               Parameters(search_parameters(), {{"excess_weight", 20}, {"chain_chance", 0.3}}),
               nullptr) {}

  [[nodiscard]] const SearchSpace& space() const override { return space_; }
  [[nodiscard]] int64_t objective(const PackedSolution& packed) const override {
    return instance_.makespan(shifted(unpack(info(), packed), -1));
  }

 private:
  [[nodiscard]] const kernels::SequenceInfo& info() const override { return space_.info(); }

  [[nodiscard]] int64_t length(size_t number, const Sequence& route) const {
    int64_t load = 0;
    for (int previous = 0; const int element : route) {
      load += instance_.arc(static_cast<int>(number), std::exchange(previous, element) - 1,
                            element - 1);
    }
    return load;
  }

  [[nodiscard]] RouteCost route_cost(const PackedSolution& loaded, Weights weights) const override {
    const int64_t target = objective(loaded) - 1;
    return [this, weights, target](size_t number, const Sequence& route) {
      const int64_t load = length(number, route);
      return load + penalty_of(weights[0], load - target);
    };
  }

  Instance instance_;
  Space space_;
};

class FactoryReference final : public SequenceReference {
 public:
  explicit FactoryReference(Factory factory)
      : SequenceReference({NaiveMove::relocate, NaiveMove::exchange, NaiveMove::tails}),
        factory_(std::move(factory)),
        space_(factory_, Parameters(search_parameters(), {}), nullptr) {}

  [[nodiscard]] const SearchSpace& space() const override { return space_; }
  [[nodiscard]] int64_t objective(const PackedSolution& packed) const override {
    int64_t total = 0;
    for (int machine = 0; const Sequence& route : unpack(info(), packed)) {
      const Run run = run_of(machine++, route);
      total = has_makespan() ? std::max(total, run.end) : total + run.tardiness;
    }
    return total;
  }

 private:
  struct Run {
    int64_t load = 0;
    int64_t end = 0;
    int64_t tardiness = 0;
    int64_t barred = 0;
  };

  [[nodiscard]] const kernels::SequenceInfo& info() const override { return space_.info(); }
  [[nodiscard]] bool has_makespan() const { return factory_.objective == Objective::makespan; }

  [[nodiscard]] Run run_of(int machine, const Sequence& route) const {
    const ScaledFactory& scaled = space_.scaled();
    Run run;
    if (!route.empty()) run.load = run.end = scaled.time(factory_.machines[machine].free);
    for (int previous = no_job; const int element : route) {
      const int job = element - 1;
      const int64_t setup = scaled.time(factory_.setup(machine, std::exchange(previous, job), job));
      const int64_t time = scaled.processing(machine, job);
      run.load += setup + time;
      run.end = std::max(run.end + setup, scaled.time(factory_.jobs[job].release)) + time;
      run.tardiness += scaled.weight(job) * std::max<int64_t>(run.end - scaled.due(job), 0);
      run.barred += factory_.can_run(machine, job) ? 0 : 1;
    }
    return run;
  }

  [[nodiscard]] RouteCost route_cost(const PackedSolution& loaded, Weights weights) const override {
    const int64_t target = objective(loaded) - 1;
    return [this, weights, target](size_t number, const Sequence& route) {
      const Run run = run_of(static_cast<int>(number), route);
      return run.load + penalty_of(weights[machine_access], run.barred) +
             (has_makespan() ? penalty_of(weights[completion], run.end - target)
                             : penalty_of(weights[tardiness], run.tardiness));
    };
  }

  Factory factory_;
  FactorySpace space_;
};

}  // namespace

std::vector<TestCase> test_cases(int jobs, uint64_t seed) {
  std::vector<TestCase> cases;
  for (Instance& instance : test_instances(jobs, seed)) {
    std::string name = instance.name;
    cases.push_back({std::move(name), std::make_unique<SchedulingReference>(std::move(instance))});
  }
  for (const auto& [name, objective] : {std::pair("a factory's makespan", Objective::makespan),
                                        {"a factory's tardiness", Objective::tardiness}}) {
    cases.push_back({name, std::make_unique<FactoryReference>(random_factory(
                               jobs, jobs / 30 + 2, objective, seed + cases.size()))});
  }
  return cases;
}

}  // namespace salvo::upmsp
