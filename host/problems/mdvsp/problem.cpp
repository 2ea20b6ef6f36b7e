#include "host/problems/mdvsp/problem.h"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "host/problems/mdvsp/check/evaluation.h"
#include "host/problems/mdvsp/check/impossibility.h"
#include "host/problems/mdvsp/check/reference.h"
#include "host/problems/mdvsp/formats/edited_blocks.h"
#include "host/problems/mdvsp/formats/gtfs/writing.h"
#include "host/problems/mdvsp/formats/outputs.h"
#include "host/problems/mdvsp/formats/page.h"
#include "host/problems/mdvsp/formats/readers.h"
#include "host/problems/mdvsp/formats/schedule_json.h"
#include "host/problems/mdvsp/model/generate.h"
#include "host/problems/mdvsp/search/arc_model.h"
#include "host/problems/mdvsp/search/columns.h"
#include "host/problems/mdvsp/search/dive.h"
#include "host/problems/mdvsp/search/exact.h"
#include "host/problems/mdvsp/search/quick_schedule.h"
#include "host/problems/mdvsp/search/tolls.h"
#include "host/support/lp/mps.h"
#include "kernels/engine/targets.h"
#include "salvo/error.h"

namespace salvo::mdvsp {
namespace {

class BusInstance final : public salvo::Instance {
 public:
  BusInstance(const TextFile& file, Reading& reading)
      : data_(read_instance(file, reading)), options_(reading.recorded()) {}

  [[nodiscard]] std::string name() const override { return data_.name; }

  [[nodiscard]] std::string description() const override {
    return fmt::format("{} trips and {} depot{}; {}", data_.trips, data_.depots(),
                       data_.depots() == 1 ? "" : "s", data_.assumptions);
  }

  [[nodiscard]] Dimensions dimensions() const override { return {data_.trips, data_.depots()}; }

  [[nodiscard]] std::vector<std::string> warnings() const override { return data_.warnings; }
  [[nodiscard]] RecordedOptions options() const override { return options_; }
  [[nodiscard]] std::vector<std::string> neighbourhoods() const override {
    return neighbourhood_names(
        kernels::scalar_kernel<kernels::mdvsp::Problem>(kernels::mdvsp::Variant::bits32));
  }

  [[nodiscard]] std::string_view algorithm(const Options& /*options*/) const override {
    // Greedy insertion keeps a handful of trips from a dearer vehicle, where a tabu list does not.
    return data_.block_rule().empty() ? "" : data_.trips < 30 ? "tabu" : "ils";
  }

  /// The methods that build on the relaxation know only single connections.
  [[nodiscard]] std::string obstacle_to(std::string_view algorithm) const override {
    const bool needs_one_day = algorithm == "columns" || algorithm == "exact";
    if (needs_one_day && data_.days > 1)
      return "takes one day, and not a period; use dive, or --date";
    if ((!needs_one_day && algorithm != "dive") || data_.block_rule().empty()) return "";
    return fmt::format("cannot honour {}; use auto, or a controller such as ils",
                       data_.block_rule());
  }

  [[nodiscard]] bool has_rounds() const override { return true; }
  [[nodiscard]] std::vector<std::string> feed_warnings() const override {
    return gtfs::warnings_of_writing(*data_.feed);
  }
  [[nodiscard]] bool is_feed() const override { return data_.feed != nullptr; }

  [[nodiscard]] Writer exporter(std::string_view format) const override {
    if (format != ".mps") return nullptr;
    if (const std::string obstacle = obstacle_to("exact"); !obstacle.empty())
      throw InputError("the arc model " + obstacle.substr(0, obstacle.find(';')));
    return [this](const Sink& sink) {
      const Network network(data_);
      const std::vector<Arc> arcs = all_arcs(network);
      const auto end = [&](int trip) {
        return trip == at_depot ? "d" : std::to_string(data_.order[trip]);
      };
      lp::write_mps(
          data_.name, /*maximises=*/false,
          [&](lp::Model& model) { write_arc_model(network, arcs, model); },
          [&](int i) {
            return fmt::format("x_{}_{}_{}", arcs[i].depot, end(arcs[i].from), end(arcs[i].to));
          },
          sink);
    };
  }

  [[nodiscard]] std::string impossibility() const override {
    return mdvsp::impossibility(data_, assignment());
  }

  [[nodiscard]] std::optional<double> bound(const BoundRequest& request) const override {
    const std::function<bool()>& out_of_time = request.out_of_time;
    // The assignment's bound is proven, and dual prices that are cut short can give a weaker one.
    int64_t best = guide().estimate();
    if (data_.depots() > 1 && !out_of_time()) {
      best = std::max(best,
                      priced(guide(), request.parameters, out_of_time).prove(out_of_time).bound());
    }
    return static_cast<double>(best);
  }

  [[nodiscard]] std::unique_ptr<SearchSpace> search_space(const Parameters& parameters,
                                                          const Solution* initial) const override {
    if (initial == nullptr) return std::make_unique<Space>(guide(), parameters, nullptr);
    const auto& vehicles = initial->as<Vehicles>();
    const std::string fault = fault_in_numbers(data_, vehicles, false);
    if (!fault.empty()) throw MalformedSolution(fault);
    return std::make_unique<Space>(guide(), parameters, &vehicles);
  }

  [[nodiscard]] std::optional<Solution> quick_solution() const override {
    return Solution::of(quick_schedule(data_));
  }

  [[nodiscard]] Evaluation evaluate(const Solution& solution) const override {
    return mdvsp::evaluate(data_, solution.as<Vehicles>());
  }

  [[nodiscard]] Json to_json(const Solution& solution) const override {
    return mdvsp::to_json(data_, solution.as<Vehicles>());
  }

  [[nodiscard]] Solution from_json(const Json& solution) const override {
    return Solution::of(vehicles_in(data_, solution));
  }

  [[nodiscard]] Claim read_solution(const TextFile& file) const override {
    std::vector<std::string> warnings;
    std::optional<Vehicles> vehicles = read_blocks(data_, file, false, warnings);
    if (!vehicles) return read_sol(file);
    return {Solution::of(std::move(*vehicles)), std::nullopt, 0, std::nullopt, std::move(warnings)};
  }

  [[nodiscard]] std::optional<Solution> read_start(
      const TextFile& file, std::vector<std::string>& warnings) const override {
    std::optional<Vehicles> vehicles = read_blocks(data_, file, true, warnings);
    return vehicles ? std::optional(Solution::of(std::move(*vehicles))) : std::nullopt;
  }

  [[nodiscard]] std::string render(const Solution& solution,
                                   std::string_view format) const override {
    const auto& vehicles = solution.as<Vehicles>();
    if (format == ".svg") return day_chart(data_, vehicles);
    if (format == ".html") return to_page(data_, vehicles);
    if (format == ".zip") return to_feed(data_, vehicles);
    return format == ".csv" ? to_csv(data_, vehicles) : to_sol(data_, vehicles);
  }

 private:
  /// Worked out on first use, as a check needs none.
  [[nodiscard]] const Relaxation& assignment() const {
    if (!assignment_) {
      network_ = std::make_unique<Network>(data_);
      assignment_ = std::make_unique<Relaxation>(*network_);
    }
    return *assignment_;
  }

  /// The assignment, with the tolls of any limits on blocks.
  [[nodiscard]] const Relaxation& guide() const {
    if (data_.block_rule().empty()) return assignment();
    if (!tolled_) tolled_ = std::make_unique<Relaxation>(tolled(assignment()));
    return *tolled_;
  }

  mdvsp::Instance data_;
  RecordedOptions options_;
  mutable std::unique_ptr<const Network> network_;
  mutable std::unique_ptr<const Relaxation> assignment_;
  mutable std::unique_ptr<const Relaxation> tolled_;
};

}  // namespace

Problem problem() {
  static const std::vector<Parameter> parameters = joined(search_parameters(), bound_parameters());
  return {.name = "mdvsp",
          .recognises = is_bus_file,
          .read = [](const TextFile& file, const Options&,
                     Reading& reading) -> std::unique_ptr<salvo::Instance> {
            return std::make_unique<BusInstance>(file, reading);
          },
          .reading_options = reading_options(),
          .formats = {".sol", ".csv", ".html"},
          .parameters = parameters,
          .defaults = {{"start_temperature", 0.5},
                       {"end_temperature", 0.05},
                       {"removed", 4},
                       {"descent_chance", 1},
                       {"descent_margin", 20},
                       {"sa.move_share", 0.9},
                       {"ga.education", 20},
                       {"ga.pool_size", lp::has_solver() ? 20'000 : 0}},
          .algorithm = "dive",
          .own_algorithms = {dive_algorithm(), columns_algorithm(), exact_algorithm()},
          .generators = generators(),
          .test_cases = test_cases,
          .family = {"carpaneto-a", {100, 200, 400}, [](int size) {
                       return ParameterValues{{"trips", size}};
                     }}};
}

}  // namespace salvo::mdvsp
