// Completes an instance whose trips have only numbers, whatever format has stated it.
#pragma once

#include "host/engine/run/reading.h"
#include "host/problems/mdvsp/model/instance.h"

namespace salvo::mdvsp {

/// Throws InputError for the row of a trip.
using RefuseTrip = std::function<void(int trip, const std::string& cause)>;

inline bool means_no_arc(double value) { return value == no_arc || value == max_cost + 1; }

/// Orders the trips of an instance that has its matrix, and finds its fixed cost.
void settle_matrix(Instance& instance, Reading& reading, const RefuseTrip& refuse);

/// Gives the instance its timetable, at the costs that the options name.
void settle_timetable(Instance& instance, Reading& reading, Timetable times);

}  // namespace salvo::mdvsp
