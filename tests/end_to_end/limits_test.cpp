#include <gmock/gmock.h>

#include "tests/support/process.hpp"

namespace screenproof {
namespace {

TEST(Limits, OversizedFilesAreRefusedWithinAGigabyte) {
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
  GTEST_SKIP() << "a sanitizer cannot start under a cap on address space";
#endif
  const ScratchFolder folder;
  const auto padded = [&](std::string_view name, std::string_view start) {
    std::filesystem::resize_file(folder.write(name, start), std::uintmax_t{3} << 30);
  };
  padded("huge.json", R"({"schema": 1)");
  padded("huge.csv", "rate,a,b\n");
  padded("huge.jpg", "\xFF\xD8\xFF\xE0");
  padded("wave.csv", "time,volts\n0,1\n0.001,1\n");
  padded("hdr/readings.csv", "pattern,point,Y,x,y\n");
  folder.write("deep.json", std::string(1'000'000, '['));
  folder.write("wide.csv", std::string(8'000'000, ','));
  folder.write("map.pf", std::string("Typ=Pic98::TPlane<float>\r\nLines=30000\r\nColumns=30000\r\n") + '\0');
  for (const auto& [command, file] : {std::pair{"verify ", "huge.json"},
                                      {"verify ", "deep.json"},
                                      {"batch ", "huge.csv"},
                                      {"batch ", "wide.csv"},
                                      {"framedrop --rate 144 ", "huge.jpg"},
                                      {"flicker ", "wave.csv"},
                                      {"inspect ", "map.pf"},
                                      {"displayhdr ", "hdr"}}) {
    const std::string script = std::string(R"(ulimit -v 1048576; "$0" )") + command + file;
    const ProcessOutcome outcome = run_process({"/bin/bash", "-c", script, text_of(program_path())}, {folder.path()});
    EXPECT_EQ(outcome.exit_status, 2) << script;
    EXPECT_THAT(outcome.errors,
                testing::AllOf(testing::HasSubstr(file), testing::Not(testing::HasSubstr("out of memory"))));
  }
}

}  // namespace
}  // namespace screenproof
