#include "analysis/io/declarations/declarations.hpp"

#include <gtest/gtest.h>

#include "analysis/core/error.hpp"

namespace screenproof {
namespace {

TEST(Declarations, ReadsEntriesAsPeopleTypeThem) {
  const Declarations declared = parse_declarations(
      "# Bench 2\nRoom_Temperature_C = 23,5\n\nDisplayPort certified: N/A\nfactory-defaults:\tYes  # "
      "reset\nwarm-up-minutes:\n",
      "d.txt");
  EXPECT_EQ(declared.room_temperature_c, 23.5);
  EXPECT_EQ(declared.displayport_certified, Answer::not_applicable);
  EXPECT_EQ(declared.factory_defaults, Answer::yes);
  EXPECT_FALSE(declared.warm_up_minutes);
}

TEST(Declarations, TheFormDeclaresNothingUntilItIsFilledIn) {
  EXPECT_EQ(declarations_text(parse_declarations(declarations_text(), "d.txt")), declarations_text());
  const std::string filled =
      declarations_text({.simulated = true, .bit_depth_seen = 8, .osd_labels_displayhdr = Answer::no});
  EXPECT_EQ(declarations_text(parse_declarations(filled, "d.txt")), filled);
  EXPECT_NE(filled, declarations_text());
}

TEST(Declarations, RefusesWhatItCouldMisread) {
  for (const char* text : {"room-temperature-c: 74", "room-temprature-c: 23", "factory-defaults: n/a",
                           "factory-defaults: mostly", "warm-up-minutes: 60\nwarm-up-minutes: 5", "just words"}) {
    EXPECT_THROW(parse_declarations(text, "d.txt"), InputError) << text;
  }
}

TEST(Declarations, TakeAUnitAfterANumber) {
  const Declarations declared = parse_declarations(
      "room-temperature-c: 23,5\u00A0°C\nwarm-up-minutes: 1.5 h\ngray-127-luminance: 40 cd/m²\nbit-depth-seen: 10 bit",
      "d.txt");
  EXPECT_EQ(declared.room_temperature_c, 23.5);
  EXPECT_EQ(declared.warm_up_minutes, 90);
  EXPECT_EQ(declared.gray_127_luminance, 40);
  EXPECT_EQ(declared.bit_depth_seen, 10);
  EXPECT_EQ(parse_declarations("room-temperature-c: 77 °F", "d.txt").room_temperature_c, 25);
  for (const char* text : {"gray-127-luminance: 40 lx", "room-temperature-c: 23-35 C", "bit-depth-seen: 8+2 bit"})
    EXPECT_THROW(parse_declarations(text, "d.txt"), InputError) << text;
}

}  // namespace
}  // namespace screenproof
