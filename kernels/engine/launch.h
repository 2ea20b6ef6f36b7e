// What the host hands to a kernel and gets back. Plain data, the same for every problem and target.
#pragma once

#include <cstddef>
#include <cstdint>

namespace salvo::kernels {

/// Which of a sweep's improving moves are applied.
enum class Rule : int32_t { multiple, best, first };

/// near: changed elements against their nearest neighbours. whole: everything against everything.
enum class Scope : int32_t { near, whole };

enum class Task : int32_t {
  load,     ///< Build the state from the packed solution, and complete it if it is partial.
  descend,  ///< Descend from the current solution, and keep the outcome as the packed solution.
  iterate,  ///< Perturb, descend and accept, `steps` times.
  rebase,   ///< Make the current solution the packed solution, and forget any better one.
  sweep,    ///< Take one descent further by a sweep in each step, so that it can be interrupted.
};

/// By how much a step may raise the cost. See acceptance.h.
enum class Criterion : int32_t { annealing, better, record, late };

inline constexpr int max_constraints = 8;
inline constexpr int max_neighbourhoods = 8;

/// Violating a constraint by `amount` costs (min(amount, cap) * multiplier) >> shift.
struct Penalty {
  int64_t cap = 0;
  int64_t multiplier = 0;
  int32_t shift = 0;
};

struct DescentSettings {
  Rule rule = Rule::multiple;
  Scope scope = Scope::near;
  uint32_t neighbourhoods = ~0U;  ///< One bit each.
  int32_t max_sweeps = INT32_MAX;
  /// Above 0, a sweep is a move of tabu search, which bars what it changes for about so many steps.
  int32_t tenure = 0;
};

/// The work of one launch on every solution.
struct Burst {
  Task task = Task::iterate;
  uint64_t seed = 0;
  int64_t first_step = 0;
  int32_t steps = 0;
  /// Above 1, a step is a round: so many trials against one state, whose winners are all applied.
  int32_t trials = 1;
  int64_t temperature_256ths = 0;
  int64_t descent_margin = 0;  ///< How far above the acceptance limit a trial is still descended.
  int32_t size_256ths = 256;   ///< Scales the length of the strings that a perturbation removes.
  int32_t descent_chance = 0;  ///< The share of those trials that are, as a Chance.
  DescentSettings descent;
  /// In place of a perturbation, a step makes single moves of a neighbourhood with this Chance.
  int32_t move_chances[max_neighbourhoods] = {};
  int32_t moved_elements = 1;  ///< How many random elements then propose one.
  int32_t tenure = 0;          ///< The tenure of those single moves, as in DescentSettings.
  /// Above 0, a perturbation is from one to so many random moves, and is always descended.
  int32_t random_moves = 0;
  Criterion criterion = Criterion::annealing;
  int32_t late_steps = 1;  ///< How far late acceptance looks back.
  /// Whether the steps try to do without one more route, and hardly heed the cost.
  int32_t removes_routes = 0;
  Penalty penalties[max_constraints];
};

/// Orders solutions: least violation first, then least cost, then the earliest found.
struct Score {
  int64_t violation = 0;
  int64_t cost = 0;
  int64_t step = 0;
};

struct TrialCounts {
  int64_t made = 0;
  int64_t accepted = 0;  ///< They change something, at a cost that the temperature allows.
  int64_t applied = 0;   ///< They also fit together with the other winners of their round.
};

/// What the sweeps of one neighbourhood have done, in steps that were kept or undone.
struct MoveCounts {
  int64_t sweeps = 0;
  uint64_t evaluated = 0;
  int64_t applied = 0;
  double gain =
      0;  ///< By how much the applied moves lowered the cost. It could overflow an integer.

  bool operator==(const MoveCounts&) const = default;
};

/// Summary::exhausted of a descent that has reached its local optimum.
inline constexpr uint32_t all_exhausted = ~0U;

/// Where one solution stands after a launch. The counters run from its load.
struct Summary {
  int64_t cost = 0;       ///< The cost of the current solution, with its penalties.
  int64_t objective = 0;  ///< That of the current solution.
  Score best;
  int64_t steps_satisfying[max_constraints] = {};
  int64_t move_steps[max_neighbourhoods] = {};
  int64_t improving_move_steps[max_neighbourhoods] = {};
  uint64_t trajectory = 0;
  uint64_t moves_evaluated = 0;
  int64_t sweeps = 0;
  int64_t wrong_deltas = 0;  ///< Steps whose predicted cost was not the rebuilt solution's.
  TrialCounts trials;
  int64_t winners_deltas = 0;  ///< The sum over all rounds of removal and reinsertion.
  int64_t steps_left = 0;      ///< Of a burst that runs in phases, until the next phase.
  MoveCounts moves[max_neighbourhoods];
  // These carry the descent of Task::sweep from one step to the next.
  int32_t has_begun_descent = 0;
  uint32_t exhausted = 0;
};

/// Where in a state the packed form of its best solution begins.
inline constexpr size_t packed_offset = 64;

/// A kernel's argument. The pointers are in the memory of the backend that runs it.
struct Launch {
  Burst burst;
  std::byte* tables = nullptr;
  std::byte* states = nullptr;
  Summary* summaries = nullptr;
  size_t state_bytes = 0;
  bool state_in_shared_memory = false;
  size_t table_stride = 0;  ///< 0 where all solutions share one instance.

  // The rest is for a burst that runs in phases. See phases.h.
  std::byte* scratch = nullptr;  ///< All zero at a load. Nothing in it outlasts a burst.
  size_t scratch_bytes = 0;      ///< How much of the scratch each solution has.
  bool resumes = false;          ///< False for the first phase of a burst.
  bool stays_in_block = false;   ///< Whether a leader's own warps do its tasks, to the burst's end.
  int32_t width = 0;
  int32_t warps_per_solution = 0;
  std::byte* overlays = nullptr;  ///< One for each warp; null if they are in shared memory.
};

/// The most threads in a block of tasks, and in that of a leader.
inline constexpr int most_block_size = 256;
inline constexpr int most_leader_size = 512;

/// The kinds of work that many warps or threads share. The tasks of one are independent.
enum class Phase : int32_t { none, cache, trials, proposals };

/// What the leader of a solution waits for.
struct SharedWork {
  Phase phase = Phase::none;
  int32_t tasks = 0;
  int32_t cache_tasks = 0;    ///< These bring a problem's cache up to date, before the trials.
  int32_t neighbourhood = 0;  ///< That of the proposals.
};

/// A solution's scratch begins with so many bytes for the leader's own state.
inline constexpr size_t relay_bytes = 2048;

/// A __global__ function, as the calls that the CUDA runtime offers on it. They go through the copy
/// of the runtime that knows the function, which in a program built on salvo is the program's own.
/// Each returns a cudaError_t.
struct DeviceFunction {
  int (*launch)(Launch, unsigned blocks, unsigned threads, size_t shared_bytes,
                void* stream) = nullptr;
  int (*allow_shared_memory)(int bytes) = nullptr;
  int (*count_resident_blocks)(int* blocks, int threads, size_t shared_bytes) = nullptr;

  explicit operator bool() const { return launch != nullptr; }
};

/// The kernels of a burst that runs in phases. All are null for a model that has none.
struct PhaseKernels {
  SharedWork (*lead_on_cpu)(const Launch&, int solution) = nullptr;
  /// Does the tasks [begin, end), and returns how many moves they evaluated.
  uint64_t (*work_on_cpu)(const Launch&, int solution, Phase, int begin, int end) = nullptr;
  DeviceFunction leader = {};
  DeviceFunction cache = {};  ///< Null for a problem without a cache.
  DeviceFunction trials = {};
  DeviceFunction proposals = {};
  size_t overlay_bytes = 0;  ///< What one trial needs while it is made.

  explicit operator bool() const { return lead_on_cpu != nullptr || leader; }
};

/// Makes the state of solution `to` a copy of that of `from`.
struct Adoption {
  int32_t from;
  int32_t to;
};

/// The code that a kernel was compiled to.
enum class Target : int32_t { scalar, avx2, avx512, cuda, emulated };

/// A CPU kernel runs one solution. A device kernel is a __global__ function: one block each.
struct Kernel {
  void (*on_cpu)(const Launch&, int solution) = nullptr;
  DeviceFunction on_device = {};
  size_t shared_bytes = 0;  ///< What a block needs besides its state.
  PhaseKernels phases = {};
  int neighbourhoods = 0;
  const char* neighbourhood_names[max_neighbourhoods] = {};  ///< Null where one has no name.
};

/// Defined once per problem and target, by compiling the problem's entry.cpp for that target.
template <class Problem, Target>
Kernel compiled_kernel(int variant);

}  // namespace salvo::kernels
