#include <gmock/gmock.h>

#include <fstream>
#include <map>
#include <set>

#include "tests/compat/stored_files.hpp"

namespace screenproof {
namespace {

std::vector<std::string> lines_in(const Path& file) {
  std::ifstream stream(file);
  std::vector<std::string> lines;
  for (std::string line; std::getline(stream, line);) lines.push_back(line);
  return lines;
}

const Path client_folder = source_folder() / "tests/compat/client";

// What client/declarations states of each released header.
std::map<std::string, std::string> statements_by_header() {
  std::map<std::string, std::string> statements;
  for (const auto& file : std::filesystem::directory_iterator(client_folder / "declarations")) {
    std::string header;
    for (const std::string& line : lines_in(file.path())) {
      if (line.starts_with("// analysis/")) header = line.substr(3);
      if (!header.empty() && !line.starts_with("}  // namespace")) statements[header] += line + "\n";
    }
  }
  return statements;
}

class Installed : public testing::Test {
 protected:
  void SetUp() override {
    succeed({SCREENPROOF_CMAKE, "--install", text_of(build_), "--prefix", text_of(folder_ / "usr")});
  }

  std::string succeed(const std::vector<std::string>& words) {
    const ProcessOutcome outcome = run_process(words, {folder_.path()});
    EXPECT_EQ(outcome.exit_status, 0) << outcome.output << outcome.errors;
    return outcome.output;
  }

  // Gives the compiler's complaints.
  std::string compile(const std::string& source, const std::string& flag = "-Werror") {
    const ProcessOutcome outcome = run_process(
        {SCREENPROOF_COMPILER, "-std=c++20", "-fsyntax-only", "-Wall", "-Wextra", "-Wno-missing-field-initializers",
         flag, "-isystem", text_of(headers_), "-isystem", SCREENPROOF_OPENCV_HEADERS, "-I",
         text_of(client_folder / "declarations"), text_of(folder_.write("alone.cpp", source))});
    EXPECT_EQ(outcome.exit_status, 0) << source.substr(0, source.find('\n'));
    return outcome.errors;
  }

  void collect_system_includes(const std::string& header, std::set<std::string>& seen, std::set<std::string>& found) {
    if (!seen.insert(header).second) return;
    for (const std::string& line : lines_in(headers_ / header)) {
      if (line.starts_with("#include <")) found.insert(line);
      if (line.starts_with("#include \"")) {
        const std::size_t start = line.find('"') + 1;
        collect_system_includes(line.substr(start, line.find('"', start) - start), seen, found);
      }
    }
  }

  const ScratchFolder folder_;
  const Path build_ = program_path().parent_path();
  const Path headers_ = folder_ / "usr/include/screenproof";
};

class ReleasedLayer : public Installed, public testing::WithParamInterface<std::string> {};

TEST_P(ReleasedLayer, EachHeaderAloneDeclaresWhatItDid) {
  const std::map<std::string, std::string> statements = statements_by_header();
  ASSERT_EQ(statements.size(), 126);
  for (const auto& [header, stated] : statements) {
    if (!header.starts_with("analysis/" + GetParam() + "/")) continue;
    EXPECT_EQ(
        compile("#include <" + header + ">\n#include \"released.hpp\"\nnamespace screenproof {\n" + stated + "}\n"),
        "");
  }
}

INSTANTIATE_TEST_SUITE_P(Layers, ReleasedLayer,
                         testing::Values("core", "standards", "io", "photo", "photometry", "waveform"),
                         [](const auto& layer) { return layer.param; });

TEST_F(Installed, AProgramOfTheFirstReleaseBuildsAndWorks) {
  // With the library's own flags, which matter when it was built with a sanitizer.
  succeed({SCREENPROOF_CMAKE, "-S", text_of(client_folder), "-B", "client", "-G", "Ninja",
           "-DCMAKE_PREFIX_PATH=" + text_of(folder_ / "usr"),
           std::string("-DCMAKE_CXX_COMPILER=") + SCREENPROOF_COMPILER,
           std::string("-DCMAKE_CXX_FLAGS=") + SCREENPROOF_COMPILER_FLAGS});
  succeed({SCREENPROOF_CMAKE, "--build", "client"});
  ASSERT_FALSE(HasFailure());
  unpack_stored_files(folder_);
  EXPECT_EQ(succeed({text_of(folder_ / "client/client_waveform")}),
            "rounded 1.3\ndelta 2\nweight 0.01\nAdaptive-Sync Display CTS r1.1 Table 9-2\nJPEG screen 1\n"
            "jitter pass\nflicker pass\ndisplayhdr pass\nbacklight measured\n");
}

TEST_F(Installed, DeprecationWarnsAClientThatAsks) {
  EXPECT_THAT(
      compile("#include <analysis/photo/survey.hpp>\nscreenproof::Survey survey;\n", "-DSCREENPROOF_WARN_DEPRECATED"),
      testing::HasSubstr("use LocatedPhoto"));
}

TEST_F(Installed, EachHeaderForUsersIsDocumentedAndNeedsOnlyTheStandardLibrary) {
  const std::vector<std::string> manual = lines_in(source_folder() / "docs/install.md");
  const std::vector<std::string> headers = lines_in(build_ / "user_headers.txt");
  ASSERT_FALSE(headers.empty());
  std::set<std::string> seen;
  for (const std::string& header : headers) {
    EXPECT_THAT(manual, testing::Contains(testing::HasSubstr("`" + header + "`")));
    EXPECT_EQ(compile("#include <" + header + ">\n"), "");
    std::set<std::string> includes;
    collect_system_includes(header, seen, includes);
    EXPECT_THAT(includes, testing::Each(testing::MatchesRegex("#include <[a-z_]+>.*"))) << header;
  }
}

}  // namespace
}  // namespace screenproof
