#include "host/vrp/problem.h"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "host/vrp/evaluation.h"
#include "host/vrp/generate.h"
#include "host/vrp/plot.h"
#include "host/vrp/readers.h"
#include "host/vrp/solution_formats.h"
#include "host/vrp/space.h"
#include "host/vrp/test_cases.h"

namespace salvo::vrp {
namespace {

constexpr std::array<std::string_view, 3> rounding_names{"nint", "trunc1", "none"};

class RoutingInstance final : public salvo::Instance {
 public:
  RoutingInstance(const TextFile& file, const Options& options)
      : data_(!is_vrplib(file) && is_solomon(file) ? read_solomon(file) : read_vrplib(file)),
        path_(file.path()),
        rounding_is_assumed_(options.rounding.empty()) {
    data_.name = without_controls(data_.name.empty() ? file.stem() : data_.name);
    if (rounding_is_assumed_) return;
    const auto* const found = std::ranges::find(rounding_names, options.rounding);
    if (found == rounding_names.end()) {
      throw InputError("--rounding must be nint, trunc1 or none, not " + quote(options.rounding));
    }
    data_.rounding = static_cast<Rounding>(found - rounding_names.begin());
  }

  [[nodiscard]] std::string name() const override { return data_.name; }

  [[nodiscard]] std::string description() const override {
    std::string text = fmt::format("{} customers, capacity {}", data_.size() - 1, data_.capacity);
    if (data_.vehicles > 0) text += fmt::format(", a fleet of {}", data_.vehicles);
    if (data_.has_windows()) text += ", time windows";
    if (data_.max_duration < unlimited)
      text += fmt::format(", routes up to {}", data_.max_duration);
    return text + (data_.matrix.empty() ? fmt::format(", rounding {}", rounding())
                                        : ", lengths from its matrix");
  }

  [[nodiscard]] std::vector<std::string> warnings() const override {
    const bool fractional = std::ranges::any_of(data_.nodes, [](const Node& node) {
      return node.point.x != std::floor(node.point.x) || node.point.y != std::floor(node.point.y);
    });
    if (fractional && rounding_is_assumed_ && data_.matrix.empty() &&
        data_.rounding == Rounding::nint) {
      return {
          "the coordinates are fractional, but lengths are rounded to whole numbers, as VRPLIB "
          "defines them; --rounding none keeps them exact"};
    }
    return {};
  }

  [[nodiscard]] Json options() const override {
    return {{"rounding", rounding()}, {"split_deliveries", false}, {"open_routes", false}};
  }

  [[nodiscard]] std::string impossibility() const override { return vrp::impossibility(data_); }

  [[nodiscard]] std::unique_ptr<SearchSpace> search_space(const Parameters& parameters,
                                                          const Json* initial) const override {
    const Routes routes = initial == nullptr ? Routes() : routes_of(*initial);
    const std::string fault = fault_in_visits(data_, routes, false);
    if (!fault.empty()) throw MalformedSolution(fault);
    try {
      return std::make_unique<Space>(data_, parameters, initial == nullptr ? nullptr : &routes);
    } catch (const InputError& error) {
      throw InputError(fmt::format("{}: {}", path_, error.what()));
    }
  }

  [[nodiscard]] Evaluation evaluate(const Json& solution) const override {
    return vrp::evaluate(data_, routes_of(solution));
  }

  [[nodiscard]] Json normalised(const Json& solution) const override {
    return to_json(routes_of(solution));
  }

  [[nodiscard]] Claim read_solution(const TextFile& file) const override { return read_sol(file); }

  [[nodiscard]] std::string render(const Json& solution, std::string_view format) const override {
    const Routes routes = routes_of(solution);
    if (format == ".svg") return plot(data_, routes);
    return format == ".csv" ? to_csv(data_, routes) : to_sol(data_, routes);
  }

 private:
  [[nodiscard]] std::string_view rounding() const {
    return rounding_names[static_cast<size_t>(data_.rounding)];
  }

  vrp::Instance data_;
  std::string path_;
  bool rounding_is_assumed_;
};

}  // namespace

Problem problem() {
  return {.name = "vrp",
          .recognises = [](const TextFile& file) { return is_vrplib(file) || is_solomon(file); },
          .read = [](const TextFile& file, const Options& options,
                     Reading&) -> std::unique_ptr<salvo::Instance> {
            return std::make_unique<RoutingInstance>(file, options);
          },
          .formats = {".sol", ".csv"},
          .parameters = search_parameters(),
          .defaults = {},
          .algorithm = "ils",
          .generators = generators(),
          .test_cases = test_cases};
}

}  // namespace salvo::vrp
