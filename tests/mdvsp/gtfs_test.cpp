// A small feed of our own, changed in each way that the GTFS reference allows.
#include "host/support/io/archive.h"
#include "tests/mdvsp/feed.h"

namespace salvo::test {
namespace {

TEST_F(Feed, BothCalendarsDecideWhatRuns) {
  EXPECT_EQ(vehicles(), "out back =late");
  EXPECT_EQ(vehicles({}, "20240706"), "fair");
  const char* const dates =
      "2024-07-01 to 2024-07-03, 2024-07-05 to 2024-07-06, 2024-07-08 to 2024-07-12";
  for (const char* date : {"", "2024-07-04", "2024-07-07", "2024-07-15"}) {
    const Exit exit = run({}, date);
    EXPECT_EQ(exit.status, 2);
    EXPECT_TRUE(contains(exit.err, dates));
  }
  EXPECT_TRUE(contains(run({}, "2024-02-30").err, "--date must be a date"));
  files.erase("calendar.txt");
  EXPECT_EQ(vehicles({}, "2024-07-06"), "fair");
}

TEST_F(Feed, RoutesAgenciesAndModesAreChosen) {
  EXPECT_TRUE(contains(run({}).out, "buses only"));
  EXPECT_EQ(vehicles({"--routes", "2, T"}), "tram =late");
  EXPECT_EQ(vehicles({"--agencies", "city"}), "out back");
  EXPECT_EQ(vehicles({"--agencies", "Other"}), "=late");
  EXPECT_EQ(vehicles({"--modes", "tram"}), "tram");
  EXPECT_EQ(record({"--modes", "all"})["figures"]["vehicles"], 2);
  EXPECT_TRUE(contains(run({"--routes", "9"}).err, "the feed has '1', '2', 'T'"));
}

TEST_F(Feed, TheRulesOfAConnectionAreOptions) {
  const Json plain = record({"--depots", scratch.write("d.csv", "stop_id\nA\n")});
  EXPECT_EQ(plain["figures"]["operating_cost"], 2 * (23 * 60 + 50 - 9 * 60) + 10 * 29);
  EXPECT_EQ(vehicles({"--routes", "1", "--layover", "1"}), "out back");
  EXPECT_EQ(vehicles({"--routes", "1", "--layover", "1", "--ignore-blocks"}), "out | back");
  change("stop_times.txt", "23:50:00", "09:00:00");
  EXPECT_EQ(vehicles(), "out back =late");
  EXPECT_EQ(record({"--near", "100"})["figures"]["vehicles"], 2);
  for (const char* table :
       {"from,to,minutes\nA2,A,1\n", "FROM;TO;Minutes\nS;S;0,1\n", "to,from,seconds\nA,A2,no\n"}) {
    EXPECT_EQ(record({"--deadheads", scratch.write("e.csv", table)})["figures"]["vehicles"], 2)
        << table;
  }
  const Exit cut_off = run({"--deadheads", scratch.path("e.csv"), "--only-listed-deadheads"});
  EXPECT_EQ(cut_off.status, 1);
  EXPECT_TRUE(contains(cut_off.err, "no depot reaches trip 'out' at 07:55:00"));
}

TEST_F(Feed, DepotsAreLimitedAndTheResultRemembersThem) {
  const std::string depots =
      scratch.write("depots.csv", "name,lat,lon,capacity\nnear,45,7,1\n\"far, north\",46,7,\n");
  const std::string result = scratch.path("result.json");
  const Exit exit = run({"--modes", "all", "--depots", depots, "--output", result, "--output",
                         scratch.path("out.csv")});
  EXPECT_TRUE(contains(exit.out, "1 of 1 at depot 'near', 1 at depot 'far, north'"));
  EXPECT_TRUE(contains(exit.out, "at most 2 blocks under way at once, and 1 trips in no block"));
  EXPECT_TRUE(contains(slurp(scratch.path("out.csv")), ",'=late,"));
  EXPECT_TRUE(contains(slurp(scratch.path("out.csv")), ",\"far, north\","));
  EXPECT_EQ(run_program({"check", folder, result}).status, 0);
  EXPECT_EQ(run_program({"replay", result}).status, 0);
  EXPECT_TRUE(
      contains(run_program({"check", folder, result, "--modes", "bus"}).out, "there is no trip 3"));
  scratch.write("depots.csv", "name,lat,lon,capacity\nnear,45,7,1\n");
  EXPECT_TRUE(contains(run_program({"replay", result}).err, "SHA-256 differs"));
  EXPECT_EQ(run({"--modes", "all", "--depots", depots}).status, 1);
  EXPECT_TRUE(contains(run({"--depots", depots, "--output", depots}).err, "would overwrite"));
}

TEST_F(Feed, WhatIsAmbiguousOrUnusableIsSaid) {
  const std::string depots = scratch.write("d.csv", "id,lat,long\nB,7,45\n");
  EXPECT_TRUE(contains(run({"--depots", depots}).err, "are lat and lon the right way round"));
  EXPECT_TRUE(contains(
      run({"--depots", depots, "--deadheads", scratch.write("e.csv", "from,to,minutes\nA,B,5\n")})
          .err,
      "e.csv:2: 'B' is both a depot and a stop_id"));
  EXPECT_TRUE(contains(
      run({"--deadheads", scratch.write("e.csv", "from,to,minutes,seconds\nA,B,5,0\n")}).err,
      "not both"));
  EXPECT_EQ(vehicles({"--agencies", "City, \"Ltd\""}), "out back");
  change("trips.txt", "tram,t", "tram,x");
  EXPECT_EQ(vehicles({"--routes", "1", "--layover", "1"}), "out | back");
  change("stop_times.txt", "stop_sequence", "stop_sequence,start_pickup_drop_off_window");
  change("stop_times.txt", "23:50:00,23:50:00,A,1", ",,,1,23:00:00");
  EXPECT_TRUE(contains(run({}).err, "1 trips run on demand"));
}

TEST_F(Feed, FrequenciesRepeatATripUpToTheirEnd) {
  files["frequencies.txt"] =
      "trip_id,start_time,end_time,headway_secs\nfair,06:00:00,07:00:00,1200\n";
  EXPECT_EQ(vehicles({}, "2024-07-06"), "fair | fair | fair");
  change("frequencies.txt", "07:00:00", "07:00:01");
  EXPECT_EQ(vehicles({}, "2024-07-06"), "fair fair | fair | fair");
}

TEST_F(Feed, OnlyTheDaysBlockIdsChangeWhenItIsWrittenBack) {
  change("trips.txt", "\n", "\r\n");
  files["trips.txt"].insert(0, "\xef\xbb\xbf");
  files["shapes.txt"] = std::string("\0\1", 2);
  const std::string out = scratch.path("new.zip");
  const auto written = [](const std::string& zip, const std::string& name) {
    return Archive(zip, slurp(zip)).bytes_of(name);
  };
  const Json first = record({"--write-gtfs", out});
  const std::string id = "salvo-2024-07-03-0";
  change("trips.txt", "out,x", "out," + id);
  change("trips.txt", "\"back\",x", "\"back\"," + id);
  change("trips.txt", "=late,", "=late," + id);
  for (const auto& [name, content] : files) EXPECT_EQ(written(out, name), content) << name;

  const std::string again = scratch.path("again.zip");
  const Exit exit =
      run_program({"solve", out, "--date", "20240703", "--write-gtfs", again, "--json"});
  EXPECT_EQ(Json::parse(exit.out)["solution"], first["solution"]);
  EXPECT_EQ(written(again, "stops.txt"), files["stops.txt"]);
  EXPECT_TRUE(contains(written(again, "trips.txt"), "out,salvo-2024-07-03-n0\r\n"));

  files["trips.txt"] = "route_id,service_id,trip_id\nr1,extra,fair\nr1,week,out";
  record({"--write-gtfs", out});
  EXPECT_EQ(written(out, "trips.txt"),
            "route_id,service_id,trip_id,block_id\nr1,extra,fair,\nr1,week,out," + id);
  const std::string zip = slurp(out);
  EXPECT_TRUE(
      contains(run_program({"solve", scratch.write("cut.zip", zip.substr(0, zip.size() / 2))}).err,
               "cut short"));
}

TEST_F(Feed, FaultsNameTheirFileLineAndCause) {
  const std::array<const char*, 4> faults[] = {
      {"stop_times.txt", "24:20:00", "00:20:00",
       "stop_times.txt:8: trip '=late' ends before it starts"},
      {"stop_times.txt", "8:30:00,8:35:00", "8:75:00,",
       "stop_times.txt:2: arrival_time must be a time"},
      {"stop_times.txt", "7:55:00,8:00:00", ",", "stop_times.txt:4: trip 'out' needs a time"},
      {"stop_times.txt", "B,10", "C,10",
       "stop_times.txt:2: stops.txt has no position for stop 'C'"},
      {"stop_times.txt", "A2,1\n", "A2,0\n",
       "stop_times.txt:6: trip 'back' has stop_sequence 0 twice"},
      {"stops.txt", "45.1", "95", "stops.txt:6: stop_lat must be from -90 to 90"},
      {"stops.txt", "Street\"", "Street", "stops.txt:2: a quotation mark is never closed"},
      {"trips.txt", "tram,t", "out,t", "trips.txt:5: trip 'out' is listed twice"},
      {"trips.txt", "tram,t", "tram,t,u", "trips.txt:5: the row has 5 fields and the header 4"},
      {"trips.txt", "r3", "r9", "trips.txt:5: route 'r9' is not in routes.txt"},
      {"trips.txt", "service_id", "service", "trips.txt:1: the header has no column service_id"},
      {"calendar_dates.txt", "20240706", "July", "calendar_dates.txt:3: date must be a date"}};
  const auto clean = files;
  for (const auto& [name, from, to, message] : faults) {
    files = clean;
    change(name, from, to);
    const Exit exit = run({});
    // Only a fault in a file's structure refuses the feed.
    const bool is_of_file = contains(message, "never closed") || contains(message, "header");
    EXPECT_EQ(exit.status, is_of_file ? 2 : 0) << message;
    EXPECT_TRUE(contains(exit.err, message));
  }
  files = clean;
  change("stop_times.txt", ":00,", "h,");
  EXPECT_EQ(run({}).status, 2);
}

TEST_F(Feed, LinkedTripsKeepTheirVehicleEvenWithoutTheBlocks) {
  EXPECT_EQ(vehicles({"--ignore-blocks"}).find("out back"), std::string::npos);
  files["transfers.txt"] = "from_trip_id,to_trip_id,transfer_type\nout,back,4\nback,fair,5\n";
  EXPECT_EQ(vehicles({"--ignore-blocks"}), "out back =late");
}

TEST_F(Feed, WritingItSaysWhatItSplitsAndPacksOnlyItsOwnFiles) {
  files["salaries.csv"] = files["notes.txt"] = "private";
  change("calendar_dates.txt", "extra,20240706", "extra,20240705");
  const std::string copy = scratch.path("copy.zip");
  const Exit exit = run({"--write-gtfs", copy});
  EXPECT_TRUE(contains(exit.err, "splits 1 blocks"));
  EXPECT_TRUE(contains(exit.err, "'x' on 2024-07-05"));
  EXPECT_TRUE(contains(exit.err, "leaves out 'notes.txt'"));
  EXPECT_EQ(TextFile::read(copy).archive()->names().size(), files.size() - 2);
}

}  // namespace
}  // namespace salvo::test
