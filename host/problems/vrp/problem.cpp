#include "host/problems/vrp/problem.h"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "host/problems/vrp/check/evaluation.h"
#include "host/problems/vrp/check/test_cases.h"
#include "host/problems/vrp/formats/earlier_plan.h"
#include "host/problems/vrp/formats/foreign/answers.h"
#include "host/problems/vrp/formats/plan/edited_plan.h"
#include "host/problems/vrp/formats/plan/locks.h"
#include "host/problems/vrp/formats/plan/outputs.h"
#include "host/problems/vrp/formats/plot.h"
#include "host/problems/vrp/formats/readers.h"
#include "host/problems/vrp/formats/solution_formats.h"
#include "host/problems/vrp/formats/tsplib.h"
#include "host/problems/vrp/model/generate.h"
#include "host/problems/vrp/model/validation.h"
#include "host/problems/vrp/search/bound/bound.h"
#include "host/problems/vrp/search/bundles.h"
#include "host/problems/vrp/search/defaults.h"
#include "host/problems/vrp/search/first_tours.h"
#include "host/problems/vrp/search/regions/algorithm.h"
#include "host/problems/vrp/search/routing_space.h"
#include "host/problems/vrp/search/tour/algorithm.h"
#include "host/problems/vrp/search/tour/one_tree.h"
#include "kernels/engine/targets.h"

namespace salvo::vrp {
namespace {

/// Words for what only a working day has.
std::vector<std::string> day_features(const Instance& instance) {
  std::vector<std::string> words;
  const auto of_stops = [&](const auto& test, const char* what) {
    if (std::ranges::any_of(instance.nodes, test)) words.emplace_back(what);
  };
  const auto of_fleet = [&](const auto& test, const char* what) {
    if (std::ranges::any_of(instance.fleet, test)) words.emplace_back(what);
  };
  using Type = const VehicleType&;
  if (instance.dimensions() > 1)
    words.push_back(fmt::format("{} kinds of load", instance.dimensions()));
  of_stops(&Node::partner, "pairs");
  of_stops(&Node::setup, "setups");
  of_stops(&Node::release, "release times");
  of_stops([](const Node& node) { return node.prize < unlimited; }, "prizes");
  of_fleet(&VehicleType::max_reloads, "reloads");
  of_fleet([](Type type) { return !type.breaks.empty(); }, "breaks");
  of_fleet(
      [](Type type) {
        return std::min({type.max_length, type.max_travel, type.max_stops}) < unlimited;
      },
      "limits on routes");
  of_fleet(
      [](Type type) {
        return type.hour_cost + type.driving_cost + type.service_cost + type.waiting_cost > 0;
      },
      "costs of time");
  of_fleet(&VehicleType::imbalance_cost, "a cost on imbalance");
  if (!instance.windows.empty()) words.emplace_back("several windows");
  if (instance.leaves_out) words.emplace_back("every stop optional");
  if (instance.vehicles_first) words.emplace_back("vehicles first");
  return words;
}

class RoutingInstance final : public salvo::Instance {
 public:
  RoutingInstance(vrp::Instance model, std::string path, const Options& options,
                  const Reading& reading)
      : data_(std::move(model)),
        given_(reading.recorded()),
        path_(std::move(path)),
        rounding_is_assumed_(options.rounding.empty()) {
    if (rounding_is_assumed_) return;
    const auto* const found = std::ranges::find(rounding_names, options.rounding);
    if (found == std::end(rounding_names)) {
      throw InputError("--rounding must be nint, trunc1, ceil or none, not " +
                       quote(options.rounding));
    }
    data_.rounding = static_cast<Rounding>(found - std::begin(rounding_names));
  }

  [[nodiscard]] const vrp::Instance& model() const { return data_; }

  [[nodiscard]] std::string name() const override { return data_.name; }

  [[nodiscard]] std::string description() const override {
    const VehicleType& first = data_.fleet[0];
    const bool uniform = data_.fleet.size() == 1;
    const auto any_type = [&](const auto& test) { return std::ranges::any_of(data_.fleet, test); };
    std::string text = fmt::format("{} customers", data_.customers());
    const auto say = [&](bool holds, const std::string& words) {
      text += holds ? ", " + words : "";
    };
    say(data_.more_depots > 0, fmt::format("{} depots", data_.more_depots + 1));
    say(uniform && first.capacity < unlimited, fmt::format("capacity {}", first.capacity));
    say(uniform && first.count != any_number, fmt::format("a fleet of {}", first.count));
    say(!uniform, fmt::format("{} types of vehicle", data_.fleet.size()));
    say(data_.most_routes != any_number, fmt::format("at most {} routes", data_.most_routes));
    say(data_.has_windows(), data_.has_soft_windows() ? "soft time windows" : "time windows");
    say(any_type([](const VehicleType& type) { return type.max_duration < unlimited; }),
        uniform ? fmt::format("routes up to {}", first.max_duration) : "limited durations");
    say(any_type([](const VehicleType& type) { return type.open; }), "open routes");
    say(data_.restricts_sites(), "restricted sites");
    say(std::ranges::any_of(data_.nodes,
                            [](const Node& n) { return n.pickup > 0 && n.delivered_to == 0; }),
        data_.deliveries_first ? "strict backhauls" : "mixed backhauls");
    for (const std::string& words : day_features(data_)) say(true, words);
    say(data_.split, "split deliveries");
    say(data_.least_delivery > 0, fmt::format("each at least {}", data_.least_delivery));
    say(data_.is_euclidean(), fmt::format("rounding {}", rounding()));
    say(!data_.matrix.empty() && !data_.geographic, "lengths from its matrix");
    for (const std::string& assumption : data_.assumptions) text += "; " + assumption;
    return text;
  }

  [[nodiscard]] Dimensions dimensions() const override {
    return {data_.customers(), std::ssize(data_.fleet)};
  }

  [[nodiscard]] std::vector<std::string> warnings() const override {
    const bool fractional = std::ranges::any_of(data_.nodes, [](const Node& node) {
      return node.point.x != std::floor(node.point.x) || node.point.y != std::floor(node.point.y);
    });
    std::vector<std::string> all = data_.warnings;
    if (fractional && rounding_is_assumed_ && data_.is_euclidean() &&
        data_.rounding == Rounding::nint) {
      all.emplace_back(
          "the coordinates are fractional, but lengths are rounded to whole numbers, as VRPLIB "
          "defines them; --rounding none keeps them exact");
    }
    return all;
  }

  [[nodiscard]] RecordedOptions options() const override {
    RecordedOptions all;
    all.set("rounding", std::string(rounding()));
    all.set("split_deliveries", data_.split);
    all.set("open_routes", std::ranges::all_of(data_.fleet, &VehicleType::open));
    for (const auto& [key, value] : given_) {
      if (is_set(value)) all.set(key, value);
    }
    return all;
  }

  [[nodiscard]] ParameterValues defaults() const override {
    return default_parameters(data_, bundles());
  }

  [[nodiscard]] std::string_view algorithm(const Options& options) const override {
    return default_algorithm(data_, bundles(), lk_obstacle().empty(), options);
  }

  [[nodiscard]] std::vector<std::string> neighbourhoods() const override {
    return neighbourhood_names(kernels::scalar_kernel<kernels::vrp::Problem>(
        data_.is_working_day()           ? kernels::vrp::Variant::day
        : is_plain(bundles().instance()) ? kernels::vrp::Variant::timed64
                                         : kernels::vrp::Variant::fleet64));
  }
  [[nodiscard]] bool has_rounds() const override { return true; }

  /// A warp is slow at timing a route, and so rounds with times are few.
  [[nodiscard]] std::optional<int> threads_that_beat_gpu() const override {
    if (data_.is_working_day()) return 1;
    return data_.is_timed() ? std::optional(12) : std::nullopt;
  }

  [[nodiscard]] Writer exporter(std::string_view format) const override {
    if (format != ".json") return nullptr;
    return [this](const Sink& sink) { sink(to_planner_json(data_)); };
  }

  [[nodiscard]] std::string impossibility() const override { return vrp::impossibility(data_); }

  [[nodiscard]] std::string way_out() const override {
    return data_.split ? "" : "; --leave-out gives the best plan without some stops";
  }

  [[nodiscard]] std::optional<double> bound(const BoundRequest& request) const override {
    // It plans for half of its time, so that a slower machine still gets to the end.
    const double seconds = request.parameters.real("bound_share") * request.search_seconds / 2;
    if (lk_obstacle().empty()) return one_tree_bound(data_, seconds, request.out_of_time);
    // The levels of a pricing follow one another, so on a GPU it would be the work of one block.
    const Backend backend =
        request.backend.is_device() ? open_backend(Options(), Tuning()) : request.backend;
    return lower_bound(data_, backend, seconds, request.out_of_time);
  }

  [[nodiscard]] std::unique_ptr<SearchSpace> search_space(const Parameters& parameters,
                                                          const Solution* initial) const override {
    const Tours tours = initial == nullptr ? Tours() : initial->as<Tours>();
    const std::string fault = fault_in_visits(data_, tours, false);
    if (!fault.empty()) throw MalformedSolution(fault);
    try {
      if (parameters.has("lk_depth") && !lk_obstacle().empty())
        throw InputError("--algorithm lk needs one tour with symmetric lengths, and " +
                         lk_obstacle());
      const Tours start = bundles().packed(tours);
      std::unique_ptr<RoutingSpace> space =
          make_space(bundles().instance(), parameters, initial == nullptr ? nullptr : &start);
      space->decode_with(bundles());
      return space;
    } catch (const InputError& error) {
      throw InputError(fmt::format("{}: {}", path_, error.what()));
    }
  }

  [[nodiscard]] std::optional<Solution> quick_solution() const override {
    std::optional<Tours> tours = quick_tours(data_);
    return tours ? std::optional(Solution::of(std::move(*tours))) : std::nullopt;
  }

  [[nodiscard]] Evaluation evaluate(const Solution& solution) const override {
    return vrp::evaluate(data_, solution.as<Tours>());
  }

  [[nodiscard]] Json to_json(const Solution& solution) const override {
    return vrp::to_json(data_, solution.as<Tours>());
  }

  [[nodiscard]] Solution from_json(const Json& solution) const override {
    return solution_of(tours_in(data_, solution));
  }

  [[nodiscard]] Claim read_solution(const TextFile& file) const override {
    if (is_plan_table(file)) {
      std::vector<std::string> warnings;
      Tours tours = read_plan_table(data_, file, PlanUse::check, warnings);
      return {Solution::of(std::move(tours)), std::nullopt, 0, std::nullopt, std::move(warnings)};
    }
    if (is_tour_file(file)) return {solution_of(read_tour_file(data_, file)), std::nullopt, 0};
    Claim claim = read_sol(data_, file);
    claim.solution = solution_of(claim.solution.as<Tours>());
    return claim;
  }

  [[nodiscard]] std::optional<Solution> read_start(
      const TextFile& file, std::vector<std::string>& warnings) const override {
    if (is_plan_table(file))
      return solution_of(read_plan_table(data_, file, PlanUse::start, warnings));
    std::optional<Tours> tours = read_earlier_plan(data_, file, warnings);
    return tours ? std::optional(solution_of(std::move(*tours))) : std::nullopt;
  }

  [[nodiscard]] bool rounds_lengths() const override { return data_.is_euclidean(); }

  [[nodiscard]] std::string caveat_on(std::string_view format) const override {
    if (format == ".tour" && (data_.stated_types() > 1 || data_.split))
      return "a file of tours names neither vehicles nor amounts";
    if (format == ".vroom.json" && data_.has_reloads())
      return "VROOM has no reloads, so they are steps of the type reload";
    if (format != ".geojson" || data_.geographic) return "";
    return data_.has_points ? "GeoJSON is meant for latitudes and longitudes, and this has x and y"
                            : "the instance has no positions, so the features have no geometry";
  }

  [[nodiscard]] std::string render(const Solution& solution,
                                   std::string_view format) const override {
    const auto& tours = solution.as<Tours>();
    if (format == ".svg") return plot(data_, tours);
    if (format == ".tour") return to_tour_file(data_, tours);
    if (format == ".vroom.json") return to_vroom(data_, tours);
    if (format == ".cuopt.json") return to_cuopt(data_, tours);
    if (format == ".html") return to_html(data_, tours);
    if (format == ".geojson") return to_geojson(data_, tours);
    return format == ".csv" ? to_csv(data_, tours) : to_sol(data_, tours);
  }

 private:
  [[nodiscard]] Solution solution_of(Tours stated) const {
    return Solution::of(on_locked_vehicles(data_, std::move(stated)));
  }

  /// They are worked out on first use, as a check needs none.
  [[nodiscard]] const Bundles& bundles() const {
    if (!bundles_) bundles_.emplace(data_);
    return *bundles_;
  }

  /// It is kept, since finding it may read a whole matrix.
  [[nodiscard]] const std::string& lk_obstacle() const {
    if (!lk_obstacle_) lk_obstacle_ = obstacle_to_lk(data_);
    return *lk_obstacle_;
  }

  [[nodiscard]] std::string_view rounding() const {
    return rounding_names[static_cast<size_t>(data_.rounding)];
  }

  vrp::Instance data_;
  mutable std::optional<Bundles> bundles_;
  mutable std::optional<std::string> lk_obstacle_;
  RecordedOptions given_;
  std::string path_;
  bool rounding_is_assumed_;
};

}  // namespace

std::unique_ptr<salvo::Instance> adopt_instance(Instance model, const std::string& path,
                                                const Options& options) {
  const TextFile file = TextFile::named(path);
  if (const std::string fault = fault_in_instance(model); !fault.empty()) file.fail(0, fault);
  Reading reading(options.reading);
  apply_options(reading, model);
  reading.require_all_taken(file);
  return std::make_unique<RoutingInstance>(std::move(model), path, options, reading);
}

const Instance& model_of(const salvo::Instance& instance) {
  return dynamic_cast<const RoutingInstance&>(instance).model();
}

Problem problem() {
  return {.name = "vrp",
          .recognises = is_routing_file,
          .read = [](const TextFile& file, const Options& options,
                     Reading& reading) -> std::unique_ptr<salvo::Instance> {
            return std::make_unique<RoutingInstance>(read_instance(file, reading), file.path(),
                                                     options, reading);
          },
          .reading_options = reading_options(),
          .formats = {".sol", ".csv", ".html", ".geojson", ".tour", ".vroom.json", ".cuopt.json"},
          .parameters = search_parameters(),
          .defaults = {},
          .algorithm = "ils",
          .own_algorithms = {regions_algorithm(), lk_algorithm()},
          .generators = generators(),
          .test_cases = test_cases,
          .family = {"cvrp", {100, 200, 400}, [](int size) {
                       return ParameterValues{{"customers", size}};
                     }}};
}

}  // namespace salvo::vrp
