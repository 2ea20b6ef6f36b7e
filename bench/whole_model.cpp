// The baseline of bus scheduling: HiGHS alone, on every arc of the multicommodity model.
//
//     salvo_whole_model INSTANCE SOLUTION.sol SECONDS
//
// It writes no file if it finds no schedule. Reading is not counted against it.
#include <fmt/format.h>

#include "host/io/output_file.h"
#include "host/mdvsp/arc_model.h"
#include "host/mdvsp/outputs.h"
#include "host/mdvsp/readers.h"
#include "host/search/search.h"

namespace salvo::mdvsp {
namespace {

void solve_whole_model(const std::string& path, const std::string& output, double seconds) {
  Reading reading({});
  const Instance instance = read_instance(TextFile::read(path), reading);
  const Network network(instance);
  const Stop never = [] { return false; };
  const std::vector<Arc> arcs =
      select_arcs(network, Relaxation(network).prove(never), SIZE_MAX / 4, INT64_MAX, never)
          .value_or(ArcSelection())
          .arcs;
  const auto program = lp::make_program("this benchmark");
  write_arc_model(network, arcs, *program);
  lp::MipSettings settings;
  settings.on_solution = [&](std::span<const double> values) {
    Vehicles vehicles = vehicles_on(arcs, values);
    for (Vehicle& vehicle : vehicles) {
      for (int& trip : vehicle.trips) trip = instance.order[trip];
    }
    write_file(output, to_sol(instance, vehicles));
  };
  const Monitor clock;
  program->solve_mip(settings,
                     {[&] { return std::max(seconds - seconds_since_start(clock), 0.0); }});
  fmt::print("{} arcs, bound {} after {:.1f} s\n", arcs.size(), program->bound(),
             seconds_since_start(clock));
}

}  // namespace
}  // namespace salvo::mdvsp

int main(int argc, char** argv) try {
  if (argc != 4) throw salvo::InputError("usage: salvo_whole_model INSTANCE SOLUTION.sol SECONDS");
  salvo::mdvsp::solve_whole_model(argv[1], argv[2], std::stod(argv[3]));
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
