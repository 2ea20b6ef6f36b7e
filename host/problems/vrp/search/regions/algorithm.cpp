// A round cuts the solution into regions, which share no route, so no two changes conflict. A turn
// searches as many of them as the search is wide.
#include "host/problems/vrp/search/regions/algorithm.h"

#include "host/engine/search/annealing.h"
#include "host/engine/search/penalties.h"
#include "host/problems/vrp/search/regions/division.h"
#include "kernels/backends/cpu/fork_join.h"

namespace salvo::vrp {
namespace {

constexpr Parameter of_rounds[] = {
    {"turn_steps", Parameter::real, 64, 0.01, 1e6,
     "The most trials in a region, per customer, before the solution is cut anew"},
    {"sector_chance", Parameter::real, 0.3, 0, 1, "The chance that a cut is a ray from the depot"},
    {"hot_steps", Parameter::real, 400, 1, 1e9,
     "The trials per customer that the start temperature needs; a shorter run starts cooler"},
};

class RegionalSearch {
 public:
  RegionalSearch(Search& search, const Parameters& parameters)
      : search_(search),
        parameters_(parameters),
        space_(dynamic_cast<const Regions&>(search.space())),
        width_(search.settings().width),
        wanted_{space_.regions_for(width_), space_.most_customers(),
                parameters.chance("sector_chance")},
        division_(space_),
        score_(space_.start_score()),
        next_region_(division_.regions()),
        batch_(std::min(width_, search.threads())),
        tables_(space_.tables().bytes() * static_cast<size_t>(batch_)),
        burst_(descending_burst(search, parameters)) {
    Penalties(search.space().scales(), 1).write_to(burst_);
    division_.use_workers(batch_);
  }

  void run() {
    const Describe state = [&](StateArchive& archive) {
      archive(division_, score_, rounds_, next_region_);
    };
    if (!search_.resume(state)) offer();
    while (search_.goes_on(state, Search::Solutions::dropped)) {
      // Putting the whole together takes time by its size, so a turn cannot always afford it.
      int64_t trials = 0;
      do {
        take_turn();
        trials += int64_t{burst_.steps} * width_ * search_.settings().trials;
      } while (trials < search_.space().scales().elements / 4 && search_.goes_on());
      offer();
    }
  }

 private:
  [[nodiscard]] double customers() const { return std::max(search_.space().scales().elements, 1); }

  /// Turns begin short, so that every region gains soon. A short run keeps them so.
  [[nodiscard]] int32_t steps_per_turn() const {
    constexpr int64_t least_rounds = 16;
    // The search is saved only between turns.
    constexpr int64_t most_steps = 1 << 17;
    const int64_t turns = (wanted_.regions + width_ - 1) / width_;
    const int64_t affordable =
        search_.settings().budget.iterations.value_or(INT64_MAX) / (least_rounds * turns);
    const double per_customer =
        std::min(static_cast<double>(rounds_ * rounds_), parameters_.real("turn_steps"));
    const int64_t usual =
        search_.steps_for(static_cast<int64_t>(per_customer * customers() / wanted_.regions));
    return static_cast<int32_t>(std::clamp<int64_t>(std::min(usual, affordable), 8, most_steps));
  }

  /// Heat undoes the start's work, which a short run has no time to do again.
  void follow_schedule() {
    const auto at = [&](int level) {
      return geometric_at(level, parameters_.real("start_temperature"),
                          parameters_.real("end_temperature"));
    };
    const double share = search_.expected_iterations() * width_ * search_.settings().trials /
                         customers() / parameters_.real("hot_steps");
    int first = 0;
    while (first + 1 < schedule_levels && at(first) > at(0) * share) ++first;
    const int level = search_.position(first).level;
    set_temperature(burst_, at(level), search_.space().scales());
    set_size(burst_, level, parameters_);
  }

  void offer() {
    search_.offer(score_, [&] { return division_.packed(); });
  }

  /// Writes the tables of every place, a few at a time, and returns their packed solutions. Where
  /// regions are fewer than places, several places get the same one.
  std::vector<PackedSolution> open_regions(int first, int count) {
    const size_t stride = space_.tables().bytes();
    std::vector<PackedSolution> solutions(width_);
    for (int begin = 0; begin < count; begin += batch_) {
      const int size = std::min(batch_, count - begin);
      std::vector<std::span<std::byte>> written(size);
      in_parallel(size, search_.threads(), [&](int i) {
        written[i] = {tables_.data() + stride * static_cast<size_t>(i), stride};
        solutions[begin + i] = division_.open(first + begin + i, written[i], i);
      });
      for (int i = 0; i < size; ++i) {
        for (int place = begin + i; place < width_; place += count) {
          search_.write_passing_tables(stride * static_cast<size_t>(place), written[i]);
          solutions[place] = solutions[begin + i];
        }
      }
    }
    return solutions;
  }

  void take_turn() {
    if (next_region_ >= division_.regions()) {
      kernels::Random random(search_.random().next(), rounds_++, 0);
      division_.divide(wanted_, random);
      next_region_ = 0;
    }
    const int first = std::exchange(next_region_, next_region_ + width_);
    const int count = std::min(width_, division_.regions() - first);
    burst_.steps = steps_per_turn();
    division_.lend_vehicles(first, count);
    if (!search_.load(open_regions(first, count), burst_)) return;
    for (const kernels::Summary& summary : search_.summaries().first(count)) add(-1, summary.best);

    if (rounds_ == 1) {
      kernels::Burst descent = burst_;
      descent.task = kernels::Task::descend;
      descent.steps = 1;
      // Nothing can interrupt a step, and a very long route takes one move in a sweep.
      descent.descent.max_sweeps = 100;
      search_.take_steps(descent);
    }
    follow_schedule();
    search_.iterate(burst_);
    // Annealing goes on from where a region stands. At a limit, it keeps the best that it has been.
    search_.forget_bests(burst_);

    const std::span summaries = search_.summaries();
    for (int region = 0; region < count; ++region) {
      int winner = region;
      for (int place = region + count; place < width_; place += count) {
        if (is_better(summaries[place].best, summaries[winner].best)) winner = place;
      }
      division_.close(first + region, search_.read_packed(winner));
      add(1, summaries[winner].best);
    }
  }

  void add(int sign, const kernels::Score& part) {
    score_.violation += sign * part.violation;
    score_.cost += sign * part.cost;
  }

  Search& search_;
  const Parameters& parameters_;
  const Regions& space_;
  int width_;
  Partitioning wanted_;
  Division division_;
  kernels::Score score_;
  uint64_t rounds_ = 0;
  int next_region_;
  int batch_;
  kernels::AlignedBytes tables_;
  kernels::Burst burst_;
};

}  // namespace

Controller regions_algorithm() {
  return {"regions",
          joined(joined(cooling_parameters(), descent_parameters()),
                 joined(region_parameters(), of_rounds)),
          [](Search& search, const Parameters& parameters) {
            RegionalSearch(search, parameters).run();
          },
          short_annealing};
}

}  // namespace salvo::vrp
