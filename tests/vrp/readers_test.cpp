#include "host/problems/vrp/formats/readers.h"

#include <zlib.h>

#include <algorithm>
#include <sstream>

#include "tests/support/support.h"

namespace salvo::test {
namespace {

const char* const clean = R"(NAME : tiny
TYPE : CVRP
DIMENSION : 4
CAPACITY : 10
EDGE_WEIGHT_TYPE : EUC_2D
NODE_COORD_SECTION
1 0 0
2 30 40
3 -30 40
4 5 -12
DEMAND_SECTION
1 0
2 4
3 5
4 6
DEPOT_SECTION
1
-1
EOF
)";

const char* const solomon = R"(small

VEHICLE
NUMBER     CAPACITY
  2         20

CUSTOMER
CUST NO.  XCOORD.   YCOORD.    DEMAND   READY TIME  DUE DATE   SERVICE   TIME

    0      0         0          0          0       100          0
    1      3         4         10          0         5         10
    2      4         4         10          0         6         10
)";

TEST(Cases, EachGivesItsExpectedAnswer) {
  std::istringstream rows(slurp(source_path("tests/cases/expected.csv")));
  std::string row;
  std::getline(rows, row);
  int count = 0;
  for (; std::getline(rows, row); ++count) {
    const std::string name = row.substr(0, row.find(','));
    const Exit exit = run_program({"solve", source_path("tests/cases/" + name), "--iterations",
                                   "300", "--rounding", "nint", "--threads", "1", "--json"});
    ASSERT_EQ(exit.status, row[name.size() + 1] - '0') << name << exit.err;
    if (exit.status != 0) continue;
    EXPECT_EQ(Json::parse(exit.out)["objective"], std::stod(row.substr(name.size() + 3))) << name;
  }
  EXPECT_EQ(count, 15);
}

TEST(Vrplib, EveryMatrixLayoutGivesTheSameMatrix) {
  const std::pair<const char*, const char*> layouts[] = {
      {"FULL_MATRIX", "0 1 2 3 1 0 4 5\n2 4 0 6 3 5 6 0"},
      {"UPPER_ROW", "1 2 3 4 5 6"},
      {"LOWER_COL", "1 2 3\n4 5\n6"},
      {"LOWER_ROW", "1 2 4 3 5 6"},
      {"UPPER_COL", "1 2 4 3 5 6"},
      {"UPPER_DIAG_ROW", "0 1 2 3 0 4 5 0 6 0"},
      {"LOWER_DIAG_COL", "0 1 2 3 0 4 5 0 6 0"},
      {"LOWER_DIAG_ROW", "0 1 0 2 4 0 3 5 6 0"},
      {"UPPER_DIAG_COL", "0 1 0 2 4 0 3 5 6 0"}};
  for (const auto& [format, entries] : layouts) {
    const std::string text = replaced(
        clean, "EUC_2D",
        fmt::format("EXPLICIT\nEDGE_WEIGHT_FORMAT: {}\nEDGE_WEIGHT_SECTION\n{}", format, entries));
    EXPECT_EQ(vrp::read_vrplib(TextFile("in", text)).matrix,
              (std::vector<double>{0, 1, 2, 3, 1, 0, 4, 5, 2, 4, 0, 6, 3, 5, 6, 0}))
        << format;
  }
}

TEST(Vrplib, AFileAsPeopleSaveItReadsAsACleanOne) {
  std::string utf16 = "\xff\xfe";
  for (const char c : std::string(clean)) utf16 += {c, '\0'};
  std::string lower = clean;
  std::ranges::transform(lower, lower.begin(), [](char c) { return std::tolower(c); });
  const Scratch scratch;
  gzFile packed = gzopen(scratch.path("in.gz").c_str(), "wb");
  gzputs(packed, clean);
  gzclose(packed);

  for (const std::string& text :
       {utf16, lower, slurp(scratch.path("in.gz")), "\xef\xbb\xbf" + std::string(clean),
        "My depot run\n# caf\xe9\n" + std::string(clean), replaced(clean, "\n", " \r\n\r\n"),
        replaced(clean, "\n", "\r"), replaced(clean, " ", "\t"), replaced(clean, " ", "\xc2\xa0"),
        replaced(clean, " : ", ":"), replaced(clean, "\n-1\nEOF\n", ""),
        replaced(clean, "2 4\n3 5", "3 5.0\n2 +0.4e1")}) {
    EXPECT_EQ(solved(text, iterations(20))["objective"], 186) << text;
  }
  EXPECT_TRUE(contains(refusal(slurp(scratch.path("in.gz")).substr(0, 60)), "in: the gzip data"));
}

TEST(Vrplib, AFaultIsNamedWithItsLine) {
  const char* const faults[][3] = {
      {"DIMENSION : 4", "DIMENSION : 6", "in:11: DIMENSION is 6, but DEMAND_SECTION has 4 rows"},
      {"DIMENSION : 4", "DIMENSION : 2000000000", "in:3: DIMENSION must be a whole number"},
      {"CAPACITY : 10\n", "", "in:18: the file ends without CAPACITY"},
      {"CAPACITY : 10", "CAPACITY : 10\nCAPACITY : 9", "in:5: 'CAPACITY' was already given"},
      {"2 30 40", "2 nan 40", "in:8: x must be a number, not 'nan'"},
      {"2 30 40", "2 1e30 40", "in:8: x is 1e30, beyond the limit"},
      {"2 30 40", "2 30", "in:8: a row of NODE_COORD_SECTION needs 3 values"},
      {"2 30 40", "two 30 40", "in:8: expected numbers"},
      {"3 5", "2 5", "in:14: node 2 is listed twice"},
      {"3 5", "7 5", "in:14: a node's number must be a whole number from 1 to 4"},
      {"3 5", "3 -5", "in:14: a demand must not be negative"},
      {"\n1\n-1", "\n2\n-1", "in:13: node 2 is the depot, and must have no demand"},
      {"\n1\n-1", "\n1\n1\n-1", "in:18: depot 1 is listed twice"},
      {"EUC_2D", "XRAY1", "in:5: EDGE_WEIGHT_TYPE 'XRAY1' is not supported"},
      {"CVRP", "PDPTW", "in:2: TYPE 'PDPTW' is not supported"},
      {"CVRP", "VRPTW", "in:19: the file ends without TIME_WINDOW_SECTION"},
      {"EOF", "DRAFT_SECTION", "in:19: 'DRAFT_SECTION' is not supported"},
      {"EOF", "TIME_WINDOW_SECTION\n1 0 9\n2 5 4\n3 0 9\n4 0 9", "in:21: the time window closes"},
      {"EUC_2D", "EXPLICIT\nEDGE_WEIGHT_FORMAT: LOWER_ROW\nEDGE_WEIGHT_SECTION\n1 2 3",
       "in:7: a LOWER_ROW of DIMENSION 4 has 6 entries, and this has 3"}};
  for (const auto& [from, to, message] : faults) {
    EXPECT_TRUE(contains(refusal(replaced(clean, from, to)), message));
  }
  EXPECT_TRUE(contains(refusal("\n"), "in: the file is empty"));
  EXPECT_TRUE(contains(refusal("\nDear reader"), "in:2: this is not an instance"));
}

TEST(Vrplib, RoundingFollowsTheFamily) {
  const auto rounding = [](const std::string& text) {
    return solved(text, iterations(0))["options"]["rounding"];
  };
  EXPECT_EQ(rounding(clean), "nint");
  EXPECT_EQ(rounding(replaced(clean, "tiny", "CMT1")), "none");
  EXPECT_EQ(rounding(generated("vrptw", {{"customers", 3}})), "trunc1");
}

TEST(Vrplib, FractionalCoordinatesWarnUnlessRoundingIsChosen) {
  const TextFile file("in", replaced(clean, "5 -12", "5.5 -12"));
  EXPECT_EQ(load_instance(file, {}).instance->warnings().size(), 1U);
  EXPECT_TRUE(load_instance(file, {.rounding = "nint"}).instance->warnings().empty());
}

TEST(Solomon, WindowsForceTwoRoutes) {
  const Json record = solved(solomon, iterations(50));
  EXPECT_EQ(record["instance"]["name"], "small");
  EXPECT_EQ(record["objective"], 21.2);
  EXPECT_EQ(solved(replaced(solomon, "  6  ", " 16  "), iterations(50))["objective"], 11.6);
}

TEST(Solomon, AFaultIsNamedWithItsLine) {
  EXPECT_TRUE(contains(refusal(replaced(solomon, "  6  ", " ")), "in:12: expected 7 values"));
  EXPECT_TRUE(contains(refusal(replaced(solomon, "2         20", "20")), "in:5: expected the"));
}

}  // namespace
}  // namespace salvo::test
