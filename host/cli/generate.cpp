#include <fmt/format.h>

#include "host/cli/commands.h"
#include "host/io/output_file.h"

namespace salvo::cli {

Status generate(const Generator& generator, const Arguments& arguments) {
  const Parameters parameters(generator.parameters, arguments.options.parameters);
  const std::string text = generator.generate(parameters, arguments.options.seed);
  for (const std::string& path : arguments.outputs) write_file(path, text);
  if (arguments.outputs.empty()) fmt::print("{}", text);
  return holds;
}

}  // namespace salvo::cli
