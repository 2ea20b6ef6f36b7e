// Gives each single vehicle a name, such as "Small van #2", and finds a vehicle by it.
#pragma once

#include "host/problems/vrp/model/instance.h"
#include "host/support/io/names.h"

namespace salvo::vrp {

/// One vehicle of a type, with its number from 1. The number 0 stands for the type as a whole, and
/// so for its vehicle where it has only one.
struct SingleVehicle {
  int type = 0;
  int number = 0;

  auto operator<=>(const SingleVehicle&) const = default;
};

class VehicleNames {
 public:
  explicit VehicleNames(const Instance& instance);

  [[nodiscard]] std::string of(SingleVehicle vehicle) const;
  /// A name for the vehicle of each tour.
  [[nodiscard]] std::vector<std::string> of(const Tours& tours) const;
  /// Takes the name of a single vehicle that the fleet has, or that of a type.
  [[nodiscard]] std::optional<SingleVehicle> find(const std::string& name) const;
  [[nodiscard]] bool is_single(SingleVehicle vehicle) const {
    return vehicle.number > 0 || counts_[vehicle.type] == 1;
  }

 private:
  std::vector<std::string> types_;
  std::vector<int> counts_;  ///< By type, with the vehicles that locks have taken from it.
  std::vector<int> lent_;    ///< How many those are.
  NameIndex index_;
};

}  // namespace salvo::vrp
