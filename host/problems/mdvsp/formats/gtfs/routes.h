// A feed's routes, and the user's choice among them.
#pragma once

#include <map>

#include "host/problems/mdvsp/formats/gtfs/odd_rows.h"
#include "host/support/io/text_file.h"

namespace salvo::gtfs {

/// An empty list leaves that choice open.
struct RouteChoice {
  std::vector<std::string> routes;  ///< A route is named by its id or its short name.
  std::optional<std::string>
      agencies;  ///< Ids or names with commas between, or one name with commas in it.
  std::vector<std::string> modes;  ///< A mode is given by its name or its route type.
};

struct Route {
  std::string name;
  bool is_chosen;
  std::string mode;
  std::string time_zone;  ///< This is its agency's, and may be empty.
  std::string long_name;
};

/// Returns the routes by id. Unless routes or modes are named, only the buses of a feed that has
/// any are chosen. `note` says what that leaves out, or which routes the names meant.
std::map<std::string, Route> read_routes(const TextFile& feed, const RouteChoice& choice,
                                         std::string& note, OddRows& odd);

/// Returns a file of the feed, and fails if the feed lacks it.
TextFile required_member(const TextFile& feed, std::string_view name);

}  // namespace salvo::gtfs
