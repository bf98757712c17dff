#include "src/cli/set_options.hpp"

#include <gmock/gmock.h>

#include "analysis/batch/photo_store.hpp"
#include "analysis/core/error.hpp"
#include "src/cli/parser.hpp"

namespace screenproof {
namespace {

using testing::ElementsAre;

PairInSet set_named_by(const std::vector<std::string>& words) {
  return pair_in_set_from(parse_arguments(*find_command("jitter"), words));
}

TEST(SetOptions, NameASetAsItWas) {
  const Corners corners{{{10.25, 20}, {900, 21}, {901, 500.125}, {11, 501}}};
  const PairInSet set{{{"a", "b", adaptive_sync_cts.jitter.rates[0], std::nullopt, "found", true},
                       {"c", "d", adaptive_sync_cts.jitter.rates[2], corners, "listed", false},
                       {"e", "f", adaptive_sync_cts.jitter.rates[9]}},
                      1};
  std::vector<std::string> words;
  for (const Invocation::Argument& argument : arguments_for(set))
    words.push_back(argument.name.size() == 1 ? argument.value : "--" + argument.name + "=" + argument.value);
  const PairInSet again = set_named_by(words);
  ASSERT_EQ(again.pairs.size(), 3U);
  EXPECT_EQ(again.own, 1U);
  EXPECT_THAT(photos_and_flats_of(again.pairs), ElementsAre("a", "b", "found", "c", "d", "listed", "e", "f"));
  EXPECT_TRUE(again.pairs[0].flat_is_optional && !again.pairs[1].flat_is_optional);
  EXPECT_EQ(again.pairs[1].corners.value()[2].y, 500.125);
  EXPECT_FALSE(again.pairs[2].corners);
}

TEST(SetOptions, PutAnUnlistedPairFirstAndRefuseAHalfOne) {
  std::vector<std::string> words{"a", "b", "--rate=24", "--set-rate=25", "--set-photo=c"};
  EXPECT_THROW(set_named_by(words), UsageError);
  words.emplace_back("--set-photo=d");
  EXPECT_THAT(photos_and_flats_of(set_named_by(words).pairs), ElementsAre("a", "b", "c", "d"));
  EXPECT_THROW(set_named_by({"a", "b", "--rate=24", "--set-photo=c"}), UsageError);
}

}  // namespace
}  // namespace screenproof
