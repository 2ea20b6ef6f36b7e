// A problem from outside as the commands see it, with the formats of its solutions.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <deque>

#include "host/api/extend/space.h"
#include "host/engine/run/solution_json.h"
#include "host/engine/sequences/sol_file.h"

namespace salvo::extend {
namespace {

using detail::Definition;

constexpr Parameter of_generator[] = {
    {"elements", Parameter::whole, 100, 0, 1e6, "The number of elements"}};

/// What the problem's reader leaves unread is a fault.
std::unique_ptr<Instance> read_whole(const Definition& definition, const TextFile& file) {
  Words words(file);
  std::unique_ptr<Instance> instance = definition.read(words);
  if (!words.peek().empty()) words.fail(quote(words.peek()) + " follows the end of the instance");
  if (instance->elements() < 0 || instance->routes() < 1) {
    file.fail(0, "an instance needs at least one route, and cannot have fewer than 0 elements");
  }
  return instance;
}

bool recognises(const Definition& definition, const TextFile& file) {
  try {
    Words words(file);
    return definition.recognises != nullptr ? definition.recognises(words)
                                            : read_whole(definition, file) != nullptr;
  } catch (const InputError&) {
    return false;
  }
}

class AddedInstance final : public salvo::Instance {
 public:
  AddedInstance(const Definition& definition, const TextFile& file)
      : definition_(definition),
        data_(read_whole(definition, file)),
        file_(TextFile::named(file.path())) {}

  [[nodiscard]] std::string name() const override { return file_.stem(); }
  [[nodiscard]] std::string description() const override {
    return data_->routes() == 1 ? fmt::format("{} elements on one route", data_->elements())
                                : fmt::format("{} elements on at most {} routes", data_->elements(),
                                              data_->routes());
  }
  [[nodiscard]] Dimensions dimensions() const override {
    return {data_->elements(), data_->routes()};
  }
  [[nodiscard]] std::vector<std::string> warnings() const override { return {}; }
  [[nodiscard]] RecordedOptions options() const override { return {}; }
  [[nodiscard]] std::vector<std::string> neighbourhoods() const override {
    return neighbourhood_names(definition_.kernel(kernels::Target::scalar));
  }
  [[nodiscard]] bool has_rounds() const override { return true; }
  [[nodiscard]] std::string impossibility() const override { return ""; }

  [[nodiscard]] std::optional<double> bound(const BoundRequest& /*request*/) const override {
    const std::optional<int64_t> least = data_->bound();
    return least ? std::optional(static_cast<double>(*least)) : std::nullopt;
  }

  [[nodiscard]] std::unique_ptr<SearchSpace> search_space(const Parameters& parameters,
                                                          const Solution* initial) const override {
    const Routes* const routes = initial == nullptr ? nullptr : &initial->as<Routes>();
    const std::string fault = routes == nullptr ? "" : fault_in(*routes, false);
    if (!fault.empty()) throw MalformedSolution(fault);
    try {
      return std::make_unique<Space>(definition_, *data_, parameters, routes);
    } catch (const InputError& error) {
      file_.fail(0, error.what());
    }
  }

  [[nodiscard]] Evaluation evaluate(const Solution& solution) const override {
    const auto& routes = solution.as<Routes>();
    Evaluation evaluation{0, fault_in(routes, true),
                          fmt::format("{} route{}", routes.size(), routes.size() == 1 ? "" : "s")};
    for (int number = 0; evaluation.fault.empty() && number < std::ssize(routes); ++number) {
      const RouteCheck check = data_->check(number, routes[number]);
      evaluation.objective += static_cast<double>(check.cost);
      for (const auto& [constraint, amount] : check.excesses) {
        if (amount <= 0 || !evaluation.fault.empty()) continue;
        evaluation.fault = fmt::format("route {} exceeds {} by {}", number + 1, constraint, amount);
      }
    }
    return evaluation;
  }

  [[nodiscard]] Json to_json(const Solution& solution) const override {
    return {{"routes", solution.as<Routes>()}};
  }

  [[nodiscard]] Solution from_json(const Json& solution) const override {
    Routes routes;
    for (const Json& list : solution.at("routes").get_ref<const Json::array_t&>()) {
      routes.push_back(indices_in(list));
    }
    return Solution::of(std::move(routes));
  }

  [[nodiscard]] Claim read_solution(const TextFile& file) const override {
    SolFile sol = read_sol_file(file, "Route");
    for (int number = 1; !definition_.routes_are_alike && number <= std::ssize(sol.labels);
         ++number) {
      const Line& label = sol.labels[number - 1];
      std::ignore = file.integer(label.number, label.text, "this route's number", number, number);
    }
    return {Solution::of(std::move(sol.routes)), sol.cost, sol.tolerance};
  }

  [[nodiscard]] std::string render(const Solution& solution,
                                   std::string_view format) const override {
    const auto& routes = solution.as<Routes>();
    if (format == ".svg") return data_->plot(routes);
    const bool is_table = format == ".csv";
    std::string text = is_table ? "route,position,element\n" : "";
    for (int number = 1; const Route& route : routes) {
      if (!is_table) text += fmt::format("Route #{}: {}\n", number, fmt::join(route, " "));
      for (size_t i = 0; is_table && i < route.size(); ++i) {
        text += fmt::format("{},{},{}\n", number, i + 1, route[i]);
      }
      ++number;
    }
    return is_table ? text : text + fmt::format("Cost {:.0f}\n", evaluate(solution).objective);
  }

 private:
  [[nodiscard]] std::string fault_in(const Routes& routes, bool whole) const {
    if (std::ssize(routes) > data_->routes()) {
      return fmt::format("there are {} routes, and at most {} may be", routes.size(),
                         data_->routes());
    }
    return fault_in_cover(routes, 1, data_->elements(), whole, "element", "placed");
  }

  const Definition& definition_;
  std::unique_ptr<extend::Instance> data_;
  TextFile file_;
};

std::string generated(const Definition& definition, int elements, uint64_t seed) {
  Random random(seed, 0, 0);
  return definition.generate(elements, random);
}

}  // namespace

void detail::add_definition(Definition added) {
  // A deque leaves each in its place when another is added.
  static std::deque<Definition> definitions;
  const Definition& definition = definitions.emplace_back(std::move(added));
  register_problem(
      {.name = definition.name,
       .recognises = [&](const TextFile& file) { return recognises(definition, file); },
       .read = [&](const TextFile& file, const Options&,
                   Reading&) { return std::make_unique<AddedInstance>(definition, file); },
       .formats = {".sol", ".csv"},
       .parameters = search_parameters(),
       .defaults = definition.defaults,
       .algorithm = "ils",
       .generators = {{definition.name, "A random instance of this problem", of_generator,
                       [&](const Parameters& parameters, uint64_t seed) {
                         return generated(definition, parameters.whole("elements"), seed);
                       }}},
       .test_cases =
           [&](int elements, uint64_t seed) {
             const TextFile file(std::string(definition.name),
                                 generated(definition, elements, seed));
             std::vector<TestCase> cases;
             cases.push_back(
                 {"generated", make_reference(definition, read_whole(definition, file))});
             return cases;
           },
       .family = {definition.name, {50, 100, 200}, [](int size) {
                    return ParameterValues{{"elements", size}};
                  }}});
}

}  // namespace salvo::extend
