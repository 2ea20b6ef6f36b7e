// What the tests share: scratch files, small instances, and ways to run the solver.
#pragma once

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <filesystem>
#include <nlohmann/json.hpp>

#include "host/engine/run/options.h"
#include "host/engine/run/run.h"
#include "host/support/io/json_document.h"

namespace salvo::test {

/// A folder that lasts as long as this object.
class Scratch {
 public:
  Scratch();
  ~Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;

  [[nodiscard]] std::string path(const std::string& name) const { return folder_ / name; }
  /// Returns the path.
  std::string write(const std::string& name, std::string_view content) const;

 private:
  std::filesystem::path folder_;
};

struct Exit {
  int status;  ///< Minus the signal, if one ended it.
  std::string out;
  std::string err;
};

/// The one of this build, unless the variable SALVO_PROGRAM names another.
std::string program_path();

/// Runs the program. A signal is sent once the search has reported progress.
Exit run_program(std::vector<std::string> arguments, const std::string& input = "/dev/null",
                 int signal = 0);
Exit run_other(const std::string& program, std::vector<std::string> arguments,
               const std::string& input = "/dev/null", int signal = 0);

std::string slurp(const std::string& path);
std::string source_path(const std::string& relative);
std::string generated(std::string_view kind, const ParameterValues& values, uint64_t seed = 1);
std::string replaced(std::string text, std::string_view from, std::string_view to);

/// Fails the test if SALVO_REQUIRE_TOOLS is set, as in CI. Returns the reason, for GTEST_SKIP().
std::string missing_tool(const std::string& reason);

/// A shell command that needs only a page, and what to do with it. It reaches no host.
inline constexpr std::string_view headless_browser =
    "HOME=$PWD chromium --headless --no-sandbox --disable-gpu --disable-background-networking "
    "--disable-component-update --host-resolver-rules='MAP * ~NOTFOUND' --user-data-dir=profile";

/// Of some dozens of elements.
std::string small_instance(std::string_view kind);

/// The page as headless Chromium has built it, or nothing if that is not installed.
std::optional<std::string> page_in_browser(const Scratch& scratch, const std::string& name);

Options iterations(int64_t count);
/// Short, but it passes through every part of its controller.
Options short_search(const std::string& algorithm, const std::string& rule = "multiple");
/// Runs the job, and returns its record as a result file states it.
Json result_of_job(const LoadedInstance& loaded, const Job& job, const Monitor& monitor = {});
/// The same for an instance that is given as text.
Json solved(const std::string& text, const Options& options);
Options on(Options options, const Backend& backend, int threads);
Json replayed(const std::string& text, const Json& record, const Options& where);
void expect_same_search(const Json& a, const Json& b);
/// The message with which the instance is refused, under the name "in".
std::string refusal(const std::string& text, const Options& options = iterations(0));

::testing::AssertionResult contains(const std::string& text, std::string_view part);

}  // namespace salvo::test
