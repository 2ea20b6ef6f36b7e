// A factory in whole numbers, laid out for the kernels of one target.
#pragma once

#include "host/problems/upmsp/model/factory.h"
#include "kernels/engine/population.h"
#include "kernels/problems/upmsp/info.h"

namespace salvo::upmsp {

/// The places of the attributes in the kernels' list.
enum FactoryAttribute : uint8_t { completion, tardiness, machine_access };

/// Times and weights are multiplied by powers of ten, which keep decimals exact as far as the sums
/// leave room.
class ScaledFactory {
 public:
  explicit ScaledFactory(const Factory& factory);

  [[nodiscard]] const Factory& source() const { return factory_; }
  [[nodiscard]] double time_scale() const { return time_scale_; }
  [[nodiscard]] double weight_scale() const { return weight_scale_; }

  [[nodiscard]] int64_t time(double value) const { return std::llround(value * time_scale_); }
  [[nodiscard]] int64_t due(int job) const {
    return time(std::min(factory_.jobs[job].due, horizon_));
  }
  [[nodiscard]] int64_t weight(int job) const;
  /// It is 0 where the machine cannot run the job.
  [[nodiscard]] int64_t processing(int machine, int job) const {
    return factory_.can_run(machine, job) ? time(factory_.processing(machine, job)) : 0;
  }

  [[nodiscard]] kernels::Workload workload(const kernels::upmsp::FactoryInfo& info,
                                           kernels::Target target) const;

 private:
  const Factory& factory_;
  double horizon_ = 0;  ///< No job ends later, or is later.
  double time_scale_ = 1;
  double weight_scale_ = 1;
};

}  // namespace salvo::upmsp
