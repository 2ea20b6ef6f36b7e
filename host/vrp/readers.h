// The routing file formats. Each reader sets the rounding that is the custom of the file's family.
#pragma once

#include "host/io/text_file.h"
#include "host/vrp/instance.h"

namespace salvo::vrp {

bool is_vrplib(const TextFile& file);
Instance read_vrplib(const TextFile& file);

bool is_solomon(const TextFile& file);
Instance read_solomon(const TextFile& file);

/// Shared by the readers: fails unless the window opens before it closes.
void read_window(const TextFile& file, int line, std::string_view ready, std::string_view due,
                 Node& node);

}  // namespace salvo::vrp
