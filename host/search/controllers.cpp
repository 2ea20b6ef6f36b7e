#include "host/search/controllers.h"

#include <fmt/format.h>

#include "host/io/text_file.h"

namespace salvo {

std::span<const Controller> controllers() {
  static const Controller all[] = {ils_controller(), ga_controller(), sa_controller()};
  return all;
}

const Controller& controller_named(std::string_view name) {
  std::string names = "auto";
  for (const Controller& controller : controllers()) {
    if (name == controller.name) return controller;
    names += fmt::format(", {}", controller.name);
  }
  throw InputError(fmt::format("--algorithm must be one of {}, not {}", names, quote(name)));
}

}  // namespace salvo
