// What the bus scheduling kernels are told of an instance.
#pragma once

#include "kernels/sequences/info.h"

namespace salvo::kernels::mdvsp {

/// Names this problem to compiled_kernel().
struct Problem {};

/// The variants differ in the width of a cost in the matrix.
enum class Variant : int { bits16, bits32 };

/// Indexes SequenceTables::ranks.
enum Order : int { fewest_connections_first, earliest_first, latest_first };

struct Info : SequenceInfo {
  int32_t depots;
  int32_t side;  ///< The rows of the matrix: the depots as starts, the trips, the depots as ends.
};

/// Names the kernels that work on a timetable, and honour the rules of a block.
struct BlocksPreset {};

/// Its `side` is 0 where the costs of connections are worked out, and not kept in a matrix.
struct BlocksInfo : Info {
  int32_t places;
  bool has_metres;
  bool has_returns;  ///< Whether a bus returns to its depot in a long gap.
  int64_t empty_minute;
  int64_t waiting_minute;
  int64_t route_change;
};

/// It stands for a time or a distance without limit, and for an empty run that is not allowed.
inline constexpr int32_t never = 1 << 30;

}  // namespace salvo::kernels::mdvsp
