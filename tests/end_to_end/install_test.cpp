#include <gmock/gmock.h>

#include "tests/support/process.hpp"

namespace screenproof {
namespace {

TEST(Install, GivesAProgramAManualCompletionAndALibraryToBuildOn) {
  const ScratchFolder folder;
  const auto shell = [&](const std::string& script) {
    const ProcessOutcome outcome =
        run_process({"/bin/bash", "-ec", script, text_of(program_path().parent_path())}, {folder.path()});
    EXPECT_EQ(outcome.exit_status, 0) << script << "\n" << outcome.output << outcome.errors;
    return outcome.output;
  };
  shell(R"(cmake --install "$0" --prefix "$PWD/usr")");
  const std::string pair = " usr/share/screenproof/samples/steady/[ab].jpg";
  EXPECT_THAT(shell("usr/bin/screenproof jitter --rate 24" + pair), testing::HasSubstr("PASS"));
  EXPECT_THAT(shell("zcat usr/share/man/man1/screenproof.1.gz"), testing::HasSubstr("\\-\\-difference\\-only"));

  const auto completed = [&](const std::string& words, int index) {
    return shell(". usr/share/bash-completion/completions/screenproof; COMP_WORDS=(screenproof " + words +
                 "); COMP_CWORD=" + std::to_string(index) + R"(; _screenproof; echo "${COMPREPLY[*]}")");
  };
  EXPECT_EQ(completed("fr", 1), "framedrop\n");
  EXPECT_EQ(completed("capture ji", 2), "jitter\n");
  EXPECT_EQ(completed("jitter --diff", 2), "--difference-only\n");

  // With the library's own flags, which matter when it was built with a sanitizer.
  shell(R"sh(cmake -S usr/share/doc/screenproof/examples/judge_pair -B example -G Ninja -DCMAKE_PREFIX_PATH="$PWD/usr" \
    -DCMAKE_CXX_FLAGS="$(sed -n 's/^CMAKE_CXX_FLAGS:STRING=//p' "$0/CMakeCache.txt")"; cmake --build example)sh");
  EXPECT_EQ(shell("example/judge_pair" + pair), "pass\n");
}

}  // namespace
}  // namespace screenproof
