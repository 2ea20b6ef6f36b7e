// The routing kernels with time windows or further attributes. They are a unit of their own,
// because on a GPU they keep within their registers only by saving a few around calls.
#include "kernels/engine/entry.h"
#include "kernels/problems/vrp/kernels.h"

namespace salvo::kernels {

template <>
Kernel compiled_kernel<vrp::LargePresets, Target::SALVO_TARGET>(int variant) {
  return vrp::with_model(static_cast<vrp::Variant>(variant), []<class Model>(Model) {
    if constexpr (vrp::is_large<Model>) {
      return kernel_of<SequenceWalker, Model>();
    } else {
      return Kernel();
    }
  });
}

}  // namespace salvo::kernels
