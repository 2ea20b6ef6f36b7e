#include "host/problems/mdvsp/formats/gtfs/writing.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstring>

#include "host/problems/mdvsp/formats/gtfs/period.h"
#include "host/problems/mdvsp/formats/gtfs/table_edit.h"

namespace salvo::gtfs {
namespace {

/// These are the tables of GTFS and of its common extensions, without their .txt.
constexpr std::string_view feed_tables =
    "agency stops routes trips stop_times calendar calendar_dates fare_attributes fare_rules "
    "timeframes rider_categories fare_media fare_products fare_leg_rules fare_leg_join_rules "
    "fare_transfer_rules areas stop_areas networks route_networks shapes frequencies transfers "
    "pathways levels location_groups location_group_stops booking_rules translations feed_info "
    "attributions calendar_attributes directions fare_rider_categories farezone_attributes "
    "realtime_routes realtime_stops realtime_trips route_attributes stop_attributes timepoints";

bool is_feed_file(const std::string& name) {
  return same_word(name, "locations.geojson") ||
         std::ranges::any_of(words_of(feed_tables), [&](std::string_view table) {
           return same_word(name, std::string(table) + ".txt");
         });
}

/// The bytes of a table, unless it is absent or has no header.
std::optional<std::string> stored_table(const ServiceDay& day, std::string_view table) {
  const std::optional<std::string> name = day.archive->find(table);
  std::string bytes = name ? day.archive->bytes_of(*name) : "";
  // Every header of GTFS has an underscore.
  return bytes.find('_') == std::string::npos ? std::nullopt : std::optional(std::move(bytes));
}

/// By day: a text such as salvo-2024-07-17, with which no id of the feed begins.
std::vector<std::string> tags_of(const ServiceDay& day) {
  std::string text;
  for (const char* table : {"trips.txt", "calendar_dates.txt"}) {
    if (auto bytes = stored_table(day, table))
      text += TextFile(table, std::move(*bytes), day.encoding).text();
  }
  std::vector<std::string> tags;
  for (const std::vector<Date>& dates : day.dates) {
    std::string& tag = tags.emplace_back("salvo-" + date_text(dates[0]) + "-");
    while (text.find(tag) != std::string::npos) tag += "n";
  }
  return tags;
}

/// By service: the days on which it runs. The first has the most dates, and keeps the trips' rows.
std::map<std::string, std::vector<int>> days_of_services(const ServiceDay& day) {
  std::map<std::string, std::vector<int>> services;
  for (const Run& run : day.runs) {
    std::vector<int>& days = services[run.service];
    if (days.empty() || days.back() != run.day) days.push_back(run.day);
  }
  for (auto& [service, days] : services)
    std::ranges::stable_sort(days, std::greater(), [&](int own) { return day.dates[own].size(); });
  return services;
}

class FeedWriter {
 public:
  FeedWriter(const ServiceDay& day, const std::vector<Block>& blocks)
      : day_(day), tags_(tags_of(day)), services_(days_of_services(day)) {
    const std::vector<std::string> ids = new_block_ids(day, blocks);
    for (size_t number = 0; number < blocks.size(); ++number) {
      for (const int index : blocks[number]) {
        const Run& run = day.runs[index];
        SolvedTrip& trip = trips_.try_emplace(run.trip_id, SolvedTrip{&run, {}}).first->second;
        std::string& given = trip.blocks.emplace(run.day, ids[number]).first->second;
        if (given != ids[number]) given.clear();
      }
    }
  }

  std::string write() {
    edit("trips.txt", {"trip_id", "service_id", "block_id"},
         [&](const CsvReader& row) { return plan_of_trip(row); });
    if (!new_services_.empty()) {
      for (const char* table : {"stop_times.txt", "frequencies.txt"})
        edit(table, {"trip_id"}, [&](const CsvReader& row) { return copies_of(row, {"trip_id"}); });
      edit_transfers();
      add_services();
    }
    std::vector<std::string> own_files;
    std::ranges::copy_if(day_.archive->names(), std::back_inserter(own_files), is_feed_file);
    return day_.archive->zipped_with(contents_, own_files);
  }

 private:
  struct SolvedTrip {
    const Run* run;
    std::map<int, std::string> blocks;  ///< By day.
  };

  void edit(const char* table, std::initializer_list<std::string_view> columns,
            const std::function<RowPlan(const CsvReader&)>& plan) {
    const std::string name = day_.archive->find(table).value_or(table);
    if (auto bytes = stored_table(day_, table))
      contents_[name] = edited_table(day_, name, std::move(*bytes), columns, plan);
  }

  [[nodiscard]] const SolvedTrip* trip_in(const CsvReader& row, std::string_view column) const {
    const auto trip = trips_.find(std::string(row.text(row.optional({column}))));
    return trip == trips_.end() ? nullptr : &trip->second;
  }

  /// Copies the row for each day on which a trip that it names has a copy.
  [[nodiscard]] RowPlan copies_of(const CsvReader& row,
                                  std::initializer_list<std::string_view> columns) const {
    RowPlan plan;
    for (const std::string_view column : columns) {
      const SolvedTrip* const trip = trip_in(row, column);
      if (trip == nullptr) continue;
      for (const int day : std::span(services_.at(trip->run->service)).subspan(1))
        plan.copies[day].push_back({column, "-" + tags_[day] + "copy", true});
    }
    return plan;
  }

  RowPlan plan_of_trip(const CsvReader& row) {
    const SolvedTrip* const trip = trip_in(row, "trip_id");
    if (trip == nullptr || trip->run->line != row.line()) return {};
    const auto service = services_.find(trip->run->service);
    const int first = service->second[0];
    const auto block_on = [&](int day) {
      return FieldChange{"block_id", trip->blocks.contains(day) ? trip->blocks.at(day) : ""};
    };
    RowPlan plan = copies_of(row, {"trip_id"});
    plan.own = {block_on(first)};
    if (plan.copies.empty()) return plan;
    const std::string rest =
        fmt::format("{}service-{}", tags_[first], std::distance(services_.begin(), service));
    plan.own.push_back({"service_id", rest});
    if (const auto [entry, is_new] = new_services_.emplace(rest, day_.dates[first]); is_new)
      std::ranges::copy(day_.other_dates.at(service->first), std::back_inserter(entry->second));
    for (auto& [day, changes] : plan.copies) {
      changes.insert(changes.end(), {block_on(day), {"service_id", tags_[day] + "service"}});
      new_services_.try_emplace(tags_[day] + "service", day_.dates[day]);
    }
    return plan;
  }

  void edit_transfers() {
    bool has_copies = false;
    edit("transfers.txt", {"from_trip_id", "to_trip_id"}, [&](const CsvReader& row) {
      RowPlan plan = copies_of(row, {"from_trip_id", "to_trip_id"});
      has_copies = has_copies || !plan.copies.empty();
      return plan;
    });
    if (!has_copies) contents_.erase(day_.archive->find("transfers.txt").value_or(""));
  }

  void add_services() {
    std::vector<RowChange> rows;
    for (auto& [service, dates] : new_services_) {
      std::ranges::sort(dates);
      for (const Date date : dates) {
        std::string digits = date_text(date);
        std::erase(digits, '-');
        rows.push_back({{"service_id", service}, {"date", digits}, {"exception_type", "1"}});
      }
    }
    const std::string trips = day_.archive->find("trips.txt").value_or("");
    const std::optional<std::string> old = day_.archive->find("calendar_dates.txt");
    const std::string name = old.value_or(trips.substr(0, trips.size() - std::strlen("trips.txt")) +
                                          "calendar_dates.txt");
    std::string bytes =
        stored_table(day_, "calendar_dates.txt").value_or("service_id,date,exception_type\n");
    contents_[name] = edited_table(
        day_, name, std::move(bytes), {"service_id", "date", "exception_type"},
        [](const CsvReader& /*row*/) { return RowPlan(); }, rows);
  }

  const ServiceDay& day_;
  std::vector<std::string> tags_;
  std::map<std::string, std::vector<int>> services_;
  std::map<std::string, SolvedTrip> trips_;
  std::map<std::string, std::vector<Date>> new_services_;
  std::map<std::string, std::string> contents_;
};

}  // namespace

std::vector<std::string> new_block_ids(const ServiceDay& day, const std::vector<Block>& blocks) {
  const std::vector<std::string> tags = tags_of(day);
  std::vector<int> counts(tags.size());
  std::vector<std::string> ids;
  for (const Block& block : blocks) {
    const int own = day.runs[block[0]].day;
    ids.push_back(tags[own] + std::to_string(counts[own]++));
  }
  return ids;
}

std::string feed_with_blocks(const ServiceDay& day, const std::vector<Block>& blocks) {
  return FeedWriter(day, blocks).write();
}

std::vector<std::string> warnings_of_writing(const ServiceDay& day) {
  std::vector<std::string> warnings;
  if (!day.shared_blocks.empty()) {
    const auto& [block, date] = *day.shared_blocks.begin();
    warnings.push_back(fmt::format(
        "--write-gtfs splits {} blocks that also have trips of other dates or routes, such as {} "
        "on {}: a trip has one block_id on all its dates",
        day.shared_blocks.size(), quote(block), date_text(date)));
  }
  const auto services = days_of_services(day);
  std::set<std::string> copied;
  std::set<std::string> repeated;
  for (size_t i = 1; i < day.runs.size(); ++i) {
    const Run& run = day.runs[i];
    if (run.day == day.runs[i - 1].day && run.trip_id == day.runs[i - 1].trip_id)
      repeated.insert(run.trip_id);
  }
  if (!repeated.empty()) {
    warnings.push_back(
        fmt::format("--write-gtfs leaves the block_id of {} trips of frequencies.txt empty, unless "
                    "one vehicle makes all their runs; the plan's CSV has their blocks",
                    repeated.size()));
  }
  for (const Run& run : day.runs) {
    if (services.at(run.service).size() > 1) copied.insert(run.trip_id);
  }
  if (!copied.empty()) {
    warnings.push_back(fmt::format(
        "--write-gtfs copies {} trips that run on several different days, since a trip has one "
        "block_id; the copies have new trip_ids",
        copied.size()));
  }
  std::set<Date> others;
  for (const auto& [service, dates] : day.other_dates) others.insert(dates.begin(), dates.end());
  if (!others.empty()) {
    warnings.push_back(fmt::format(
        "--write-gtfs also changes the blocks of {} outside the period, where they are not checked",
        dates_text({others.begin(), others.end()})));
  }
  for (const std::string& name : day.archive->names()) {
    if (!day.archive->is_folder() || is_feed_file(name) || !name.ends_with(".txt")) continue;
    warnings.push_back(
        fmt::format("--write-gtfs leaves out {}, which is no table of GTFS", quote(name)));
  }
  return warnings;
}

}  // namespace salvo::gtfs
