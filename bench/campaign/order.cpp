#include "bench/campaign/order.h"

#include <fmt/format.h>

#include "bench/campaign/process.h"
#include "host/engine/run/reading.h"
#include "host/engine/run/version.h"
#include "host/support/io/json_document.h"
#include "host/support/io/whole.h"

namespace salvo::campaign {
namespace {

constexpr int batch_format = 1;

constexpr std::pair<const char*, std::string Options::*> method_words[] = {
    {"start", &Options::start},
    {"acceptance", &Options::acceptance},
    {"neighbourhoods", &Options::neighbourhoods}};

/// A new key would change every fingerprint, so one may be added only where it is set.
Json settings_json(const Order& order) {
  const Options& options = order.options;
  Json settings = {{"configuration", order.configuration},
                   {"sha256", order.sha256},
                   {"problem", options.problem},
                   {"rounding", options.rounding},
                   {"reading", options.reading},
                   {"algorithm", options.algorithm},
                   {"improvement", options.improvement},
                   {"parameters", options.parameters},
                   {"time_limit", or_null(options.time_limit)},
                   {"iterations", or_null(options.iterations)},
                   {"target", or_null(options.target)},
                   {"seed", options.seed},
                   {"width", or_null(options.width)},
                   {"backend", options.backend},
                   {"isa", options.isa},
                   {"threads", order.threads()},
                   {"command", order.command.words},
                   {"shell", order.command.is_shell_line}};
  if (options.trials) settings["trials"] = *options.trials;
  for (const auto& [key, word] : method_words) {
    if (!(options.*word).empty()) settings[key] = options.*word;
  }
  if (options.aim) settings["aim"] = true;
  return settings;
}

Order order_from(const Json& stored) {
  Order order;
  Options& options = order.options;
  const std::pair<const char*, std::string*> texts[] = {{"file", &order.file},
                                                        {"instance", &order.instance},
                                                        {"configuration", &order.configuration},
                                                        {"path", &order.path},
                                                        {"sha256", &order.sha256},
                                                        {"sense", &order.sense},
                                                        {"home", &order.home},
                                                        {"problem", &options.problem},
                                                        {"rounding", &options.rounding},
                                                        {"algorithm", &options.algorithm},
                                                        {"improvement", &options.improvement},
                                                        {"backend", &options.backend},
                                                        {"isa", &options.isa}};
  for (const auto& [key, text] : texts) stored.at(key).get_to(*text);
  for (const auto& [key, word] : method_words) options.*word = stored.value(key, "");
  options.aim = stored.value("aim", false);
  stored.at("reading").get_to(options.reading);
  stored.at("parameters").get_to(options.parameters);
  options.seed = stored.at("seed").get<Whole<uint64_t>>();
  stored.at("command").get_to(order.command.words);
  stored.at("shell").get_to(order.command.is_shell_line);
  options.time_limit = unless_null<double>(stored.at("time_limit"));
  options.iterations = unless_null<Whole<int64_t>>(stored.at("iterations"));
  options.target = unless_null<double>(stored.at("target"));
  options.width = unless_null<Whole<int>>(stored.at("width"));
  options.trials = unless_null<Whole<int>>(stored.value("trials", Json()));
  options.threads = stored.at("threads").get<Whole<int>>();
  order.kill_after = unless_null<double>(stored.at("kill_after"));
  return order;
}

}  // namespace

Words Order::words(const std::string& solution, const std::string& history) const {
  std::map<std::string, std::string> values{{"instance", path},
                                            {"solution", solution},
                                            {"history", history},
                                            {"seed", std::to_string(options.seed)},
                                            {"threads", std::to_string(threads())},
                                            {"salvo", own_program()}};
  if (options.time_limit) {
    values["seconds"] = values["time_limit"] = fmt::format("{}", *options.time_limit);
  }
  if (options.iterations) values["iterations"] = std::to_string(*options.iterations);
  if (options.target) values["target"] = fmt::format("{}", *options.target);
  if (!options.rounding.empty()) values["rounding"] = options.rounding;
  return command.filled(values);
}

std::string fingerprint(const Order& order) {
  Json settings = settings_json(order);
  for (const auto& [name, value] : order.options.reading) {
    if (order.options.reading.contains(checksum_name(name))) settings["reading"].erase(name);
  }
  return TextFile("", indented_text(settings)).sha256().substr(0, 12);
}

std::string batch_text(const Batch& batch) {
  Json orders = Json::array();
  for (const Order& order : batch.orders) {
    orders.emplace_back(settings_json(order))
        .update({{"file", order.file},
                 {"instance", order.instance},
                 {"path", order.path},
                 {"sense", order.sense},
                 {"home", order.home},
                 {"kill_after", or_null(order.kill_after)}});
  }
  return indented_text(
      {{"format", batch_format}, {"gpus", batch.gpus}, {"retry", batch.retry}, {"runs", orders}});
}

Batch read_batch(const std::string& path) {
  const TextFile file = TextFile::read(path);
  const Json stored = file.json();
  return reading(file, [&] {
    if (stored.at("format").get<Whole<int>>() > batch_format) {
      file.fail(0, fmt::format("a later release than {} submitted these runs", version));
    }
    Batch batch{{}, stored.at("gpus").get<Whole<int>>(), stored.at("retry").get<bool>()};
    for (const Json& entry : stored.at("runs")) batch.orders.push_back(order_from(entry));
    return batch;
  });
}

}  // namespace salvo::campaign
