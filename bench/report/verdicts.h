// Tests every pair of configurations, and says which are shown to be better.
#pragma once

#include "bench/report/comparison.h"
#include "bench/statistics/wilcoxon.h"

namespace salvo::report {

struct Verdict {
  size_t first;  ///< An index into the manifest's configurations, as the second is.
  size_t second;
  statistics::SignedRanks test;
  double adjusted_p = 1;  ///< Holm's correction is over all pairs of the comparison.
  bool same_path = false;

  /// There is none if the test shows no difference, or if both took the same path in every run.
  [[nodiscard]] std::optional<size_t> better() const;
};

/// What a test pairs: a value for each instance, or with one instance for each seed.
std::vector<double> paired_values(const Results& results, const Comparison& comparison,
                                  size_t configuration, const Quantity& quantity);

/// Less is better. A configuration that lacks the quantity in some run is left out.
std::vector<Verdict> verdicts_on(const Results& results, const Comparison& comparison,
                                 const Quantity& quantity);

/// The configuration that is better than every other, if there is one.
std::optional<size_t> winner_of(const std::vector<Verdict>& verdicts);

}  // namespace salvo::report
