#include "host/engine/run/record_json.h"

#include <cmath>

#include "host/support/io/json_document.h"
#include "host/support/io/whole.h"

namespace salvo {
namespace {

/// How a value is written, where its type does not say it all.
enum class Form : uint8_t {
  plain,
  trimmed,        ///< A whole number has no decimal point.
  null_if_empty,  ///< An empty text is null.
};

// The layout of format 1. Both Writing and Parsing follow these functions, so each key stands here
// once, in its order in the file.

void lay_out_run(auto& file, auto& run, bool feasible) {
  auto* const search = file.part(run.search, "width");
  auto* const process = file.part(run.process, "output");
  file.key("algorithm", run.algorithm);
  if (search) {
    file.key("improvement", search->improvement);
    file.key("start", search->start, Form::null_if_empty);
    file.key("acceptance", search->acceptance, Form::null_if_empty);
    file.numbers("parameters", search->parameters);
  }
  file.key("seed", run.seed);
  if (search) {
    file.key("width", search->width);
    file.key("trials", search->trials);
  }
  file.object("limits", [&](auto& limits) {
    limits.key("time_limit", run.limits.time_limit);
    limits.key("iterations", run.limits.iterations);
    limits.key("target", run.limits.target);
    if (limits.holds("aim", run.limits.aim)) limits.key("aim", run.limits.aim);
  });
  if (search) {
    file.key("iterations", search->iterations);
    file.key("steps", search->steps);
  }
  file.key("stopped_by", run.stopped_by);
  if (search) file.key("trajectory", search->trajectory);
  file.key("backend", run.backend);
  if (search) {
    file.key("backend_reason", search->backend_reason, Form::null_if_empty);
    file.key("device", search->device);
  }
  file.key("threads", run.threads);
  if (search) file.key("solver", search->solver);
  file.key("host", run.provenance.host);
  file.key("slurm_job", run.provenance.slurm_job);
  file.key("compiler", run.provenance.compiler);
  file.key("cpu", run.provenance.cpu);
  file.key("gpu", run.provenance.gpu);
  file.key("driver", run.provenance.driver);
  file.key("seconds", run.seconds);
  if (search) {
    file.key("reading_seconds", search->reading_seconds);
    file.key("startup_seconds", search->startup_seconds);
    file.key("search_seconds", search->search_seconds);
    file.key("cpu_seconds", search->cpu_seconds);
    file.key("resumed_from", search->resumed_from);
    file.key("restarted_from", search->restarted_from);
    file.key("moves_evaluated", search->moves_evaluated);
    file.key("sweeps", search->sweeps);
    file.key("kernel_launches", search->kernel_launches);
    file.key("widest_launch", search->widest_launch);
    file.solution("initial", search->initial);
    file.key("pace", search->pace);
  }
  if (process) {
    file.key("output", process->output);
    if (file.holds("command", !process->command.empty())) file.key("command", process->command);
    if (feasible) file.key("claimed_objective", process->claimed_objective);
    if (file.holds("own_history", process->own_history))
      file.key("own_history", process->own_history);
  }
}

void lay_out_record(auto& file, auto& record) {
  file.key("version", record.version);
  file.key("commit", record.commit);
  file.key("problem", record.problem);
  file.key("sense", record.sense);
  file.object("instance", [&](auto& instance) {
    instance.key("name", record.instance.name);
    instance.key("path", record.instance.path);
    instance.key("sha256", record.instance.sha256);
  });
  file.key("options", record.options);
  file.key("feasible", record.feasible);
  file.key("reason", record.reason, Form::null_if_empty);
  file.key("objective", record.objective, Form::trimmed);
  file.key("bound", record.bound, Form::trimmed);
  file.key("gap", record.gap, Form::trimmed);
  file.numbers("figures", record.figures);
  file.key("warnings", record.warnings);
  file.solution("solution", record.solution);
  file.object("run", [&](auto& run) { lay_out_run(run, record.run, record.feasible); });
  if (auto& search = record.run.search) {
    file.object("statistics", [&](auto& statistics) {
      statistics.object("trials", [&](auto& trials) {
        trials.key("made", search->trial_counts.made);
        trials.key("accepted", search->trial_counts.accepted);
        trials.key("applied", search->trial_counts.applied);
      });
      statistics.named("neighbourhoods", search->neighbourhoods, [](auto& entry, auto& counts) {
        entry.key("sweeps", counts.sweeps);
        entry.key("evaluated", counts.evaluated);
        entry.key("applied", counts.applied);
        entry.key("gain", counts.gain, Form::trimmed);
      });
    });
  }
  file.list("history", record.history, [](auto& entry, auto& point) {
    entry.needed_key("seconds", point.seconds);
    entry.key("iteration", point.iteration);
    entry.needed_key("objective", point.objective, Form::trimmed);
  });
  if (auto* const campaign = file.part(record.campaign, "campaign")) {
    file.object("campaign", [&](auto& entry) {
      entry.key("instance", campaign->instance);
      entry.key("configuration", campaign->configuration);
      entry.key("seed", campaign->seed);
      entry.needed_key("status", campaign->status);
    });
  }
}

/// Fills one object of the file.
class Writing {
 public:
  Writing(Json& object, const Instance* instance) : object_(object), instance_(instance) {}

  void key(const char* name, const auto& value, Form form = Form::plain) {
    object_[name] = written(value, form);
  }
  void needed_key(const char* name, const auto& value, Form form = Form::plain) {
    key(name, value, form);
  }
  void numbers(const char* name, const auto& pairs) {
    Json& all = object_[name] = Json::object();
    for (const auto& [label, value] : pairs) all[label] = written(value, Form::trimmed);
  }
  void solution(const char* name, const std::optional<Solution>& value) {
    object_[name] = value ? instance_->to_json(*value) : Json();
  }
  void object(const char* name, const auto& lay_out) {
    Writing inner(object_[name], instance_);
    lay_out(inner);
  }
  void list(const char* name, const auto& items, const auto& lay_out) {
    Json& entries = object_[name] = Json::array();
    for (const auto& item : items) {
      Writing inner(entries.emplace_back(), instance_);
      lay_out(inner, item);
    }
  }
  void named(const char* name, const auto& items, const auto& lay_out) {
    Json& all = object_[name] = Json::object();
    for (const auto& [label, item] : items) {
      Writing inner(all[label], instance_);
      lay_out(inner, item);
    }
  }
  static auto* part(const auto& value, const char* /*marker*/) { return value ? &*value : nullptr; }
  static bool holds(const char* /*name*/, bool in_record) { return in_record; }

 private:
  static Json written(const auto& value, Form /*form*/) { return value; }
  static Json written(const std::string& text, Form form) {
    return form == Form::null_if_empty && text.empty() ? Json() : Json(text);
  }
  static Json written(double value, Form form) {
    const bool is_whole = value == std::floor(value) && std::abs(value) < 0x1p53;
    return form == Form::trimmed && is_whole ? Json(static_cast<int64_t>(value)) : Json(value);
  }
  template <class Value>
  static Json written(const std::optional<Value>& value, Form form) {
    return value ? written(*value, form) : Json();
  }
  static Json written(const std::vector<PaceMark>& pace, Form /*form*/) {
    Json marks = Json::array();
    for (const auto [step, level] : pace) marks.push_back({step, level});
    return marks;
  }
  static Json written(const RecordedFile& file, Form /*form*/) {
    return {{"path", file.path}, {"sha256", file.sha256}};
  }
  static Json written(std::monostate /*absent*/, Form /*form*/) { return nullptr; }
  static Json written(const RecordedOptions& options, Form /*form*/) {
    Json all = Json::object();
    for (const auto& [name, value] : options) {
      all[name] = std::visit([](const auto& held) { return written(held, Form::plain); }, value);
    }
    return all;
  }

  Json& object_;
  const Instance* instance_;
};

/// Takes the members of a record from one object of the file.
class Parsing {
 public:
  explicit Parsing(const Json& object) : object_(object) {
    std::ignore = object.get_ref<const Json::object_t&>();  // This throws for any other type.
  }

  void key(const char* name, auto& value, Form /*form*/ = Form::plain) const {
    if (object_.contains(name)) needed_key(name, value);
  }
  void needed_key(const char* name, auto& value, Form /*form*/ = Form::plain) const {
    parse(object_.at(name), value);
  }
  void numbers(const char* name, auto& pairs) const {
    if (!object_.contains(name)) return;
    for (const auto& [label, value] : object_.at(name).get_ref<const Json::object_t&>()) {
      pairs.insert(pairs.end(), {label, value.template get<double>()});
    }
  }
  static void solution(const char* /*name*/, const std::optional<Solution>& /*value*/) {}
  void object(const char* name, const auto& lay_out) const {
    if (!object_.contains(name)) return;
    Parsing inner(object_.at(name));
    lay_out(inner);
  }
  void list(const char* name, auto& items, const auto& lay_out) const {
    if (!object_.contains(name)) return;
    for (const Json& entry : object_.at(name).get_ref<const Json::array_t&>()) {
      Parsing inner(entry);
      lay_out(inner, items.emplace_back());
    }
  }
  void named(const char* name, auto& items, const auto& lay_out) const {
    if (!object_.contains(name)) return;
    for (const auto& [label, entry] : object_.at(name).get_ref<const Json::object_t&>()) {
      auto& [own_label, item] = items.emplace_back();
      own_label = label;
      Parsing inner(entry);
      lay_out(inner, item);
    }
  }
  /// The record has an optional part if the file has the key that marks it.
  auto* part(auto& value, const char* marker) const {
    return object_.contains(marker) ? &value.emplace() : nullptr;
  }
  [[nodiscard]] bool holds(const char* name, bool /*in_record*/) const {
    return object_.contains(name);
  }

 private:
  template <class Value>
  static void parse(const Json& json, Value& value) {
    if constexpr (std::is_integral_v<Value> && !std::is_same_v<Value, bool>) {
      value = json.get<Whole<Value>>();
    } else {
      json.get_to(value);
    }
  }
  static void parse(const Json& json, std::string& text) {
    if (!json.is_null()) json.get_to(text);
  }
  template <class Value>
  static void parse(const Json& json, std::optional<Value>& value) {
    if (!json.is_null()) parse(json, value.emplace());
  }
  static void parse(const Json& json, std::vector<PaceMark>& pace) {
    for (const Json& mark : json) {
      pace.push_back({mark.at(0).get<Whole<int64_t>>(), mark.at(1).get<Whole<int>>()});
    }
  }
  static void parse(const Json& json, RecordedOptions& options) { options = options_in(json); }

  const Json& object_;
};

OptionValue option_in(const Json& value) {
  if (value.is_null()) return {};
  if (value.is_boolean()) return value.get<bool>();
  if (value.is_number_float()) return value.get<double>();
  if (value.is_number()) return value.get<Whole<int64_t>>().value;
  if (value.contains("path")) {
    return RecordedFile{value.at("path").get<std::string>(), value.at("sha256").get<std::string>()};
  }
  return value.is_string() ? value.get<std::string>() : value.dump();
}

}  // namespace

Json record_json(const RunRecord& record, const Instance* instance) {
  Json result = {{"format", record_format}};
  Writing file(result, instance);
  lay_out_record(file, record);
  return result;
}

std::string record_text(const RunRecord& record, const Instance* instance) {
  return indented_text(record_json(record, instance));
}

RunRecord record_in(const Json& result) {
  RunRecord record;
  Parsing file(result);
  lay_out_record(file, record);
  return record;
}

RecordedOptions options_in(const Json& object) {
  RecordedOptions options;
  for (const auto& [key, value] : object.get_ref<const Json::object_t&>()) {
    options.set(key, option_in(value));
  }
  return options;
}

}  // namespace salvo
