#include "host/problems/upmsp/formats/factory_folder.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "host/problems/upmsp/formats/changeovers.h"
#include "host/support/io/names.h"
#include "salvo/error.h"

namespace salvo::upmsp {
namespace {

constexpr ReadingOption factory_options[] = {
    {"objective", ReadingOption::value,
     "Factory: makespan or tardiness. Default: tardiness where there are due dates"},
    {"machines", ReadingOption::value,
     "Factory: the columns of jobs.csv that are machines, with commas between"},
    {"begin", ReadingOption::value, "Factory: when the plan begins, as 2027-03-01T06:00"},
    {"time-unit", ReadingOption::value,
     "Factory: seconds, minutes, hours or days, for numbers beside clock times. Default minutes"},
    column_option,
    decimal_option};

constexpr int most_factory_machines = 1000;

/// Columns with these headings hold numbers, but no machine's times.
constexpr std::string_view own_headings =
    "ID NO NR NUMBER ORDER ORDER_ID ORDER_NO ORDER_NUMBER CUSTOMER CUSTOMER_ID CUSTOMER_NO ARTICLE "
    "ITEM PART PART_NO PRODUCT SKU BATCH LOT QUANTITY QTY AMOUNT PIECES UNITS PRICE COST VALUE "
    "PRIORITY NOTE NOTES COMMENT PHONE";

const Headings job_headings = {"name", "job", "family", "release", "due", "weight"};
constexpr std::string_view holds_times = "holds numbers, but machines.csv lacks it";

bool means_cannot_run(std::string_view word) {
  return word.empty() || word == "-" || same_word(word, "n/a");
}

class FactoryReader {
 public:
  FactoryReader(const TextFile& folder, Reading& reading)
      : folder_(folder), reading_(reading), options_(reading.table_options()), clock_(reading) {}

  Factory read() {
    factory_.name = without_controls(folder_.stem());
    const std::optional<TextFile> jobs = folder_.member("jobs.csv");
    if (!jobs) folder_.fail(0, "the table jobs.csv is missing or empty");
    if (std::optional<TextFile> machines = folder_.member("machines.csv"))
      read_machines(std::move(*machines));
    read_jobs(*jobs);
    if (std::optional<TextFile> file = folder_.member("changeovers.csv")) {
      CsvReader table(std::move(*file), {"from", "to", "time"}, options_);
      read_changeovers(table, present_, clock_, factory_);
    } else {
      factory_.warnings.emplace_back("there is no changeovers.csv, so setups take no time");
    }
    factory_.assumptions = clock_.settle(factory_);
    choose_objective();
    return std::move(factory_);
  }

 private:
  using Column = CsvReader::Column;

  struct ListedMachine {
    Machine machine;
    std::string present;
    bool has_column = false;
  };

  struct JobColumns {
    Column name;
    Column family;
    Column release;
    Column due;
    Column weight;
    std::vector<Column> others;

    explicit JobColumns(const CsvReader& table)
        : name(table.required({"name", "job", "job_name", "job_id", "id", "order"})),
          family(table.optional({"family"})),
          release(table.optional({"release", "release_date", "release_time", "ready"})),
          due(table.optional({"due", "due_date", "due_time", "deadline"})),
          weight(table.optional({"weight"})),
          others(table.columns_besides(std::array{name, family, release, due, weight})) {}
  };

  void read_machines(TextFile file) {
    CsvReader table(std::move(file), {"name", "machine", "free", "family"}, options_);
    const auto name = table.required({"name", "machine", "id"});
    const auto free = table.optional({"free", "free_at", "free_from", "available", "available_at",
                                      "available_from", "ready", "release"});
    const auto family = table.optional({"family", "present_family", "current_family"});
    table.warn_of_unused({name, free, family}, factory_.warnings);
    while (table.next()) {
      const std::string label(table.filled(name));
      if (!listed_names_.add(label, static_cast<int>(listed_.size())))
        table.fail(fmt::format("machine {} is listed twice", quote(label)));
      listed_.push_back(
          {{label, clock_.moment(table, free, false)}, std::string(table.text(family))});
    }
  }

  /// So many of a column's filled fields are times, and so many are not.
  struct Census {
    int times = 0;
    int words = 0;
  };

  [[nodiscard]] std::vector<Census> census_of(const TextFile& file) const {
    CsvReader table(file, job_headings, options_);
    const std::vector<Column> columns = JobColumns(table).others;
    std::vector<Census> counts(columns.size());
    while (table.next()) {
      for (size_t i = 0; i < columns.size(); ++i) {
        const std::string_view word = table.text(columns[i]);
        if (!means_cannot_run(word))
          ++(FactoryClock::looks_like_duration(word) ? counts[i].times : counts[i].words);
      }
    }
    return counts;
  }

  /// Why a column that no table or option has named may be more than a note; empty if it is not.
  static std::string_view doubt_about(const std::string& heading, const Census& census) {
    for (const char* field : {"DUE", "DEADLINE", "RELEASE", "WEIGHT"}) {
      if (heading.starts_with(field))
        return "looks like a field of the job, but no --column FIELD=HEADING names it";
    }
    if (census.times == 0 || std::ranges::count(words_of(own_headings), heading) > 0) return "";
    if (3 * census.times > 2 * census.words) return holds_times;
    return "holds words beside its numbers, where a machine's would be empty";
  }

  /// Divides the other columns of jobs.csv into machines and notes.
  void sort_columns(const CsvReader& table, const std::vector<Column>& others) {
    std::vector<std::string> wanted = reading_.list("machines");
    const bool are_named = !wanted.empty();
    const std::vector<Census> counts = census_of(table.file());
    for (size_t i = 0; const Column& column : others) {
      const std::string name(column.name);
      const std::string_view doubt = doubt_about(heading_of(name), counts[i++]);
      const auto is_this = [&](const std::string& other) { return same_name(other, name); };
      if (are_named         ? std::erase_if(wanted, is_this) > 0
          : listed_.empty() ? doubt == holds_times
                            : listed_names_.find(name).has_value()) {
        add_machine(table, column);
        continue;
      }
      notes_.push_back(column);
      factory_.note_headings.push_back(name);
      if (doubt.empty() || (are_named && doubt == holds_times)) continue;
      factory_.warnings.push_back(
          fmt::format("the column {} of jobs.csv {}, so it is only a note", quote(name), doubt));
    }
    const auto refuse = [&](std::string_view cause) {
      table.file().fail(table.header_line(), cause);
    };
    if (!wanted.empty())
      refuse(fmt::format("--machines names {}, which is no column", quote(wanted[0])));
    for (const ListedMachine& listed : listed_) {
      if (listed.has_column || are_named) continue;
      refuse(
          fmt::format("the machine {} of machines.csv has no column", quote(listed.machine.name)));
    }
    if (machines_.empty()) refuse("no column holds a machine's times; name them with --machines");
    if (std::ssize(machines_) > most_factory_machines)
      refuse(fmt::format("there are more than {} machines", most_factory_machines));
  }

  void add_machine(const CsvReader& table, const Column& column) {
    const std::string name(column.name);
    if (std::ranges::count(factory_.machines, name, &Machine::name) > 0)
      table.file().fail(table.header_line(), fmt::format("there are two columns {}", quote(name)));
    const std::optional<int> listed = listed_names_.find(name);
    machines_.push_back(column);
    factory_.machines.push_back({name, listed ? listed_[*listed].machine.free : -double{INFINITY}});
    present_.push_back(listed ? listed_[*listed].present : "");
    if (listed) listed_[*listed].has_column = true;
  }

  void read_jobs(const TextFile& file) {
    CsvReader table(file, job_headings, options_);
    const JobColumns columns(table);
    sort_columns(table, columns.others);
    NameIndex names;
    while (table.next()) {
      Job job{without_controls(table.filled(columns.name)),
              std::string(table.text(columns.family))};
      if (!names.add(job.name, 0))
        table.fail(fmt::format("job {} is listed twice", quote(job.name)));
      if (factory_.job_count() == max_jobs) table.fail(fmt::format("more than {} jobs", max_jobs));
      if (same_word(job.name, "total") || same_word(job.name, "sum"))
        table.fail(quote(job.name) + " looks like a row of totals; remove it, or rename the job");
      job.release = clock_.moment(table, columns.release, false);
      job.due = clock_.moment(table, columns.due, true);
      if (!table.text(columns.weight).empty()) job.weight = table.number(columns.weight, 0, 1e9);
      for (const Column& column : notes_) job.notes.emplace_back(table.text(column));
      for (const Column& column : machines_) {
        const bool can_run = !means_cannot_run(table.text(column));
        factory_.times.push_back(can_run ? clock_.duration(table, column) : double{INFINITY});
      }
      factory_.jobs.push_back(std::move(job));
    }
  }

  void choose_objective() {
    const bool has_due_dates = factory_.has_due_dates();
    const std::string name =
        reading_.text("objective").value_or(has_due_dates ? "tardiness" : "makespan");
    if (name != "makespan" && name != "tardiness")
      throw InputError("--objective must be makespan or tardiness, not " + quote(name));
    if (name == "makespan") return;
    if (!has_due_dates)
      folder_.fail(0, "--objective tardiness needs due dates, and no job has one");
    factory_.objective = Objective::tardiness;
    const auto overdue =
        std::ranges::count_if(factory_.jobs, [](auto& job) { return job.due < 0; });
    if (overdue == 0) return;
    factory_.warnings.push_back(
        fmt::format("{} of the jobs are due before the plan begins{}", overdue,
                    factory_.clock && !factory_.clock->date
                        ? "; times after midnight go on from 24:00, or have a date"
                        : ""));
  }

  const TextFile& folder_;
  Reading& reading_;
  TableOptions options_;
  FactoryClock clock_;
  Factory factory_;
  std::vector<ListedMachine> listed_;  ///< These are the rows of machines.csv.
  NameIndex listed_names_;
  std::vector<Column> machines_;
  std::vector<Column> notes_;
  std::vector<std::string> present_;  ///< By machine: what it is set up for.
};

}  // namespace

std::span<const ReadingOption> reading_options() { return factory_options; }

bool is_factory_folder(const TextFile& file) {
  return file.archive() &&
         (file.archive()->find("jobs.csv") || file.archive()->find("changeovers.csv"));
}

Factory read_factory(const TextFile& folder, Reading& reading) {
  return FactoryReader(folder, reading).read();
}

}  // namespace salvo::upmsp
