// Recognises and reads one file: in the format of Vallada and Ruiz, that of Rabadi, or JSON.
#pragma once

#include "host/problems/upmsp/model/instance.h"
#include "host/support/io/text_file.h"

namespace salvo::upmsp {

bool is_scheduling_file(const TextFile& file);
Instance read_instance(const TextFile& file);

}  // namespace salvo::upmsp
