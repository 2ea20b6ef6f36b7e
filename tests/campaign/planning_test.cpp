#include <set>

#include "bench/campaign/forecast.h"
#include "bench/campaign/formula.h"
#include "bench/campaign/plan.h"
#include "tests/campaign/fixture.h"

namespace salvo::test {
namespace {

using campaign::Order;

class Planning : public CampaignTest {
 protected:
  [[nodiscard]] campaign::Plan planned(const std::string& text, bool on_gpus = false) const {
    return make_plan(campaign::read_description(scratch.write("c.toml", text)), on_gpus);
  }

  [[nodiscard]] std::string fault_in(const std::string& text) const {
    try {
      static_cast<void>(planned(text));
    } catch (const InputError& error) {
      return error.what();
    }
    return "it was accepted";
  }
};

TEST(Formulas, FollowArithmetic) {
  const std::pair<const char*, double> cases[] = {
      {"2.5 * n", 250}, {"n*m/2*0.5", 100},  {"10 - 4 - 3", 3},        {"2 ^ 3 ^ 2", 512},
      {"-m^2 + n", 84}, {" (n + m)/8 ", 13}, {"min(n, max(m, 7))", 7}, {"sqrt(n) + log(1)", 10}};
  for (const auto& [text, value] : cases) {
    EXPECT_DOUBLE_EQ(campaign::formula_value(text, {100, 4}), value) << text;
  }
  for (const char* text : {"", "2 n", "2,4 * n", "(n", "k", "n *", "min(n)", "60s", "nan"}) {
    EXPECT_THROW(campaign::formula_value(text, {100, 4}), InputError) << text;
  }
}

TEST_F(Planning, AConfigurationOverridesItsSetAndThatTheCampaign) {
  const campaign::Plan plan = planned(R"(
    time_limit = "n / 4"
    seeds = [7, 3]
    instances = ["**/a.vrp", { files = "sets/b.*", group = "large", time_limit = 9 }, "sets/a.vrp"]
    configurations.z = { algorithm = "sa" }
    configurations.a = { time_limit = 1, backend = "scalar" })",
                                      true);
  std::string runs;
  for (const Order& order : plan.orders) {
    runs += fmt::format("{} {} {} {} {}, ", order.instance, order.options.seed, order.configuration,
                        order.options.time_limit.value_or(0), order.options.backend);
  }
  EXPECT_EQ(runs,
            "a 7 z 3 cuda, a 7 a 1 scalar, a 3 z 3 cuda, a 3 a 1 scalar, "
            "b 7 z 9 cuda, b 7 a 1 scalar, b 3 z 9 cuda, b 3 a 1 scalar, ");
  EXPECT_EQ(plan.manifest.instances[0].group, "sets");
  EXPECT_EQ(plan.manifest.instances[1].group, "large");
  EXPECT_EQ(plan.manifest.instances[1].size, 20);
  const std::string text = campaign::batch_text({plan.orders, 2, true});
  EXPECT_EQ(campaign::batch_text(campaign::read_batch(scratch.write("batch", text))), text);
}

TEST_F(Planning, ListsMakeAGridAndAConfigurationMayKeepToItsSets) {
  const std::string text = R"(
    seeds = 2
    improvement = ["best", "multiple"]
    instances = ["sets/a.vrp", { files = "sets/b.vrp", group = "large" }]
    configurations.grid = { parameters.removed = [3, 5.5], start = "random" }
    configurations.one = { improvement = "first", sets = "large", neighbourhoods = ["relocate,tails"] }
    configurations.peer = { command = "true" })";
  const campaign::Plan plan = planned(text);
  std::string names;
  for (const auto& configuration : plan.manifest.configurations) names += configuration.name + '|';
  EXPECT_EQ(names,
            "grid best removed=3|grid best removed=5.5|grid multiple removed=3|grid multiple "
            "removed=5.5|one relocate+tails|peer|");
  EXPECT_EQ(plan.manifest.seeds, (std::vector<uint64_t>{1, 2}));
  ASSERT_EQ(plan.orders.size(), 2 * (5 + 6));
  EXPECT_EQ(plan.orders[1].options.parameters.at("removed"), 5.5);
  EXPECT_EQ(plan.orders[1].options.improvement, "best");
  for (size_t run = 0; const Order& order : plan.orders) {
    EXPECT_EQ(plan.manifest.configurations[plan.manifest.runs[run++].configuration].name,
              order.configuration);
    EXPECT_TRUE(!order.configuration.starts_with("one") || order.instance == "b");
  }
  const std::string batch = campaign::batch_text({plan.orders});
  EXPECT_EQ(campaign::batch_text(campaign::read_batch(scratch.write("batch", batch))), batch);
  const auto description = campaign::read_description(scratch.path("c.toml"));
  EXPECT_EQ(make_plan(description, false, {"grid"}).orders.size(), 16);
  EXPECT_EQ(make_plan(description, false, {"grid best removed=3", "one"}).orders.size(), 6);
}

TEST_F(Planning, ATargetFollowsTheBestKnownValueOfAnyTable) {
  scratch.write("a.csv", "file,best_known\na.vrp,200\n");
  scratch.write("b.csv", "file,best_known\nb.vrp,400.25\n");
  for (const char* text : {"instances = 'sets/*'\nbest_known = ['a.csv', 'b.csv']",
                           "instances = ['sets/a*', {files = 'sets/b*', best_known = "
                           "'b.csv'}]\nbest_known = 'a.csv'"}) {
    const campaign::Plan plan = planned(text + std::string("\ntarget_gap = 4"));
    // Half of a known value's last decimal is allowed besides.
    EXPECT_DOUBLE_EQ(plan.orders.at(0).options.target.value_or(0), 208.05);
    EXPECT_DOUBLE_EQ(plan.orders.at(1).options.target.value_or(0), 416.265);
  }
  scratch.write("b.csv", "file,best_known\n\na.vrp,201\n");
  EXPECT_TRUE(contains(fault_in("instances = 'sets/*'\nbest_known = ['a.csv', 'b.csv']"),
                       "b.csv:3: a.vrp has another value"));
}

TEST_F(Planning, RefusesWithTheLineAndTheCause) {
  scratch.write("broken.vrp", "nothing");
  scratch.write("table.csv", "file,best_known,rounding\na.vrp,5,none\n");
  const std::pair<const char*, const char*> cases[] = {
      {"seed = 1", "c.toml:2: there is no key 'seed'"},
      {"seeds = [1, 1]", "c.toml:2: seed 1 comes twice"},
      {"seeds = [-1]", "c.toml:2: a seed must be"},
      {"seeds = 0", "c.toml:2: seeds must be a whole number from 1"},
      {"width = []", "c.toml:2: the list of width is empty"},
      {"width = [2,\n2]", "c.toml:3: width has the value '2' twice"},
      {"target_gap = 1", "target_gap needs a best known value"},
      {"neighbourhoods = ['relocate', 'heads']", "there is no neighbourhood 'heads'"},
      {"[configurations.x]\nsets = 'large'",
       "c.toml:2: there is no set 'large'; the groups are sets"},
      {"format = 2", "c.toml:2: this campaign has a later format"},
      {"time_limit = '2 * x'", "c.toml:2: the formula"},
      {"time_limit = '5 - n'", "time_limit must be from 0"},
      {"width = 1.5", "c.toml:2: width must be a whole number"},
      {"rounding = 'nint'\nbest_known = 'table.csv'", "is for the rounding none"},
      {"[configurations.x]\nalgorithm = 'magic'", "c.toml:2: 'x' on 'a': --algorithm must be"},
      {"[configurations.x]\nparameters.magic = 1", "there is no parameter 'magic'"},
      {"[configurations.x]\nbackend = 'tpu'", "--backend must be"},
      {"[configurations.x]\nrounding = 'none'", "c.toml:3: rounding changes the problem"},
      {"[configurations.x]\ncommand = 'no-such-solver {instance}'", "no program 'no-such-solver'"},
      {"[configurations.x]\ncommand = 'true {seconds}'", "the command has {seconds}"},
      {"[configurations.x]\ncommand = 'true'\nwidth = 2", "c.toml:4: width does not reach"}};
  for (const auto& [text, cause] : cases) {
    EXPECT_TRUE(contains(fault_in(fmt::format("instances = ['sets/*']\n{}", text)), cause));
  }
  const std::string both = fault_in("instances = ['none/*', 'broken.vrp']");
  EXPECT_TRUE(contains(both, "c.toml:1: no file fits"));
  EXPECT_TRUE(contains(both, "broken.vrp:1: this is not an instance"));
}

TEST_F(Planning, FindsBestKnownValuesAndTellsFilesOfOneNameApart) {
  std::filesystem::create_directory(scratch.path("other"));
  scratch.write("other/a.vrp", slurp(scratch.path("sets/a.vrp")));
  const std::string text = "instances = ['sets/*', 'other/*']\nbest_known = 'table.csv'";
  scratch.write("table.csv", "File;Best_known;rounding\r\nsets\\a.vrp.gz;5,5;none\r\nb;7;\r\n");
  const campaign::Plan plan = planned(text);
  const auto& instances = plan.manifest.instances;
  EXPECT_EQ(instances[0].best_known, 5.5);
  EXPECT_EQ(plan.orders[0].options.rounding, "none");
  EXPECT_EQ(instances[1].best_known, 7);
  EXPECT_FALSE(instances[2].best_known);
  EXPECT_EQ(instances[2].name, "other/a.vrp");
  EXPECT_TRUE(contains(plan.warnings.at(0), "no value for 1 of the 3"));
  const campaign::Plan twins = planned("instances = ['*/a.vrp']");
  EXPECT_NE(twins.orders.at(0).file, twins.orders.at(1).file);
  scratch.write("table.csv", "file,best_known\na.vrp,5\n");
  EXPECT_TRUE(contains(fault_in(text), "table.csv:2: this row fits both"));
}

TEST_F(Planning, AResultsNameChangesWithWhatItDependsOnAndNotWithPlaces) {
  const auto file_for = [&](const std::string& folder, const std::string& line) {
    return planned(fmt::format("instances = ['{}/a.vrp']\n{}", folder, line)).orders.at(0).file;
  };
  std::set<std::string> files;
  for (const char* line :
       {"", "seeds = [2]", "iterations = 5", "time_limit = 5", "target = 5", "width = 2",
        "threads = 2", "algorithm = 'sa'", "improvement = 'best'", "backend = 'scalar'",
        "rounding = 'none'", "open_routes = true", "parameters.removed = 3", "start = 'random'",
        "acceptance = 'late'", "neighbourhoods = 'tails'", "target = 5\naim = true",
        "configurations.salvo.command = 'true'", "configurations.salvo.command = 'true 1'"}) {
    EXPECT_TRUE(files.insert(file_for("sets", line)).second) << line;
  }
  std::filesystem::rename(scratch.path("sets"), scratch.path("moved"));
  EXPECT_TRUE(files.contains(file_for("moved", "")));
  scratch.write("moved/a.vrp", slurp(scratch.path("moved/b.vrp")));
  EXPECT_FALSE(files.contains(file_for("moved", "")));

  const auto with_fleet = [&](const std::string& name, const std::string& fleet) {
    scratch.write(name, fleet);
    return planned(fmt::format("instances = ['{}']\nfleet = '{}'",
                               source_path("instances/parcels.csv"), name))
        .orders.at(0)
        .file;
  };
  const std::string fleet = slurp(source_path("instances/parcels-fleet.csv"));
  EXPECT_EQ(with_fleet("one.csv", fleet), with_fleet("two.csv", fleet));
  EXPECT_NE(with_fleet("one.csv", fleet), with_fleet("one.csv", fleet + '\n'));
}

TEST(Campaigns, ThatShipAreWellFormed) {
  int count = 0;
  for (const auto& entry : std::filesystem::directory_iterator(source_path("bench/campaigns"))) {
    const campaign::Description description = campaign::read_description(entry.path());
    for (const campaign::InstanceSet& set : description.sets) {
      for (const std::string& table : set.best_known) EXPECT_TRUE(std::filesystem::exists(table));
    }
    ++count;
  }
  EXPECT_GT(count, 0);
}

TEST(Slots, GiveEachGpuToOneRunAndForecastItsQueue) {
  Order on_gpu;
  on_gpu.options.backend = "cuda";
  on_gpu.options.time_limit = 10;
  Order wide;
  wide.options.threads = 3;
  campaign::Slots slots{4, 4, {{0, "first"}, {2, "second"}}};
  const std::vector<Order> orders(6, on_gpu);
  campaign::Forecast forecast(orders, slots);
  EXPECT_EQ(forecast.seconds_left(), 30);
  forecast.note_end(on_gpu, 4);
  EXPECT_EQ(forecast.seconds_left(), 10);

  const auto first = slots.take(on_gpu);
  EXPECT_TRUE(slots.fit(wide));
  EXPECT_EQ(slots.take(on_gpu).value_or(campaign::Gpu()).index, 2);
  EXPECT_FALSE(slots.fit(on_gpu));
  EXPECT_FALSE(slots.fit(wide));
  slots.give_back(on_gpu, first);
  EXPECT_EQ(slots.take(on_gpu).value_or(campaign::Gpu()).name, "first");
}

}  // namespace
}  // namespace salvo::test
