#include "host/problems/vap/problem.h"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "host/problems/vap/check/reference.h"
#include "host/problems/vap/formats/outputs.h"
#include "host/problems/vap/formats/readers.h"
#include "host/problems/vap/model/generate.h"
#include "host/problems/vap/search/arc_model.h"
#include "host/problems/vap/search/methods/algorithms.h"
#include "host/problems/vap/search/methods/lagrangian.h"
#include "host/problems/vap/search/pricer.h"
#include "host/problems/vap/search/space.h"
#include "host/support/lp/mps.h"
#include "kernels/engine/targets.h"

namespace salvo::vap {
namespace {

void write_model(const Instance& instance, const Sink& sink) {
  const Moves arcs = all_arcs(instance);
  const auto name_of = [&](int column) {
    if (std::cmp_greater_equal(column, arcs.size())) return fmt::format("wait_{}", column);
    const Move& arc = arcs[column];
    return fmt::format("{}_{}_{}_{}_{}", arc.loaded ? 'x' : 'y', arc.type, arc.from, arc.to,
                       arc.period);
  };
  lp::write_mps(
      instance.name, /*maximises=*/true,
      [&](lp::Model& model) { write_arc_model(instance, arcs, model); }, name_of, sink);
}

class FreightInstance final : public salvo::Instance {
 public:
  FreightInstance(const TextFile& file, Reading& reading)
      : data_(file.archive() ? read_carrier_folder(file, reading) : read_json(file)),
        options_(reading.recorded()) {
    data_.name = without_controls(data_.name.empty() ? file.stem() : data_.name);
    // No plan gains by moving more equal vehicles than there are loads.
    const int64_t useful = std::max<int64_t>(data_.load_count(), 1);
    const auto is_ample = [&](const Supply& supply) { return supply.count > useful; };
    if (std::ranges::none_of(data_.supplies, is_ample)) return;
    for (Supply& supply : trimmed_.emplace(data_).supplies) {
      if (is_ample(supply)) supply.count = static_cast<int>(useful);
    }
  }

  [[nodiscard]] std::string name() const override { return data_.name; }

  [[nodiscard]] std::string description() const override {
    const auto counted = [](int64_t count, const char* noun) {
      return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
    };
    return fmt::format("{} of {}, {}, {} and {}{}{}", counted(data_.vehicle_count(), "vehicle"),
                       counted(std::ssize(data_.types), "type"),
                       counted(data_.load_count(), "load"), counted(data_.terminals, "terminal"),
                       counted(data_.periods, data_.first_day ? "day" : "period"),
                       data_.assumptions.empty() ? "" : "; ", data_.assumptions);
  }

  [[nodiscard]] Dimensions dimensions() const override {
    return {data_.load_count(), std::ssize(data_.types)};
  }

  [[nodiscard]] std::vector<std::string> warnings() const override { return data_.warnings; }
  [[nodiscard]] RecordedOptions options() const override { return options_; }
  [[nodiscard]] std::vector<std::string> neighbourhoods() const override {
    return neighbourhood_names(
        kernels::scalar_kernel<kernels::vap::Problem>(kernels::vap::Variant::rerouting64));
  }
  /// Every vehicle may wait.
  [[nodiscard]] std::string impossibility() const override { return ""; }

  [[nodiscard]] Writer exporter(std::string_view format) const override {
    if (format == ".json") return [this](const Sink& sink) { sink(to_json_text(data_)); };
    if (format == ".mps") return [this](const Sink& sink) { write_model(data_, sink); };
    return nullptr;
  }

  [[nodiscard]] std::unique_ptr<SearchSpace> search_space(const Parameters& parameters,
                                                          const Solution* initial) const override {
    const vap::Instance& searched = trimmed_ ? *trimmed_ : data_;
    if (initial == nullptr) return std::make_unique<Space>(searched, parameters, nullptr);
    const auto& moves = initial->as<Moves>();
    const std::string fault = fault_in_flow(data_, moves);
    if (!fault.empty()) throw MalformedSolution(fault);
    return std::make_unique<Space>(fault_in_flow(searched, moves).empty() ? searched : data_,
                                   parameters, &moves);
  }

  [[nodiscard]] Evaluation evaluate(const Solution& solution) const override {
    return vap::evaluate(data_, solution.as<Moves>());
  }

  [[nodiscard]] Json to_json(const Solution& solution) const override {
    return vap::to_json(data_, solution.as<Moves>());
  }

  [[nodiscard]] Solution from_json(const Json& solution) const override {
    return Solution::of(moves_in(solution));
  }

  [[nodiscard]] Claim read_solution(const TextFile& file) const override {
    return read_csv(data_, file);
  }

  [[nodiscard]] std::string render(const Solution& solution,
                                   std::string_view format) const override {
    const auto& moves = solution.as<Moves>();
    if (format == ".svg") return time_space_diagram(data_, moves);
    return format == ".csv" ? to_csv(data_, moves) : to_text(data_, moves);
  }

 private:
  vap::Instance data_;
  std::optional<vap::Instance> trimmed_;  ///< It lacks the vehicles that no plan needs.
  RecordedOptions options_;
};

/// One round of pricing on the whole market, under prices that leave some loads worth taking.
OwnKernel::Call seeded_pricing(const SearchSpace& space, kernels::Target target,
                               const Populate& populate, uint64_t seed) {
  const Network& network = static_cast<const Space&>(space).network();
  kernels::Random random(seed, 0, 0);
  Prices prices(static_cast<size_t>(network.loads()));
  for (double& price : prices)
    price = static_cast<double>(network.highest_price()) * random.below(256) / 1024;
  return [pricer = std::make_shared<Pricer>(network, target, populate),
          market = Market::whole(network), prices] {
    const Priced priced = pricer->price(market, prices);
    auto hash = static_cast<uint64_t>(priced.bound);
    for (const Path& path : priced.paths) {
      hash = kernels::fold(hash, static_cast<uint64_t>(path.earnings));
      for (const int load : path.loads) hash = kernels::fold(hash, static_cast<uint64_t>(load));
    }
    return hash;
  };
}

}  // namespace

Problem problem() {
  static const std::vector<Parameter> parameters =
      joined(search_parameters(), lagrangian_parameters());
  return {.name = "vap",
          .sense = Sense::maximise,
          .recognises =
              [](const TextFile& file) { return is_freight_json(file) || is_carrier_folder(file); },
          .read = [](const TextFile& file, const Options&,
                     Reading& reading) -> std::unique_ptr<salvo::Instance> {
            return std::make_unique<FreightInstance>(file, reading);
          },
          .reading_options = reading_options(),
          .formats = {".txt", ".csv"},
          .parameters = parameters,
          .defaults = {{"start_temperature", 1},
                       {"end_temperature", 0.1},
                       {"epoch", 100},
                       {"ga.education", 20}},
          .algorithm = lp::has_solver() ? "hybrid" : "lagrangian",
          .own_algorithms = algorithms(),
          .generators = generators(),
          .test_cases = test_cases,
          .family = {"vap-carrier",
                     {32, 64, 128},
                     [](int size) {
                       return ParameterValues{
                           {"vehicles", size}, {"types", size}, {"loads", 3 * size}};
                     }},
          .own_kernel = {"pricing", seeded_pricing}};
}

}  // namespace salvo::vap
