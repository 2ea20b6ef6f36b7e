#include "host/problems/upmsp/formats/readers.h"

#include <fmt/format.h>

#include <algorithm>

#include "host/problems/upmsp/formats/json_format.h"
#include "host/support/io/word_stream.h"

namespace salvo::upmsp {
namespace {

std::vector<int> header_info(const TextFile& file) {
  return WordStream::after_title(file).numbers_per_line(2);
}

bool is_vallada_ruiz(const TextFile& file) { return header_info(file) == std::vector{3, 1}; }

class TimesReader {
 public:
  explicit TimesReader(const TextFile& file) : file_(file), words_(WordStream::after_title(file)) {}

  Instance read_vallada_ruiz() {
    read_jobs();
    read_machines();
    words_.integer("the number of stages", 1, 1);
    words_.integer("the number of machines, again,", instance_.machines, instance_.machines);
    require_room();
    std::vector<int> times(static_cast<size_t>(instance_.machines));
    for (int job = 0; job < instance_.jobs; ++job) {
      std::ranges::fill(times, -1);
      for (int pair = 0; pair < instance_.machines; ++pair) {
        const int machine = words_.integer("a machine's number", 0, instance_.machines - 1);
        int& time = times[static_cast<size_t>(machine)];
        if (time >= 0) fail(fmt::format("job {} lists machine {} twice", job, machine));
        time = words_.integer("a processing time", 0, max_time);
      }
      for (const int time : times) instance_.processing_times.push_back(time);
    }
    expect("SSD");
    for (int machine = 0; machine < instance_.machines; ++machine) {
      expect(fmt::format("M{}", machine));
      read_setups();
    }
    return finish();
  }

  Instance read_rabadi() {
    instance_.first_setups = true;
    read_machines();
    read_jobs();
    require_room();
    for (int cell = 0; cell < instance_.jobs * instance_.machines; ++cell) {
      instance_.processing_times.push_back(words_.integer("a processing time", 0, max_time));
    }
    for (int machine = 0; machine < instance_.machines; ++machine) read_setups();
    return finish();
  }

 private:
  [[noreturn]] void fail(const std::string& cause) const {
    file_.fail(words_.line(), fmt::format("{}; the header says {} jobs and {} machines", cause,
                                          instance_.jobs, instance_.machines));
  }

  void read_jobs() { instance_.jobs = words_.integer("the number of jobs", 0, max_jobs); }
  void read_machines() {
    instance_.machines = words_.integer("the number of machines", 1, max_machines);
  }

  /// Refuses a header that claims more than the file can hold, before allocating for it.
  void require_room() {
    const auto setups =
        static_cast<size_t>(int64_t{instance_.machines} * instance_.jobs * instance_.jobs);
    // Each takes a digit and a blank.
    if (2 * setups > words_.bytes_left())
      fail(fmt::format("the file is too short for {} setups", setups));
    instance_.setup_times.reserve(setups);
  }

  void expect(const std::string& marker) {
    const std::string_view word = words_.next();
    if (upper_case(word) == marker) return;
    fail(fmt::format("expected {} and found {}", marker, word.empty() ? "the end" : quote(word)));
  }

  void read_setups() {
    for (int cell = 0; cell < instance_.jobs * instance_.jobs; ++cell) {
      instance_.setup_times.push_back(words_.integer("a setup time", 0, max_time));
    }
  }

  Instance finish() {
    const std::string_view word = words_.next();
    if (!word.empty()) fail(fmt::format("{} follows the last setup", quote(word)));
    return std::move(instance_);
  }

  const TextFile& file_;
  WordStream words_;
  Instance instance_;
};

}  // namespace

bool is_scheduling_file(const TextFile& file) {
  if (file.looks_like_json()) return is_scheduling_json(file);
  return is_vallada_ruiz(file) || header_info(file) == std::vector{1, 1};
}

Instance read_instance(const TextFile& file) {
  if (file.looks_like_json()) return read_json(file);
  TimesReader reader(file);
  Instance instance = is_vallada_ruiz(file) ? reader.read_vallada_ruiz() : reader.read_rabadi();
  instance.name = without_controls(file.stem());
  return instance;
}

}  // namespace salvo::upmsp
