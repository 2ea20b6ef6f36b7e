#include "bench/survey/survey_file.h"

#include <algorithm>
#include <filesystem>

#include "bench/speedup/study_file.h"
#include "host/engine/run/tuning_file.h"
#include "host/support/io/json_document.h"
#include "host/support/io/whole.h"

namespace salvo::survey {
namespace {

Json json_of(const kernels::DeviceTuning& launch) {
  return {{"task_block", launch.task_block},
          {"leader_block", launch.leader_block},
          {"memory", name_of(launch.memory)}};
}

kernels::DeviceTuning launch_in(const TextFile& file, const Json& stored) {
  const std::optional<kernels::Memory> memory =
      memory_named(stored.at("memory").get<std::string>());
  if (!memory) file.fail(0, "memory must be automatic, shared or global");
  return {stored.at("task_block").get<Whole<int>>(), stored.at("leader_block").get<Whole<int>>(),
          *memory};
}

Json json_of(const std::vector<TimedRun>& runs) {
  Json list = Json::array();
  for (const TimedRun& run : runs) {
    list.push_back({{"problem", run.subject.problem},
                    {"instance", run.subject.instance},
                    {"size", run.subject.size},
                    {"label", run.label},
                    {"on_gpu", run.on_gpu},
                    {"width", run.width},
                    {"trials", run.trials},
                    {"seed", run.seed},
                    {"seconds", run.seconds},
                    {"trials_made", run.trials_made},
                    {"objective", or_null(run.objective)}});
  }
  return list;
}

std::vector<TimedRun> runs_in(const Json& list) {
  std::vector<TimedRun> runs;
  for (const Json& run : list) {
    const auto text = [&](const char* key) { return run.at(key).get<std::string>(); };
    const auto whole = [&](const char* key) -> int { return run.at(key).get<Whole<int>>(); };
    runs.push_back({{text("problem"), text("instance"), "", whole("size")},
                    text("label"),
                    run.at("on_gpu").get<bool>(),
                    whole("width"),
                    whole("trials"),
                    run.at("seed").get<Whole<uint64_t>>(),
                    run.at("seconds").get<double>(),
                    run.at("trials_made").get<Whole<int64_t>>(),
                    unless_null<double>(run.at("objective"))});
  }
  return runs;
}

Json json_of(const Tuning& tuning) {
  Json stored = json_of(tuning.launch);
  stored["device"] = tuning.device;
  stored["problems"] = Json::object();
  for (const auto& [problem, rounds] : tuning.problems) {
    stored["problems"][problem] = {{"least_elements", rounds.least_elements},
                                   {"trials_per_element", rounds.trials_per_element},
                                   {"fill", rounds.fill},
                                   {"elements_per_second", rounds.elements_per_second}};
  }
  return stored;
}

Tuning tuning_in(const TextFile& file, const Json& stored) {
  Tuning tuning{stored.at("device").get<std::string>(), launch_in(file, stored), {}};
  for (const auto& [problem, rounds] : stored.at("problems").items()) {
    tuning.problems[problem] = {
        rounds.at("least_elements").get<Whole<int>>(),
        rounds.at("trials_per_element").get<double>(), rounds.at("fill").get<double>(),
        rounds.value("elements_per_second", RoundTuning().elements_per_second)};
  }
  return tuning;
}

}  // namespace

std::string survey_path(const std::string& folder) {
  return std::filesystem::path(folder) / "survey.json";
}

void write_survey(const std::string& folder, const Survey& survey) {
  Json launches = Json::array();
  for (const auto& [launch, speed] : survey.launches) {
    launches.emplace_back(json_of(launch))["trials_per_second"] = speed;
  }
  const SelftestOutcome& selftest = survey.selftest;
  Json all = speedup::study_json(survey.study);
  all.update({{"minutes", survey.minutes},
              {"seconds", survey.seconds},
              {"finished", survey.is_finished},
              {"driver", survey.driver.empty() ? Json() : Json(survey.driver)},
              {"selftest",
               {{"backends", selftest.backends},
                {"checks", selftest.checks},
                {"faults", selftest.faults},
                {"complete", selftest.is_complete}}},
              {"errors", survey.errors},
              {"quality", json_of(survey.quality)},
              {"launches", launches},
              {"breadths", json_of(survey.breadths)},
              {"recommended", survey.recommended ? json_of(*survey.recommended) : Json()}});
  write_file(survey_path(folder), indented_text(all));
  if (!survey.recommended) return;
  write_file(std::filesystem::path(folder) / "tuning.toml", tuning_text(*survey.recommended));
}

Survey read_survey(const std::string& folder) {
  const TextFile file = TextFile::read(survey_path(folder));
  Survey survey;
  survey.study = speedup::read_study(file);
  const Json all = file.json();
  reading(file, [&] {
    all.at("minutes").get_to(survey.minutes);
    all.at("seconds").get_to(survey.seconds);
    all.at("finished").get_to(survey.is_finished);
    survey.driver = unless_null<std::string>(all.at("driver")).value_or("");
    const Json& selftest = all.at("selftest");
    selftest.at("backends").get_to(survey.selftest.backends);
    survey.selftest.checks = selftest.at("checks").get<Whole<int>>();
    selftest.at("faults").get_to(survey.selftest.faults);
    selftest.at("complete").get_to(survey.selftest.is_complete);
    all.at("errors").get_to(survey.errors);
    survey.quality = runs_in(all.at("quality"));
    survey.breadths = runs_in(all.at("breadths"));
    for (const Json& row : all.at("launches")) {
      survey.launches.push_back({launch_in(file, row), row.at("trials_per_second").get<double>()});
    }
    if (!all.at("recommended").is_null())
      survey.recommended = tuning_in(file, all.at("recommended"));
  });
  return survey;
}

}  // namespace salvo::survey
