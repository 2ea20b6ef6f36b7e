// In the genetic algorithm the host breeds, and the backend educates each generation as one batch.
#include <algorithm>
#include <cmath>

#include "host/engine/search/annealing.h"
#include "host/engine/search/controllers.h"
#include "host/engine/search/gene_pool.h"
#include "host/engine/search/penalties.h"
#include "host/engine/search/recombination.h"
#include "kernels/backends/cpu/fork_join.h"

namespace salvo {
namespace {

using enum Parameter::Kind;

constexpr Parameter of_breeding[] = {
    {"population", whole, 4, 2, 1000, "The solutions that are kept to breed from"},
    {"diversity", real, 0.5, 0, 10,
     "The weight of a member's distance from others against its cost"},
    {"broods", whole, 1, 1, 1000,
     "Batches of offspring per generation; above 1, only the elite batch of them is educated"},
    {"education", real, 150, 0, 1e4,
     "Annealing trials per element after an offspring's descent; at most --iterations steps"},
    {"parallel_breeding", whole, 0, 0, 1,
     "1 gives each child its own random numbers, so that threads breed at once; so does --trials"},
};

class Evolution {
 public:
  Evolution(Search& search, const Parameters& parameters)
      : search_(search),
        parameters_(parameters),
        scales_(search.space().scales()),
        width_(static_cast<size_t>(search.settings().width)),
        random_(search.random()),
        pool_(search.space(), parameters.whole("population"), parameters.real("diversity")),
        penalties_(scales_, parameters.real("feasible_share")),
        burst_(descending_burst(search, parameters)),
        recombination_(search, parameters) {}

  void run() {
    const Describe state = [&](StateArchive& archive) {
      archive(random_, pool_, penalties_, burst_, recombination_, founders_, education_);
    };
    if (!search_.resume(state)) {
      search_.load(search_.starts(search_.settings().start), penalties_.for_start(burst_));
    }
    // A generation can take hours, so the search may be saved between its epochs too.
    while (search_.goes_on(state)) {
      if (!(education_ ? educate(*education_) : begin_generation()) || !education_) continue;
      if (education_->epoch < education_->epochs) continue;
      const int level = education_->level;
      keep_loaded();
      if (recombination_) finish_by_recombining(level);
      search_.count_iteration();
      education_.reset();
    }
  }

 private:
  /// An education anneals the offspring from the schedule's present temperature down to its last.
  struct Education {
    int level;
    int64_t epochs;
    int64_t epoch;
  };

  bool load(const std::vector<PackedSolution>& solutions) {
    penalties_.note_load();
    penalties_.write_to(burst_);
    return search_.load(solutions, burst_);
  }

  std::vector<Individual> loaded() {
    std::vector<Individual> individuals;
    for (const kernels::Summary& summary : search_.summaries()) {
      individuals.push_back({search_.read_packed(individuals.size()), summary.best});
    }
    return individuals;
  }

  void keep_loaded() {
    for (Individual& individual : loaded()) {
      if (recombination_) recombination_.collect(individual.packed);
      pool_.add(std::move(individual));
    }
  }

  void finish_by_recombining(int level) {
    const bool is_last = search_.iterations() + 1 == search_.settings().budget.iterations;
    if (!recombination_.is_due(level) && !is_last) return;
    const std::optional<PackedSolution> better = recombination_.improve_best();
    if (better && load(std::vector(width_, *better))) keep_loaded();
  }

  /// From a greedy start, founder 0 is that, and the later ones come from GRASP. A founder of -1
  /// asks for a crossover.
  [[nodiscard]] PackedSolution child(int founder, kernels::Random& random) const {
    const SearchSpace& space = search_.space();
    const Start start = search_.settings().start;
    if (founder == 0 && start == Start::greedy) return search_.start();
    if (founder >= 0) {
      return start == Start::random ? space.scramble(random)
                                    : space.construct(std::max(founder, 1), random);
    }
    const auto [one, other] = pool_.parents(random);
    return space.cross(one, other, random);
  }

  std::vector<PackedSolution> brood(bool founding) {
    if (search_.settings().trials > 1 || parameters_.whole("parallel_breeding") != 0) {
      return brood_in_parallel(founding);
    }
    std::vector<PackedSolution> solutions;
    while (solutions.size() < width_ && !search_.is_out_of_budget()) {
      solutions.push_back(child(founding ? founders_++ : -1, random_));
    }
    return solutions;
  }

  /// If a limit cuts the breeding short, some solutions stay empty, and are never loaded.
  std::vector<PackedSolution> brood_in_parallel(bool founding) {
    std::vector<PackedSolution> solutions(width_);
    const uint64_t key = random_.next();
    in_parallel(search_.settings().width, search_.threads(), [&](int index) {
      if (search_.is_cut_short()) return;
      kernels::Random random(key, index);
      solutions[static_cast<size_t>(index)] = child(founding ? founders_ + index : -1, random);
    });
    if (founding) founders_ += search_.settings().width;
    return solutions;
  }

  bool load_offspring() {
    const bool founding = founders_ < parameters_.whole("population");
    if (founding || parameters_.whole("broods") == 1) return load(brood(founding));
    // Loading completes and costs each brood.
    std::vector<Individual> elite;
    for (int count = 0; count < parameters_.whole("broods"); ++count) {
      if (!load(brood(false))) return false;
      std::ranges::move(loaded(), std::back_inserter(elite));
      std::ranges::stable_sort(elite, is_better, &Individual::score);
      elite.resize(width_);
    }
    std::vector<PackedSolution> solutions(width_);
    std::ranges::transform(elite, solutions.begin(), &Individual::packed);
    return load(solutions);
  }

  /// Breeds the offspring and descends from them.
  bool begin_generation() {
    const Schedule::Position position = search_.position();
    if (position.restarts) {
      pool_.clear();
      founders_ = 0;
    }
    if (!load_offspring()) return false;
    constexpr int least_epochs = 8;
    kernels::Burst descent = burst_;
    descent.task = kernels::Task::descend;
    descent.steps = 1;
    if (!search_.take_steps(descent)) return false;

    // A short run gets short educations.
    const auto most = static_cast<double>(search_.settings().budget.iterations.value_or(INT64_MAX));
    const double wanted = parameters_.real("education") * scales_.elements;
    const int trials = search_.settings().trials;
    const double steps =
        std::min(std::max(wanted / trials, std::min<double>(wanted, least_epochs)), most);
    burst_.steps = static_cast<int32_t>(
        std::min(static_cast<double>(longest_epoch(search_, parameters_)), steps / least_epochs));
    const auto epochs = static_cast<int64_t>(burst_.steps == 0 ? 0 : steps / burst_.steps);
    if (epochs == 0) penalties_.adapt(search_.summaries(), 1);
    education_ = {position.level, epochs, 0};
    return true;
  }

  /// Runs one epoch of the education, and returns false at a limit.
  bool educate(Education& education) {
    const auto [level, epochs, epoch] = education;
    ++education.epoch;
    const auto cooled = static_cast<int>((schedule_levels - 1 - level) * epoch / (epochs - 1));
    set_temperature(burst_,
                    geometric_at(level + cooled, parameters_.real("start_temperature"),
                                 parameters_.real("end_temperature")),
                    scales_);
    set_size(burst_, level + cooled, parameters_);
    penalties_.write_to(burst_);
    if (!search_.take_steps(burst_)) return false;
    penalties_.adapt(search_.summaries(), burst_.steps);
    // An offspring is the best that it has been in the last, coolest epochs.
    const bool pools =
        recombination_ && parameters_.whole("pool_education") != 0 && 4 * epoch < 3 * epochs;
    return !pools || recombination_.collect_epoch(burst_);
  }

  Search& search_;
  const Parameters& parameters_;
  Scales scales_;
  size_t width_;
  kernels::Random random_;
  GenePool pool_;
  Penalties penalties_;
  kernels::Burst burst_;
  Recombination recombination_;
  int founders_ = 0;
  std::optional<Education> education_;  ///< This is set while a generation is under way.
};

}  // namespace

Controller ga_controller() {
  return {"ga", joined(annealing_parameters(), joined(descent_parameters(), of_breeding)),
          [](Search& search, const Parameters& parameters) { Evolution(search, parameters).run(); },
          [](int /*elements*/) { return int64_t{16}; }};
}

}  // namespace salvo
