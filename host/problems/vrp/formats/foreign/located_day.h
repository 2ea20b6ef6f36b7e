// Builds an instance from a file whose tasks and vehicles name the rows of its own matrices.
#pragma once

#include <map>

#include "host/problems/vrp/model/instance.h"

namespace salvo::vrp {

class LocatedDay {
 public:
  explicit LocatedDay(size_t dimensions);

  /// Returns its number. All tasks come before the first depot.
  int add_task(std::string name, ForeignName foreign, const Node& node, const Windows& windows,
               std::vector<double> demands, std::vector<double> pickups);
  void add_pair(int pickup, int delivery) { pairs_.emplace_back(pickup, delivery); }
  /// Returns the node of the depot at this location, which is added if it is new.
  int depot_at(int location, Point point = {});
  /// Without a depot at either end, its routes are open there.
  void add_vehicle(VehicleType type, ForeignName foreign, std::optional<int> start,
                   std::optional<int> end);

  [[nodiscard]] std::string fault_in_last_vehicle() const;

  /// Each profile has the file's own matrices, and the first becomes the instance's.
  /// Without profiles, the caller adds the roads.
  Instance finish(std::vector<Profile> profiles);

  Instance instance;
  ForeignNames names;

 private:
  [[nodiscard]] std::vector<double> by_nodes(const std::vector<double>& cells) const;

  size_t dimensions_;
  std::vector<std::pair<std::vector<double>, std::vector<double>>> loads_;
  std::vector<std::pair<int, int>> pairs_;
  std::map<int, int> depots_;
};

}  // namespace salvo::vrp
