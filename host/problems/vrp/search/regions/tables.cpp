#include "host/problems/vrp/search/regions/tables.h"

#include <algorithm>
#include <utility>

#include "host/problems/vrp/search/day/tables.h"
#include "kernels/engine/targets.h"
#include "kernels/problems/vrp/presets.h"

namespace salvo::vrp {
namespace {

namespace k = kernels::vrp;

/// A region keeps every site at which routes start or end.
k::Info shrunk(k::Info info, int customers, int visits, int routes) {
  const int dropped = info.customers - customers;
  info.customers = customers;
  info.sites -= dropped;
  info.nowhere -= info.nowhere < 0 ? 0 : dropped;
  info.nodes = visits + 1;
  if (info.day.reload > 0) {
    info.day.reload -= dropped;
    info.day.fewest_routes = std::min(info.day.fewest_routes, 1);
    // The score of the whole follows those of its regions from their loads on.
    info.day.completes = false;
  }
  info.routes = routes;
  if (info.packed_extras > 0) info.packed_extras = extra_words(info);
  if (info.split) info.own_drafts = routes;
  for (int32_t* count :
       {&info.listed_neighbours, &info.sweep_neighbours, &info.insert_neighbours}) {
    *count = std::clamp(customers - 1, 0, *count);
  }
  return info;
}

/// Keeps the neighbours that are in the excerpt, and repeats the last to fill each row.
template <class Int>
void write_neighbours(const Neighbours& neighbours, const Excerpt& excerpt,
                      std::span<const int> numbers, int length, Int* rows) {
  const auto size = static_cast<int>(excerpt.customers.size());
  const auto row_of = [&](int visit) { return rows + int64_t{visit} * length; };
  // Vectors read past a row, and an earlier region has left its numbers there.
  std::fill_n(rows, length, 0);
  std::fill_n(row_of(excerpt.visits.size()), kernels::max_lanes, 0);
  for (int node = 1; node <= size && length > 0; ++node) {
    Int* const row = row_of(node);
    int found = 0;
    for (const int other : neighbours.of(excerpt.customers[node - 1])) {
      if (found == length) break;
      row[found] = numbers[other];
      found += numbers[other] != 0 ? 1 : 0;
    }
    std::fill(row + found, row + length, found > 0 ? row[found - 1] : node % size + 1);
  }
  for (int visit = size + 1; visit < excerpt.visits.size(); ++visit) {
    std::copy_n(row_of(excerpt.visits.sites[visit]), length, row_of(visit));
  }
}

template <class Model>
class ExcerptCopy {
 public:
  using Tables = kernels::SequenceTables<Model>;

  ExcerptCopy(const Tables& whole, const k::Info& whole_info, const Excerpt& excerpt,
              const Tables& part, const k::Info& info)
      : whole_(whole), whole_info_(whole_info), excerpt_(excerpt), part_(part), info_(info) {
    sites_.push_back(0);
    sites_.insert(sites_.end(), excerpt.customers.begin(), excerpt.customers.end());
    for (int end = whole_info.customers + 1; end < whole_info.sites; ++end) sites_.push_back(end);
  }

  void write(std::span<const int> numbers) const {
    // Ranks need only be in order, so those of the whole will do.
    for (int64_t order = 0; order < kernels::order_count; ++order) {
      by_visit(part_.ranks + order * info_.nodes, whole_.ranks + order * whole_info_.nodes);
    }
    write_lengths();
    write_attributes();
    if constexpr (Model::vehicles == kernels::Vehicles::chosen) write_fleet();
    if constexpr (is_day_model<Model>) write_day(numbers);
  }

 private:
  void by_site(auto* to, const auto* from) const {
    for (const int site : sites_) *to++ = from[site];
  }

  void by_visit(auto* to, const auto* from) const {
    for (const int site : excerpt_.visits.sites) *to++ = from[sites_[site]];
  }

  void by_pair(auto* to, const auto* from) const {
    for (int64_t roads = 0; roads <= info_.day.more_roads; ++roads) {
      for (const int site : sites_) {
        by_site(to, from + (roads * whole_info_.sites + site) * whole_info_.sites);
        to += info_.sites;
      }
    }
  }

  void write_lengths() const {
    if (Model::lengths == k::Lengths::packed_points) {
      by_visit(part_.site, whole_.site);
    } else if (info_.has_matrix) {
      by_pair(part_.matrix, whole_.matrix);
      if (info_.asymmetric) by_pair(part_.transposed, whole_.transposed);
      if (info_.has_times) by_pair(part_.times, whole_.times);
    } else {
      for (int axis = 0; axis < (info_.on_globe ? 3 : 2); ++axis) {
        by_site(part_.points[axis], whole_.points[axis]);
      }
    }
  }

  void write_attributes() const {
    using List = typename Model::Attributes;
    List::each([&]<class A>(A) {
      for (int i = 0; i < kernels::vehicle_field_count<A>; ++i) {
        const int field = List::template first_vehicle_field<A> + i;
        std::copy_n(whole_.vehicle_fields[field], info_.vehicle_types, part_.vehicle_fields[field]);
      }
      if (!kernels::is_active<List, A>(info_)) return;
      for (int i = 0; i < kernels::stop_field_count<A>; ++i) {
        const int field = List::template first_stop_field<A> + i;
        if (A::is_ordered) {
          by_site(part_.stop_fields[field], whole_.stop_fields[field]);
        } else {
          by_visit(part_.stop_fields[field], whole_.stop_fields[field]);
        }
      }
      for (int64_t row = 0; A::has_pair_table && row < info_.pair_rows; ++row) {
        constexpr int number = List::template number<A>;
        by_site(part_.pairs[number] + row * info_.sites,
                whole_.pairs[number] + row * whole_info_.sites);
      }
    });
  }

  void write_fleet() const {
    using Int = typename Model::Int;
    const Int dropped = whole_info_.sites - info_.sites;
    const auto moved = [&](Int end) { return end == 0 ? end : end - dropped; };
    const k::FleetTables<Int>& from = whole_.fleet;
    const k::FleetTables<Int>& to = part_.fleet;
    for (int type = 0; type < info_.vehicle_types; ++type) {
      to.count[type] = excerpt_.vehicles[type];
      to.fixed_cost[type] = from.fixed_cost[type];
      to.unit_cost[type] = from.unit_cost[type];
      to.start[type] = moved(from.start[type]);
      to.end[type] = moved(from.end[type]);
      to.family[type] = from.family[type];
    }
    std::ranges::copy(excerpt_.visits.sites, part_.site);
    std::ranges::copy(excerpt_.visits.further, part_.more_visits);
    if (!info_.split) return;
    std::ranges::transform(excerpt_.demands, part_.stop_fields[0] + 1,
                           [](int64_t demand) { return static_cast<Int>(demand); });
  }

  void write_day(std::span<const int> numbers) const {
    const k::DayTables& from = whole_.day;
    const k::DayTables& to = part_.day;
    const int64_t dimensions = info_.day.dimensions;
    by_site(to.stops, from.stops);
    for (int site = 0; site < info_.sites; ++site) {
      int32_t& partner = to.stops[site].partner;
      partner = partner < 0 ? -numbers[-partner] : numbers[partner];
      std::copy_n(from.loads + sites_[site] * dimensions, dimensions, to.loads + site * dimensions);
    }
    std::copy_n(from.vehicles, info_.vehicle_types, to.vehicles);
    std::copy_n(from.capacities, info_.vehicle_types * dimensions, to.capacities);
    std::copy_n(from.driving_cost, info_.vehicle_types, to.driving_cost);
    std::transform(from.first_row, from.first_row + info_.vehicle_types, to.first_row,
                   [&](int64_t row) { return row / whole_info_.sites * info_.sites; });
    std::copy_n(from.closures, info_.day.closures, to.closures);
    std::copy_n(from.breaks, info_.day.breaks, to.breaks);
    std::fill(part_.site + info_.customers + 1, part_.site + info_.nodes, info_.day.reload);
  }

  const Tables& whole_;
  const k::Info& whole_info_;
  const Excerpt& excerpt_;
  const Tables& part_;
  const k::Info& info_;
  std::vector<int> sites_;  ///< By site of the excerpt: the same site of the whole.
};

}  // namespace

RegionTables::RegionTables(kernels::AlignedBytes whole, k::Variant variant,
                           const Neighbours& neighbours, const k::Info& info, int most_customers)
    : variant_(variant),
      whole_(std::move(whole)),
      info_(*reinterpret_cast<const k::Info*>(whole_.data())) {
  with_any_model(variant_, [&]<class Model>(Model) {
    using Tables = kernels::SequenceTables<Model>;
    kernels::Arena arena(whole_.data());
    write_ = [this, &neighbours, all = Tables::carve(arena, info_)](
                 const Excerpt& excerpt, std::span<const int> numbers, std::byte* memory) {
      const k::Info& small = *new (memory) k::Info(info_of(excerpt));
      kernels::Arena place(memory);
      const Tables part = Tables::carve(place, small);
      ExcerptCopy<Model>(all, info_, excerpt, part, small).write(numbers);
      write_neighbours(neighbours, excerpt, numbers, small.listed_neighbours, part.neighbours);
      return place.used();
    };
    info_.listed_neighbours = info.listed_neighbours;
    const bool has_reloads = is_day_model<Model> && info.nodes > info.customers + 1;
    sizes_ = lay_out_routing<Model>(
        shrunk(info_, std::min(most_customers, info.customers),
               most_customers * (has_reloads ? 3 : 1), std::min(info.routes, most_customers)),
        {}, [](const Tables& /*tables*/) {});
  });
  sizes_.table_stride = std::exchange(sizes_.tables, kernels::AlignedBytes()).size();
}

k::Info RegionTables::info_of(const Excerpt& excerpt) const {
  return shrunk(info_, static_cast<int>(excerpt.customers.size()), excerpt.visits.size() - 1,
                excerpt.routes);
}

kernels::Workload RegionTables::workload(kernels::Target target) const {
  kernels::Workload workload = sizes_;
  workload.kernel = kernels::kernel_for<k::Problem>(target, static_cast<int>(variant_));
  return workload;
}

}  // namespace salvo::vrp
