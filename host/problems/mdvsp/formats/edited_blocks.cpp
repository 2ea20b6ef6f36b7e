#include "host/problems/mdvsp/formats/edited_blocks.h"

#include <fmt/format.h>

#include <algorithm>
#include <ranges>

#include "host/problems/mdvsp/formats/gtfs/blocks.h"
#include "host/problems/mdvsp/formats/gtfs/period.h"
#include "host/support/io/moment.h"
#include "host/support/io/names.h"

namespace salvo::mdvsp {
namespace {

/// Finds the instance's trip for each run of another feed, or -1. A run that has another id is
/// known by its route, ends and times.
std::vector<int> same_trips(const gtfs::ServiceDay& own, const gtfs::ServiceDay& other) {
  std::vector<int> trips(other.runs.size(), -1);
  std::vector<bool> is_taken(own.runs.size());
  for (const bool by_id : {true, false}) {
    const auto key = [&](const gtfs::Run& run) {
      return std::tuple(run.day, run.start, run.end, run.from, run.to,
                        by_id ? run.trip_id : run.route_id);
    };
    std::multimap<decltype(key(gtfs::Run())), int> free;
    for (int trip = 0; trip < std::ssize(own.runs); ++trip) {
      if (!is_taken[trip]) free.emplace(key(own.runs[trip]), trip);
    }
    for (size_t run = 0; run < trips.size(); ++run) {
      const auto found = free.lower_bound(key(other.runs[run]));
      if (trips[run] >= 0 || found == free.end() || found->first != key(other.runs[run])) continue;
      is_taken[trips[run] = found->second] = true;
      free.erase(found);
    }
  }
  return trips;
}

void note_gone(const TextFile& file, const std::vector<std::string>& gone,
               std::vector<std::string>& warnings) {
  if (gone.empty()) return;
  warnings.push_back(fmt::format("{}: {} of its trips are not in this instance, such as {}",
                                 file.path(), gone.size(), quote(gone[0])));
}

Vehicles blocks_of_feed(const Instance& instance, const TextFile& file, bool is_start,
                        std::vector<std::string>& warnings) {
  const gtfs::ServiceDay& own = *instance.feed;
  const auto [first, last] = std::ranges::minmax(own.dates | std::views::join);
  const gtfs::ServiceDay other = gtfs::read_period(file, {first, last}, own.choice, max_trips);
  if (other.dates != own.dates)
    file.fail(0, "its days differ from those of the instance; take one at a time, with --date");
  const std::vector<int> trips = same_trips(own, other);
  std::vector<std::string> gone;
  for (size_t run = 0; run < trips.size(); ++run) {
    if (trips[run] < 0) gone.push_back(other.runs[run].trip_id);
  }
  if (!gone.empty() && !is_start)
    file.fail(0, fmt::format("its trip {} is not one of this instance", quote(gone[0])));
  note_gone(file, gone, warnings);
  std::vector<Chain> blocks = gtfs::own_blocks(other);
  if (blocks.empty()) file.fail(0, "no trip of this date has a block_id");
  int loose = 0;
  for (int run = 0; run < std::ssize(trips) && !is_start; ++run) {
    if (!other.runs[run].block.empty()) continue;
    blocks.push_back({run});
    ++loose;
  }
  if (loose > 0)
    warnings.push_back(
        fmt::format("{}: {} trips are in no block, and each gets a vehicle", file.path(), loose));
  for (Chain& block : blocks) {
    for (int& run : block) run = trips[run];
    std::erase(block, -1);
  }
  std::erase(blocks, Chain());
  return assign_depots(instance, std::move(blocks));
}

const Headings block_headings = {"vehicle", "block_id", "depot", "trip", "trip_id"};

/// By day: the text in the column `date` of the rows that are for it. That is one of its dates, or
/// else the date that has most nearly its trips.
std::vector<std::string> dates_of_days(const Instance& instance, const TextFile& file) {
  CsvReader table(file, block_headings);
  const auto date = table.optional({"date"});
  const auto id = table.optional({"trip_id"});
  std::map<std::string, std::set<std::string>> ids;
  std::optional<int> undated;
  while (table.next()) {
    ids[std::string(table.text(date))].insert(table.unguarded(id));
    if (table.text(date).empty() && !undated) undated = table.line();
  }
  if (!instance.feed || (instance.days == 1 && ids.size() - ids.count("") < 2)) return {""};
  if (undated || ids.empty())
    file.fail(undated.value_or(0), "there are several days, so the row needs a date");
  std::vector<std::string> chosen;
  for (int day = 0; day < instance.days; ++day) {
    const auto fit = [&](const auto& group) {
      int common = 0;
      for (const gtfs::Run& run : instance.feed->runs)
        common += run.day == day && group.second.contains(run.trip_id) ? 1 : 0;
      return std::pair(std::ranges::count(instance.feed->dates[day], parse_date(group.first)),
                       2 * common - std::ssize(group.second));
    };
    chosen.push_back(std::ranges::max_element(ids, {}, fit)->first);
  }
  return chosen;
}

/// Reads the blocks of one day. A block is known by its number, by its block_id, or by both. Its
/// trips are taken in order of time.
class BlockTable {
 public:
  /// If `date` is not empty, only the rows that have it are read.
  BlockTable(const Instance& instance, const TextFile& file, int day, std::string date)
      : instance_(instance), wanted_date_(std::move(date)), table_(file, block_headings) {
    for (int trip = 0; instance.feed && trip < instance.trips; ++trip) {
      const std::string id = without_controls(instance.feed->runs[trip].trip_id);
      if (instance.day_of(trip) != day) continue;
      if (ids_.add(id, static_cast<int>(runs_.size()))) runs_.emplace_back();
      runs_[ids_.find(id).value_or(0)].push_back(trip);
    }
  }

  Vehicles read(bool is_start, std::vector<std::string>& warnings) {
    const TextFile& file = table_.file();
    std::vector<std::string> gone;
    std::map<int, int> lines;
    while (table_.next()) {
      if (!wanted_date_.empty() && table_.text(date_) != wanted_date_) continue;
      const std::optional<int> trip = trip_of_row();
      const std::string name = table_.unguarded(table_.text(id_).empty() ? number_ : id_);
      if (!trip && !is_start)
        table_.fail(fmt::format("{} is not a trip of this instance at that time", quote(name)));
      if (!trip) gone.push_back(name);
      if (!trip) continue;
      if (!lines.emplace(*trip, table_.line()).second)
        table_.fail(fmt::format("{} is on line {} too", instance_.trip_label(*trip), lines[*trip]));
      if (table_.text(vehicle_).empty() && table_.text(block_).empty()) continue;
      EditedBlock& block = block_of_row();
      block.trips.push_back(*trip);
      if (!table_.text(depot_).empty()) ++block.votes[depot_of_row()];
    }
    note_gone(file, gone, warnings);
    const std::vector<int> places = instance_.positions();
    Vehicles vehicles;
    for (EditedBlock& block : blocks_) {
      std::ranges::sort(block.trips, {}, [&](int trip) { return places[trip]; });
      if (block.votes.empty() && instance_.depots() > 1)
        file.fail(block.line, "no row of this block names its depot");
      const auto winner =
          std::ranges::max_element(block.votes, {}, [](const auto& entry) { return entry.second; });
      vehicles.push_back({block.votes.empty() ? 0 : winner->first, std::move(block.trips)});
      if (block.votes.size() < 2) continue;
      warnings.push_back(
          fmt::format("{}:{}: the rows of this block name several depots; it takes {}", file.path(),
                      block.line, instance_.depot_label(winner->first)));
    }
    return vehicles;
  }

 private:
  struct EditedBlock {
    int line;
    std::array<std::string, 2> names = {};  ///< These are its number and its block_id.
    Chain trips = {};
    std::map<int, int> votes = {};  ///< So many of its rows name each depot.
  };

  /// The id decides. Among the runs of one id, the start does, and then the number.
  [[nodiscard]] std::optional<int> trip_of_row() const {
    const int numbered = table_.text(number_).empty() ? -1 : table_.integer(number_, 0, INT32_MAX);
    if (!instance_.feed || table_.text(id_).empty()) {
      if (numbered < 0) table_.fail("the row names no trip");
      return numbered < instance_.trips ? std::optional(numbered) : std::nullopt;
    }
    const std::optional<int> id = ids_.find_as_saved(table_.unguarded(id_));
    if (!id) return std::nullopt;
    std::vector<int> runs = runs_[*id];
    const std::optional<int> start = parse_moment(table_.text(start_)).value_or(Moment()).seconds;
    const auto narrow = [&](const auto& fits) {
      if (runs.size() > 1) std::erase_if(runs, std::not_fn(fits));
    };
    if (runs.size() > 1 && !start && numbered < 0)
      table_.fail("this trip runs by frequency, so the row needs its start");
    if (start)
      narrow([&](int run) {
        return (instance_.feed->runs[run].start / 60 - *start / 60) % 1440 == 0;
      });
    narrow([&](int run) { return run == numbered; });
    return runs.empty() ? std::nullopt : std::optional(runs[0]);
  }

  EditedBlock& block_of_row() {
    const std::array names{table_.unguarded(vehicle_), table_.unguarded(block_)};
    size_t index = blocks_.size();
    for (const size_t kind : {1, 0}) {
      if (indices_[kind].contains(names[kind])) index = indices_[kind].at(names[kind]);
    }
    EditedBlock& block =
        index == blocks_.size() ? blocks_.emplace_back(EditedBlock{table_.line()}) : blocks_[index];
    for (const size_t kind : {0, 1}) {
      if (names[kind].empty()) continue;
      if (block.names[kind].empty()) block.names[kind] = names[kind];
      const size_t known = indices_[kind].emplace(names[kind], index).first->second;
      if (block.names[kind] == names[kind] && known == index) continue;
      table_.fail(fmt::format(
          "this row has the vehicle {} and the block_id {}, but line {} has {} and {}; change "
          "both columns, or empty one",
          quote(names[0]), quote(names[1]), block.line, quote(block.names[0]),
          quote(block.names[1])));
    }
    return block;
  }

  [[nodiscard]] int depot_of_row() const {
    if (!instance_.feed) return table_.integer(depot_, 0, instance_.depots() - 1);
    const std::string name = table_.unguarded(depot_);
    std::vector<int> depots;
    for (int depot = 0; depot < instance_.depots(); ++depot) {
      const std::string& own = instance_.depot_names[depot];
      const bool is_named =
          same_name(own, name) || (parse_number(own) && parse_number(own) == parse_number(name));
      if (is_named && (table_.text(kind_).empty() ||
                       same_name(table_.unguarded(kind_), instance_.fleet(depot).kind)))
        depots.push_back(depot);
    }
    if (depots.empty())
      table_.fail(fmt::format("{} is not a depot of this instance{}", quote(name),
                              table_.text(kind_).empty() ? "" : " with that kind"));
    if (depots.size() > 1)
      table_.fail(fmt::format("depot {} has several kinds of vehicle, so the row needs a kind",
                              quote(name)));
    return depots[0];
  }

  const Instance& instance_;
  std::string wanted_date_;
  CsvReader table_;
  CsvReader::Column vehicle_ = table_.optional({"vehicle"});
  CsvReader::Column block_ = table_.optional({"block_id"});
  CsvReader::Column depot_ = table_.optional({"depot"});
  CsvReader::Column kind_ = table_.optional({"kind"});
  CsvReader::Column number_ = table_.optional({"trip"});
  CsvReader::Column id_ = table_.optional({"trip_id"});
  CsvReader::Column start_ = table_.optional({"start"});
  CsvReader::Column date_ = table_.optional({"date"});
  NameIndex ids_;
  std::vector<std::vector<int>> runs_;  ///< By the number of an id.
  std::vector<EditedBlock> blocks_;
  std::array<std::map<std::string, size_t>, 2> indices_;  ///< They find blocks by either name.
};

bool is_block_table(const TextFile& file) {
  std::optional<CsvScanner> header =
      file.looks_like_json() ? std::nullopt : find_header(file, block_headings);
  if (!header || !header->next()) return false;
  const auto has = [&](std::string_view heading) {
    return std::ranges::count(header->fields(), heading, heading_of) > 0;
  };
  return (has("VEHICLE") || has("BLOCK_ID")) && (has("TRIP") || has("TRIP_ID"));
}

}  // namespace

Vehicles vehicles_of_blocks(const Instance& instance, std::vector<Chain> blocks) {
  std::vector<bool> is_in_block(instance.trips);
  for (const int trip : std::views::join(blocks)) is_in_block[trip] = true;
  for (int trip = 0; trip < instance.trips; ++trip) {
    if (!is_in_block[trip]) blocks.push_back({trip});
  }
  return assign_depots(instance, std::move(blocks));
}

std::optional<Vehicles> read_blocks(const Instance& instance, const TextFile& file, bool is_start,
                                    std::vector<std::string>& warnings) {
  if (file.archive() && !instance.feed)
    file.fail(0, "only the blocks of a feed can be read from a feed");
  if (file.archive()) return blocks_of_feed(instance, file, is_start, warnings);
  if (!is_block_table(file)) return std::nullopt;
  Vehicles vehicles;
  for (int day = 0; const std::string& date : dates_of_days(instance, file)) {
    if (!date.empty() && (instance.days == 1 ||
                          std::ranges::count(instance.feed->dates[day], parse_date(date)) == 0)) {
      warnings.push_back(fmt::format("{}: the rows of {} are taken for {}", file.path(),
                                     quote(date), date_text(instance.feed->dates[day][0])));
    }
    std::ranges::move(BlockTable(instance, file, day++, date).read(is_start, warnings),
                      std::back_inserter(vehicles));
  }
  return vehicles;
}

}  // namespace salvo::mdvsp
