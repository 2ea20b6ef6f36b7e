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

/// A block is known by its number, by its block_id, or by both. Its trips are taken in order of
/// time.
class BlockTable {
 public:
  BlockTable(const Instance& instance, const TextFile& file)
      : instance_(instance), table_(file, block_headings) {
    if (!instance.feed) return;
    for (int trip = 0; const gtfs::Run& run : instance.feed->runs) {
      if (ids_.add(without_controls(run.trip_id), static_cast<int>(runs_.size())))
        runs_.emplace_back();
      runs_[ids_.find(without_controls(run.trip_id)).value_or(0)].push_back(trip++);
    }
  }

  Vehicles read(bool is_start, std::vector<std::string>& warnings) {
    const TextFile& file = table_.file();
    std::vector<std::string> gone;
    std::map<int, int> lines;
    while (table_.next()) {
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
    std::vector<int> places(instance_.trips);
    for (int place = 0; const int trip : instance_.order) places[trip] = place++;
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

  /// The id decides. Among the runs of one id, the date and the start do, and then the number.
  [[nodiscard]] std::optional<int> trip_of_row() const {
    const int numbered = table_.text(number_).empty() ? -1 : table_.integer(number_, 0, INT32_MAX);
    if (!instance_.feed || table_.text(id_).empty()) {
      if (numbered < 0) table_.fail("the row names no trip");
      return numbered < instance_.trips ? std::optional(numbered) : std::nullopt;
    }
    const std::optional<int> id = ids_.find_as_saved(table_.unguarded(id_));
    if (!id) return std::nullopt;
    std::vector<int> runs = runs_[*id];
    const std::optional<Date> date = parse_date(table_.text(date_));
    const std::optional<int> start = parse_moment(table_.text(start_)).value_or(Moment()).seconds;
    const auto narrow = [&](const auto& fits) {
      if (runs.size() > 1) std::erase_if(runs, std::not_fn(fits));
    };
    if (date)
      narrow([&](int run) {
        return std::ranges::count(instance_.feed->dates[instance_.day_of(run)], *date) > 0;
      });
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
  return BlockTable(instance, file).read(is_start, warnings);
}

}  // namespace salvo::mdvsp
