// The commands that test a claim: check and replay.
#include "salvo/verify.h"

#include <fmt/format.h>

#include "host/cli/commands.h"
#include "host/cli/progress.h"

namespace salvo::cli {

Status check(const Arguments& arguments) {
  ProgressDisplay display(/*quiet=*/true);
  const Check verdict = salvo::check({arguments.instance}, {arguments.solution}, arguments.options,
                                     display.attached_to({}));
  fmt::print("{}", verdict.report);
  return verdict.holds ? holds : fails;
}

Status replay(const Arguments& arguments) {
  ProgressDisplay display(arguments.quiet);
  const Replay verdict = salvo::replay({arguments.solution}, {arguments.instance},
                                       arguments.options, display.attached_to(arguments.monitor));
  display.clear();
  fmt::print("{}", verdict.report);
  if (verdict.is_of_other_release) return other_search;
  return verdict.agrees ? holds : fails;
}

}  // namespace salvo::cli
