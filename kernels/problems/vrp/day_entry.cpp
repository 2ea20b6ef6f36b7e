// The routing kernels of a working day. Like the large presets, they may spill registers on a GPU.
#include "kernels/engine/entry.h"
#include "kernels/problems/vrp/day/walker.h"

namespace salvo::kernels {

template <>
Kernel compiled_kernel<vrp::DayPreset, Target::SALVO_TARGET>(int /*variant*/) {
  return kernel_of<vrp::DayWalker, vrp::WorkingDay>();
}

}  // namespace salvo::kernels
