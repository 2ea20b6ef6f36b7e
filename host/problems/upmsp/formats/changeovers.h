// Reads a factory's changeovers, and sorts its jobs into classes that have the same ones.
#pragma once

#include "host/problems/upmsp/formats/factory_clock.h"

namespace salvo::upmsp {

/// `present` has the family or job that each machine is set up for, or an empty text.
void read_changeovers(CsvReader& table, const std::vector<std::string>& present,
                      FactoryClock& clock, Factory& factory);

}  // namespace salvo::upmsp
