#include "host/api/recorded_instance.h"

#include <fmt/format.h>

namespace salvo {

LoadedInstance recorded_instance(const ResultFile& result, Input instance, const Options& options) {
  const TextFile& file = result.file();
  const InstanceIdentity recorded = result.record(ResultFile::Use::replay).instance;
  if (instance.path.empty() && !instance.content) {
    const std::optional<std::string> path = find_recorded(recorded.path, file.path());
    if (!path) {
      file.fail(
          0, fmt::format("its instance {} is not there; name it with --instance", recorded.path));
    }
    instance.path = *path;
  }
  const TextFile found = TextFile::of(instance, instance_encoding(options.reading));
  std::optional<LoadedInstance> same = load_if_unchanged(found, options, recorded.sha256);
  if (!same) {
    found.fail(0, fmt::format("this is not the instance of {}: its SHA-256 differs", file.path()));
  }
  return std::move(*same);
}

}  // namespace salvo
