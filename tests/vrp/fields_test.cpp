// Drives every row of the tables of fields through each format that has it, and back.
#include "host/problems/vrp/model/fields.h"

#include "host/problems/vrp/formats/readers.h"
#include "host/problems/vrp/search/scaled_instance.h"
#include "tests/support/support.h"

namespace salvo::test {
namespace {

using vrp::Round;
using vrp::Unit;

/// A value that is no field's default, and needs a scale.
constexpr double field_value = 7.25;

vrp::Instance instance_in(const std::string& text, const ReadingValues& values = {}) {
  Reading reading(values);
  return vrp::read_instance(TextFile("in", text), reading);
}

std::vector<std::string_view> headings_of(const auto& field) {
  std::vector<std::string_view> headings = words_of(field.aliases);
  headings.push_back(field.name);
  return headings;
}

std::string json_with(const std::string& of_stop, const std::string& of_vehicle) {
  return fmt::format(R"({{"depots": [{{"x": 0, "y": 0}}], "stops": [{{"x": 3, "y": 4{}}}],
                         "vehicles": [{{"name": "van"{}}}]}})",
                     of_stop, of_vehicle);
}

/// A VRPLIB file of one stop and one vehicle with these further lines. They replace the key or the
/// section that they begin with.
std::string vrplib_with(std::string_view name, const std::string& rest) {
  std::string text = "DIMENSION: 2\nVEHICLES: 1\nNODE_COORD_SECTION\n1 0 0\n2 3 4\n";
  if (name != "DEMAND_SECTION") text += "DEMAND_SECTION\n1 0\n2 0\n";
  if (!name.starts_with("CAPACITY")) text += "CAPACITY: 100\n";
  return fmt::format("{}{}{}EOF\n", text, name, rest);
}

/// The rows of a field's section, in which the other columns leave its window open.
std::string vrplib_rows(const vrp::StopField& field, double value) {
  std::string depot = "\n1";
  std::string stop = "\n2";
  for (const vrp::StopField& column : vrp::stop_fields) {
    if (column.vrplib.section != field.vrplib.section) continue;
    const double harmless = column.round == Round::down ? 100 : 0;
    depot += fmt::format(" {}", harmless);
    stop += fmt::format(" {}", &column == &field ? value : harmless);
  }
  return depot + stop + "\n";
}

/// One instance for each way to state the field.
std::vector<vrp::Instance> instances_with(const vrp::StopField& field, double value) {
  std::vector all{instance_in(json_with(fmt::format(", \"{}\": {}", field.name, value), ""))};
  ReadingValues fleet;
  if (field.unit == Unit::load) fleet["capacity"] = "100";
  if (field.name == "priority") fleet["leave-out"] = "true";
  for (const std::string_view heading : headings_of(field))
    all.push_back(instance_in(fmt::format("x,y,{}\n0,0,\n3,4,{}\n", heading, value), fleet));
  if (!field.vrplib.section.empty())
    all.push_back(instance_in(vrplib_with(field.vrplib.section, vrplib_rows(field, value))));
  for (const std::string_view key : words_of(field.vrplib.keys))
    all.push_back(instance_in(vrplib_with(key, fmt::format(": {}\n", value))));
  return all;
}

std::vector<vrp::Instance> instances_with(const vrp::VehicleField& field, double value) {
  std::vector all{instance_in(json_with("", fmt::format(", \"{}\": {}", field.name, value)))};
  const std::string stops = "x,y,demand\n0,0,0\n3,4,0\n";
  const Scratch scratch;
  for (const std::string_view heading : headings_of(field)) {
    const std::string fleet = fmt::format("name,{}\nvan,{}\n", heading, value);
    all.push_back(instance_in(stops, {{"fleet", scratch.write("fleet.csv", fleet)}}));
  }
  if (!field.option.empty())
    all.push_back(instance_in(stops, {{std::string(field.option), fmt::format("{}", value)}}));
  if (!field.vrplib.section.empty())
    all.push_back(instance_in(vrplib_with(field.vrplib.section, fmt::format("\n1 {}\n", value))));
  for (const std::string_view key : words_of(field.vrplib.keys))
    all.push_back(instance_in(vrplib_with(key, fmt::format(": {}\n", value))));
  return all;
}

double value_of(const vrp::Instance& instance, const vrp::StopField& field) {
  return instance.node(1).*field.member;
}
double value_of(const vrp::Instance& instance, const vrp::VehicleField& field) {
  return instance.fleet[0].*field.member;
}

/// The field's scaled integer, in the instance's own units again.
double unscaled(const vrp::ScaledInstance& scaled, const auto& owner, const auto& field) {
  const auto integer = static_cast<double>(owner.*field.scaled);
  if (field.unit == Unit::load) return integer / scaled.load_scale;
  if (field.unit == Unit::cost_rate) return integer / scaled.cost_scale;
  return integer / scaled.length_scale / (field.unit == Unit::cost ? scaled.cost_scale : 1);
}

/// Has loads, windows and splits, so that every field counts and no limit is out of reach.
vrp::Instance busy_instance() {
  vrp::Instance instance = instance_in(json_with(R"(, "demand": 50, "due": 90)", ""));
  instance.split = true;
  return instance;
}

template <class Check>
void for_each_field(const Check& check) {
  for (const auto& field : vrp::stop_fields) check(field);
  for (const auto& field : vrp::vehicle_fields) check(field);
}

TEST(Fields, EachIsReadFromEveryFormatThatHasItAndSurvivesTheExport) {
  for_each_field([](const auto& field) {
    const double value = field.unit == Unit::count ? 7 : field_value;
    for (const vrp::Instance& instance : instances_with(field, value)) {
      EXPECT_EQ(value_of(instance, field), value) << field.name;
      const std::string exported = vrp::to_planner_json(instance);
      EXPECT_EQ(value_of(instance_in(exported), field), value) << exported;
    }
  });
}

TEST(Fields, OneThatIsNotStatedHasItsDefaultAndIsNotExported) {
  const vrp::Instance instance = instance_in(json_with("", ""));
  for_each_field([&](const auto& field) {
    EXPECT_EQ(value_of(instance, field), field.standard()) << field.name;
    EXPECT_FALSE(contains(vrp::to_planner_json(instance), fmt::format("\"{}\"", field.name)));
  });
}

TEST(Fields, AValueOutOfRangeIsRefused) {
  for_each_field([](const auto& field) {
    for (const double value : {field.low - 2, field.high + 1})
      EXPECT_THROW(instances_with(field, value), InputError) << field.name;
  });
}

TEST(Fields, ADecimalIsScaledExactlyAndAThirdToTheSafeSide) {
  const auto expect_scaled = [](const auto& field, double value, double result) {
    if (value == field_value) {
      EXPECT_EQ(result, value) << field.name;
    } else if (field.round == Round::up) {
      EXPECT_GT(result, value) << field.name;
    } else if (field.round == Round::down) {
      EXPECT_LT(result, value) << field.name;
    }
    EXPECT_NEAR(result, value, 1e-4) << field.name;
  };
  for (const double value : {field_value, 22.0 / 3, 23.0 / 3}) {
    for (const vrp::StopField& field : vrp::stop_fields) {
      if (field.scaled == nullptr) continue;
      vrp::Instance instance = busy_instance();
      instance.nodes[1].*field.member = value;
      const vrp::ScaledInstance scaled(instance);
      expect_scaled(field, value, unscaled(scaled, scaled.node(1), field));
    }
    for (const vrp::VehicleField& field : vrp::vehicle_fields) {
      if (field.scaled == nullptr || field.unit == Unit::count) continue;
      vrp::Instance instance = busy_instance();
      instance.fleet[0].*field.member = value;
      const vrp::ScaledInstance scaled(instance);
      expect_scaled(field, value, unscaled(scaled, scaled.fleet[0], field));
    }
  }
}

}  // namespace
}  // namespace salvo::test
