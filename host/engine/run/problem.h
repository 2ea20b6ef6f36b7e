// What a problem supplies to the commands. It also declares the registry of problems.
#pragma once

#include <deque>
#include <functional>
#include <memory>
#include <optional>

#include "host/engine/run/reading.h"
#include "host/engine/search/controllers.h"
#include "host/engine/search/own_kernel.h"
#include "host/engine/search/reference.h"
#include "host/support/io/output_file.h"
#include "host/support/io/text_file.h"

namespace salvo {

/// A solution, recomputed from nothing.
struct Evaluation {
  double objective = 0;
  std::string fault;        ///< The first constraint that it breaks; empty if it is feasible.
  std::string description;  ///< A few words, such as "26 routes".
  std::vector<std::pair<std::string, double>> figures = {};  ///< Named numbers for the result.
  std::vector<std::pair<std::string, std::string>> remarks =
      {};  ///< Lines for the summary, by heading.
  /// These come before the objective, in their order, and less of each is better.
  std::vector<double> rank = {};

  [[nodiscard]] bool beats(const Evaluation& other, Sense sense) const {
    return rank != other.rank ? rank < other.rank : sense.beats(objective, other.objective);
  }
};

/// A solution as a file states it.
struct Claim {
  Solution solution;
  std::optional<double> objective;
  double tolerance = 0;  ///< By how much the file may have rounded the objective.
  std::optional<double> bound = std::nullopt;
  std::vector<std::string> warnings = {};  ///< What had to be assumed in reading the file.
};

/// A solution that does not fit its instance. Whoever read it adds the file's name.
class MalformedSolution : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// What a formula for a time limit calls n and m.
struct Dimensions {
  int64_t n = 0;  ///< Customers, jobs, trips or loads.
  int64_t m = 0;  ///< Machines, depots or types of vehicle.
};

/// What the proof of a bound may use.
struct BoundRequest {
  const Parameters& parameters;
  const Backend& backend;
  /// About how many seconds the search would take on one core. With a number of iterations, this
  /// does not depend on the machine.
  double search_seconds;
  /// Once this holds, the best bound so far is returned.
  std::function<bool()> out_of_time;
};

/// An instance of any problem, as its file states it.
class Instance {
 public:
  virtual ~Instance() = default;

  [[nodiscard]] virtual std::string name() const = 0;
  /// States its size and every assumption that was made in reading it.
  [[nodiscard]] virtual std::string description() const = 0;
  [[nodiscard]] virtual Dimensions dimensions() const = 0;
  [[nodiscard]] virtual std::vector<std::string> warnings() const = 0;
  /// The values with which its file was read, which a result records.
  [[nodiscard]] virtual RecordedOptions options() const = 0;
  /// Values of parameters that suit this instance better than Problem::defaults, in the same form.
  [[nodiscard]] virtual ParameterValues defaults() const { return {}; }

  /// The algorithm that "auto" means for this instance, or empty for Problem::algorithm.
  [[nodiscard]] virtual std::string_view algorithm(const Options& /*options*/) const { return ""; }

  /// Why an algorithm cannot solve it; empty if it can.
  [[nodiscard]] virtual std::string obstacle_to(std::string_view /*algorithm*/) const { return ""; }

  /// The names of its neighbourhoods, in the order of their bits.
  [[nodiscard]] virtual std::vector<std::string> neighbourhoods() const { return {}; }

  /// Whether its kernels can make many trials at once on one solution.
  [[nodiscard]] virtual bool has_rounds() const { return false; }
  /// From so many threads on, the CPU finds better solutions than a GPU in the same time.
  [[nodiscard]] virtual std::optional<int> threads_that_beat_gpu() const { return std::nullopt; }

  /// The instance itself in the format of a file extension; null if it cannot be written so.
  [[nodiscard]] virtual Writer exporter(std::string_view /*format*/) const { return nullptr; }

  /// Why no solution exists, where that is plain; otherwise empty.
  [[nodiscard]] virtual std::string impossibility() const = 0;

  /// What a user can do if there is no feasible solution; empty if there is nothing to say.
  [[nodiscard]] virtual std::string way_out() const { return ""; }

  /// A proven bound on the optimum.
  [[nodiscard]] virtual std::optional<double> bound(const BoundRequest& /*request*/) const {
    return std::nullopt;
  }

  /// Prepares a search, which starts from `initial` unless that is null. The instance must outlive
  /// the space. Throws MalformedSolution.
  [[nodiscard]] virtual std::unique_ptr<SearchSpace> search_space(
      const Parameters& parameters, const Solution* initial) const = 0;
  /// A poor solution that takes next to no time, for a run that ends before its search can begin.
  [[nodiscard]] virtual std::optional<Solution> quick_solution() const { return std::nullopt; }
  /// Recomputes feasibility and objective from nothing.
  [[nodiscard]] virtual Evaluation evaluate(const Solution& solution) const = 0;

  /// The `solution` of a result file.
  [[nodiscard]] virtual Json to_json(const Solution& solution) const = 0;
  /// Throws Json::exception or MalformedSolution if the solution has the wrong shape.
  [[nodiscard]] virtual Solution from_json(const Json& solution) const = 0;
  /// Reads the problem's own text format for solutions.
  [[nodiscard]] virtual Claim read_solution(const TextFile& file) const = 0;
  /// Reads a solution of an earlier form of this instance by the names in it, and adds a warning
  /// for what no longer fits. It returns nothing if the file is to be read by its numbers.
  [[nodiscard]] virtual std::optional<Solution> read_start(
      const TextFile& /*file*/, std::vector<std::string>& /*warnings*/) const {
    return std::nullopt;
  }
  /// Whether --rounding changes any of its lengths.
  [[nodiscard]] virtual bool rounds_lengths() const { return false; }
  /// What render() would change for ".zip" besides the blocks of the day that was solved.
  [[nodiscard]] virtual std::vector<std::string> feed_warnings() const { return {}; }
  /// Whether it is a GTFS feed, which render() writes back for ".zip".
  [[nodiscard]] virtual bool is_feed() const { return false; }

  /// The format that is printed where there is no output; empty for the first of the problem's.
  [[nodiscard]] virtual std::string_view printed_format() const { return ""; }
  /// What a user should know of a file in this format; empty if there is nothing.
  [[nodiscard]] virtual std::string caveat_on(std::string_view /*format*/) const { return ""; }
  /// The content of a file with one of the problem's `formats`, or of a plot for ".svg".
  [[nodiscard]] virtual std::string render(const Solution& solution,
                                           std::string_view format) const = 0;
};

/// A kind of seeded instance for `salvo generate`.
struct Generator {
  std::string_view kind;
  std::string_view help;
  std::span<const Parameter> parameters;
  std::function<std::string(const Parameters& parameters, uint64_t seed)> generate;
};

/// The generated instances on which `salvo speedup` times a problem.
struct Family {
  std::string_view generator;
  std::vector<int> sizes;  ///< The default sizes, in rising order.
  ParameterValues (*parameters)(int size) = nullptr;
};

/// A random instance with its naive reference, for `salvo selftest`.
struct TestCase {
  std::string name;
  std::unique_ptr<Reference> reference;
};

struct Problem {
  std::string_view name;
  Sense sense = Sense::minimise;
  std::function<bool(const TextFile& file)> recognises;
  std::function<std::unique_ptr<Instance>(const TextFile&, const Options&, Reading&)> read;
  std::span<const ReadingOption> reading_options = {};
  /// Extensions for --output, besides ".json". The first is printed where there is no output.
  std::vector<std::string_view> formats;
  std::span<const Parameter> parameters;
  /// Values that measure better than the parameters' own defaults. "ga.epoch" holds for one
  /// controller, and "epoch" for all.
  ParameterValues defaults;
  std::string_view algorithm;  ///< This is the algorithm that "auto" means.
  std::vector<Controller> own_algorithms = {};
  std::vector<Generator> generators;
  /// Random instances of this size that between them use every kernel variant.
  std::function<std::vector<TestCase>(int elements, uint64_t seed)> test_cases;
  Family family = {};
  OwnKernel own_kernel = {};
};

/// The built-in problems, and then those that the program has registered.
const std::deque<Problem>& problems();

/// Adds a problem to every command. Call it before the command line is parsed, and while no other
/// thread uses salvo. The texts and lists that the problem only views must last as long as the
/// program. Throws std::invalid_argument if its name is taken, or if it is incomplete.
void register_problem(Problem problem);

/// The controllers that all problems share, and then this problem's own algorithms.
std::vector<const Controller*> algorithms_of(const Problem& problem);

/// The algorithm of this name, where "auto" is the problem's choice. Throws InputError.
const Controller& algorithm_named(const Problem& problem, std::string_view name);

/// Every parameter of a controller on a problem, with that problem's defaults and then an
/// instance's.
std::vector<Parameter> parameters_of(const Problem& problem, const Controller& controller,
                                     const ParameterValues& of_instance = {});

struct LoadedInstance {
  const Problem* problem;
  std::string path;
  std::string sha256;
  std::unique_ptr<Instance> instance;
  std::string encoding = {};  ///< The value of --encoding, if it was given.
  /// These say which encodings were assumed, and each names its file.
  std::vector<std::string> encoding_warnings = {};
  ReadingValues given = {};                       ///< The reading options that were given.
  std::optional<TextFile> folder = std::nullopt;  ///< It is set if the instance is a folder.
  std::shared_ptr<const Attachments> attachments = nullptr;  ///< Those of its file.

  /// Returns the warnings about encodings, and then the instance's own.
  [[nodiscard]] std::vector<std::string> warnings() const;
  /// Whether a checksum from this release or an earlier one is that of this instance.
  [[nodiscard]] bool has_checksum(const std::string& recorded) const;
  /// Throws InputError if writing this file would change what the instance is read from.
  void require_no_input(const std::string& output) const;
};

/// Every parameter of a controller, with the defaults that suit this instance.
std::vector<Parameter> parameters_of(const LoadedInstance& loaded, const Controller& controller);

/// The text of a seeded instance of the generator with this name.
std::string generate_text(std::string_view kind, const ParameterValues& values, uint64_t seed);

/// Has the problem that recognises the file read it. Throws InputError.
LoadedInstance load_instance(const TextFile& file, const Options& options);
/// Loads the file under a recorded checksum. Returns nothing if it does not have that one.
std::optional<LoadedInstance> load_if_unchanged(const TextFile& file, const Options& options,
                                                const std::string& sha256);
/// Reads the file in the encoding that the options name, and then loads it.
LoadedInstance load_instance_at(const std::string& path, const Options& options);

}  // namespace salvo
