// What a planner's own files have in common: named places and vehicles, as entries with fields.
#pragma once

#include "host/engine/run/reading.h"
#include "host/problems/vrp/formats/planner_clock.h"
#include "host/problems/vrp/model/fields.h"
#include "host/support/io/entry.h"
#include "host/support/io/names.h"

namespace salvo::vrp {

/// The keys of an entry: those that name and place it, and those of its fields in the tables.
std::vector<std::string_view> depot_keys();
std::vector<std::string_view> stop_keys();
std::vector<std::string_view> vehicle_keys();
inline constexpr std::string_view break_keys[] = {"name", "ready", "due", "duration"};

/// Whether the name is one that a spreadsheet gives to a row of sums.
bool names_a_total(std::string_view name);

class Planner {
 public:
  /// It must survey every entry, and settle, before the first is added.
  PlannerClock& clock() { return clock_; }
  void add_depot(const Entry& entry) { add_place(entry, PlannerClock::Role::depot); }
  /// A stop that `collects` has its demand as a pickup. Returns whether it had one.
  bool add_stop(const Entry& entry, bool collects = false);

  /// Numbers the nodes. Call it when every place is added, of which one at least is a depot.
  Instance& arrange();

  /// After that, each stop's entry is shown again, in the same order, to find its delivery.
  void pair_up(const Entry& entry);

  /// The node of each place, depots first, as a planner's matrix lists them.
  [[nodiscard]] int node_of(int place) const;
  [[nodiscard]] int depots() const { return static_cast<int>(depots_.size()); }

  /// The profile that it names must have been added.
  void add_vehicles(const Entry& entry);
  /// Gives the vehicles that were last added one more break.
  void add_break(const Entry& entry);
  void warn(std::string warning) { instance_.warnings.push_back(std::move(warning)); }

  /// Reads the file of --matrix, if there is one. Its rows follow the order in which the places
  /// were added.
  void add_roads(Reading& reading);

  /// Sets the lengths and times that no matrix has given. `speed` and `detour` may be absent.
  Instance finish(const TextFile& file, std::optional<double> speed, std::optional<double> detour);

 private:
  struct Place {
    std::string name;
    Node node;
    size_t row = 0;  ///< How many places were added before it.
  };

  /// What a stop has beyond its node.
  struct Extras {
    std::vector<double> demands;
    std::vector<double> pickups;
    Windows windows;
  };

  Place& add_place(const Entry& entry, PlannerClock::Role role);
  /// Sets the field's member if the entry states it. The clock reads windows, and this does not.
  template <class Owner, class Scaled>
  void read(const Entry& entry, const Field<Owner, Scaled>& field, Owner& owner);

  /// Returns an amount for each kind of load, or none. All lists must be equally long.
  template <class Owner, class Scaled>
  std::vector<double> amounts(const Entry& entry, const Field<Owner, Scaled>& field);

  /// Returns the node of the stop, or else of the depot, with this name.
  [[nodiscard]] int node_named(const Entry& entry, const std::string& name, bool is_stop) const;

  /// Bars the vehicle from the stops that need a skill which it lacks.
  void apply_skills(const Entry& entry, VehicleType& type);

  std::vector<Place> depots_;
  std::vector<Place> stops_;
  std::map<int, Extras> extras_;  ///< By the stops that have any.
  size_t dimensions_ = 0;         ///< It is 0 until some entry states a load.
  /// A stop has its node, and a depot minus its number from 1.
  NameIndex places_;
  std::optional<std::string> coordinates_;  ///< The kind of position that all places have.
  int paired_ = 0;                          ///< How many stops pair_up() has seen.
  PlannerClock clock_;
  std::vector<std::string> uncounted_;  ///< These named vehicles have no count.
  struct Skill {
    std::string name;
    std::vector<int> stops;  ///< These need it.
    bool is_offered = false;
  };
  std::map<std::string, Skill> skills_;  ///< The key is that of the name.
  Point sum_of_points_;
  Instance instance_;
};

}  // namespace salvo::vrp
