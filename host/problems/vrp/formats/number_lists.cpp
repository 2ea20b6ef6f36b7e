// The formats that are bare lists of numbers: Cordeau's, Taillard's and Duhamel's, DIMACS's, and
// Li and Lim's.
#include <fmt/format.h>

#include "host/problems/vrp/formats/readers.h"
#include "host/support/io/word_stream.h"

namespace salvo::vrp {
namespace {

enum class Family : uint8_t { unknown, cordeau, mixed_fleet, split, pairs };

Family family_of(const TextFile& file) {
  WordStream words = WordStream::after_title(file);
  const std::vector<int> shape = words.numbers_per_line(3);
  const double customers = parse_number(words.next()).value_or(0);
  words.skip_line();
  // A bus scheduling matrix starts with a missing connection.
  if (words.peek() == "-1") return Family::unknown;
  if (shape[0] == 4 && shape[1] == 2) return Family::cordeau;
  if (shape[0] == 6 && shape[1] == 4) return Family::mixed_fleet;
  if (shape[0] == 3 && shape[1] == 9) return Family::pairs;
  if (shape[0] != 2) return Family::unknown;
  // The reader names the limit.
  if (customers > max_nodes) return Family::split;
  if (shape[1] == customers && shape[2] == 2) return Family::split;
  double count = 0;
  while (count <= 3 * customers + 2 && !words.next().empty()) ++count;
  return count == 3 * customers + 2 ? Family::split : Family::unknown;
}

class ListReader {
 public:
  explicit ListReader(const TextFile& file) : file_(file), words_(WordStream::after_title(file)) {}

  Instance read_cordeau() {
    constexpr int with_windows = 6;
    const int kind = words_.integer("the problem's type", 0, 99);
    if (kind != 2 && kind != with_windows) {
      fail(fmt::format("Cordeau's type {} is not supported; 2 and 6, with several depots, are",
                       kind));
    }
    const int count = words_.integer("the vehicles per depot", 1, INT32_MAX);
    const int customers = read_size(5);
    const int depots = words_.integer("the number of depots", 1, max_types);
    instance_.rounding = Rounding::none;
    instance_.more_depots = depots - 1;
    instance_.nodes.resize(customers + depots);
    instance_.fleet.resize(depots);
    for (int depot = 0; VehicleType& type : instance_.fleet) {
      type.count = count;
      type.depot = depot == 0 ? 0 : customers + depot;
      type.max_duration = limit("a longest duration");
      type.capacity = amount("a capacity");
      ++depot;
    }
    std::vector<bool> seen(instance_.nodes.size());
    for (int row = 0; row < instance_.size(); ++row) {
      const int number = words_.integer("a node's number", 1, instance_.size());
      const int index =
          number <= customers ? number : instance_.fleet[number - customers - 1].depot;
      if (seen[index]) fail(fmt::format("node {} is listed twice", number));
      seen[index] = true;
      const std::vector<std::string_view> rest = rest_of_line();
      if (rest.size() < (kind == with_windows ? 6U : 4U)) fail("the row is too short for a node");
      if (kind == with_windows) require_visits_and_window(rest);
      Node& node = instance_.nodes[index];
      const int line = words_.line();
      node.point = {file_.number(line, rest[0], "x"), file_.number(line, rest[1], "y")};
      if (kind == with_windows) read_window(file_, line, rest[rest.size() - 2], rest.back(), node);
      if (number > customers && parse_number(rest[3]) != 0) fail("a depot must have no demand");
      if (number > customers) continue;
      node.service = file_.amount(line, rest[2], "a service time");
      node.demand = file_.amount(line, rest[3], "a demand");
    }
    return finish();
  }

  Instance read_mixed_fleet() {
    // These files write this number where there is no limit.
    constexpr double no_limit = 999'999;
    const int customers = read_size(2);
    instance_.fleet.resize(words_.integer("the number of vehicle types", 1, max_types));
    const double range = limit("the range");
    const double service = amount("the service time");
    // The bounds are known values, which a search must not see.
    rest_of_line();
    for (VehicleType& type : instance_.fleet) {
      type.count = words_.integer("a number of vehicles", 0, INT32_MAX);
      type.capacity = amount("a capacity");
      type.fixed_cost = amount("a fixed cost");
      type.unit_cost = amount("a cost per length");
      type.max_duration = range == no_limit ? unlimited : range;
    }
    instance_.rounding = Rounding::none;
    instance_.nodes.resize(customers + 1);
    for (int customer = 1; customer <= customers; ++customer)
      instance_.nodes[customer].service = service;
    if (words_.numbers_per_line(1)[0] == 1) {
      read_road_matrix();
      return finish();
    }
    instance_.nodes[0].point = point();
    for (int customer = 1; customer <= customers; ++customer) {
      instance_.nodes[customer].point = point();
      instance_.nodes[customer].demand = amount("a demand");
    }
    return finish();
  }

  Instance read_split() {
    instance_.split = true;
    instance_.nodes.resize(read_size(3) + 1);
    instance_.fleet[0].capacity = amount("the capacity");
    for (int customer = 1; customer < instance_.size(); ++customer) {
      instance_.nodes[customer].demand = amount("a demand");
    }
    for (Node& node : instance_.nodes) node.point = point();
    return finish();
  }

  Instance read_pairs() {
    instance_.rounding = Rounding::none;
    instance_.vehicles_first = true;
    instance_.fleet[0].count = words_.integer("the number of vehicles", 1, INT32_MAX);
    instance_.fleet[0].capacity = amount("the capacity");
    // The family's own solutions take a unit of length for one of time, whatever this says.
    if (const double speed = amount("the speed"); speed > 1)
      instance_.warnings.push_back(
          fmt::format("{}: its speed of {} is not used", file_.path(), speed));
    std::vector<Task> tasks;
    while (!words_.peek().empty()) {
      if (tasks.size() == max_nodes) fail(fmt::format("there are more than {} nodes", max_nodes));
      tasks.push_back(read_task());
    }
    if (tasks.empty()) fail("the file ends where the depot should follow");
    for (int node = 0; const Task& task : tasks) {
      const int partner = task.pickup + task.delivery;
      const Task* const other = partner < instance_.size() ? &tasks[partner] : nullptr;
      const bool agrees =
          other != nullptr && std::min(task.pickup, task.delivery) == 0 &&
          other->amount == -task.amount &&
          (task.delivery > 0 ? other->pickup == node && task.amount >= 0 : other->delivery == node);
      if (node == 0 ? partner != 0 || task.amount != 0 : partner == 0 || !agrees) {
        file_.fail(
            task.line,
            node == 0 ? "the depot must have no demand and no partner"
                      : fmt::format(
                            "node {} needs one partner, which names it and has the opposite demand",
                            node));
      }
      if (task.delivery > 0) instance_.pair_up(node, partner);
      ++node;
    }
    return finish();
  }

 private:
  /// What a row of Li and Lim's says of its pair.
  struct Task {
    int line;
    double amount;
    int pickup;
    int delivery;
  };

  Task read_task() {
    if (words_.integer("a node's number", 0, max_nodes) != instance_.size())
      fail(fmt::format("node {} should follow here", instance_.size()));
    const int line = words_.line();
    const std::vector<std::string_view> row = rest_of_line();
    if (row.size() != 8)
      fail(
          fmt::format("expected 9 values (number, x, y, demand, ready, due, service, pickup, "
                      "delivery) and found {}",
                      row.size() + 1));
    Node& node = instance_.nodes.emplace_back();
    node.point = {file_.number(line, row[0], "x"), file_.number(line, row[1], "y")};
    const double amount = file_.number(line, row[2], "a demand");
    node.pickup = std::max(amount, 0.0);
    read_window(file_, line, row[3], row[4], node);
    node.service = file_.amount(line, row[5], "a service time");
    return {line, amount, file_.integer(line, row[6], "a pickup", 0, max_nodes),
            file_.integer(line, row[7], "a delivery", 0, max_nodes)};
  }

  [[noreturn]] void fail(const std::string& cause) const { file_.fail(words_.line(), cause); }

  /// Between the demand and the window stand a frequency, a count and that many patterns of visits,
  /// in every row or in none. Otherwise a row that is cut short would have another window.
  void require_visits_and_window(const std::vector<std::string_view>& row) {
    constexpr size_t without_visits = 6;
    has_visits_ = has_visits_ || row.size() > without_visits;
    if (!has_visits_) return;
    const size_t wanted = 8 + static_cast<size_t>(file_.integer(
                                  words_.line(), row[5], "the count of patterns", 0, max_types));
    if (row.size() == wanted) return;
    fail(fmt::format("the row needs {} values, and has {}", wanted + 1, row.size() + 1));
  }

  /// Refuses a header that claims more than the file can hold, before allocating for it.
  int read_size(size_t numbers_each) {
    const int customers = words_.integer("the number of customers", 0, max_nodes - 1);
    if (numbers_each * customers > words_.bytes_left()) {
      fail(fmt::format("the file is too short for {} customers", customers));
    }
    return customers;
  }

  std::string_view word(std::string_view what) {
    const std::string_view next = words_.next();
    if (next.empty()) fail(fmt::format("the file ends where {} should follow", what));
    return next;
  }

  double amount(std::string_view what) {
    const std::string_view next = word(what);
    return file_.amount(words_.line(), next, what);
  }

  /// By custom, a limit of 0 is none.
  double limit(std::string_view what) {
    const double value = amount(what);
    return value == 0 ? unlimited : value;
  }

  Point point() {
    const std::string_view x = word("x");
    const std::string_view y = word("y");
    return {file_.number(words_.line(), x, "x"), file_.number(words_.line(), y, "y")};
  }

  std::vector<std::string_view> rest_of_line() {
    std::vector<std::string_view> rest;
    for (WordStream ahead = words_; !ahead.next().empty() && ahead.line() == words_.line();) {
      rest.push_back(words_.next());
    }
    return rest;
  }

  /// Lengths are in metres and costs by the kilometre.
  void read_road_matrix() {
    words_.integer("the depot's number", 0, 0);
    const int64_t size = instance_.size();
    if (size > max_matrix_nodes || std::cmp_greater(size * size, words_.bytes_left())) {
      fail(fmt::format("the file is too short, or {} nodes are too many, for a matrix", size));
    }
    instance_.has_points = false;
    for (int64_t cell = 0; cell < size * size; ++cell) {
      const double metres = amount("a length");
      instance_.matrix.push_back(cell / size == cell % size ? 0 : metres / 1000);
    }
    std::vector<bool> seen(size);
    for (int left = instance_.customers(); left > 0;) {
      const int customer = words_.integer("a customer's number", 0, instance_.customers());
      if (seen[customer]) fail(fmt::format("customer {} is listed twice", customer));
      seen[customer] = true;
      instance_.nodes[customer].demand = amount("a demand");
      if (customer == 0 && instance_.nodes[0].demand != 0) fail("the depot must have no demand");
      left -= customer == 0 ? 0 : 1;
    }
  }

  Instance finish() {
    const std::string_view more = words_.next();
    if (!more.empty()) {
      fail(fmt::format("{} follows the last of {} customers", quote(more), instance_.customers()));
    }
    return std::move(instance_);
  }

  const TextFile& file_;
  WordStream words_;
  Instance instance_;
  bool has_visits_ = false;
};

}  // namespace

bool is_number_list(const TextFile& file) { return family_of(file) != Family::unknown; }

Instance read_number_list(const TextFile& file) {
  ListReader reader(file);
  const Family family = family_of(file);
  if (family == Family::cordeau) return reader.read_cordeau();
  if (family == Family::pairs) return reader.read_pairs();
  return family == Family::mixed_fleet ? reader.read_mixed_fleet() : reader.read_split();
}

}  // namespace salvo::vrp
