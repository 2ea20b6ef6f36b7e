#include "host/problems/upmsp/formats/json_format.h"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "host/support/io/json_matrix.h"

namespace salvo::upmsp {
namespace {

constexpr int json_format = 1;
constexpr std::string_view top_fields[] = {"name", "processing", "setups", "first_setups"};
constexpr int64_t most_setups = INT32_MAX;

void append_rows(JsonMatrix& matrix, Times& times) {
  for (int64_t row = 0; row < matrix.rows(); ++row) {
    for (const int time : matrix.whole_row(row, 0, max_time)) times.push_back(time);
  }
}

/// Whether the value is a list of matrices, and not itself a matrix.
bool lists_matrices(const Json& value) {
  if (!value.is_array() || value.empty()) return false;
  const Json& first = value[0];
  return first.is_string() || (first.is_array() && !first.empty() && first[0].is_array());
}

void read_setups(const JsonEntry& top, Instance& instance) {
  const Json& stated = top.at("setups");
  const bool is_by_machine = lists_matrices(stated);
  if (is_by_machine && std::ssize(stated) != instance.machines) {
    top.refuse("/setups", fmt::format("this needs one matrix, or one for each of the {} machines",
                                      instance.machines));
  }
  const int64_t count = int64_t{instance.machines} * instance.jobs * instance.jobs;
  if (count > most_setups) {
    top.refuse("/setups",
               fmt::format(
                   "there may be {} setups on all machines; a factory's tables take them by family",
                   most_setups));
  }
  std::vector<JsonMatrix> matrices;
  for (size_t machine = 0; std::cmp_less(machine, instance.machines); ++machine) {
    matrices.push_back(is_by_machine
                           ? JsonMatrix(top, fmt::format("/setups/{}", machine), stated[machine])
                           : JsonMatrix(top, "setups"));
    matrices.back().require_shape(instance.jobs, instance.jobs, "one for each job");
  }
  instance.setup_times.reserve(static_cast<size_t>(count));
  for (JsonMatrix& matrix : matrices) append_rows(matrix, instance.setup_times);
}

}  // namespace

bool is_scheduling_json(const TextFile& file) {
  return file.looks_like_json() && file.has_json_string("processing") &&
         file.has_json_string("setups");
}

Instance read_json(const TextFile& file) {
  const Json document = file.json();
  const JsonEntry top = JsonEntry::top(file, document, "upmsp", json_format, top_fields);
  JsonMatrix processing(top, "processing");
  if (processing.rows() > max_jobs || processing.columns() < 1 ||
      processing.columns() > max_machines) {
    top.refuse(
        "/processing",
        fmt::format(
            "this needs a row for each of 1 to {} jobs, and a column for each of 1 to {} machines",
            max_jobs, max_machines));
  }
  Instance instance;
  instance.name = without_controls(top.text("name").value_or(file.stem()));
  instance.jobs = static_cast<int>(processing.rows());
  instance.machines = static_cast<int>(processing.columns());
  instance.first_setups = top.flag("first_setups");
  processing.require_shape(instance.jobs, instance.machines, "one for each machine");
  append_rows(processing, instance.processing_times);
  read_setups(top, instance);
  return instance;
}

}  // namespace salvo::upmsp
