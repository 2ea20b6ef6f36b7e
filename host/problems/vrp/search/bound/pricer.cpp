#include "host/problems/vrp/search/bound/pricer.h"

#include <numeric>

#include "kernels/engine/targets.h"

namespace salvo::vrp {
namespace {

namespace k = kernels::vrp;

/// Each customer remembers those with which it makes the cheapest loops.
std::vector<std::vector<int>> remembered_by_each(const Relaxation& relaxation) {
  std::vector<std::vector<int>> remembered(relaxation.customers);
  for (int customer = 0; std::vector<int>& own : remembered) {
    std::vector<std::pair<double, int>> loops;
    for (int other = 0; other < relaxation.customers; ++other) {
      const double loop = relaxation.cost(customer, other) + relaxation.cost(other, customer);
      if (loop < unlimited) loops.emplace_back(loop, other);
    }
    const auto count = std::min<ptrdiff_t>(k::ng_neighbours, std::ssize(loops));
    std::ranges::partial_sort(loops, loops.begin() + count);
    for (const auto& [loop, other] : std::span(loops).first(count)) own.push_back(other);
    ++customer;
  }
  return remembered;
}

}  // namespace

Pricer::Pricer(const Relaxation& relaxation, const Backend& backend) : relaxation_(relaxation) {
  info_.customers = relaxation.customers;
  info_.stride =
      (info_.customers + kernels::max_lanes - 1) / kernels::max_lanes * kernels::max_lanes;
  info_.uses_vary = !relaxation.counts_load();
  for (const auto& [first, last] : relaxation.windows) {
    info_.levels = std::max(info_.levels, last + 1);
    info_.labels += last + 1 - first;
  }
  constexpr int longest_listed = 256;
  info_.longest = std::min(info_.levels, longest_listed);
  // Very few arcs of a good solution are dearer than most trips to one customer, twice over.
  std::vector<double> trips;
  for (int customer = 0; customer < info_.customers; ++customer) {
    const double trip = relaxation.from_depot[customer] + relaxation.to_depot[customer];
    if (trip < unlimited) trips.push_back(trip);
  }
  std::ranges::sort(trips);
  ceiling_ = trips.empty() ? 1 : std::min(2 * trips.back(), 100 * trips[trips.size() / 2]) + 1e-9;
  scale_ = k::ng_closed / 8.0 / ceiling_ / (info_.levels + 1);
  // Costs of one decimal stay exact.
  if (scale_ > 10) scale_ = 10 * std::floor(scale_ / 10);
  kernel_ = backend.populate(workload(backend.target), 1);
}

int32_t Pricer::scaled(double cost) const {
  if (cost == unlimited) return k::ng_closed;
  return static_cast<int32_t>(std::floor(std::min(cost, ceiling_) * scale_ + 1e-9));
}

std::vector<k::NgArc> Pricer::near_arcs_into(
    int customer, const std::vector<std::vector<int>>& remembered) const {
  const std::vector<int>& own = remembered[customer];
  std::vector<k::NgArc> arcs;
  for (int from = 0; from < info_.customers; ++from) {
    if (relaxation_.cost(from, customer) == unlimited) continue;
    // Returns the set of just this customer at the arc's start, or all bits if it is the start.
    const auto at_start = [&](int other) {
      const auto place = std::ranges::find(remembered[from], other);
      if (place != remembered[from].end()) return 1 << (place - remembered[from].begin());
      return other == from ? ~0 : 0;
    };
    std::array<int, k::ng_neighbours> bits{};
    std::ranges::transform(own, bits.begin(), at_start);
    const int itself = at_start(customer);
    if (itself == 0 && bits == decltype(bits){}) continue;
    k::NgArc& arc = arcs.emplace_back(k::NgArc{
        from, scaled(relaxation_.cost(from, customer)), relaxation_.use(from, customer), {}});
    for (int set = 0; set < k::ng_sets; ++set) {
      int avoided = itself;
      for (int bit = 0; bit < k::ng_neighbours; ++bit) avoided |= (set >> bit & 1) * bits[bit];
      arc.sets[set] = static_cast<uint8_t>(avoided < 0 ? k::ng_sets : avoided);
    }
  }
  return arcs;
}

kernels::Workload Pricer::workload(kernels::Target target) {
  const auto remembered = remembered_by_each(relaxation_);
  std::vector<k::NgCustomer> customers;
  std::vector<k::NgArc> arcs;
  for (int customer = 0, labels = 0; const auto& [first, last] : relaxation_.windows) {
    customers.push_back({first, last, labels, static_cast<int32_t>(arcs.size()),
                         scaled(relaxation_.from_depot[customer]),
                         scaled(relaxation_.to_depot[customer])});
    std::ranges::copy(near_arcs_into(customer++, remembered), std::back_inserter(arcs));
    labels += last + 1 - first;
  }
  info_.near_arcs = customers.emplace_back().first_arc = static_cast<int32_t>(arcs.size());

  kernels::Arena table_size(nullptr);
  kernels::Arena state_size(nullptr);
  k::NgTables::carve(table_size, info_);
  k::NgState::carve(state_size, info_);
  kernels::Workload workload{kernels::AlignedBytes(table_size.used()), state_size.used(),
                             static_cast<size_t>(k::NgOutcome<int32_t>::length(info_)),
                             kernels::compiled_kernel_for<k::NgPricing>(target, 0)};
  new (workload.tables.data()) k::NgInfo(info_);
  kernels::Arena arena(workload.tables.data());
  const k::NgTables tables = k::NgTables::carve(arena, info_);
  prizes_offset_ = reinterpret_cast<std::byte*>(tables.prizes) - workload.tables.data();
  std::ranges::copy(customers, tables.customers);
  std::ranges::copy(arcs, tables.near_arcs);
  for (int to = 0; to < info_.customers; ++to) {
    const int row = to * info_.stride;
    for (int from = 0; from < info_.stride; ++from) {
      const bool exists = from < info_.customers;
      tables.far_costs[row + from] = scaled(exists ? relaxation_.cost(from, to) : unlimited);
      tables.far_uses[info_.uses_vary ? row + from : to] = relaxation_.use(exists ? from : 0, to);
    }
    for (int arc = customers[to].first_arc; arc < customers[to + 1].first_arc; ++arc) {
      tables.far_costs[row + arcs[arc].from] = k::ng_closed;
    }
  }
  return workload;
}

double Pricer::work() const {
  const double far = (info_.uses_vary ? 25.0 : 1.0) * info_.stride / kernels::max_lanes;
  const double near = 1.0 * k::ng_sets / 4 * info_.near_arcs / info_.customers;
  return info_.labels * (far + near + 20) + 5.0 * info_.levels * info_.customers;
}

/// Returns the least that the routes of any solution can cost beyond their customers' prizes.
int64_t Pricer::least_surplus(const k::NgOutcome<const int32_t>& outcome,
                              int32_t route_prize) const {
  // No two routes have the same last customer.
  std::vector<int32_t> routes(outcome.by_last, outcome.by_last + info_.customers);
  std::ranges::sort(routes);
  int64_t by_ends = 0;
  for (int count = 0; count < relaxation_.most_routes; ++count) {
    if (count < relaxation_.fewest_routes || routes[count] < 0) by_ends += routes[count];
  }
  if (!relaxation_.counts_load()) return by_ends;
  // All routes together carry the whole load, and none gains more on a level than the best.
  const int64_t load =
      std::accumulate(relaxation_.uses.begin(), relaxation_.uses.end(), int64_t{0});
  int64_t by_load = 0;
  for (int level = 1; level < info_.levels; ++level) {
    const int64_t gain = (int64_t{route_prize} - outcome.by_level[level]) * load;
    if (gain > 0) by_load = std::min(by_load, -((gain + level - 1) / level));
  }
  return std::max(by_ends, by_load + int64_t{route_prize} * relaxation_.fewest_routes);
}

Priced Pricer::price(std::span<const double> prizes) {
  std::vector<int32_t> whole;
  for (const double prize : prizes) whole.push_back(scaled(std::max(prize, -ceiling_)));
  whole.back() = std::max(whole.back(), 0);
  kernel_->write_tables(prizes_offset_, std::as_bytes(std::span(whole)));
  kernel_->run({});
  const PackedSolution words = kernel_->read_packed(0);
  const auto outcome = k::NgOutcome<const int32_t>::at(words.data(), info_);

  const int64_t bound =
      std::accumulate(whole.begin(), whole.end() - 1, least_surplus(outcome, whole.back()));
  Priced priced{static_cast<double>(bound) / scale_, {}};
  for (int last = 0; last < info_.customers; ++last) {
    const int32_t* const row = outcome.routes + int64_t{last} * (info_.longest + 1);
    if (row[0] == 0) continue;
    std::vector<int> visits(row + 1, row + 1 + row[0]);
    int64_t cost = outcome.by_last[last];
    for (const int customer : visits) cost += whole[customer];
    std::ranges::reverse(visits);
    priced.columns.push_back({static_cast<double>(cost) / scale_, std::move(visits)});
  }
  return priced;
}

}  // namespace salvo::vrp
