#include "host/problems/upmsp/factory_instance.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <nlohmann/json.hpp>
#include <ranges>

#include "host/problems/upmsp/formats/factory_clock.h"
#include "host/problems/upmsp/formats/factory_folder.h"
#include "host/problems/upmsp/formats/named_plan.h"
#include "host/problems/upmsp/formats/outputs.h"
#include "host/problems/upmsp/search/bound.h"
#include "host/problems/upmsp/search/factory_space.h"
#include "kernels/engine/targets.h"

namespace salvo::upmsp {
namespace {

class FactoryInstance final : public salvo::Instance {
 public:
  FactoryInstance(const TextFile& folder, Reading& reading)
      : data_(read_factory(folder, reading)), options_(reading.recorded()) {}

  [[nodiscard]] std::string name() const override { return data_.name; }

  [[nodiscard]] std::string description() const override {
    std::vector<std::string> names(data_.machines.size());
    std::ranges::transform(data_.machines, names.begin(), &Machine::name);
    std::string text = fmt::format("{} job{} on the machines {}", data_.job_count(),
                                   data_.job_count() == 1 ? "" : "s", fmt::join(names, ", "));
    if (!data_.note_headings.empty())
      text += fmt::format("; the notes are {}", fmt::join(data_.note_headings, ", "));
    return without_controls(text + (data_.assumptions.empty() ? "" : "; " + data_.assumptions));
  }

  [[nodiscard]] Dimensions dimensions() const override {
    return {data_.job_count(), data_.machine_count()};
  }
  [[nodiscard]] std::vector<std::string> warnings() const override { return data_.warnings; }
  [[nodiscard]] RecordedOptions options() const override { return options_; }
  [[nodiscard]] std::vector<std::string> neighbourhoods() const override {
    return neighbourhood_names(kernels::scalar_kernel<kernels::upmsp::FactoryPreset>(0));
  }
  [[nodiscard]] bool has_rounds() const override { return true; }

  /// Many small trials beat a few thorough ones. With few jobs there is time for every machine and
  /// for second choices, and the loads would mislead more than they guide.
  [[nodiscard]] ParameterValues defaults() const override {
    const double jobs = data_.job_count();
    const double weight = data_.objective == Objective::makespan ? 4 : 2;
    return {
        {"aim_chance", 0.9},
        {"removed", 4},
        {"longest_string", 4},
        {"machine_choices", jobs < 100 ? 8 : 2},
        {"blink_chance", jobs < 30 ? 0.2 : 0.02},
        {"excess_weight", std::min(std::round(weight * (1 + 1000 / (jobs * jobs + 1))), 100.0)}};
  }

  [[nodiscard]] std::string impossibility() const override {
    for (int job = 0; job < data_.job_count(); ++job) {
      const auto times =
          std::span(data_.times).subspan(job * data_.machines.size(), data_.machines.size());
      if (std::isinf(std::ranges::min(times)))
        return fmt::format("no machine can run job {}", quote(data_.jobs[job].name));
    }
    return "";
  }

  [[nodiscard]] std::optional<double> bound(const BoundRequest& /*request*/) const override {
    return lower_bound(data_);
  }

  [[nodiscard]] std::unique_ptr<SearchSpace> search_space(const Parameters& parameters,
                                                          const Solution* initial) const override {
    const Sequences* const machines = initial == nullptr ? nullptr : &initial->as<Sequences>();
    const std::string fault = machines == nullptr ? "" : fault_in(*machines, false);
    if (!fault.empty()) throw MalformedSolution(fault);
    return std::make_unique<FactorySpace>(data_, parameters, machines);
  }

  /// Each job in turn goes to the end of the machine that would finish it first.
  [[nodiscard]] std::optional<Solution> quick_solution() const override {
    Sequences machines(data_.machines.size());
    std::vector<double> loads(machines.size());
    for (int job = 0; job < data_.job_count(); ++job) {
      const auto load = [&](int machine) {
        return loads[machine] + data_.processing(machine, job);
      };
      const int best = std::ranges::min(std::views::iota(0, data_.machine_count()), {}, load);
      loads[best] = load(best);
      machines[best].push_back(job);
    }
    return Solution::of(std::move(machines));
  }

  [[nodiscard]] Evaluation evaluate(const Solution& solution) const override {
    const auto& machines = solution.as<Sequences>();
    const bool is_makespan = data_.objective == Objective::makespan;
    Evaluation evaluation{0, fault_in(machines, true),
                          is_makespan ? "makespan" : "weighted tardiness"};
    if (!evaluation.fault.empty()) return evaluation;
    const std::vector<Slot> slots = timetable(data_, machines);
    evaluation.objective = objective_of(data_, slots);
    evaluation.figures = {{"makespan", makespan(slots)}};
    if (!is_makespan || data_.clock)
      evaluation.remarks.emplace_back("done",
                                      "the last job ends at " + time_text(data_, makespan(slots)));
    if (!data_.has_due_dates()) return evaluation;
    evaluation.figures.emplace_back("weighted_tardiness", weighted_tardiness(data_, slots));
    evaluation.remarks.emplace_back("lateness", lateness_remark(data_, slots));
    return evaluation;
  }

  [[nodiscard]] Json to_json(const Solution& solution) const override {
    return to_named_json(data_, solution.as<Sequences>());
  }

  [[nodiscard]] Solution from_json(const Json& solution) const override {
    return Solution::of(named_machines_in(data_, solution));
  }

  [[nodiscard]] Claim read_solution(const TextFile& file) const override {
    return read_schedule(data_, file);
  }

  [[nodiscard]] std::optional<Solution> read_start(
      const TextFile& file, std::vector<std::string>& warnings) const override {
    std::optional<Sequences> machines = read_named_plan(data_, file, true, warnings);
    return machines ? std::optional(Solution::of(std::move(*machines))) : std::nullopt;
  }

  [[nodiscard]] std::string_view printed_format() const override { return ".csv"; }

  [[nodiscard]] std::string render(const Solution& solution,
                                   std::string_view format) const override {
    const auto& machines = solution.as<Sequences>();
    return upmsp::render({data_, false, machines, timetable(data_, machines)}, format);
  }

 private:
  [[nodiscard]] std::string fault_in(const Sequences& machines, bool whole) const {
    if (machines.size() != data_.machines.size())
      return fmt::format("there are {} sequences for {} machines", machines.size(),
                         data_.machine_count());
    std::string fault =
        fault_in_cover(machines, 0, data_.job_count() - 1, false, "job", "scheduled");
    if (!fault.empty()) return fault;
    std::vector<bool> is_placed(data_.jobs.size());
    for (int machine = 0; machine < data_.machine_count(); ++machine) {
      for (const int job : machines[machine]) {
        is_placed[job] = true;
        if (data_.can_run(machine, job)) continue;
        return fmt::format("machine {} cannot run job {}", quote(data_.machines[machine].name),
                           quote(data_.jobs[job].name));
      }
    }
    const auto missing = std::ranges::find(is_placed, false);
    if (!whole || missing == is_placed.end()) return "";
    return fmt::format("job {} is not scheduled",
                       quote(data_.jobs[missing - is_placed.begin()].name));
  }

  Factory data_;
  RecordedOptions options_;
};

}  // namespace

std::unique_ptr<salvo::Instance> factory_instance(const TextFile& folder, Reading& reading) {
  return std::make_unique<FactoryInstance>(folder, reading);
}

}  // namespace salvo::upmsp
