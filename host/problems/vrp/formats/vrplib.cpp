#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <set>

#include "host/problems/vrp/formats/readers.h"
#include "host/problems/vrp/formats/tsplib.h"
#include "host/problems/vrp/formats/vrplib_layout.h"

namespace salvo::vrp {
namespace {

/// A row of a section: a node's number and its values.
using Words = std::array<std::string_view, 1 + std::size(stop_fields)>;

bool is_among(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::find(words, word) != words.end();
}

class VrplibReader {
 public:
  explicit VrplibReader(const TextFile& file) : file_(file), layout_(file) {}

  Instance read() {
    refuse_unsupported();
    const Line dimension = required_key("DIMENSION");
    size_ = static_cast<size_t>(
        file_.integer(dimension.number, dimension.text, "DIMENSION", 1, max_nodes));
    read_depot();
    read_fields({Unit::load});
    read_lengths();
    read_fields({Unit::duration, Unit::instant, Unit::length, Unit::cost, Unit::cost_rate});
    read_vrplib_fleet(
        file_, layout_,
        [&](int line, std::string_view word) {
          return static_cast<int>(index_of(read_id(line, word)));
        },
        instance_);
    instance_.deliveries_first = layout_.type() == "VRPB";
    for (VehicleType& vehicle : instance_.fleet) vehicle.open = layout_.type() == "OVRP";
    for (const auto& [name, line] : layout_.keys) {
      if (is_supported_key(name) || only_describes(name)) continue;
      instance_.warnings.push_back(
          fmt::format("{}:{}: ignoring the key {}", file_.path(), line.number, quote(name)));
    }
    if (const auto name = layout_.key("NAME")) instance_.name = name->text;
    const std::string family = upper_case(instance_.name);
    const auto is_numbered = [&](std::string_view prefix) {
      return family.starts_with(prefix) && family.find_first_of("0123456789") == prefix.size();
    };
    if (instance_.rounding == Rounding::ceil || (layout_.is_tour() && !is_exact_))
      return std::move(instance_);
    if (family.starts_with("CMT") || family.starts_with("GOLDEN") || is_numbered("TAI") ||
        is_numbered("LI_") || is_numbered("LI-") || is_numbered("LI") || is_exact_ ||
        (!instance_.listed_vehicles.empty() && !instance_.has_reloads()) ||
        instance_.more_depots > 0) {
      instance_.rounding = Rounding::none;
    } else if (layout_.section("TIME_WINDOW_SECTION") != nullptr) {
      instance_.rounding = Rounding::trunc1;
    }
    return std::move(instance_);
  }

 private:
  struct Depot {
    size_t listed = 0;  ///< Its place in DEPOT_SECTION.
    size_t depots_below = 0;
  };

  /// Whatever would change the problem is an error, and any other key is harmless.
  void refuse_unsupported() const {
    for (const auto& [name, section] : layout_.sections) {
      if (!is_supported_section(name)) {
        file_.fail(section.line, fmt::format("{} is not supported", quote(name)));
      }
    }
    for (const auto& [name, line] : layout_.keys) {
      if (changes_problem(name) && !is_supported_key(name)) {
        file_.fail(line.number, fmt::format("{} is not supported", quote(name)));
      }
    }
    if (!is_among(layout_.type(),
                  {"CVRP",    "ACVRP", "DCVRP",   "DVRP",    "ADCVRP",  "VRP",   "VRPTW",
                   "CVRPTW",  "OVRP",  "HFVRP",   "HVRP",    "HFVRPTW", "MDVRP", "MDVRPTW",
                   "SDVRPTW", "VRPB",  "VRPSPD",  "VRPMPD",  "TSP",     "ATSP",  "PCVRP",
                   "PCVRPTW", "MTVRP", "MTVRPTW", "MTVRPTWR"})) {
      const Line line = required_key("TYPE");
      file_.fail(line.number, fmt::format("TYPE {} is not supported", quote(line.text)));
    }
  }

  [[noreturn]] void fail_missing(std::string_view name) const {
    file_.fail(file_.last_line(), fmt::format("the file ends without {}", name));
  }

  [[nodiscard]] Line required_key(std::string_view name) const {
    const auto line = layout_.key(name);
    if (!line) fail_missing(name);
    return *line;
  }

  [[nodiscard]] const Section& required_section(std::string_view name) const {
    const Section* const section = layout_.section(name);
    if (section == nullptr) fail_missing(name);
    return *section;
  }

  [[nodiscard]] size_t read_id(int line, std::string_view word) const {
    return static_cast<size_t>(
        file_.integer(line, word, "a node's number", 1, static_cast<int>(size_)) - 1);
  }

  /// The first depot moves to the front and the others to the back. The rest keep their order.
  [[nodiscard]] size_t index_of(size_t id) const {
    const auto after = depots_.lower_bound(id);
    if (after == depots_.end()) return 1 + id - depots_.size();
    const Depot& depot = after->second;
    if (after->first != id) return 1 + id - depot.depots_below;
    return depot.listed == 0 ? 0 : size_ - depots_.size() + depot.listed;
  }

  template <class Read>
  void read_node_rows(std::string_view name, size_t values, const Read& read) {
    const Section& section = required_section(name);
    if (section.row_count != size_) {
      file_.fail(section.line, fmt::format("DIMENSION is {}, but {} has {} rows", size_, name,
                                           section.row_count));
    }
    instance_.nodes.resize(size_);
    std::vector<bool> seen(size_);
    for (const Line row : section.rows()) {
      Words words;
      size_t count = 0;
      std::string_view rest = without_comment(row.text);
      for (std::string_view word; !(word = take_word(rest)).empty(); ++count) {
        if (count < words.size()) words[count] = word;
      }
      if (count != values + 1) {
        file_.fail(row.number, fmt::format("a row of {} needs {} values, and this has {}", name,
                                           values + 1, count));
      }
      const size_t id = read_id(row.number, words[0]);
      if (seen[id]) file_.fail(row.number, fmt::format("node {} is listed twice", id + 1));
      seen[id] = true;
      read(row.number, words, instance_.nodes[index_of(id)]);
    }
  }

  void read_depot() {
    const Section* const section = layout_.section("DEPOT_SECTION");
    if (section == nullptr) {
      // A tour has no section whose loss could go unnoticed.
      if (layout_.has_eof || layout_.is_tour()) return;
      instance_.assumptions.emplace_back(
          "the file is taken to be whole, though it has neither DEPOT_SECTION nor EOF");
      return;
    }
    depots_.clear();
    section->each_word([&](int line, std::string_view word) {
      if (parse_number(word) == -1) return;
      const size_t id = read_id(line, word);
      if (depots_.size() == max_types)
        file_.fail(line, fmt::format("more than {} depots", max_types));
      if (!depots_.emplace(id, Depot{depots_.size()}).second) {
        file_.fail(line, fmt::format("depot {} is listed twice", id + 1));
      }
    });
    if (layout_.is_tour() && depots_.upper_bound(0) != depots_.end())
      file_.fail(section->line,
                 fmt::format("TYPE {} has node 1 as its only depot", layout_.type()));
    if (depots_.empty()) file_.fail(section->line, "DEPOT_SECTION names no depot");
    for (size_t below = 0; auto& [id, depot] : depots_) depot.depots_below = below++;
    instance_.more_depots = static_cast<int>(depots_.size()) - 1;
  }

  /// Reads the stops' fields of these units, each from its section or else from a key.
  void read_fields(std::initializer_list<Unit> units) {
    std::set<std::string_view> sections;
    for (const Unit unit : units) {
      for (const StopField& field : stop_fields) {
        const VrplibPlace& place = field.vrplib;
        if (field.unit != unit) continue;
        if (layout_.section(place.section) == nullptr && !layout_.needs(place)) {
          read_keys(field);
        } else if (sections.insert(place.section).second) {
          read_section(place.section);
        }
      }
    }
  }

  void read_keys(const StopField& field) {
    for (const std::string_view name : words_of(field.vrplib.keys)) {
      const auto key = layout_.key(name);
      if (!key) continue;
      const double value = vrplib_value(file_, *key, name, field);
      for (Node& node : instance_.nodes) {
        if (is_customer(node)) node.*field.member = value;
      }
    }
  }

  void read_section(std::string_view name) {
    std::vector<const StopField*> columns;
    for (const StopField& field : stop_fields) {
      if (field.vrplib.section == name) columns.push_back(&field);
    }
    read_node_rows(name, columns.size(), [&](int line, const Words& words, Node& node) {
      for (size_t column = 0; const StopField* const field : columns) {
        node.*field->member =
            vrplib_value(file_, {line, words[++column]}, field->vrplib.noun, *field);
        if (field->vrplib.zero_is_none && node.*field->member == 0) node.*field->member = unlimited;
        if (!field->of_depots && !is_customer(node) && node.*field->member != field->standard())
          file_.fail(line, fmt::format("node {} is the depot, and must have no {}", words[0],
                                       field->unit == Unit::load ? "demand" : field->name));
      }

      require_window(file_, line, words[1], words[2], node);
    });
  }

  [[nodiscard]] bool is_customer(const Node& node) const {
    return instance_.is_customer(static_cast<int>(&node - instance_.nodes.data()));
  }

  void read_points(std::string_view name) {
    read_node_rows(name, 2, [&](int line, const Words& words, Node& node) {
      node.point = {file_.number(line, words[1], "x"), file_.number(line, words[2], "y")};
    });
  }

  void tabulate(const TabulatedMetric& metric, int line) {
    if (size_ > max_matrix_nodes) {
      file_.fail(line, fmt::format("EDGE_WEIGHT_TYPE {} allows at most {} nodes", metric.name,
                                   max_matrix_nodes));
    }
    std::vector<Coordinates> places(size_);
    read_node_rows("NODE_COORD_SECTION", metric.axes, [&](int row, const Words& words, Node& node) {
      Coordinates& place = places[&node - instance_.nodes.data()];
      for (size_t axis = 0; axis < metric.axes; ++axis)
        place[axis] = file_.number(row, words[axis + 1], std::string_view("xyz").substr(axis, 1));
      // The latitude comes first, and a map has it upwards.
      node.point = metric.name == "GEO" ? Point{degrees_of(place[1]), degrees_of(place[0])}
                                        : Point{place[0], place[1]};
    });
    instance_.matrix.resize(size_ * size_);
    for (size_t from = 0; from < size_; ++from) {
      for (size_t to = 0; to < from; ++to) {
        instance_.matrix[from * size_ + to] = instance_.matrix[to * size_ + from] =
            metric.length(places[from], places[to]);
      }
    }
  }

  void read_lengths() {
    const Section* const weights = layout_.section("EDGE_WEIGHT_SECTION");
    const Line type =
        layout_.key("EDGE_WEIGHT_TYPE").value_or(Line{0, weights ? "EXPLICIT" : "EUC_2D"});
    const std::string name = upper_case(type.text);
    const auto metric = std::ranges::find(tabulated_metrics(), name, &TabulatedMetric::name);
    const bool is_planar = is_among(name, {"EUC_2D", "EXACT_2D", "CEIL_2D"});
    const bool is_tabulated = metric != tabulated_metrics().end();
    if (weights != nullptr && (is_planar || is_tabulated))
      file_.fail(weights->line, "there is a matrix, but EDGE_WEIGHT_TYPE is " + name);
    is_exact_ = name == "EXACT_2D";
    if (name == "CEIL_2D") instance_.rounding = Rounding::ceil;
    if (is_planar) {
      read_points("NODE_COORD_SECTION");
    } else if (is_tabulated) {
      tabulate(*metric, type.number);
    } else if (name == "EXPLICIT") {
      const Section& section = required_section("EDGE_WEIGHT_SECTION");
      std::vector<size_t> indices(size_);
      for (size_t id = 0; id < size_; ++id) indices[id] = index_of(id);
      instance_.matrix =
          read_vrplib_matrix(file_, section, required_key("EDGE_WEIGHT_FORMAT"), indices);
      instance_.nodes.resize(size_);
      instance_.has_points = false;
      for (const char* points : {"NODE_COORD_SECTION", "DISPLAY_DATA_SECTION"}) {
        if (layout_.section(points) == nullptr) continue;
        read_points(points);
        instance_.has_points = true;
      }
    } else {
      file_.fail(type.number,
                 fmt::format("EDGE_WEIGHT_TYPE {} is not supported; give an EXPLICIT matrix",
                             quote(type.text)));
    }
  }

  const TextFile& file_;
  VrplibLayout layout_;
  Instance instance_;
  bool is_exact_ = false;
  size_t size_ = 0;
  std::map<size_t, Depot> depots_{
      {0, Depot{0, 0}}};  ///< The key is a node's number in the file, from 0.
};

}  // namespace

bool is_vrplib(const TextFile& file) {
  return std::ranges::any_of(file.lines(), [](const Line& line) {
    const auto key = split_key(line.text);
    return key && is_among(key->first, {"DIMENSION", "NODE_COORD_SECTION", "EDGE_WEIGHT_SECTION"});
  });
}

Instance read_vrplib(const TextFile& file) { return VrplibReader(file).read(); }

}  // namespace salvo::vrp
