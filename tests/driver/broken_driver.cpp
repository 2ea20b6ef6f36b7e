// A stand-in for the CUDA driver of a machine whose GPU is there but does not start.

// NOLINTNEXTLINE(readability-identifier-naming,misc-use-internal-linkage): the name is CUDA's.
extern "C" int cuInit(unsigned /*flags*/) {
  constexpr int unknown_error = 999;
  return unknown_error;
}
