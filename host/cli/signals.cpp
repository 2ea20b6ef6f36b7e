#include "host/cli/signals.h"

#include <csignal>
#include <cstdio>

namespace salvo::cli {
namespace {

std::atomic<bool> interrupted = false;
std::atomic<int> caught = 0;

void on_signal(int number) {
  caught = number;
  interrupted = true;
  std::signal(SIGINT, SIG_DFL);
  std::signal(SIGTERM, SIG_DFL);
}

}  // namespace

const std::atomic<bool>& catch_signals() {
  std::signal(SIGINT, on_signal);
  std::signal(SIGTERM, on_signal);
  return interrupted;
}

void pass_on_signal() {
  if (caught == 0) return;
  std::fflush(nullptr);
  std::raise(caught);
}

}  // namespace salvo::cli
