// What --backend auto chooses. The emulator stands in for the GPU.
#include "host/engine/run/backend_choice.h"
#include "host/engine/run/tuning_file.h"
#include "host/engine/search/breadth.h"
#include "tests/support/support.h"

namespace salvo::test {
namespace {

Judgement judged(const std::string& text, Options options) {
  options.threads = 16;
  const LoadedInstance loaded = load_instance(TextFile("in", text), options);
  return weigh_gpu(loaded, chosen_algorithm(loaded, options), options, 0);
}

TEST(Automatic, AGpuPaysOnLargeInstancesWithTimeToStartIt) {
  const std::string large = generated("cvrp", {{"customers", 600}});
  EXPECT_TRUE(judged(large, {}).gpu_pays);
  EXPECT_TRUE(judged(large, {.time_limit = 10}).gpu_pays);
  EXPECT_TRUE(judged(generated("vallada-ruiz", {{"jobs", 250}}), {.time_limit = 10}).gpu_pays);
  EXPECT_TRUE(judged(large, {.iterations = 1000, .trials = 512}).gpu_pays);
  const std::pair<Judgement, const char*> refusals[] = {
      {judged(large, {.time_limit = 1}), "too short"},
      {judged(large, {.iterations = 1000}), "would leave a GPU idle"},
      {judged(small_instance("cvrp"), {.time_limit = 10}), "from 200 elements, and there are 50"},
      {judged(generated("vrptw", {{"customers", 600}}), {.time_limit = 10}), "the cores search"},
      {judged(large, {.time_limit = 10, .reading = {{"leave-out", "true"}}}), "the cores search"},
      {judged(small_instance("vap-carrier"), {.algorithm = "sa", .time_limit = 10}), "no rounds"},
      {judged(small_instance("carpaneto-b"), {.algorithm = "dive", .time_limit = 10}),
       "on the host"}};
  for (const auto& [judgement, reason] : refusals) {
    EXPECT_FALSE(judgement.gpu_pays) << reason;
    EXPECT_TRUE(contains(judgement.reason, reason));
  }
}

TEST(Automatic, WidthTimesTrialsFillsTheGpuAndDepthComesFirst) {
  constexpr int resident = 2112;
  for (const int elements : {1, 50, 200, 1000, 30'000}) {
    for (const int regions : {0, 20, 300}) {
      const Scales scales{.elements = elements, .regions = regions};
      const Breadth breadth = fill_gpu({}, resident, scales, {});
      EXPECT_LE(breadth.width * breadth.trials, resident);
      EXPECT_GE(breadth.width * breadth.trials, resident * 0.9);
      EXPECT_EQ(breadth.width == 1, elements >= 1000 && regions == 0);
    }
  }
  const Scales scales{.elements = 1000};
  EXPECT_EQ(fill_gpu({.width = 8}, resident, scales, {}).trials, resident / 8);
  EXPECT_EQ(fill_gpu({.trials = 64}, resident, scales, {}).width, resident / 64);
}

class StartingUp : public ::testing::Test {
 protected:
  void SetUp() override {
    if (usable_backends().back().name != "emulated") GTEST_SKIP() << "this build has no emulator";
  }

  /// The GPU is ready once the search has passed that iteration. It is stopped after `last`.
  Json run(const Options& options, int64_t ready_after, int64_t last,
           const std::function<Backend()>& start) {
    const LoadedInstance loaded = load_instance(TextFile("in", text), options);
    Job job = job_for(loaded, options);
    std::packaged_task<Backend()> driver(start);
    job.gpu = driver.get_future();
    bool has_started = ready_after < 0;
    if (has_started) driver();
    const std::stop_source stop;
    Monitor monitor;
    monitor.stop = stop.get_token();
    monitor.on_message = [&](const std::string& line) { messages += line + "\n"; };
    monitor.on_progress = [&](const Progress& progress) {
      if (progress.iteration > ready_after && !std::exchange(has_started, true)) driver();
      const bool has_moved = contains(messages, "auto takes emulated");
      if (has_moved && progress.iteration > last) stop.request_stop();
    };
    return result_of_job(loaded, job, monitor);
  }

  static Backend emulator() { return choose_backend({.backend = "emulated", .threads = 1}); }

  std::string text = generated("cvrp", {{"customers", 200}});
  std::string messages;
};

TEST_F(StartingUp, AReadyGpuIsFilledAndTheChoiceIsExplained) {
  const Json result = run({.algorithm = "sa", .time_limit = 1000, .threads = 1}, -1, 0, emulator);
  EXPECT_EQ(result["run"]["backend"], "emulated");
  EXPECT_GT(result["run"]["trials"], 1);
  EXPECT_TRUE(contains(
      messages, "auto takes emulated: " + result["run"]["backend_reason"].get<std::string>()));
  EXPECT_TRUE(contains(messages, "trials at once"));
}

TEST_F(StartingUp, SolutionsThatLearnFromEachOtherGetAMultiprocessorEachIfThereIsTime) {
  const Json result = run({.algorithm = "ils", .time_limit = 1000, .threads = 1}, -1, 0, [] {
    Backend gpu = emulator();
    gpu.natural_width = 4 * kernels::fused_blocks_per_multiprocessor;
    return gpu;
  });
  EXPECT_EQ(result["run"]["width"], 4);
  EXPECT_TRUE(contains(messages, "every multiprocessor"));
  const Json again = replayed(text, result, {.backend = "cpu", .threads = 1});
  EXPECT_EQ(again["run"]["trajectory"], result["run"]["trajectory"]);

  const Scales scales{.elements = 1500};
  EXPECT_TRUE(spread_over_gpu({}, emulator(), 10, scales, {}));
  EXPECT_FALSE(spread_over_gpu({}, emulator(), 9, scales, {}));
  EXPECT_FALSE(spread_over_gpu({.width = 2}, emulator(), 10, scales, {}));
  EXPECT_FALSE(spread_over_gpu({}, emulator(), 10, {.elements = 1500, .regions = 2}, {}));
}

TEST_F(StartingUp, TheCpuSearchesUntilTheGpuIsReadyAndTheWholeReplays) {
  const Json result = run({.algorithm = "sa", .time_limit = 1000, .threads = 1}, 0, 0, emulator);
  EXPECT_TRUE(contains(messages, "auto takes cpu: the GPU is still starting"));
  EXPECT_EQ(result["run"]["backend"], "emulated");
  EXPECT_GT(result["run"]["restarted_from"], 0);
  EXPECT_GT(result["run"]["trials"], 1);
  const Json again = replayed(text, result, {.backend = "cpu", .threads = 1});
  EXPECT_EQ(again["run"]["trajectory"], result["run"]["trajectory"]);
  EXPECT_EQ(again["solution"], result["solution"]);
}

TEST_F(StartingUp, ACountedSearchKeepsItsPathWhenTheGpuTakesOver) {
  const Options options{
      .algorithm = "sa", .iterations = 24, .width = 1, .threads = 1, .trials = 32};
  const Json result = run(options, 0, INT64_MAX, emulator);
  EXPECT_EQ(result["run"]["backend"], "emulated");
  EXPECT_TRUE(contains(messages, "auto takes cpu"));
  expect_same_search(solved(text, options), result);
}

TEST_F(StartingUp, AGpuThatNeverStartsOrFailsLeavesTheSearchOnTheCpu) {
  const Options options{
      .algorithm = "sa", .iterations = 200, .width = 1, .threads = 1, .trials = 32};
  const auto fail = []() -> Backend { throw BackendError("it is on fire"); };
  for (const int64_t ready_after : {int64_t{-1}, int64_t{0}, INT64_MAX}) {
    messages.clear();
    const Json result = run(options, ready_after, INT64_MAX, fail);
    EXPECT_EQ(result["run"]["backend"], "cpu");
    expect_same_search(solved(text, options), result);
    if (ready_after == INT64_MAX) continue;
    EXPECT_TRUE(contains(messages, "it is on fire"));
    EXPECT_TRUE(contains(result["run"]["backend_reason"], "it is on fire"));
  }
}

TEST(Tuning, IsReadBackWholeAndDecidesWhereAGpuPays) {
  const Scratch scratch;
  const Tuning tuning{"A \"card\"", {64, 128, kernels::Memory::global}, {{"vrp", {40, 0.5, 2, 7}}}};
  const std::string path = scratch.write("tuning.toml", tuning_text(tuning));
  EXPECT_EQ(read_tuning(path), tuning);
  EXPECT_TRUE(judged(small_instance("cvrp"), {.time_limit = 10, .tuning = path}).gpu_pays);
  const std::string windows = "\xEF\xBB\xBF" + replaced(tuning_text(tuning), "\n", "\r\n");
  EXPECT_EQ(read_tuning(scratch.write("saved.toml", windows)), tuning);
}

TEST(Tuning, AFaultIsNamedWithItsLine) {
  const Scratch scratch;
  const std::pair<const char*, const char*> faults[] = {
      {"\ntask_block = 48", "t.toml:2: task_block must be a power of two"},
      {"task_block = 512", "t.toml:1: task_block must be a whole number from 32 to 256"},
      {"memory = 'local'", "t.toml:1: memory must be"},
      {"[vrp]\nfill = 'all'", "t.toml:2: fill must be a number"},
      {"[vrp]\n\nfull = 1", "t.toml:3: there is no key"},
      {"[chess]", "t.toml:1: there is no key"},
      {"format = 2", "t.toml:1: this tuning has a later format"}};
  for (const auto& [content, message] : faults) {
    Options options = iterations(1);
    options.tuning = scratch.write("t.toml", content);
    EXPECT_TRUE(contains(refusal(small_instance("cvrp"), options), message));
  }
}

}  // namespace
}  // namespace salvo::test
