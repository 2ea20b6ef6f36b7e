// One short search of every algorithm, over all four problems.
#pragma once

#include "tests/support/support.h"

namespace salvo::test {

struct ShortSearch {
  std::string name;
  std::string text;
  Options options;
};

inline std::vector<ShortSearch> short_searches() {
  std::vector<ShortSearch> all;
  const auto add = [&](const std::string& kind, std::string text, const std::string& algorithm,
                       int64_t count, const ParameterValues& more) {
    Options options = short_search(algorithm);
    options.iterations = count;
    options.parameters.insert(more.begin(), more.end());
    all.push_back({kind + "_" + algorithm, std::move(text), options});
  };
  const std::string buses = generated("carpaneto-b", {{"trips", 90}, {"depots", 6}});
  const std::string freight = generated(
      "vap-carrier",
      {{"terminals", 12}, {"periods", 12}, {"types", 30}, {"vehicles", 30}, {"loads", 90}});
  add("routing", small_instance("cvrp"), "ils", 200, {});
  add("windows", small_instance("vrptw"), "ga", 6, {});
  add("rich", small_instance("rich"), "sa", 200, {});
  add("routing", generated("cvrp", {{"customers", 120}, {"route-size", 5}}), "regions", 200,
      {{"region_customers", 20}, {"region_routes", 3}});
  add("machines", small_instance("vallada-ruiz"), "tabu", 200, {{"bound_effort", 0}});
  add("buses", buses, "ils", 100, {{"bound_steps", 5}});
  add("buses", buses, "dive", 6, {{"bound_steps", 30}, {"dive_steps", 10}, {"part_trips", 25}});
  add("freight", freight, "sa", 100, {{"bound_steps", 3}, {"dive_steps", 0}});
  add("freight", freight, "lagrangian", 30, {});
  add("routing", small_instance("cvrp"), "memetic", 200, {});
  add("machines", small_instance("vallada-ruiz"), "rvnd", 40,
      {{"bound_effort", 0}, {"acceptance", 3}, {"late_steps", 5}, {"whole_sweeps", 0}});
  add("tour",
      replaced(generated("cvrp", {{"customers", 60}, {"route-size", 1000}}), "CAPACITY",
               "VEHICLES : 1\nCAPACITY"),
      "lk", 200, {});
  all.back().options.width = 1;
  add("day", slurp(source_path("instances/delivery-day.json")), "ils", 200, {});
  add("blocks", generated("carpaneto-a", {{"trips", 60}, {"depots", 2}, {"timetable", 1}}), "sa",
      200, {{"bound_steps", 5}, {"recut_effort", 0.1}});
  all.back().options.reading = {{"max-block-hours", "12"}, {"depot-return", "60"}};
  const auto add_rounds = [&](size_t like, int64_t count) {
    ShortSearch search = all[like];
    search.name += "_rounds";
    search.options.iterations = count;
    search.options.trials = 5;
    all.push_back(search);
  };
  add_rounds(0, 64);
  add_rounds(1, 6);
  add_rounds(3, 64);
  add_rounds(4, 64);
  if (!lp::has_solver()) return all;
  add("pool", small_instance("cvrp"), "sa", 200, {{"pool_size", 200}});
  add("buses", buses, "columns", 12, {{"bound_steps", 10}});
  add("freight", freight, "hybrid", 12, {});
  return all;
}

class EverySearch : public ::testing::TestWithParam<ShortSearch> {};

inline void PrintTo(const ShortSearch& search, std::ostream* out) {  // NOLINT(*-naming)
  *out << search.name;
}

}  // namespace salvo::test
