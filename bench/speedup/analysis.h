// Speedups, and where a GPU breaks even.
#pragma once

#include "bench/speedup/study.h"
#include "bench/statistics/median.h"

namespace salvo::speedup {

using statistics::Median;

/// Names the work, as in "descent", "descent (best)" or "sweep (bit 4)".
std::string name_of(const Work& work);
/// The same for people, with a neighbourhood's name in place of the bit by which scripts know it.
std::string title_of(Work work);
/// Gives a heat a name that is unique in its study.
std::string name_of(const Heat& heat);
std::string_view name_of(Span span);

Median seconds_of(const Entry& entry, Span span = Span::work);
/// Returns null if that contestant did not take part.
const Entry* entry_of(const std::vector<Entry>& entries, size_t contestant);

/// The speedup over the baseline: the median ratio of timings that were taken in the same turn.
/// There is none for work that differs.
std::optional<Median> over_baseline(const Heat& heat, const Entry& entry, Span span = Span::work);
/// The speedup over whichever CPU row is the fastest within the same span.
std::optional<Median> over_best_cpu(const Study& study, const Heat& heat, const Entry& entry,
                                    Span span);
/// The ratio of two medians, as the searches of a race differ. There is none if either is infinite.
std::optional<double> over_baseline(const Race& race, const Entry& entry, Span span);

enum class Dimension : uint8_t { size, width };

/// Heats that differ in one dimension only, in its rising order.
struct Ladder {
  Dimension dimension;
  std::vector<const Heat*> heats;

  [[nodiscard]] int at(const Heat& heat) const {
    return dimension == Dimension::size ? heat.subject.size : heat.width;
  }
};

/// What its heats have in common besides their work, such as "vrp at width 4".
std::string held_fixed(const Ladder& ladder);

/// Finds the ladders that have at least two steps.
std::vector<Ladder> ladders_of(const Study& study, Dimension dimension);

struct BreakEven {
  std::optional<int> from;       ///< The GPU is at least as fast here and at every step above.
  std::optional<int> slower_at;  ///< The last step at which it is not.
};

BreakEven break_even(const Study& study, const Ladder& ladder, size_t gpu, Span span);

}  // namespace salvo::speedup
