#include "host/problems/mdvsp/model/block.h"

#include <algorithm>

namespace salvo::mdvsp {
namespace {

void add_leg(Stretch& stretch, const Leg& leg) {
  stretch.cost += leg.cost == no_arc ? 0 : leg.cost;
  stretch.missing += leg.cost == no_arc ? 1 : 0;
  stretch.empty_seconds += leg.seconds;
  stretch.metres += leg.metres;
}

}  // namespace

Stretch stretch_of(const Instance& instance, int depot, std::span<const int> trips) {
  Stretch stretch{trips.front()};
  for (const int trip : trips) {
    if (stretch.last != at_depot) add_leg(stretch, instance.leg(depot, stretch.last, trip));
    stretch.last = trip;
    stretch.metres += instance.timetable ? instance.timetable->trips[trip].metres : 0;
    stretch.barred += instance.may_run(depot, trip) ? 0 : 1;
  }
  return stretch;
}

Stretch joined(const Instance& instance, int depot, const Stretch& head, const Stretch& tail) {
  Stretch both{head.first,
               tail.last,
               head.cost + tail.cost,
               head.empty_seconds + tail.empty_seconds,
               head.metres + tail.metres,
               head.missing + tail.missing,
               head.barred + tail.barred};
  add_leg(both, instance.leg(depot, head.last, tail.first));
  return both;
}

Block closed(const Instance& instance, int depot, const Stretch& stretch) {
  const Leg out = instance.leg(depot, at_depot, stretch.first);
  const Leg in = instance.leg(depot, stretch.last, at_depot);
  Block block{stretch};
  add_leg(block, out);
  add_leg(block, in);
  if (!instance.timetable) return block;
  block.pull_out = instance.timetable->trips[stretch.first].start - out.seconds;
  block.pull_in = instance.timetable->trips[stretch.last].end + in.seconds;
  const Fleet& fleet = instance.fleet(depot);
  block.overtime = std::max<int64_t>(block.pull_in - block.pull_out - fleet.max_seconds, 0);
  block.overrange = std::max<int64_t>(block.metres - fleet.max_metres, 0);
  return block;
}

}  // namespace salvo::mdvsp
