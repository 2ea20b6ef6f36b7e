#include "host/problems/mdvsp/formats/gtfs/routes.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>

#include "host/support/io/csv.h"
#include "host/support/io/names.h"

namespace salvo::gtfs {
namespace {

/// Names the mode of a basic route type, or of an extended one by its hundreds.
std::string mode_of(int type) {
  static const std::map<int, std::string> names = {
      {0, "tram"},   {1, "subway"},   {2, "rail"},      {3, "bus"},         {4, "ferry"},
      {5, "cable"},  {6, "lift"},     {7, "funicular"}, {11, "trolleybus"}, {12, "monorail"},
      {100, "rail"}, {200, "bus"},    {400, "subway"},  {700, "bus"},       {800, "trolleybus"},
      {900, "tram"}, {1000, "ferry"}, {1200, "ferry"},  {1300, "lift"},     {1400, "funicular"},
      {1500, "taxi"}};
  const auto found = names.find(type < 100 ? type : type / 100 * 100);
  return found == names.end() ? std::to_string(type) : found->second;
}

/// One option's list. It notes what the feed offers, to refuse a name that matches nothing.
class Filter {
 public:
  Filter(std::string_view option, const std::vector<std::string>& wanted)
      : option_(option), wanted_(wanted) {}

  /// The first name is the one to suggest.
  bool admits(std::initializer_list<std::string> names) {
    offered_.insert(quote(*names.begin()));
    bool admitted = wanted_.empty();
    for (const std::string& word : wanted_) {
      if (std::ranges::find(names, name_key(word), name_key) == names.end()) continue;
      matched_.insert(word);
      admitted = true;
    }
    return admitted;
  }

  void require_matches(const TextFile& feed) const {
    constexpr size_t most_listed = 30;
    std::vector<std::string> listed(offered_.begin(), offered_.end());
    if (listed.size() > most_listed) {
      listed.resize(most_listed);
      listed.emplace_back("and more");
    }
    for (const std::string& word : wanted_) {
      if (matched_.contains(word)) continue;
      feed.fail(0, fmt::format("--{} names {}, and the feed has {}", option_, quote(word),
                               fmt::join(listed, ", ")));
    }
  }

 private:
  std::string_view option_;
  const std::vector<std::string>& wanted_;
  std::set<std::string> offered_;
  std::set<std::string> matched_;
};

struct Agency {
  std::string name;
  std::string time_zone;
};

std::map<std::string, Agency> read_agencies(const TextFile& feed) {
  std::map<std::string, Agency> agencies;
  std::optional<TextFile> file = feed.member("agency.txt");
  if (!file) return agencies;
  for (CsvReader table(std::move(*file)); table.next();) {
    const auto text = [&](std::string_view name) {
      return std::string(table.text(table.optional({name})));
    };
    agencies.emplace(text("agency_id"), Agency{text("agency_name"), text("agency_timezone")});
  }
  return agencies;
}

}  // namespace

TextFile required_member(const TextFile& feed, std::string_view name) {
  std::optional<TextFile> file = feed.member(name);
  if (!file) feed.fail(0, fmt::format("the feed has no {}, or an empty one", name));
  return std::move(*file);
}

std::map<std::string, Route> read_routes(const TextFile& feed, const RouteChoice& choice,
                                         std::string& note, OddRows& odd) {
  std::map<std::string, Agency> agencies = read_agencies(feed);
  // A feed with one agency need not name it in its routes.
  const std::string only_agency = agencies.size() == 1 ? agencies.begin()->first : "";
  Filter by_route("routes", choice.routes);
  std::vector<std::string> wanted_agencies = items_of(choice.agencies.value_or(""), ',');
  for (const auto& [id, agency] : agencies) {
    if (choice.agencies && same_name(*choice.agencies, agency.name))
      wanted_agencies = {agency.name};
  }
  Filter by_agency("agencies", wanted_agencies);
  Filter by_mode("modes", choice.modes);
  CsvReader table(required_member(feed, "routes.txt"));
  const auto id_column = table.required({"route_id"});
  const auto type_column = table.required({"route_type"});
  const auto name_column = table.optional({"route_short_name"});
  const auto long_name_column = table.optional({"route_long_name"});
  const auto agency_column = table.optional({"agency_id"});

  std::map<std::string, Route> routes;
  std::vector<Route*> not_buses;
  std::set<std::string> chosen_names;
  bool has_buses = false;
  while (table.next()) {
    const std::string id(table.text(id_column));
    const bool is_usable = odd.tolerate("the row of the route is ignored", [&] {
      if (routes.contains(std::string(table.filled(id_column))))
        table.fail(fmt::format("route {} is listed twice", quote(id)));
    });
    if (!is_usable) continue;
    const std::string name(table.text(name_column).empty() ? id : table.text(name_column));
    const std::string agency(table.text(agency_column).empty() ? only_agency
                                                               : table.text(agency_column));
    int type = 3;
    odd.tolerate("the route is taken for a bus's",
                 [&] { type = table.integer(type_column, 0, 9999); });
    const auto& [agency_name, time_zone] = agencies[agency];
    const bool verdicts[] = {by_route.admits({name, id}),
                             by_agency.admits({agency_name.empty() ? agency : agency_name, agency}),
                             by_mode.admits({mode_of(type), std::to_string(type), "all"})};
    const bool chosen = std::ranges::count(verdicts, false) == 0;
    const std::string long_name(table.text(long_name_column));
    const auto entry =
        routes.emplace(id, Route{name, chosen, mode_of(type), time_zone, long_name}).first;
    if (chosen) chosen_names.insert(without_controls(name));
    has_buses = has_buses || (chosen && mode_of(type) == "bus");
    if (chosen && mode_of(type) != "bus") not_buses.push_back(&entry->second);
  }
  for (const Filter* filter : {&by_route, &by_agency, &by_mode}) filter->require_matches(feed);
  // One route's id may be another's name.
  if (!choice.routes.empty()) note = fmt::format("routes {}", fmt::join(chosen_names, ", "));
  if (has_buses && !not_buses.empty() && choice.routes.empty() && choice.modes.empty()) {
    for (Route* route : not_buses) route->is_chosen = false;
    note = fmt::format("buses only, without {} other routes", not_buses.size());
  }
  return routes;
}

}  // namespace salvo::gtfs
