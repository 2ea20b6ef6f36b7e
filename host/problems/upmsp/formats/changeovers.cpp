#include "host/problems/upmsp/formats/changeovers.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <tuple>

#include "host/support/io/names.h"

namespace salvo::upmsp {
namespace {

class ChangeoverReader {
 public:
  ChangeoverReader(CsvReader& table, Factory& factory) : table_(table), factory_(factory) {
    for (int number = 0; Job& job : factory.jobs) {
      jobs_.add(job.name, number++);
      if (!job.family.empty()) job.setup_class = class_of_family(job.family);
    }
    for (int number = 0; const Machine& machine : factory.machines)
      machines_.add(machine.name, number++);
  }

  void read(const std::vector<std::string>& present, FactoryClock& clock) {
    for (size_t number = 0; number < present.size(); ++number) {
      const std::optional<int> known = class_named(present[number]);
      factory_.machines[number].setup_class = known ? *known : class_of_family(present[number]);
    }
    const auto from = table_.required({"from", "from_family", "from_job"});
    const auto to = table_.required({"to", "to_family", "to_job"});
    const auto time = table_.required({"time", "changeover", "setup", "duration"});
    const auto machine = table_.optional({"machine"});
    table_.warn_of_unused({from, to, time, machine}, factory_.warnings);
    while (table_.next()) {
      const std::optional<int> before = listed_class(table_.text(from));
      const std::optional<int> after = listed_class(table_.filled(to));
      const Row row{before.value_or(0), after.value_or(0), table_of(table_.text(machine)),
                    table_.line(), clock.duration(table_, time)};
      if (before && after) rows_.push_back(row);
    }
    fill_tables();
    warn(present);
  }

 private:
  static constexpr int idle = 1;  ///< This is the class of a machine that has no family yet.

  struct Row {
    int from;
    int to;
    int table;
    int line;
    double time;
  };

  int new_class(int family) {
    family_of_.push_back(family);
    return static_cast<int>(family_of_.size()) - 1;
  }

  int class_of_family(const std::string& name) {
    const auto [entry, is_new] = families_.try_emplace(name_key(name));
    if (is_new) entry->second = new_class(-1);
    return entry->second;
  }

  /// A job gets a class of its own when it is first named.
  std::optional<int> class_named(const std::string& name) {
    if (name.empty()) return idle;
    const std::optional<int> number = jobs_.find(name);
    if (const auto family = families_.find(name_key(name)); family != families_.end()) {
      if (number && !same_name(factory_.jobs[*number].family, name)) twofold_.insert(name);
      return family->second;
    }
    if (!number) return std::nullopt;
    int& own = factory_.jobs[*number].setup_class;
    if (family_of_[own] < 0) own = new_class(own);
    return own;
  }

  std::optional<int> listed_class(std::string_view name) {
    const auto [entry, is_new] = listed_.try_emplace(std::string(name));
    if (is_new) entry->second = class_named(entry->first);
    return entry->second;
  }

  int table_of(std::string_view name) {
    if (name.empty()) return 0;
    const std::optional<int> number = machines_.find(std::string(name));
    if (!number) table_.fail(fmt::format("{} is not a machine of jobs.csv", quote(name)));
    int& table = factory_.machines[*number].table;
    if (table == 0) table = tables_++;
    return table;
  }

  /// A row that names more jobs outranks one of families, and among those a machine's own does.
  void fill_tables() {
    constexpr double most_cells = 1e8;
    const auto classes = static_cast<int>(family_of_.size());
    if (1.0 * classes * classes * tables_ > most_cells) {
      table_.file().fail(0, fmt::format("{} families and single jobs on {} machines make too many "
                                        "changeovers; put the jobs into fewer families",
                                        classes - 2, tables_));
    }
    factory_.setup_classes = classes;
    factory_.changeovers.assign(tables_, std::vector<double>(int64_t{classes} * classes));
    std::vector<std::vector<int>> members(classes);
    for (int own = idle; own < classes; ++own) {
      members[own].push_back(own);
      if (family_of_[own] > no_changeovers) members[family_of_[own]].push_back(own);
    }
    const auto key = [&](const Row& row) {
      const int to_job = family_of_[row.to] >= 0 ? 1 : 0;
      return std::tuple(to_job + (family_of_[row.from] >= 0 ? 1 : 0), row.table, to_job, row.from,
                        row.to);
    };
    std::ranges::stable_sort(rows_, {}, key);
    for (const Row* last = nullptr; const Row& row : rows_) {
      if (last != nullptr && key(*last) == key(row) && last->time != row.time)
        table_.file().fail(row.line,
                           fmt::format("line {} gives this pair another time", last->line));
      last = &row;
      for (int table = row.table; table < (row.table == 0 ? tables_ : row.table + 1); ++table) {
        for (const int64_t from : members[row.from]) {
          for (const int to : members[row.to])
            factory_.changeovers[table][from * classes + to] = row.time;
        }
      }
    }
  }

  void warn(const std::vector<std::string>& present) {
    const auto note = [&](const std::set<std::string>& names, std::string_view what) {
      if (names.empty()) return;
      factory_.warnings.push_back(fmt::format(
          "{}: {}{} {}", table_.file().path(), quote(*names.begin()),
          names.size() > 1 ? fmt::format(", like {} more,", names.size() - 1) : "", what));
    };
    std::set<std::string> unknown;
    std::set<int> named;
    for (const auto& [name, own] : listed_) {
      if (!own) unknown.insert(name);
      named.insert(own.value_or(0));
    }
    std::set<std::string> unlisted(present.begin(), present.end());
    for (const Job& job : factory_.jobs) {
      if (family_of_[job.setup_class] < 0) unlisted.insert(job.family);
    }
    std::erase_if(unlisted, [&](const std::string& name) {
      return name.empty() || named.contains(class_named(name).value_or(0));
    });
    note(unknown, "is neither a family nor a job of this plan, so its rows are not used");
    note(twofold_, "is both a family and a job of another, and is taken for the family");
    if (!listed_.empty())
      note(unlisted, "is a family without a row, so its changeovers take no time");
  }

  CsvReader& table_;
  Factory& factory_;
  NameIndex jobs_;
  NameIndex machines_;
  std::map<std::string, int> families_;
  /// By class: for that of a single job, the class that it had before; for any other, -1.
  std::vector<int> family_of_ = {-1, -1};
  std::map<std::string, std::optional<int>> listed_;  ///< The classes of the names in the table.
  std::set<std::string> twofold_;
  std::vector<Row> rows_;
  int tables_ = 1;
};

}  // namespace

void read_changeovers(CsvReader& table, const std::vector<std::string>& present,
                      FactoryClock& clock, Factory& factory) {
  ChangeoverReader(table, factory).read(present, clock);
}

}  // namespace salvo::upmsp
