// The spread of repeated runs, and how well their mean is known.
#pragma once

#include <cmath>
#include <vector>

namespace salvo::statistics {

/// The deviation and the interval are NaN unless every stratum has two samples.
struct Mean {
  double value = NAN;
  double deviation = NAN;   ///< The root of the strata's mean variance.
  double half_width = NAN;  ///< That of the 95 % confidence interval.
};

/// The mean of the strata's means, as of several instances with several seeds each. The strata are
/// taken as given. The interval is Student's, with Welch and Satterthwaite's degrees of freedom
/// rounded down.
Mean mean_of(const std::vector<std::vector<double>>& strata);

/// The t within which Student's distribution has 95 % of its weight.
double student_quantile(int degrees_of_freedom);

}  // namespace salvo::statistics
