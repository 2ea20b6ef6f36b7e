#include "host/engine/search/reference.h"

#include <fmt/format.h>

#include <cmath>
#include <utility>

#include "host/engine/search/penalties.h"

namespace salvo {
namespace {

using kernels::Burst;
using kernels::Rule;
using kernels::Scope;
using kernels::Summary;
using kernels::Task;

class Harness {
 public:
  Harness(const Reference& reference, std::span<const Backend> backends, int width, uint64_t seed)
      : reference_(reference), backends_(backends) {
    kernels::Random random(seed, 0, 0);
    for (int solution = 0; solution < width; ++solution) {
      solutions_.push_back(reference.random_solution(random, false));
      partial_solutions_.push_back(reference.random_solution(random, true));
    }
    for (const Backend& backend : backends) {
      kernels::Workload workload = reference.space().workload(backend.target);
      has_rounds_ = static_cast<bool>(workload.kernel.phases);
      populations_.push_back(backend.populate(std::move(workload), width));
    }
    // Low weights let moves into and out of infeasibility both win.
    const Scales scales = reference.space().scales();
    for (size_t k = 0; k < scales.weights.size(); ++k) {
      base_.penalties[k] = penalty_for(scales.weights[k].lowest / 8, scales);
    }
    base_.seed = seed;
    base_.temperature_256ths = std::llround(256 * scales.typical_delta);
    base_.descent_margin = std::llround(scales.typical_delta);
    base_.descent_chance = kernels::certain / 2;
  }

  void compare_insertion() {
    std::vector<int64_t> expected;
    expected.reserve(solutions_.size());
    for (const PackedSolution& packed : partial_solutions_) {
      expected.push_back(reference_.cost_after_insertion(packed, base_.penalties));
    }
    Burst nothing = base_;
    nothing.task = Task::descend;
    compare("cheapest insertion", partial_solutions_, nothing, expected);
  }

  void compare_sweeps(int neighbourhood) {
    // Of a neighbourhood without a naive search, only the costs of its moves can be checked.
    const std::vector<std::string_view> known = reference_.neighbourhoods();
    const bool is_known = neighbourhood < std::ssize(known);
    const std::string name = is_known ? std::string(known[static_cast<size_t>(neighbourhood)])
                                      : fmt::format("move of neighbourhood {}", neighbourhood);
    std::vector<int64_t> expected;
    for (size_t i = 0; is_known && i < solutions_.size(); ++i) {
      expected.push_back(
          reference_.cost_after_best_move(solutions_[i], neighbourhood, base_.penalties));
    }
    Burst burst = base_;
    burst.task = Task::descend;
    burst.steps = 1;
    burst.descent = {Rule::best, Scope::whole, 1U << neighbourhood, 1};
    compare(fmt::format("best {}", name), solutions_, burst, expected);
    burst.descent = {Rule::multiple, Scope::near, 1U << neighbourhood, 2};
    compare(fmt::format("multiple near {}", name), solutions_, burst, {});
  }

  void compare_searches(int steps, int trials) {
    Burst burst = base_;
    burst.steps = steps;
    burst.moved_elements = 3;
    for (int32_t& chance :
         std::span(burst.move_chances)
             .first(static_cast<size_t>(reference_.space().scales().neighbourhoods))) {
      chance = kernels::certain / 16;
    }
    for (const Rule rule : {Rule::multiple, Rule::best, Rule::first}) {
      burst.descent.rule = rule;
      burst.tenure = rule == Rule::multiple ? 2 : 0;
      compare(fmt::format("search under rule {}", static_cast<int>(rule)), solutions_, burst, {});
    }
    if (!has_rounds_) return;
    Burst shaking = base_;
    shaking.steps = 2;
    shaking.random_moves = 2;
    shaking.criterion = kernels::Criterion::late;
    shaking.descent.max_sweeps = 2;
    compare("search by random moves", solutions_, shaking, {});
    burst.trials = trials;
    burst.descent = {.max_sweeps = 1};
    burst.tenure = 2;
    compare("search in rounds", solutions_, burst, {});
  }

  /// The new cost must be the old one plus the winners' deltas, both as the reference has them.
  void compare_round(int trials) {
    if (!has_rounds_) return;
    Burst round = base_;
    round.steps = 1;
    round.trials = trials;
    round.descent_chance = 0;
    Burst rebase = base_;
    rebase.task = Task::rebase;
    check_each(
        "round of trials", solutions_,
        [&](kernels::Population& population) {
          population.run(round);
          return population.run(rebase);
        },
        [&](size_t i, const Summary& summary, const PackedSolution& packed, const Expect& expect) {
          expect("the cost", reference_.cost(packed, solutions_[i], base_.penalties),
                 reference_.cost(solutions_[i], solutions_[i], base_.penalties) +
                     summary.winners_deltas);
        });
  }

  void compare_children(int steps) {
    kernels::Random random(base_.seed, 1, 0);
    std::vector<PackedSolution> children;
    for (size_t i = 0; i < solutions_.size(); ++i) {
      const PackedSolution& donor = solutions_[(i + 1) % solutions_.size()];
      children.push_back(reference_.space().breed(solutions_[i], donor, random).packed);
    }
    Burst burst = base_;
    burst.steps = steps;
    burst.descent_chance = 0;
    compare("search in a child's focus", children, burst, {});
  }

  /// The last solution becomes a copy of the first, and the search goes on.
  void compare_adoption() {
    if (solutions_.size() < 2) return;
    const kernels::Adoption adoption{0, static_cast<int32_t>(solutions_.size() - 1)};
    Burst step = base_;
    step.steps = 1;
    step.descent_chance = 0;
    PackedSolution original;
    PackedSolution copy;
    check_each(
        "adoption", solutions_,
        [&](kernels::Population& population) {
          original = population.read_packed(adoption.from);
          population.adopt({&adoption, 1});
          copy = population.read_packed(adoption.to);
          return population.run(step);
        },
        [&](size_t i, const Summary& /*summary*/, const PackedSolution& /*packed*/,
            const Expect& expect) {
          if (i == 0) expect("the number of wrong copies", copy == original ? 0 : 1, 0);
        });
  }

  [[nodiscard]] const Comparison& outcome() const { return outcome_; }

 private:
  using Expect = std::function<void(std::string_view figure, int64_t found, int64_t wanted)>;
  using Run = std::function<std::span<const Summary>(kernels::Population&)>;
  using Check =
      std::function<void(size_t solution, const Summary&, const PackedSolution&, const Expect&)>;

  void compare(std::string_view what, std::span<const PackedSolution> solutions, const Burst& burst,
               std::span<const int64_t> expected) {
    check_each(
        what, solutions, [&](kernels::Population& population) { return population.run(burst); },
        [&](size_t i, const Summary& summary, const PackedSolution& packed, const Expect& expect) {
          if (!expected.empty()) {
            expect("the cost", reference_.cost(packed, solutions[i], base_.penalties), expected[i]);
          }
          if (burst.task == Task::descend) {
            const PackedSolution& loaded = burst.steps == 0 ? packed : solutions[i];
            expect("the cost held", summary.cost, reference_.cost(packed, loaded, base_.penalties));
          }
        });
  }

  /// Loads the packed solutions and does the work on each backend, and checks each solution that
  /// results.
  void check_each(std::string_view what, std::span<const PackedSolution> solutions, const Run& run,
                  const Check& check) {
    Burst load = base_;
    load.task = Task::load;
    std::span<const Summary> first;
    for (size_t index = 0; index < backends_.size(); ++index) {
      const std::string where =
          fmt::format("{} ({}), {}", backends_[index].name, backends_[index].description, what);
      kernels::Population& population = *populations_[index];
      std::span<const Summary> summaries;
      try {
        population.write_solutions(solutions);
        population.run(load);
        summaries = run(population);
      } catch (const BackendError& error) {
        throw BackendError(fmt::format("{}: {}", where, error.what()));
      }
      if (index == 0) first = summaries;
      for (size_t i = 0; i < summaries.size(); ++i) {
        const auto expect = [&](std::string_view figure, auto found, auto wanted) {
          ++outcome_.checks;
          if (std::cmp_equal(found, wanted)) return;
          outcome_.faults.push_back(
              fmt::format("{}, solution {}: {} is {}, not {}", where, i, figure, found, wanted));
        };
        const Summary& summary = summaries[i];
        const PackedSolution packed = population.read_packed(static_cast<int>(i));
        expect("the number of wrong deltas", summary.wrong_deltas, 0);
        expect("the best objective", summary.best.cost, reference_.objective(packed));
        check(i, summary, packed, expect);
        if (index == 0) continue;
        expect("the trajectory", summary.trajectory, first[i].trajectory);
        expect("the number of moves", summary.moves_evaluated, first[i].moves_evaluated);
        expect("the number of neighbourhoods with other counts",
               std::ranges::equal(summary.moves, first[i].moves) ? 0 : 1, 0);
        expect("the number of winners", summary.trials.applied, first[i].trials.applied);
      }
    }
  }

  const Reference& reference_;
  std::span<const Backend> backends_;
  std::vector<std::unique_ptr<kernels::Population>> populations_;
  std::vector<PackedSolution> solutions_;
  std::vector<PackedSolution> partial_solutions_;
  Burst base_;
  bool has_rounds_ = false;
  Comparison outcome_;
};

}  // namespace

Comparison compare_with_reference(const Reference& reference, std::span<const Backend> backends,
                                  const Trial& trial) {
  Harness harness(reference, backends, trial.width, trial.seed);
  harness.compare_insertion();
  for (int index = 0; index < reference.space().scales().neighbourhoods; ++index) {
    if (((trial.neighbourhoods >> index) & 1U) != 0) harness.compare_sweeps(index);
  }
  if (reference.space().scales().elements > 0) {
    harness.compare_searches(trial.steps, trial.trials);
    harness.compare_round(trial.trials);
    harness.compare_children(trial.steps);
    harness.compare_adoption();
  }
  Comparison outcome = harness.outcome();
  reference.compare_own(backends, trial.seed, outcome);
  return outcome;
}

}  // namespace salvo
