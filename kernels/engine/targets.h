// Picks a problem's kernel among the targets that this build has.
#pragma once

#include "kernels/engine/changes.h"
#include "salvo/error.h"

namespace salvo::kernels {

/// `Tag` names some kernels to compiled_kernel(). Scalar code stands in for missing vectors.
template <class Tag>
Kernel compiled_kernel_for(Target target, int variant) {
#ifdef SALVO_WITH_VECTORS
  if (target == Target::avx2) return compiled_kernel<Tag, Target::avx2>(variant);
  if (target == Target::avx512) return compiled_kernel<Tag, Target::avx512>(variant);
#endif
#ifdef SALVO_WITH_CUDA
  if (target == Target::cuda) return compiled_kernel<Tag, Target::cuda>(variant);
#endif
#ifdef SALVO_WITH_EMULATED
  if (target == Target::emulated) return compiled_kernel<Tag, Target::emulated>(variant);
#endif
  if (target == Target::cuda || target == Target::emulated) {
    throw BackendError("this program was built without its own kernels for that backend");
  }
  return compiled_kernel<Tag, Target::scalar>(variant);
}

/// A built-in problem's kernel, or the one that the program has put in its place.
template <class Problem>
Kernel kernel_for(Target target, int variant) {
  const auto changed = changed_kernels().find(typeid(Problem));
  if (changed != changed_kernels().end()) return changed->second.source(target, variant);
  return compiled_kernel_for<Problem>(target, variant);
}

/// Only the kernels of a CPU describe their neighbourhoods.
template <class Problem, class Variant>
Kernel scalar_kernel(Variant variant) {
  return kernel_for<Problem>(Target::scalar, static_cast<int>(variant));
}

template <class Problem, class Variant>
int neighbourhoods_of(Variant variant) {
  return scalar_kernel<Problem>(variant).neighbourhoods;
}

}  // namespace salvo::kernels
