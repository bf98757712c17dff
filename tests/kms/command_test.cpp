#include <gmock/gmock.h>

#include <csignal>
#include <thread>

#include "analysis/io/text/text.hpp"
#include "tests/kms/stand_in_card.hpp"
#include "tests/support/process.hpp"

namespace screenproof {
namespace {

class KmsCommand : public StandInCardTest {
 protected:
  std::unique_ptr<Process> start(std::vector<std::string> words) {
    words.insert(words.begin(), text_of(program_path()));
    words.insert(words.end(), {"--kms", "--edid", text_of(folder.write("edid.bin", edid))});
    return std::make_unique<Process>(words, ProcessOptions{.environment = {"LD_PRELOAD=" DRM_STAND_IN}});
  }

  // Gives up after half a minute.
  static bool comes_true(const std::function<bool()>& condition) {
    for (int tries = 0; tries < 3000 && !condition(); ++tries) std::this_thread::sleep_for(Milliseconds(10));
    return condition();
  }
};

class KmsWayOut : public KmsCommand, public testing::WithParamInterface<int> {};

TEST_P(KmsWayOut, RestoresTheConsole) {
  const std::unique_ptr<Process> pattern = start({"pattern", "white-patch"});
  ASSERT_TRUE(comes_true([&] { return kernel.value(Kernel::connector, "HDR_OUTPUT_METADATA") != 0; }));
  pattern->signal(GetParam());
  pattern->wait();
  EXPECT_TRUE(comes_true([&] { return kernel.settings() == console; }));
}

INSTANTIATE_TEST_SUITE_P(Signals, KmsWayOut, testing::Values(SIGTERM, SIGHUP, SIGKILL));

TEST_F(KmsCommand, PatternWritesItsFrameLogAndReplacesNoFile) {
  const std::vector<std::string> words{"pattern", "jitter-50",   "--duration",
                                       "0.2",     "--frame-log", text_of(folder / "frames.csv")};
  const ProcessOutcome outcome = start(words)->wait();
  EXPECT_EQ(outcome.exit_status, 0) << outcome.errors;
  EXPECT_THAT(read_text(folder / "frames.csv"), testing::ContainsRegex("\n1,20.0000,[-0-9.]+,[-0-9.]+,[-0-9.]+\n"));
  EXPECT_THAT(start(words)->wait().errors, testing::HasSubstr("exists"));
}

}  // namespace
}  // namespace screenproof
