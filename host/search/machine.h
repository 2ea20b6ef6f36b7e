// Facts about the machine that this process runs on.
#pragma once

#include <string>

namespace salvo {

/// The cores that affinity and cgroup limits leave to this process.
int usable_cores();
size_t physical_memory();
std::string processor_name();
std::string host_name();

}  // namespace salvo
