// Lets SIGINT and SIGTERM stop a search, so that its best solution is written first.
#pragma once

#include <atomic>

namespace salvo::cli {

/// The flag is set by the first signal. A second one ends the process at once.
const std::atomic<bool>& catch_signals();

/// If a signal was caught, ends the process by it.
void pass_on_signal();

}  // namespace salvo::cli
