// A factory's folder of jobs.csv, changeovers.csv and machines.csv.
#pragma once

#include "host/engine/run/reading.h"
#include "host/problems/upmsp/model/factory.h"

namespace salvo::upmsp {

std::span<const ReadingOption> reading_options();
bool is_factory_folder(const TextFile& file);
Factory read_factory(const TextFile& folder, Reading& reading);

}  // namespace salvo::upmsp
