// What passes a limit is refused before it takes the memory that it claims.
#include "tests/io/samples.h"

namespace salvo::test {
namespace {

TEST(Limits, AHeaderThatClaimsTooMuchIsRefused) {
  const std::pair<const char*, const char*> headers[] = {
      {"2000000000 100\n1 2 3", "the number of customers must be a whole number from 0 to 1999999"},
      {"2 4 2000000000 4\n0 80\n", "the number of customers must be"},
      {"2 4 1999990 4\n0 80\n", "the file is too short for 1999990 customers"},
      {"2000000000 1 0 0 0 0\n1 1 1 1\n", "the number of customers must be"},
      {"2000000000 5 1\n5\n", "the number of jobs must be a whole number from 0 to 30000"},
      {"10000\n30000\n1 2", "the file is too short for 9000000000000 setups"},
      {"1 2000000000 5\n-1 3", "the number of trips must be a whole number from 0 to 60000"},
      {"1 30000 5\n-1 3", "the file is too short for 900060001 more numbers"},
      {R"({"problem": "vap", "terminals": 2e9})", "terminals must be a whole number from 1 to"}};
  for (const auto& [text, message] : headers) EXPECT_TRUE(contains(refusal(text), message));
}

TEST(Limits, AnArchiveThatUnpacksWithoutEndIsRefused) {
  const std::string member = gzipped(std::string(size_t{1} << 20U, '0'));
  std::string endless;
  for (int megabytes = 0; megabytes < 3000; ++megabytes) endless += member;
  EXPECT_TRUE(
      contains(refusal(endless), "in: it unpacks to more than 64 MB and more than 100 times"));

  // Both headers of a zip archive's file state its size, just after its packed size.
  const Scratch scratch;
  const std::string zip =
      Archive(scratch.path(""), std::nullopt).zipped_with("a", std::string(1000, 'x'));
  const auto with_size = [&](std::string_view size) {
    return error_of([&] {
      std::ignore = TextFile("in", replaced(zip, {"\xe8\x03\0\0", 4}, size)).member("a");
    });
  };
  EXPECT_TRUE(
      contains(with_size("\x01\x01\x01\x70"), "cannot unpack 'a': it unpacks to more than 64"));
  EXPECT_TRUE(contains(with_size("\x01\x01\x01\xf0"), "it unpacks to more than 2 GB"));
  EXPECT_TRUE(contains(with_size({"\x01\0\0\0", 4}), "in: cannot unpack 'a'"));
}

TEST(Limits, AFileOfMoreThanTwoGigabytesIsNotRead) {
  const Scratch scratch;
  const std::string path = scratch.write("sparse", "");
  std::filesystem::resize_file(path, largest_file + 1);
  EXPECT_EQ(error_of([&] { TextFile::read(path); }), path + ": the file is larger than 2 GB");
}

TEST(Limits, NestingAndWidthAreBounded) {
  const auto json_error = [](const std::string& text) {
    return error_of([&] { std::ignore = TextFile("in", text).json(); });
  };
  EXPECT_EQ(json_error(std::string(64, '[') + std::string(64, ']')), "it was accepted");
  EXPECT_TRUE(
      contains(json_error("\n" + std::string(100'000, '[')), "in:2: the JSON is nested too"));
  std::string keys = "{";
  for (int key = 0; key <= 1000; ++key) keys += fmt::format("\"{}\": 0,", key);
  EXPECT_EQ(json_error(keys), "in:1: an object has more than 1000 keys");
  EXPECT_EQ(refusal("x,y\n" + std::string(100'000, ',')),
            "in:2: the row has more than 20000 fields");

  const Scratch scratch;
  const std::string path =
      scratch.write("deep.toml", replaced(std::string(100'000, '.'), ".", "a.") + "a = 1");
  EXPECT_EQ(error_of([&] { read_config(path); }), path + ":1: a key has more than 64 parts");
}

TEST(Limits, AWholeNumberOfAResultIsNeverCutDown) {
  for (const std::string width : {"4294967298", "2.5", "1e300"}) {
    const TextFile file(
        "in", replaced(sample("solutions/result.json"), "\"width\": 2", "\"width\": " + width));
    EXPECT_TRUE(contains(error_of([&] { replay_job(ResultFile(file), {}); }),
                         "is not a whole number in its range"));
  }
}

TEST(Limits, AWidthThatDoesNotFitIsRefused) {
  const LoadedInstance loaded = load_instance(TextFile("in", sample("routing/plain.vrp")), {});
  const auto space = loaded.instance->search_space(checked_parameters(loaded, {}), nullptr);
  Backend backend = choose_backend({.backend = "scalar"});
  backend.memory_bytes = size_t{1} << 20U;
  EXPECT_NE(backend.populate(*space, 2), nullptr);
  EXPECT_TRUE(contains(error_of([&] { std::ignore = backend.populate(*space, max_width); }),
                       "and there are 1 MB; lower --width"));
}

}  // namespace
}  // namespace salvo::test
