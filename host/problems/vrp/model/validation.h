// The rules that a routing instance must keep, whether it was read or built in memory. A reader
// asks about each entry as it goes, and adds the file and the line.
#pragma once

#include "host/problems/vrp/model/instance.h"

namespace salvo::vrp {

/// These say what is wrong with one entry, or nothing. A type's depot must be in the instance.
std::string fault_in_node(const Node& node);
std::string fault_in_type(const Instance& instance, const VehicleType& type);
/// What keeps the one stop from being paired with the other.
std::string fault_in_pair(const Instance& instance, int from, int to);

/// The first value that is out of range or contradicts another; empty if there is none. It names
/// the entry as the JSON format would, as in "/stops/1: the window closes before it opens".
std::string fault_in_instance(const Instance& instance);

}  // namespace salvo::vrp
