// The kernels of buses on a timetable. They may spill registers on a GPU.
#include "kernels/engine/entry.h"
#include "kernels/problems/mdvsp/blocks/model.h"
#include "kernels/sequences/walker.h"

namespace salvo::kernels {

template <>
Kernel compiled_kernel<mdvsp::BlocksPreset, Target::SALVO_TARGET>(int /*variant*/) {
  return kernel_of<SequenceWalker, mdvsp::Blocks>();
}

}  // namespace salvo::kernels
