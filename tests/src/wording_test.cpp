#include "src/output/wording.hpp"

#include <gtest/gtest.h>

namespace screenproof {
namespace {

TEST(Wording, ABenchHasNothingToRetake) {
  Result result{.test = "check", .checks = {{.id = "camera", .status = Status::invalid}}};
  EXPECT_EQ(verdict_headline(result), "NOT READY");
  result.test = "jitter";
  EXPECT_EQ(verdict_headline(result), "INVALID (retake)");
}

}  // namespace
}  // namespace screenproof
