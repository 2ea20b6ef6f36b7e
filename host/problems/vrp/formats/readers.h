// The routing file formats. Each reader sets the rounding that is the custom of the file's family.
#pragma once

#include "host/engine/run/reading.h"
#include "host/problems/vrp/model/instance.h"

namespace salvo::vrp {

/// The most pairs of a vehicle and a node, where each vehicle may visit only some nodes.
inline constexpr int64_t max_site_pairs = 1'000'000'000;

std::span<const ReadingOption> reading_options();

/// Applies the reading options that hold for every format, such as --open-routes.
void apply_options(Reading& reading, Instance& instance);

// These two take any of the formats below. The second also applies the reading options.
bool is_routing_file(const TextFile& file);
Instance read_instance(const TextFile& file, Reading& reading);

bool is_vrplib(const TextFile& file);
Instance read_vrplib(const TextFile& file);

bool is_solomon(const TextFile& file);
Instance read_solomon(const TextFile& file);

bool is_number_list(const TextFile& file);
Instance read_number_list(const TextFile& file);

bool is_planner_csv(const TextFile& file);
Instance read_planner_csv(const TextFile& file, Reading& reading);

bool is_planner_json(const TextFile& file);
Instance read_planner_json(const TextFile& file, Reading& reading);
std::string to_planner_json(const Instance& instance);

bool is_vroom(const TextFile& file);
Instance read_vroom(const TextFile& file, Reading& reading);

bool is_cuopt(const TextFile& file);
Instance read_cuopt(const TextFile& file);

/// Fails if the node's window, which these two words stated, closes before it opens.
void require_window(const TextFile& file, int line, std::string_view ready, std::string_view due,
                    const Node& node);
/// Reads both words into the node, and then checks its window likewise.
void read_window(const TextFile& file, int line, std::string_view ready, std::string_view due,
                 Node& node);

}  // namespace salvo::vrp
