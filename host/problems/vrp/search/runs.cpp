#include "host/problems/vrp/search/runs.h"

#include <utility>

namespace salvo::vrp {

kernels::PackedSolution pack_runs(const kernels::vrp::Info& info, const Visits& visits,
                                  const Runs& runs) {
  const kernels::vrp::PackedExtras extras = kernels::vrp::packed_extras_of(info);
  kernels::PackedSolution packed = pack(info, {});
  std::vector<int> made(info.split ? info.customers + 1 : 0);
  int last_reload = info.customers;
  for (int route = 0; const Run& run : runs) {
    if (info.packed_extras > 0) packed[extras.types + route] = run.type;
    int previous = info.nodes + route++;
    for (size_t i = 0; i < run.sites.size(); ++i) {
      int visit = run.sites[i] == 0 ? ++last_reload : run.sites[i];
      if (info.split) {
        if (const int earlier = made[visit]++; earlier > 0) {
          visit = visits.further[visit] + earlier - 1;
        }
        packed[extras.amounts + 2 * visit] = static_cast<int32_t>(run.amounts[i] >> 31);
        packed[extras.amounts + 2 * visit + 1] = static_cast<int32_t>(run.amounts[i] & INT32_MAX);
      }
      packed[previous] = visit;
      previous = visit;
    }
  }
  return packed;
}

Runs unpack_runs(const kernels::vrp::Info& info, const Visits& visits,
                 const kernels::PackedSolution& packed) {
  const kernels::vrp::PackedExtras extras = kernels::vrp::packed_extras_of(info);
  Runs runs;
  for (Sequence& route : unpack(info, packed)) {
    Run run{info.packed_extras > 0 ? packed[extras.types + runs.size()] : 0, std::move(route)};
    for (int& visit : run.sites) visit = info.split || visit <= info.customers ? visit : 0;
    for (size_t i = 0; info.split && i < run.sites.size(); ++i) {
      const int visit = std::exchange(run.sites[i], visits.sites[run.sites[i]]);
      run.amounts.push_back(int64_t{packed[extras.amounts + 2 * visit]} << 31 |
                            packed[extras.amounts + 2 * visit + 1]);
    }
    runs.push_back(std::move(run));
  }
  return runs;
}

}  // namespace salvo::vrp
