#include "host/engine/sequences/sequences.h"

#include <fmt/format.h>

#include <cmath>
#include <numeric>
#include <stdexcept>

namespace salvo {
namespace {

using enum Parameter::Kind;

constexpr Parameter common[] = {
    {"removed", real, 10, 1, 50, "The mean number of elements that a perturbation removes"},
    {"longest_string", whole, 10, 1, 100, "The most that it removes from one route or machine"},
    {"split_chance", real, 0.5, 0, 1, "The chance that a string spares elements in its middle"},
    {"spared", real, 10, 0, 1000, "The mean number that it then spares"},
    {"blink_chance", real, 0.01, 0, 0.9, "The chance that an element passes over its best place"},
    {"sweep_neighbours", whole, 16, 1, 32, "The neighbours that a sweep pairs an element with"},
};

constexpr Parameter of_chains[] = {
    {"chain_chance", real, 0, 0, 1,
     "The share of trials that move one element and mend the routes with Or-opt chains"},
    {"chain_depth", whole, 4, 1, 16, "The most Or-opt moves in one chain"},
    {"tolerance", real, 1, 0, 1000,
     "The mean cost at which a trial still reconnects routes or transfers a job, in typical cost "
     "changes"},
};

/// By element: the nodes on either side of it, the lesser first.
std::vector<std::pair<int, int>> nodes_beside(const PackedSolution& packed, int nodes) {
  std::vector<std::pair<int, int>> beside(static_cast<size_t>(nodes));
  for (int element = 1; element < nodes; ++element) beside[packed[element]].first = element;
  for (int element = 1; element < nodes; ++element) {
    const int before = beside[element].first;
    beside[element] = std::minmax(before, packed[element]);
  }
  return beside;
}

}  // namespace

PackedSolution pack(const kernels::SequenceInfo& info, const Sequences& routes) {
  const auto nodes = static_cast<size_t>(info.nodes);
  PackedSolution packed(nodes + static_cast<size_t>(info.routes + info.packed_extras));
  for (size_t r = 0; r < routes.size(); ++r) {
    size_t previous = nodes + r;
    for (const int element : routes[r]) {
      packed[previous] = element;
      previous = static_cast<size_t>(element);
    }
  }
  return packed;
}

Sequences unpack(const kernels::SequenceInfo& info, const PackedSolution& packed) {
  Sequences routes;
  int visits = 0;
  for (const int first : std::span(packed).subspan(static_cast<size_t>(info.nodes),
                                                   static_cast<size_t>(info.routes))) {
    Sequence& route = routes.emplace_back();
    for (int element = first; element != 0; element = packed[static_cast<size_t>(element)]) {
      if (element < 0 || element >= info.nodes || ++visits >= info.nodes) {
        throw std::logic_error("a backend returned a broken solution");
      }
      route.push_back(element);
    }
  }
  return routes;
}

Sequences shifted(Sequences sequences, int offset) {
  for (Sequence& sequence : sequences) {
    for (int& job : sequence) job += offset;
  }
  return sequences;
}

double difference(const kernels::SequenceInfo& info, const PackedSolution& a,
                  const PackedSolution& b, bool routes_are_alike) {
  const auto nodes = static_cast<size_t>(info.nodes);
  std::vector<size_t> before_in_b(nodes);
  for (size_t element = 1; element < nodes; ++element) {
    before_in_b[static_cast<size_t>(b[element])] = element;
  }
  int differing = 0;
  for (size_t i = 1; i < (routes_are_alike ? nodes : a.size()); ++i) {
    const bool turned = routes_are_alike && static_cast<size_t>(a[i]) == before_in_b[i];
    differing += a[i] == b[i] || turned ? 0 : 1;
  }
  return differing / static_cast<double>(nodes);
}

Sequence changed_elements(const kernels::SequenceInfo& info, const PackedSolution& a,
                          const PackedSolution& b, int last) {
  const auto in_a = nodes_beside(a, info.nodes);
  const auto in_b = nodes_beside(b, info.nodes);
  Sequence changed;
  for (int element = 1; element <= last; ++element) {
    if (in_a[element] != in_b[element]) changed.push_back(element);
  }
  return changed;
}

Child with_focus(const kernels::SequenceInfo& info, PackedSolution packed, const Sequence& focus) {
  int focused = 0;
  for (const int element : focus) {
    if (packed[element] < 0) continue;
    packed[element] = ~packed[element];
    ++focused;
  }
  return {std::move(packed), focus.empty() ? info.nodes - 1 : focused};
}

Sequences with_routes(Sequences routes, const std::vector<std::pair<size_t, Sequence>>& gifts) {
  std::vector<bool> given;
  for (const auto& [number, gift] : gifts) {
    for (const int element : gift) {
      given.resize(std::max(given.size(), static_cast<size_t>(element) + 1));
      given[static_cast<size_t>(element)] = true;
    }
  }
  for (Sequence& route : routes) {
    std::erase_if(route, [&](int element) {
      return static_cast<size_t>(element) < given.size() && given[static_cast<size_t>(element)];
    });
  }
  for (const auto& [number, gift] : gifts) routes[number] = gift;
  return routes;
}

Sequences with_some_routes(const Sequences& a, Sequences b, kernels::Random& random) {
  std::vector<std::pair<size_t, Sequence>> gifts;
  for (const Sequence& route : a) gifts.emplace_back(gifts.size(), route);
  kernels::shuffle(gifts, random);
  gifts.resize(1 + static_cast<size_t>(random.below((static_cast<int>(a.size()) + 1) / 2)));
  return with_routes(std::move(b), gifts);
}

Sequences dealt_at_random(const kernels::SequenceInfo& info, kernels::Random& random) {
  Sequence order(static_cast<size_t>(info.nodes - 1));
  std::iota(order.begin(), order.end(), 1);
  kernels::shuffle(order, random);
  Sequences routes(static_cast<size_t>(info.routes));
  for (size_t dealt = 0; const int element : order)
    routes[dealt++ % routes.size()].push_back(element);
  return routes;
}

std::string fault_in_cover(const Sequences& routes, int first, int last, bool whole,
                           std::string_view noun, std::string_view verb) {
  std::vector<bool> seen(static_cast<size_t>(last + 1 - first));
  for (const Sequence& route : routes) {
    for (const int element : route) {
      if (element < first || element > last) {
        return fmt::format("there is no {} {}; they run from {} to {}", noun, element, first, last);
      }
      const auto index = static_cast<size_t>(element - first);
      if (seen[index]) return fmt::format("{} {} is {} twice", noun, element, verb);
      seen[index] = true;
    }
  }
  const auto missing = std::find(seen.begin(), seen.end(), false);
  if (!whole || missing == seen.end()) return "";
  return fmt::format("{} {} is not {}", noun, first + (missing - seen.begin()), verb);
}

std::vector<Parameter> with_sequence_parameters(std::span<const Parameter> own) {
  return joined(common, own);
}

/// Christiaens and Vanden Berghe's rule for the number of strings, but always up to three: with
/// fewer, long routes hardly ever trade elements.
kernels::RuinSettings ruin_settings(const Parameters& parameters, double mean_route_size) {
  const int longest = parameters.whole("longest_string");
  const double typical_longest = std::clamp<double>(mean_route_size, 1, longest);
  const double strings = std::max(4 * parameters.real("removed") / (1 + typical_longest) - 1, 3.0);
  return {.longest_string = longest,
          .strings_256ths = static_cast<int32_t>(256 * strings),
          .max_removed = std::min(static_cast<int32_t>(3 * parameters.real("removed")),
                                  kernels::max_removed_limit),
          .split = parameters.chance("split_chance"),
          .spared_256ths = static_cast<int32_t>(256 * parameters.real("spared")),
          .blink = parameters.chance("blink_chance")};
}

std::span<const Parameter> chain_parameters() { return of_chains; }

void set_chains(kernels::RuinSettings& settings, const Parameters& parameters,
                double typical_delta) {
  settings.chain = parameters.chance("chain_chance");
  settings.chain_depth = parameters.whole("chain_depth");
  settings.tolerance_256ths = std::llround(256 * parameters.real("tolerance") * typical_delta);
}

}  // namespace salvo
