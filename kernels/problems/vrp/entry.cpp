// The routing kernels. The build compiles this file once for each target.
#include "kernels/engine/entry.h"

#include "kernels/problems/vrp/kernels.h"

namespace salvo::kernels {

template <>
Kernel compiled_kernel<vrp::Problem, Target::SALVO_TARGET>(int variant) {
  if (static_cast<vrp::Variant>(variant) == vrp::Variant::day)
    return compiled_kernel<vrp::DayPreset, Target::SALVO_TARGET>(variant);
  return vrp::with_model(static_cast<vrp::Variant>(variant), [&]<class Model>(Model) {
    if constexpr (vrp::is_large<Model>) {
      return compiled_kernel<vrp::LargePresets, Target::SALVO_TARGET>(variant);
    } else {
      return kernel_of<SequenceWalker, Model>();
    }
  });
}

}  // namespace salvo::kernels
