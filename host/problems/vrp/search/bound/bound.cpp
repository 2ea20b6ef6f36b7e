#include "host/problems/vrp/search/bound/bound.h"

#include "host/problems/vrp/search/bound/master.h"

namespace salvo::vrp {
namespace {

// Work is counted as Pricer::work() does.
constexpr double work_per_second = 1.2e9;
constexpr double setup_work_per_arc = 100;
constexpr double master_work_per_customer = 4e3;

/// Returns the best bound of at most so many rounds, or 0 if that is far below what the prizes
/// promise.
double generate_columns(Pricer& pricer, Master& master, int rounds,
                        const std::function<bool()>& out_of_time) {
  constexpr int patience = 8;
  double best = 0;
  double last_milestone = 0;
  double step = 0.06;
  for (int round = 0, idle = 0; round < rounds && idle < patience && !out_of_time(); ++round) {
    const Priced priced = pricer.price(master.prizes());
    best = std::max(best, priced.bound);
    // Long steps get on quickly, but only short ones leave no route that gains much.
    const bool is_trusted = priced.bound > 0.99 * master.estimate();
    step = std::clamp(step * (is_trusted ? 1.2 : 0.85), 0.03, 1.0);
    idle = best > 1.0002 * last_milestone ? 0 : idle + (is_trusted ? 1 : 0);
    if (idle == 0) last_milestone = best;
    for (const Column& column : priced.columns) master.add(column);
    master.move_prizes(step);
  }
  return best > master.estimate() / 2 ? best : 0;
}

}  // namespace

std::optional<double> lower_bound(const Instance& instance, const Backend& backend, double seconds,
                                  const std::function<bool()>& out_of_time) {
  // Coarser levels pay only if there would be fewer rounds than this.
  constexpr double fewest_rounds = 16;
  constexpr double most_rounds = 500;
  constexpr double most_labels = 1e6;
  const double customers = instance.customers();
  const double work = seconds * work_per_second - setup_work_per_arc * customers * customers;
  const double master_work = master_work_per_customer * customers;
  const double labels =
      (work / fewest_rounds - master_work) / (customers / kernels::max_lanes + 60);
  if (labels < customers || customers > max_tabulated_nodes || out_of_time()) return std::nullopt;
  const std::optional<Relaxation> relaxation = relax(instance, std::min(labels, most_labels));
  if (!relaxation || out_of_time()) return std::nullopt;

  Pricer pricer(*relaxation, backend);
  Master master(*relaxation);
  const double rounds = std::min(work / (pricer.work() + master_work), most_rounds);
  // The factor covers the rounding of sums in double precision.
  const double bound =
      generate_columns(pricer, master, static_cast<int>(rounds), out_of_time) * (1 - 1e-9);
  if (bound <= 0) return std::nullopt;
  const double grain = relaxation->grain;
  return grain > 0 ? std::ceil(bound / grain) / std::round(1 / grain) : bound;
}

}  // namespace salvo::vrp
