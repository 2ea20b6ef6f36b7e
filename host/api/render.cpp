// Defines the functions of include/salvo/outputs.h that start from a stored result.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "host/api/recorded_instance.h"
#include "host/engine/run/outputs.h"

namespace salvo {
namespace {

struct Reopened {
  LoadedInstance loaded;
  RunRecord record;
  Solution solution;  ///< The record has it too.
};

Reopened reopen(const Input& result, const Input& instance, Options options) {
  const ResultFile stored(TextFile::of(result));
  stored.adopt_reading_options(options);
  LoadedInstance loaded = recorded_instance(stored, instance, options);
  const Instance& model = *loaded.instance;
  Solution solution = stored.claim(model).solution;
  // The formats take it for granted that a solution fits its instance.
  if (const std::string fault = model.evaluate(solution).fault; !fault.empty())
    stored.file().fail(0, "its solution is infeasible: " + fault);
  RunRecord record = stored.record(ResultFile::Use::replay);
  record.solution = solution;
  record.search().initial = stored.initial(model);
  return {std::move(loaded), std::move(record), std::move(solution)};
}

}  // namespace

std::string render(const Input& result, const Input& instance, const std::string& ending,
                   const Options& options, const Monitor& monitor) {
  const auto [loaded, record, solution] = reopen(result, instance, options);
  std::vector<std::string_view> endings = loaded.problem->formats;
  endings.emplace_back(".svg");
  if (std::ranges::count(endings, ending) == 0) {
    throw InputError(
        fmt::format("the ending must be {}, not {}", fmt::join(endings, " or "), quote(ending)));
  }
  const std::string caveat = loaded.instance->caveat_on(ending);
  if (!caveat.empty()) announce(monitor, "warning: " + caveat);
  return loaded.instance->render(solution, ending);
}

void save(const Input& result, const Input& instance, const Outputs& outputs,
          const Options& options, const Monitor& monitor) {
  const auto [loaded, record, solution] = reopen(result, instance, options);
  std::string faults;
  const OutputFiles files(outputs, loaded, options, [&](const std::string& fault) {
    faults += (faults.empty() ? "" : "; ") + fault;
  });
  for (const std::string& warning : files.warnings()) announce(monitor, "warning: " + warning);
  if (!files.write(record)) throw InputError(faults);
}

}  // namespace salvo
