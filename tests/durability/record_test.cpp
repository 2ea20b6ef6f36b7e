// A record goes to JSON and back without loss, and a stored one may lack what its use does not
// need.
#include "host/engine/run/record_json.h"
#include "tests/support/support.h"

namespace salvo::test {
namespace {

TEST(Records, ReadBackAsTheyWereWritten) {
  for (const char* kind : {"cvrp", "rich", "vallada-ruiz", "carpaneto-a", "vap-carrier"}) {
    const LoadedInstance loaded = load_instance(TextFile("in", small_instance(kind)), {});
    const Instance& instance = *loaded.instance;
    Job job{short_search("ils")};
    job.initial = run_job(loaded, job, {}).solution;
    const RunRecord record = run_job(loaded, job, {});
    const std::string text = record_text(record, &instance);
    const ResultFile stored(TextFile("result.json", text));
    RunRecord again = stored.record(ResultFile::Use::resumption);
    again.solution = stored.solution(instance);
    again.search().initial = stored.initial(instance);
    EXPECT_TRUE(record.solution && again.solution == record.solution) << kind;
    EXPECT_EQ(record_text(again, &instance), text);
  }
}

TEST(Records, KeepEveryStoredKeyInItsPlace) {
  const Json sample = Json::parse(
      slurp(source_path("tests/formats/campaign-1/runs/ils/city-seed1-f1b0c86f52f2.json")));
  Json written = record_json(record_in(sample), nullptr);
  written["solution"] = sample["solution"];
  written.erase("statistics");
  written.erase("warnings");
  for (const char* later :
       {"trials", "backend_reason", "cpu_seconds", "widest_launch", "start", "acceptance"}) {
    EXPECT_EQ(written["run"].erase(later), 1);
  }
  EXPECT_EQ(written.dump(), sample.dump());
}

TEST(Records, NeedOnlyTheKeysOfTheirUse) {
  Json sample = Json::parse(slurp(source_path("tests/formats/result-1.json")));
  sample["run"].erase("seed");
  const ResultFile stored(TextFile("in", sample.dump()));
  EXPECT_EQ(stored.record(ResultFile::Use::report).objective, 3965);
  try {
    replay_job(stored, {});
    ADD_FAILURE() << "a replay assumed a seed";
  } catch (const InputError& error) {
    EXPECT_TRUE(contains(error.what(), "in: this is not a whole result: key 'seed' not found"));
  }
}

}  // namespace
}  // namespace salvo::test
