// The commands that write an instance: generate and export.
#include <fmt/format.h>

#include <filesystem>

#include "host/cli/commands.h"
#include "host/support/io/output_file.h"

namespace salvo::cli {

Status generate(const Generator& generator, const Arguments& arguments) {
  const Parameters parameters(generator.parameters, arguments.options.parameters);
  const std::string text = generator.generate(parameters, arguments.options.seed);
  for (const std::string& path : arguments.outputs) write_file(path, text);
  if (arguments.outputs.empty()) fmt::print("{}", text);
  return holds;
}

Status export_instance(const Arguments& arguments) {
  const std::string& path = arguments.solution;
  const LoadedInstance loaded = load_instance_at(arguments.instance, arguments.options);
  for (const std::string& warning : loaded.warnings()) fmt::print(stderr, "warning: {}\n", warning);
  const std::string format = std::filesystem::path(path).extension();
  const Writer writer = loaded.instance->exporter(format);
  if (!writer) {
    throw InputError(fmt::format("{}: an instance of {} cannot be written as {}", path,
                                 loaded.problem->name, quote(format)));
  }
  loaded.require_no_input(path);
  stream_file(path, writer);
  return holds;
}

}  // namespace salvo::cli
