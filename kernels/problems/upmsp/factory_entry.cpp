// The kernels of a factory. They may spill registers on a GPU.
#include "kernels/engine/entry.h"
#include "kernels/problems/upmsp/factory/model.h"
#include "kernels/sequences/walker.h"

namespace salvo::kernels {

template <>
Kernel compiled_kernel<upmsp::FactoryPreset, Target::SALVO_TARGET>(int /*variant*/) {
  return kernel_of<SequenceWalker, upmsp::Factory>();
}

}  // namespace salvo::kernels
