// Locks stops to single vehicles, which the model states as types that may not visit every stop.
#pragma once

#include "host/problems/vrp/model/instance.h"
#include "host/support/io/text_file.h"

namespace salvo::vrp {

/// Locks the stops of a plan to their vehicles: those marked in its column `locked`, or without
/// that column all. Each such vehicle becomes a type of its own, and no other may visit its stops.
void lock_stops(const TextFile& file, Instance& instance);

/// Files name only the fleet's stated types. This gives a tour with a locked stop to that stop's
/// vehicle, if it is of the tour's type.
Tours on_locked_vehicles(const Instance& instance, Tours tours);

}  // namespace salvo::vrp
