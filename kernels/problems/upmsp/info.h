// What the scheduling kernels are told of an instance. Node 0 is a machine's start and end.
#pragma once

#include "kernels/sequences/info.h"

namespace salvo::kernels::upmsp {

/// Names this problem to compiled_kernel().
struct Problem {};

/// By the width of a time in the matrices: the narrower, the more of them stay in the cache.
enum class Variant : int { bits8, bits16, bits32 };

/// Indexes SequenceTables::ranks.
enum Order : int { most_regret_first, longest_first, shortest_first };

struct Info : SequenceInfo {
  int32_t machine_choices;  ///< Among how many of a job's fastest machines a ruin goes on.
  Chance aimed;             ///< The chance that it then cuts where the job would fit best.
};

/// Names the kernels of a factory, which has families, releases and due dates.
struct FactoryPreset {};

struct FactoryInfo : Info {
  int32_t setup_classes;  ///< The jobs of one class have the same changeovers.
  int32_t setup_tables;   ///< The machines that have the same changeovers share a table.
};

}  // namespace salvo::kernels::upmsp
