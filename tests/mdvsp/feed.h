// A small feed of our own, for tests to change.
#pragma once

#include "tests/support/support.h"

namespace salvo::test {

/// Stop A2 is 111 m from A. B is 11.1 km north of both, which is 29 minutes for an empty bus.
class Feed : public ::testing::Test {
 protected:
  std::map<std::string, std::string> files = {
      {"agency.txt", "agency_id,agency_name\ncity,\"City, \"\"Ltd\"\"\"\nother,Other\n"},
      {"routes.txt",
       "route_id,agency_id,route_short_name,route_type\nr1,city,1,3\nr2,other,2,704\nr3,city,T,"
       "0\n"},
      {"stops.txt",
       "stop_id,stop_name,stop_lat,stop_lon,parent_station\nA,\"Main\nStreet\",45,7,S\nA2,a,45.001,"
       "7,S\n"
       "S,Station,45,7,\nB,b,45.1,7,\n"},
      {"calendar.txt",
       "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date\n"
       "week,1,1,1,1,1,0,0,20240701,20240712\n"},
      {"calendar_dates.txt", "service_id,date,exception_type\nweek,20240704,2\nextra,20240706,1\n"},
      {"trips.txt",
       "route_id,service_id,trip_id,block_id\nr1,week,out,x\nr1,week,\"back\",x\nr2,week,=late,\n"
       "r3,week,tram,t\nr1,extra,fair,x\n"},
      {"stop_times.txt",
       "trip_id,arrival_time,departure_time,stop_id,stop_sequence\n"
       "out,8:30:00,8:35:00,B,10\nout,,,A2,9\nout,7:55:00,8:00:00,A,2\n"
       "back,08:30:00,08:30:00,B,0\nback,09:00:00,09:00:00,A2,1\n"
       "=late,23:50:00,23:50:00,A,1\n=late,24:20:00,24:20:00,B,2\n"
       "tram,08:00:00,08:00:00,A,1\ntram,09:00:00,09:00:00,B,2\n"
       "fair,10:00:00,10:00:00,A,1\nfair,10:30:00,10:30:00,B,2\n"}};
  Scratch scratch;
  std::string folder = scratch.path("town");

  void change(const std::string& name, std::string_view from, std::string_view to) {
    files[name] = replaced(files[name], from, to);
  }

  Exit run(std::vector<std::string> more, const std::string& date = "2024-07-03") {
    std::filesystem::remove_all(folder);
    std::filesystem::create_directory(folder);
    for (const auto& [name, content] : files) scratch.write("town/" + name, content);
    more.insert(more.begin(), {"solve", folder, "--iterations", "3", "--threads", "1"});
    if (!date.empty()) more.insert(more.end(), {"--date", date});
    return run_program(more);
  }

  Json record(std::vector<std::string> more = {}, const std::string& date = "2024-07-03") {
    more.emplace_back("--json");
    const Exit exit = run(more, date);
    EXPECT_EQ(exit.status, 0) << exit.err;
    return Json::parse(exit.out);
  }

  /// Such as "out back | late".
  std::string vehicles(const std::vector<std::string>& more = {},
                       const std::string& date = "2024-07-03") {
    const Json result = record(more, date);
    std::string text;
    for (const Json& vehicle : result["solution"]["vehicles"]) {
      text += text.empty() ? "" : " |";
      for (const Json& id : vehicle["trip_ids"]) text += " " + id.get<std::string>();
    }
    return text.substr(1);
  }
};

}  // namespace salvo::test
