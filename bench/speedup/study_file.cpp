#include "bench/speedup/study_file.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "bench/speedup/analysis.h"
#include "host/engine/run/version.h"
#include "host/support/io/json_document.h"
#include "host/support/io/whole.h"

namespace salvo::speedup {
namespace {

/// What is absent or infinite is written as null.
void add_median(Json& row, const std::string& key, const std::optional<Median>& median) {
  row[key] = median ? Json(median->value) : Json();
  row[key + "_interval"] = median ? Json::array({median->low, median->high}) : Json();
}

std::string key_for(std::string_view stem, Span span) {
  constexpr std::string_view endings[] = {"", "_with_transfers", "_with_startup"};
  return fmt::format("{}{}", stem, endings[static_cast<size_t>(span)]);
}

Json row_of(const Study& study, const Subject& subject, const Entry& entry, int width) {
  const Contestant& contestant = study.contestants[entry.contestant];
  Json row = {{"problem", subject.problem},
              {"instance", subject.instance},
              {"series", subject.series},
              {"size", subject.size},
              {"width", width},
              {"label", contestant.label},
              {"backend", contestant.backend},
              {"threads", contestant.threads}};
  for (const Span span : spans) add_median(row, key_for("seconds", span), seconds_of(entry, span));
  row["confidence"] = statistics::confidence_of(entry.timings.size());
  for (const Timing& timing : entry.timings) {
    row["timings"].push_back({timing.work, timing.transfers, timing.startup});
  }
  return row;
}

Json row_of(const Study& study, const Heat& heat, const Entry& entry) {
  Json row = {{"work", name_of(heat)},
              {"kind", heat.work.kind},
              {"improvement", heat.work.rule},
              {"neighbourhood", heat.work.neighbourhood},
              {"neighbourhood_name", heat.work.neighbourhood_name},
              {"trials", heat.work.trials}};
  row.update(row_of(study, heat.subject, entry, heat.width));
  add_median(row, "speedup", over_baseline(heat, entry));
  for (const Span span : spans) {
    if (!study.contestants[entry.contestant].is_gpu()) break;
    add_median(row, key_for("over_cpu", span), over_best_cpu(study, heat, entry, span));
  }
  row.update(
      Json{{"trajectory", fmt::format("{:016x}", entry.path.trajectory)},
           {"differs", heat.differs},
           {"moves", entry.path.moves},
           {"moves_per_second", static_cast<double>(entry.path.moves) / seconds_of(entry).value},
           {"trials_made", entry.path.trials},
           {"trials_per_second", static_cast<double>(entry.path.trials) / seconds_of(entry).value},
           {"sweeps", entry.path.sweeps},
           {"launches", entry.launches},
           {"objective", heat.objective.value_or(NAN)}});
  return row;
}

void add_break_evens(Json& list, const Study& study, const Ladder& ladder, size_t gpu) {
  const Heat& heat = *ladder.heats[0];
  const bool by_size = ladder.dimension == Dimension::size;
  for (const Span span : spans) {
    const auto [from, slower_at] = break_even(study, ladder, gpu, span);
    list.push_back({{"label", study.contestants[gpu].label},
                    {"work", name_of(heat.work)},
                    {"problem", heat.subject.problem},
                    {"series", heat.subject.series},
                    {"dimension", by_size ? "size" : "width"},
                    {"instance", by_size ? Json() : Json(heat.subject.instance)},
                    {"width", by_size ? Json(heat.width) : Json()},
                    {"time", key_for("seconds", span)},
                    {"from", from ? Json(*from) : Json()},
                    {"slower_at", slower_at ? Json(*slower_at) : Json()}});
  }
}

std::string text_at(const Json& object, const char* key) {
  return object.at(key).get<std::string>();
}

Subject subject_in(const Json& row) {
  return {text_at(row, "problem"), text_at(row, "instance"), text_at(row, "series"),
          row.at("size").get<Whole<int>>()};
}

Entry entry_in(const TextFile& file, const Study& study, const Json& row) {
  const std::string label = text_at(row, "label");
  const auto found = std::ranges::find(study.contestants, label, &Contestant::label);
  if (found == study.contestants.end()) file.fail(0, "no backend has the label " + quote(label));
  Entry entry{.contestant = static_cast<size_t>(found - study.contestants.begin()),
              .timings = {},
              .width = row.at("width").get<Whole<int>>()};
  for (const Json& parts : row.at("timings")) {
    const Timing timing{parts.at(0).is_null() ? INFINITY : parts.at(0).get<double>(),
                        parts.at(1).get<double>(), parts.at(2).get<double>()};
    if (timing.work <= 0 || timing.transfers < 0 || timing.startup < 0) {
      file.fail(0, "a time of " + quote(label) + " is not positive");
    }
    entry.timings.push_back(timing);
  }
  if (entry.timings.empty()) file.fail(0, "a row of " + quote(label) + " has no timings");
  return entry;
}

void add_row(const TextFile& file, Study& study, const Json& row) {
  Entry entry = entry_in(file, study, row);
  const std::string trajectory = text_at(row, "trajectory");
  std::from_chars(trajectory.data(), trajectory.data() + trajectory.size(), entry.path.trajectory,
                  16);
  entry.path.moves = row.at("moves").get<Whole<uint64_t>>();
  entry.path.sweeps = row.at("sweeps").get<Whole<int64_t>>();
  entry.path.trials = row.value("trials_made", Json(0)).get<Whole<int64_t>>();
  entry.launches = row.at("launches").get<Whole<int64_t>>();
  Heat heat{
      subject_in(row),
      {text_at(row, "kind"), text_at(row, "improvement"), row.at("neighbourhood").get<Whole<int>>(),
       row.value("trials", Json(1)).get<Whole<int>>(), row.value("neighbourhood_name", "")},
      entry.width};
  if (!row.at("objective").is_null()) heat.objective = row.at("objective").get<double>();
  heat.differs = row.at("differs").get<bool>();
  if (study.heats.empty() || name_of(study.heats.back()) != name_of(heat)) {
    study.heats.push_back(heat);
  }
  study.heats.back().entries.push_back(entry);
}

}  // namespace

std::string study_path(const std::string& folder) { return folder + "/speedup.json"; }

std::string study_text(const Study& study) { return indented_text(study_json(study)); }

Json study_json(const Study& study) {
  Json backends = Json::array();
  Json break_evens = Json::array();
  for (size_t index = 0; const Contestant& contestant : study.contestants) {
    backends.push_back({{"label", contestant.label},
                        {"backend", contestant.backend},
                        {"device", contestant.device},
                        {"threads", contestant.threads},
                        {"opening_seconds", contestant.opening_seconds}});
    for (const Dimension dimension : {Dimension::size, Dimension::width}) {
      if (!contestant.is_gpu()) break;
      for (const Ladder& ladder : ladders_of(study, dimension)) {
        add_break_evens(break_evens, study, ladder, index);
      }
    }
    ++index;
  }
  Json rows = Json::array();
  for (const Heat& heat : study.heats) {
    for (const Entry& entry : heat.entries) rows.push_back(row_of(study, heat, entry));
  }
  Json targets = Json::array();
  for (const Race& race : study.races) {
    for (const Entry& entry : race.entries) {
      Json row = row_of(study, race.subject, entry, entry.width);
      row["target"] = race.target;
      row["speedup_with_transfers"] = over_baseline(race, entry, Span::transfers).value_or(NAN);
      targets.push_back(row);
    }
  }
  return {{"format", study_format},
          {"version", study.version},
          {"commit", study.commit},
          {"host", study.host},
          {"settings", study.settings},
          {"notes", study.notes},
          {"differences", study.differences},
          {"backends", backends},
          {"rows", rows},
          {"break_even", break_evens},
          {"targets", targets}};
}

Study read_study(const TextFile& file) {
  const Json all = file.json();
  return reading(file, [&] {
    if (const int format = all.at("format").get<Whole<int>>(); format > study_format) {
      file.fail(0, fmt::format("this study has format {}, and salvo {} reads up to format {}",
                               format, version, study_format));
    }
    Study study;
    study.version = text_at(all, "version");
    study.commit = text_at(all, "commit");
    study.host = text_at(all, "host");
    study.settings = text_at(all, "settings");
    all.at("notes").get_to(study.notes);
    all.at("differences").get_to(study.differences);
    for (const Json& backend : all.at("backends")) {
      study.contestants.push_back(
          {text_at(backend, "label"), text_at(backend, "backend"), text_at(backend, "device"),
           backend.at("threads").get<Whole<int>>(), backend.at("opening_seconds").get<double>()});
    }
    if (study.contestants.empty()) file.fail(0, "this study lists no backends");
    for (const Json& row : all.at("rows")) add_row(file, study, row);
    for (const Json& row : all.at("targets")) {
      const Subject subject = subject_in(row);
      if (study.races.empty() || study.races.back().subject.instance != subject.instance) {
        study.races.push_back({subject, row.at("target").get<double>()});
      }
      study.races.back().entries.push_back(entry_in(file, study, row));
    }
    return study;
  });
}

}  // namespace salvo::speedup
