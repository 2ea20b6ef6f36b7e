// The formats of Vallada and Ruiz, and of Rabadi.
#pragma once

#include "host/io/text_file.h"
#include "host/upmsp/instance.h"

namespace salvo::upmsp {

bool is_scheduling_file(const TextFile& file);
Instance read_instance(const TextFile& file);

}  // namespace salvo::upmsp
