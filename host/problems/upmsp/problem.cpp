#include "host/problems/upmsp/problem.h"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "host/problems/upmsp/check/reference.h"
#include "host/problems/upmsp/factory_instance.h"
#include "host/problems/upmsp/formats/factory_folder.h"
#include "host/problems/upmsp/formats/named_plan.h"
#include "host/problems/upmsp/formats/outputs.h"
#include "host/problems/upmsp/formats/readers.h"
#include "host/problems/upmsp/model/generate.h"
#include "host/problems/upmsp/search/bound.h"
#include "host/problems/upmsp/search/space.h"
#include "kernels/engine/targets.h"

namespace salvo::upmsp {
namespace {

class SchedulingInstance final : public salvo::Instance {
 public:
  explicit SchedulingInstance(const TextFile& file) : data_(read_instance(file)) {}

  [[nodiscard]] std::string name() const override { return data_.name; }

  [[nodiscard]] std::string description() const override {
    return fmt::format("{} jobs on {} machines, {} before a first job", data_.jobs, data_.machines,
                       data_.first_setups ? "a setup" : "no setup");
  }

  [[nodiscard]] Dimensions dimensions() const override { return {data_.jobs, data_.machines}; }

  [[nodiscard]] std::vector<std::string> warnings() const override {
    for (int machine = 0; !data_.first_setups && machine < data_.machines; ++machine) {
      for (int job = 0; job < data_.jobs; ++job) {
        if (data_.setup(machine, job, job) == 0) continue;
        return {"the setup matrices have a diagonal that is not 0, which this format ignores"};
      }
    }
    return {};
  }
  [[nodiscard]] RecordedOptions options() const override { return {}; }
  [[nodiscard]] std::vector<std::string> neighbourhoods() const override {
    return neighbourhood_names(
        kernels::scalar_kernel<kernels::upmsp::Problem>(kernels::upmsp::Variant::bits32));
  }
  [[nodiscard]] bool has_rounds() const override { return true; }
  [[nodiscard]] std::string impossibility() const override { return ""; }

  /// The more jobs a machine has, the more it gains from chains, and the less heat it needs.
  [[nodiscard]] ParameterValues defaults() const override {
    const int each = data_.jobs / data_.machines;
    if (each < 4) return {};
    if (each < 14) return {{"chain_chance", each < 8 ? 0.25 : 0.5}, {"chain_depth", 3}};
    return {{"chain_chance", 0.9},
            {"chain_depth", 3},
            {"start_temperature", 0.7},
            {"excess_weight", 2}};
  }

  [[nodiscard]] std::optional<double> bound(const BoundRequest& request) const override {
    return static_cast<double>(
        lower_bound(data_, request.parameters.real("bound_effort"), request.out_of_time));
  }

  [[nodiscard]] std::unique_ptr<SearchSpace> search_space(const Parameters& parameters,
                                                          const Solution* initial) const override {
    if (initial == nullptr) return std::make_unique<Space>(data_, parameters, nullptr);
    const auto& machines = initial->as<Sequences>();
    const std::string fault = fault_in(machines, false);
    if (!fault.empty()) throw MalformedSolution(fault);
    return std::make_unique<Space>(data_, parameters, &machines);
  }

  [[nodiscard]] Evaluation evaluate(const Solution& solution) const override {
    const auto& machines = solution.as<Sequences>();
    const std::string fault = fault_in(machines, true);
    return {fault.empty() ? static_cast<double>(data_.makespan(machines)) : 0, fault, "makespan"};
  }

  [[nodiscard]] Json to_json(const Solution& solution) const override {
    return upmsp::to_json(solution.as<Sequences>());
  }

  [[nodiscard]] Solution from_json(const Json& solution) const override {
    return Solution::of(machines_in(solution));
  }

  [[nodiscard]] Claim read_solution(const TextFile& file) const override {
    return read_schedule(numbered_factory(data_), file);
  }

  [[nodiscard]] std::string render(const Solution& solution,
                                   std::string_view format) const override {
    const auto& machines = solution.as<Sequences>();
    return upmsp::render({numbered_factory(data_), true, machines, timetable(data_, machines)},
                         format);
  }

 private:
  [[nodiscard]] std::string fault_in(const Sequences& machines, bool whole) const {
    if (std::cmp_not_equal(machines.size(), data_.machines)) {
      return fmt::format("there are {} sequences for {} machines", machines.size(), data_.machines);
    }
    return fault_in_cover(machines, 0, data_.jobs - 1, whole, "job", "scheduled");
  }

  upmsp::Instance data_;
};

}  // namespace

Problem problem() {
  return {
      .name = "upmsp",
      .recognises =
          [](const TextFile& file) { return is_factory_folder(file) || is_scheduling_file(file); },
      .read = [](const TextFile& file, const Options&,
                 Reading& reading) -> std::unique_ptr<salvo::Instance> {
        if (file.archive()) return factory_instance(file, reading);
        return std::make_unique<SchedulingInstance>(file);
      },
      .reading_options = reading_options(),
      .formats = {".sol", ".csv", ".html"},
      .parameters = search_parameters(),
      .defaults = {{"removed", 9},
                   {"longest_string", 8},
                   {"end_temperature", 0.1},
                   {"descent_chance", 0.003},
                   {"round_descents", 1},
                   {"blink_chance", 0.02},
                   {"sa.move_share", 0.02},
                   {"ga.education", 500}},
      .algorithm = "sa",
      .generators = generators(),
      .test_cases = test_cases,
      .family = {"vallada-ruiz", {50, 100, 200}, [](int size) {
                   return ParameterValues{{"jobs", size}};
                 }}};
}

}  // namespace salvo::upmsp
