// A factory's own tables: what they mean, their optimum, and the plan that comes back.
#include "tests/support/support.h"

namespace salvo::test {
namespace {

/// A few jobs with every rule by chance, and times in tenths. It works out its own optimum.
class TinyFactory {
 public:
  explicit TinyFactory(uint64_t seed) : random_(seed, 0, 0), machines_(1 + random_.below(3)) {
    for (auto& row : changeovers_) {
      for (int& time : row) time = random_.below(3) == 0 ? 0 : random_.below(150);
    }
    for (Machine& machine : machines_)
      machine = {random_.below(2) * random_.below(300), random_.below(4) - 1};
    jobs_.resize(2 + random_.below(5));
    for (Job& job : jobs_) {
      job = {random_.below(3), random_.below(2) * random_.below(400), random_.below(600),
             random_.below(30)};
      for (int& time : job.times) time = random_.below(4) == 0 ? -1 : random_.below(250);
      job.times[random_.below(static_cast<int>(machines_.size()))] = 1 + random_.below(250);
    }
  }

  void write(const Scratch& scratch) const {
    std::string jobs = "name,family,release,due,weight";
    std::string machines = "name,free,family\n";
    std::string changeovers = "from,to,time\n";
    for (size_t number = 0; const auto& [free, family] : machines_) {
      jobs += fmt::format(",M{}", number);
      machines += fmt::format("M{},{},{}\n", number++, free / 10.0,
                              family < 0 ? "" : fmt::format("F{}", family));
    }
    for (int number = 0; const Job& job : jobs_) {
      jobs += fmt::format("\nJ{},F{},{},{},{}", number++, job.family, job.release / 10.0,
                          job.due / 10.0, job.weight / 10.0);
      for (const int time : std::span(job.times).first(machines_.size()))
        jobs += time < 0 ? "," : fmt::format(",{}", time / 10.0);
    }
    for (int pair = 0; pair < 9; ++pair)
      changeovers +=
          fmt::format("F{},F{},{}\n", pair / 3, pair % 3, changeovers_[pair / 3][pair % 3] / 10.0);
    scratch.write("jobs.csv", jobs + '\n');
    scratch.write("machines.csv", machines);
    scratch.write("changeovers.csv", changeovers);
  }

  [[nodiscard]] double optimum(bool of_makespan) const {
    // A negative number ends one machine's jobs.
    std::vector<int> order(machines_.size() - 1, -1);
    for (int job = 0; job < std::ssize(jobs_); ++job) order.push_back(job);
    double best = INFINITY;
    do {
      best = std::min(best, value_of(order, of_makespan));
    } while (std::ranges::next_permutation(order).found);
    return best;
  }

 private:
  struct Machine {
    int free;
    int family;
  };
  struct Job {
    int family;
    int release;
    int due;
    int weight;
    std::array<int, 3> times = {};
  };

  [[nodiscard]] double value_of(const std::vector<int>& order, bool of_makespan) const {
    std::vector<Machine> machines = machines_;
    int makespan = 0;
    int tardiness = 0;
    for (size_t machine = 0; const int number : order) {
      if (number < 0) {
        ++machine;
        continue;
      }
      const Job& job = jobs_[number];
      if (job.times[machine] < 0) return INFINITY;
      auto& [clock, family] = machines[machine];
      clock = std::max(clock + (family < 0 ? 0 : changeovers_[family][job.family]), job.release) +
              job.times[machine];
      family = job.family;
      makespan = std::max(makespan, clock);
      tardiness += job.weight * std::max(clock - job.due, 0);
    }
    return of_makespan ? makespan / 10.0 : tardiness / 100.0;
  }

  kernels::Random random_;
  std::vector<Machine> machines_;
  std::vector<Job> jobs_;
  std::array<std::array<int, 3>, 3> changeovers_{};
};

Json solved_folder(const std::string& folder, const Options& options) {
  return result_of_job(load_instance_at(folder, options), {options});
}

TEST(Factories, TinyOnesReachTheEnumeratedOptimumUnderBothObjectives) {
  const Scratch scratch;
  for (uint64_t seed = 1; seed <= 150; ++seed) {
    const TinyFactory factory(seed);
    factory.write(scratch);
    for (const std::string objective : {"makespan", "tardiness"}) {
      Options options = iterations(500);
      options.reading["objective"] = objective;
      const Json record = solved_folder(scratch.path(""), options);
      const double optimum = factory.optimum(objective == "makespan");
      EXPECT_NEAR(record["objective"], optimum, 1e-9) << seed << objective;
      EXPECT_LE(record["bound"], optimum + 1e-9) << seed << objective;
    }
  }
}

TEST(Factories, EveryControllerTakesOnePathOnEveryBackend) {
  const std::string folder = source_path("instances/paint-shop");
  for (const char* algorithm : {"sa", "ils", "ga", "memetic", "rvnd"}) {
    Options options = short_search(algorithm);
    options.backend = "scalar";
    const Json first = solved_folder(folder, options);
    EXPECT_EQ(first["feasible"], true) << algorithm;
    options.backend = "cpu";
    expect_same_search(first, solved_folder(folder, options));
  }
}

class Shop : public ::testing::Test {
 protected:
  std::map<std::string, std::string> files = {
      {"jobs.csv",
       "name,family,Press,Lathe,release,due,weight,quantity,note\n"
       "007,red,30,,8:00,9:00,2,5,<img src=x>\n"
       "=b,blue,20.5,-,8:00,8:15,1,6,\"a, b\"\n"
       "c,blue,,1:00,8:30,9:00,1.5,7,\n"},
      {"changeovers.csv", "from,to,time,machine\nred,blue,10,\nblue,red,15,\nred,blue,40,Lathe\n"},
      {"machines.csv", "name,free,family\nPress,8:00,blue\nLathe,8:00,red\n"}};
  Scratch scratch;
  std::string folder = scratch.path("shop");
  std::string plan = scratch.path("plan.csv");

  void change(const std::string& name, std::string_view from, std::string_view to) {
    files[name] = replaced(files[name], from, to);
  }

  Exit run(const std::string& command, std::vector<std::string> more = {}) {
    std::filesystem::remove_all(folder);
    std::filesystem::create_directory(folder);
    for (const auto& [name, content] : files) scratch.write("shop/" + name, content);
    more.insert(more.begin(), {command, folder});
    if (command == "solve") more.insert(more.end(), {"--iterations", "100", "--threads", "1"});
    return run_program(more);
  }

  Json record(std::vector<std::string> more = {}) {
    more.emplace_back("--json");
    const Exit exit = run("solve", more);
    EXPECT_EQ(exit.status, 0) << exit.err;
    return Json::parse(exit.out);
  }
};

TEST_F(Shop, ThePlanHasNamesClockTimesLatenessAndTheJobsOwnColumns) {
  const Json result = record({"--output", plan});
  EXPECT_EQ(result["objective"], 5.5 + 2 * 5.5 + 1.5 * 40);
  EXPECT_EQ(result["solution"]["job_names"], Json::parse(R"([["=b", "007"], ["c"]])"));
  EXPECT_EQ(slurp(plan),
            "job,machine,setup,start,end,position,setup_start,family,release,due,weight,lateness,"
            "quantity,note\n"
            "'=b,Press,0,08:00,08:20:30,1,,blue,,08:15,1,5.5,6,\"a, b\"\n"
            "007,Press,15,08:35:30,09:05:30,2,08:20:30,red,,09:00,2,5.5,5,<img src=x>\n"
            "c,Lathe,40,08:40,09:40,1,08:00,blue,08:30,09:00,1.5,40,7,\n");
  EXPECT_EQ(record({"--objective", "makespan"})["objective"], 100);
}

TEST_F(Shop, ARowOfJobsOutranksOneOfFamiliesAndASetupMayPrecedeTheRelease) {
  files["changeovers.csv"] += "red,c,25,\n";
  EXPECT_EQ(record({"--objective", "makespan"})["objective"], 90);
  files["changeovers.csv"] += "=b,007,0,\n";
  EXPECT_EQ(record()["objective"], 5.5 + 1.5 * 30);
}

TEST_F(Shop, ThePlanReadsBackAfterEditsAndServesAsAStartOnAnotherDay) {
  record({"--output", plan, "--output", scratch.path("old.json")});
  const std::string text = replaced(slurp(plan), "007", "7");
  const auto verdict = [&](const std::string& edited) {
    const Exit exit = run("check", {scratch.write("edited.csv", edited)});
    return exit.out + exit.err;
  };
  EXPECT_TRUE(contains(verdict(text), "feasible: objective 76.5,"));
  EXPECT_TRUE(contains(verdict(replaced(text, "09:05:30,2", "09:05:30,0.5")),
                       "feasible: objective 120.5,"));
  EXPECT_TRUE(contains(verdict(replaced(text, "c,Lathe", "c,Press")),
                       "machine 'Press' cannot run job 'c'"));
  EXPECT_TRUE(contains(verdict(replaced(text, "c,Lathe", "c,")), "job 'c' is not scheduled"));
  EXPECT_TRUE(contains(verdict(replaced(text, "c,Lathe", "c,Mill")),
                       "edited.csv:4: 'Mill' is not a machine"));
  EXPECT_EQ(run_program({"replay", scratch.path("old.json")}).status, 0);

  change("jobs.csv", "007,red", "new,red");
  EXPECT_TRUE(contains(run("check", {scratch.path("old.json")}).err, "is it for other tables?"));
  for (const std::string& start : {plan, scratch.path("old.json")})
    EXPECT_TRUE(contains(record({"--initial", start})["warnings"].dump(), "'007' is not a job"));
}

TEST_F(Shop, DatesAndOtherUnitsGiveTheSamePlan) {
  files = {{"jobs.csv", "name;A;due\nx;1,5;2027-03-01\ny;24;01.03.2027 23:00\n"}};
  EXPECT_EQ(record({"--time-unit", "hours", "--begin", "2027-03-01T06:00", "--output",
                    plan})["objective"],
            8.5);
  EXPECT_TRUE(contains(slurp(plan),
                       "y,A,0,2027-03-01 07:30,2027-03-02 07:30,2,,,,2027-03-01 23:00,1,8.5\n"));
  EXPECT_TRUE(contains(run("solve").err, "so it is taken to be 2027-03-01 00:00"));
}

TEST_F(Shop, EveryFaultNamesItsPlaceAndEveryDoubtIsSaid) {
  const std::tuple<const char*, const char*, const char*, int, const char*> cases[] = {
      {"jobs.csv", "20.5", "2o", 2, "jobs.csv:3: Press"},
      {"jobs.csv", "c,blue", "007,blue", 2, "jobs.csv:4: job '007' is listed twice"},
      {"jobs.csv", "8:15", "495", 2, "jobs.csv:3: due is '495'; write all times as numbers"},
      {"jobs.csv", "8:15", "2027-03-01 8:15", 2, "give every time its date, or none"},
      {"jobs.csv", "1:00,", ",", 1, "no machine can run job 'c'"},
      {"jobs.csv", "quantity", "Mill", 0,
       "'Mill' of jobs.csv holds numbers, but machines.csv lacks it"},
      {"jobs.csv", "due", "Due by", 0, "'Due by' of jobs.csv looks like a field of the job"},
      {"jobs.csv", "c,blue", "Total,blue", 2, "jobs.csv:4: 'Total' looks like a row of totals"},
      {"jobs.csv", "c,blue", "c,green", 0, "'green' is a family without a row"},
      {"machines.csv", "Lathe", "Mill", 2, "the machine 'Mill' of machines.csv has no column"},
      {"changeovers.csv", "40,Lathe", "40,", 2,
       "changeovers.csv:4: line 2 gives this pair another time"},
      {"changeovers.csv", "Lathe", "Mill", 2, "changeovers.csv:4: 'Mill' is not a machine"},
      {"changeovers.csv", "blue,red", "bleu,red", 0, "'bleu' is neither a family nor a job"}};
  for (const auto& [name, from, to, status, message] : cases) {
    const auto clean = files;
    change(name, from, to);
    const Exit exit = run("solve");
    EXPECT_EQ(exit.status, status) << message;
    EXPECT_TRUE(contains(exit.err, message));
    files = clean;
  }
}

TEST_F(Shop, WithoutAListOfMachinesADoubtfulColumnIsANoteWithAWarning) {
  files = {{"jobs.csv", "name,A,B,Due by,qty\nx,5,x,9:00,1\ny,6,x,9:00,2\nz,7,2,9:00,3\n"}};
  const Json result = record();
  EXPECT_EQ(result["solution"]["machine_names"], Json::array({"A"}));
  EXPECT_TRUE(
      contains(result["warnings"].dump(), "'B' of jobs.csv holds words beside its numbers"));
  EXPECT_TRUE(contains(run("solve", {"--machines", "A,B"}).err, "jobs.csv:2: B"));
}

TEST_F(Shop, ThePageHasAChartAndAListForEachMachine) {
  record({"--output", scratch.path("plan.html")});
  const std::string page = page_in_browser(scratch, "plan.html").value_or("");
  if (page.empty()) GTEST_SKIP() << missing_tool("chromium is not installed");
  EXPECT_TRUE(contains(page, "<td>&lt;img src=x&gt;</td>") && !contains(page, "<img"));
  EXPECT_TRUE(contains(page, "Job c: setup 40, runs from 08:40 to 09:40"));
  EXPECT_TRUE(contains(page, R"(id="sheet-1")") && !contains(page, R"(id="sheet-2")"));
}

}  // namespace
}  // namespace salvo::test
