// The kernel of each variant, for the target being compiled. `Change` may alter the model first.
#pragma once

#include "kernels/engine/entry.h"
#include "kernels/problems/vrp/presets.h"
#include "kernels/sequences/walker.h"

namespace salvo::kernels {

template <>
Kernel compiled_kernel<vrp::LargePresets, Target::SALVO_TARGET>(int variant);
// NOLINTBEGIN(readability-redundant-declaration): the linter sees all entries as one unit.
template <>
Kernel compiled_kernel<vrp::DayPreset, Target::SALVO_TARGET>(int variant);
// NOLINTEND(readability-redundant-declaration)

}  // namespace salvo::kernels

namespace salvo::kernels::vrp::inline SALVO_TARGET {

/// The presets that large_entry.cpp compiles.
template <class Model>
inline constexpr bool is_large = Model::Attributes::ordered > 0;

template <template <class> class Change>
Kernel kernel_of_variant(int variant) {
  return with_model(static_cast<Variant>(variant),
                    []<class Model>(Model) { return kernel_of<SequenceWalker, Change<Model>>(); });
}

}  // namespace salvo::kernels::vrp::inline SALVO_TARGET
