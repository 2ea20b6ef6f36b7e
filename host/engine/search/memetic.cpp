// The memetic algorithm anneals some founders, and then breeds from them. A child differs from one
// parent in one place, and is annealed only there, so a run has time for thousands of children.
#include <algorithm>
#include <cmath>

#include "host/engine/search/annealing.h"
#include "host/engine/search/controllers.h"
#include "host/engine/search/niches.h"
#include "host/engine/search/penalties.h"
#include "host/engine/search/recombination.h"
#include "kernels/backends/cpu/fork_join.h"

namespace salvo {
namespace {

constexpr Parameter of_memetic[] = {
    {"population", Parameter::whole, 0, 0, 1000,
     "The solutions that are kept to breed from; 0 suits them to the budget"},
    {"founding_share", Parameter::real, 0.4, 0.01, 1,
     "The share of the budget that anneals the founders"},
    {"niche_radius", Parameter::real, 0.5, 0, 10,
     "How far apart members must be at first, as a share of the founders' difference"},
    {"education", Parameter::real, 45, 1, 1e4, "A child's trials per element of its focus"},
    {"child_temperature", Parameter::real, 0.15, 1e-6, 100,
     "The temperature at which an education begins"},
    {"feasible_children", Parameter::real, 0.7, 0, 1,
     "The share of steps late in an education that penalties aim to keep feasible"},
};

class Memetic {
 public:
  Memetic(Search& search, const Parameters& parameters)
      : search_(search),
        parameters_(parameters),
        scales_(search.space().scales()),
        width_(search.settings().width),
        random_(search.random()),
        niches_(search.space()),
        penalties_(scales_, parameters.real("feasible_share")),
        burst_(descending_burst(search, parameters)),
        recombination_(search, parameters) {}

  void run() {
    const Describe state = [&](StateArchive& archive) {
      archive(random_, niches_, penalties_, burst_, recombination_, plan_, batch_);
    };
    if (!search_.resume(state)) load_founders();
    while (search_.goes_on(state)) {
      const Schedule::Position position = search_.position();
      if (position.restarts) {
        niches_.clear();
        plan_ = {};
        load_founders();
      }
      const bool is_done = plan_.breeds_from ? educate() : anneal_founders(position.level);
      if (!is_done || !search_.goes_on()) continue;
      keep_batch(position.level);
      plan_.breeds_from ? load_children() : load_founders();
    }
  }

 private:
  /// How the budget is spent. It is made once the first levels have shown how long a level lasts.
  struct Plan {
    int population = 0;
    int batches_to_found = 0;
    int64_t founder_steps = 0;
    std::optional<int> breeds_from;  ///< This is the level at which the founding ended.
    double radius = 0;
  };

  /// The solutions that are being annealed: founders, or children.
  struct Batch {
    int64_t steps = 0;
    int64_t done = 0;
  };

  void load(const std::vector<PackedSolution>& solutions, const kernels::Burst& burst) {
    penalties_.note_load();
    search_.load(solutions, burst);
  }

  void load_founders() {
    batch_ = {plan_.founder_steps, 0};
    penalties_ = Penalties(scales_, parameters_.real("feasible_share"));
    load(search_.starts(search_.settings().start), penalties_.for_start(burst_));
  }

  void make_plan(int level) {
    const double steps = static_cast<double>(batch_.done) * schedule_levels / level;
    const double per_element = steps * width_ * search_.settings().trials / scales_.elements;
    const int wanted = parameters_.whole("population");
    plan_.population =
        wanted > 0
            ? wanted
            : static_cast<int>(std::clamp(std::sqrt(per_element / trials_per_pair), 2.0, 200.0));
    plan_.batches_to_found = (plan_.population + width_ - 1) / width_;
    batch_.steps = plan_.founder_steps = std::max<int64_t>(
        std::llround(steps * parameters_.real("founding_share") / plan_.batches_to_found), 1);
  }

  /// Takes up to `most` steps of the batch, which cools from `hot` to the end temperature.
  void take_epoch(int64_t most, double hot) {
    const int64_t steps = batch_.steps == 0 ? most : std::min(most, batch_.steps - batch_.done);
    const int64_t level =
        batch_.steps == 0 ? 0 : (2 * batch_.done + steps) * (schedule_levels / 2) / batch_.steps;
    set_temperature(burst_,
                    geometric_at(static_cast<int>(level), hot, parameters_.real("end_temperature")),
                    scales_);
    burst_.steps = static_cast<int32_t>(steps);
    search_.iterate(burst_);
    batch_.done += steps;
  }

  /// Runs one epoch, and returns whether the founders are done.
  bool anneal_founders(int level) {
    constexpr int levels_to_measure = 2;
    constexpr int least_epochs = 64;
    if (plan_.population == 0 && level >= levels_to_measure && batch_.done > 0) make_plan(level);
    if (batch_.steps > 0 && batch_.done >= batch_.steps) return true;
    const int64_t usual = batch_.steps > 0 ? batch_.steps / least_epochs : batch_.done / 4;
    set_size(burst_, level, parameters_);
    penalties_.write_to(burst_);
    take_epoch(std::clamp<int64_t>(usual, 1, longest_epoch(search_, parameters_)),
               parameters_.real("start_temperature"));
    penalties_.adapt(search_.summaries(), burst_.steps);
    return false;
  }

  void load_children() {
    std::vector<PackedSolution> children(width_);
    std::vector<int> focused(width_);
    const uint64_t key = random_.next();
    in_parallel(width_, search_.threads(), [&](int index) {
      if (search_.is_cut_short()) return;
      kernels::Random random(key, index);
      const int receiver = random.below(niches_.size());
      const int donor = (receiver + 1 + random.below(niches_.size() - 1)) % niches_.size();
      Child child = search_.space().breed(niches_[receiver].packed, niches_[donor].packed, random);
      children[index] = std::move(child.packed);
      focused[index] = child.focused;
    });
    double trials = 0;
    for (const int count : focused) trials += parameters_.real("education") * count / width_;
    // The trials of a round collide in so small a place, so a child also needs enough rounds.
    const int64_t steps = std::llround(trials / std::min(search_.settings().trials, 16));
    batch_ = {(steps / education_epochs + 1) * education_epochs, 0};
    penalties_.write_to(burst_);
    load(children, burst_);
  }

  /// Runs one epoch, and returns whether the children are done.
  bool educate() {
    constexpr int last_gentle_epoch = 5;
    constexpr double harshness = 10;
    const int64_t length = batch_.steps / education_epochs;
    const int64_t epoch = batch_.done / length;
    const bool lags = epoch > last_gentle_epoch &&
                      std::ranges::any_of(search_.summaries(), [](const kernels::Summary& child) {
                        return child.best.violation > 0;
                      });
    penalties_.write_to(burst_, lags ? harshness : 1);
    if (epoch == last_gentle_epoch) penalties_.skip(search_.summaries());
    take_epoch(length, parameters_.real("child_temperature"));
    if (epoch == last_gentle_epoch) {
      penalties_.nudge(search_.summaries(), burst_.steps, parameters_.real("feasible_children"));
    }
    return batch_.done == batch_.steps;
  }

  [[nodiscard]] double radius(int level) const {
    return plan_.radius * (schedule_levels - 1 - level) /
           (schedule_levels - plan_.breeds_from.value_or(0));
  }

  void keep_batch(int level) {
    const std::vector<PackedSolution> solutions = search_.read_all_packed();
    for (size_t index = 0; const kernels::Summary& summary : search_.summaries()) {
      Individual individual{solutions[index++], summary.best};
      if (recombination_) recombination_.collect(individual.packed);
      plan_.breeds_from ? niches_.admit(std::move(individual), radius(level))
                        : niches_.found(std::move(individual), plan_.population);
    }
    if (plan_.breeds_from) {
      set_size(burst_, level, parameters_);
      if (recombination_ && recombination_.is_due(level)) recombine(level);
      return;
    }
    // Under the clock, a busy machine can make the founding last far longer than was planned.
    const bool is_late = level > 2 * parameters_.real("founding_share") * schedule_levels;
    if (--plan_.batches_to_found > 0 && !is_late) return;
    plan_.breeds_from = level;
    plan_.radius = parameters_.real("niche_radius") * niches_.spread();
  }

  void recombine(int level) {
    const std::optional<PackedSolution> better = recombination_.improve_best();
    if (!better || !search_.load(std::vector(width_, *better), burst_)) return;
    niches_.admit({search_.read_packed(0), search_.summaries()[0].best}, radius(level));
  }

  static constexpr int education_epochs = 8;
  /// A population of P is best with about P * P times so many trials per element.
  static constexpr double trials_per_pair = 200;

  Search& search_;
  const Parameters& parameters_;
  Scales scales_;
  int width_;
  kernels::Random random_;
  Niches niches_;
  Penalties penalties_;
  kernels::Burst burst_;
  Recombination recombination_;
  Plan plan_;
  Batch batch_;
};

}  // namespace

Controller memetic_controller() {
  std::vector<Parameter> all =
      joined(annealing_parameters(), joined(descent_parameters(), of_memetic));
  std::ranges::find(all, "descent_chance", &Parameter::name)->standard = 0;
  return {.name = "memetic",
          .parameters = all,
          .run = [](Search& search,
                    const Parameters& parameters) { Memetic(search, parameters).run(); },
          .first_round = short_annealing,
          .gains_from_width = true};
}

}  // namespace salvo
