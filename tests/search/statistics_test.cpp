// What a search counts, traces and warns of.
#include <sstream>

#include "tests/support/support.h"

namespace salvo::test {
namespace {

double sum_of(const Json& record, const char* count) {
  double sum = 0;
  for (const Json& counts : record["statistics"]["neighbourhoods"])
    sum += counts[count].get<double>();
  return sum;
}

/// The rows of a trace, by heading.
std::vector<std::map<std::string, std::string>> rows_in(const std::string& path) {
  std::vector<std::map<std::string, std::string>> rows;
  const std::vector<std::string> lines = items_of(slurp(path), '\n');
  const std::vector<std::string> headings = items_of(lines.at(0), ',');
  for (const std::string& line : std::span(lines).subspan(1)) {
    std::istringstream fields(line);
    rows.emplace_back();
    for (const std::string& heading : headings) std::getline(fields, rows.back()[heading], ',');
  }
  return rows;
}

TEST(Counts, TheGainsOfADescentAddUpInTheFilesUnits) {
  for (const auto& [kind, rounding] :
       {std::pair{"cvrp", "nint"}, {"cvrp", "trunc1"}, {"carpaneto-b", ""}}) {
    Options options = iterations(0);
    options.algorithm = "descent";
    options.start = "random";
    options.rounding = rounding;
    const Json start = solved(small_instance(kind), options);
    options.iterations = 1;
    const Json end = solved(small_instance(kind), options);
    EXPECT_NEAR(sum_of(end, "gain"),
                start["objective"].get<double>() - end["objective"].get<double>(), 1e-6)
        << kind;
    EXPECT_EQ(sum_of(end, "sweeps"), end["run"]["sweeps"]);
    EXPECT_EQ(sum_of(end, "evaluated"), end["run"]["moves_evaluated"].get<double>() -
                                            start["run"]["moves_evaluated"].get<double>());
  }
}

TEST(Counts, NamesAndBitsChooseTheSameNeighbourhoods) {
  for (const auto& [kind, names, bits] : {std::tuple{"cvrp", "relocate, Swap-Star", 33},
                                          {"rich", "relocate,vehicle-change", 17},
                                          {"rabadi", "tails,1", 5},
                                          {"carpaneto-b", "relocate,depot-change", 17}}) {
    Options options = iterations(1);
    options.algorithm = "descent";
    options.start = "random";
    Options by_bits = options;
    options.neighbourhoods = names;
    by_bits.parameters["neighbourhoods"] = bits;
    const Json record = solved(small_instance(kind), options);
    expect_same_search(record, solved(small_instance(kind), by_bits));
    for (int bit = 1; const Json& counts : record["statistics"]["neighbourhoods"]) {
      EXPECT_EQ(counts["sweeps"] > 0, (bits & bit) != 0) << kind << " " << bit;
      bit *= 2;
    }
  }
  EXPECT_TRUE(contains(refusal(small_instance("rabadi"), {.neighbourhoods = "2-opt"}),
                       "this instance has relocate, exchange, tails"));
  EXPECT_TRUE(contains(refusal(small_instance("rabadi"), {.start = "best"}),
                       "--start must be one of greedy, grasp, random"));
}

TEST(Traces, HaveARowForEachEpochAndEndAsTheResultDoes) {
  const Scratch scratch;
  for (const auto& [kind, algorithm] : {std::pair{"vrptw", "ils"},
                                        {"rabadi", "sa"},
                                        {"cvrp", "ga"},
                                        {"cvrp", "descent"},
                                        {"carpaneto-b", "rvnd"},
                                        {"vap-carrier", "sa"}}) {
    Options options = short_search(algorithm);
    const Json untraced = solved(small_instance(kind), options);
    options.trace = scratch.path("trace.csv");
    const Json record = solved(small_instance(kind), options);
    expect_same_search(untraced, record);
    const auto rows = rows_in(options.trace);
    const auto last = [&](const std::string& heading) {
      return std::stod(rows.back().at(heading));
    };
    EXPECT_NEAR(last("best"), record["objective"], 1e-9) << algorithm;
    EXPECT_EQ(last("trials_made"), record["statistics"]["trials"]["made"]);
    EXPECT_EQ(last("moves_applied"), sum_of(record, "applied"));
    for (const auto& [name, counts] : record["statistics"]["neighbourhoods"].items())
      EXPECT_EQ(last(name + "_evaluated"), counts["evaluated"]);
    if (algorithm != std::string("ils")) continue;
    ASSERT_EQ(rows.size(), 8);
    EXPECT_NEAR(std::stod(rows[0].at("temperature")),
                record["run"]["parameters"]["start_temperature"], 0.01);
    EXPECT_GT(last("penalty_load") * last("penalty_time"), 0);
    EXPECT_GE(last("current_penalised"), last("current"));
  }
}

TEST(Traces, OfAResumedRunHaveEachEpochOnce) {
  const Scratch scratch;
  const std::string text = small_instance("vallada-ruiz");
  Options options = short_search("rvnd");
  options.parameters = {{"bound_effort", 0}, {"whole_sweeps", 0}};
  options.trace = scratch.path("trace.csv");
  options.checkpoint = scratch.path("checkpoint");
  const auto column = [&](const char* heading) {
    std::vector<std::string> values;
    for (const auto& row : rows_in(options.trace)) values.push_back(row.at(heading));
    return values;
  };
  solved(text, options);
  const std::vector<std::string> steps = column("step");
  EXPECT_EQ(std::ranges::count(column("penalty_excess"), column("penalty_excess")[0]),
            steps.size());
  scratch.write("trace.csv", slurp(options.trace) + "0.5,1,2");
  solved(text, options);
  EXPECT_EQ(column("step"), steps);
}

TEST(Traces, OverwriteNothingThatTheRunNeeds) {
  const Scratch scratch;
  const std::string stops =
      scratch.write("stops.csv", slurp(source_path("tests/faults/three.csv")));
  const std::string plan = scratch.path("plan.csv");
  for (const std::string& trace :
       {stops, plan, scratch.path("trace.txt"), scratch.path("none/trace.csv")}) {
    const Exit exit =
        run_program({"solve", stops, "--capacity", "100", "--output", plan, "--trace", trace});
    EXPECT_EQ(exit.status, 2) << trace;
    EXPECT_TRUE(contains(exit.err, trace));
  }
  EXPECT_EQ(slurp(stops), slurp(source_path("tests/faults/three.csv")));
}

TEST(Warnings, NameAnOptionThatCannotMatter) {
  const Scratch scratch;
  const std::string machines = scratch.write("machines.txt", small_instance("vallada-ruiz"));
  const std::string buses = scratch.write("buses.txt", small_instance("carpaneto-b"));
  const std::pair<std::vector<std::string>, std::string> cases[] = {
      {{machines}, ""},
      {{machines, "--improvement", "best"}, "--improvement has"},
      {{machines, "--improvement", "multiple"}, "--improvement has"},
      {{machines, "--improvement", "best", "--trials", "4"}, ""},
      {{machines, "--improvement", "best", "--algorithm", "descent"}, ""},
      {{machines, "--algorithm", "descent", "--set", "neighbourhoods=64"},
       "no neighbourhood is in use"},
      {{machines, "--neighbourhoods", "tails"}, "--neighbourhoods has"},
      {{machines, "--algorithm", "descent", "--acceptance", "late"},
       "--acceptance has no effect with --algorithm descent"},
      {{machines, "--algorithm", "descent", "--set", "removed=3"}, "removed has no effect"},
      {{machines, "--acceptance", "better", "--set", "end_temperature=1"},
       "end_temperature has no effect"},
      {{buses, "--start", "random"}, "--start has no effect with --algorithm dive"}};
  for (auto [words, warning] : cases) {
    words.insert(words.begin(), {"solve", "--json", "--threads", "1", "--iterations",
                                 words[0] == buses ? "1" : "2000"});
    const Json warnings = Json::parse(run_program(words).out)["warnings"];
    EXPECT_EQ(warnings.size(), warning.empty() ? 0 : 1) << warnings;
    EXPECT_TRUE(contains(warnings.dump(), warning));
  }
}

}  // namespace
}  // namespace salvo::test
