#include "analysis/io/readings/readings.hpp"

#include <gmock/gmock.h>

#include "analysis/core/error.hpp"
#include "analysis/io/power/power_log.hpp"

namespace screenproof {
namespace {

using testing::DoubleNear;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;

Readings parsed(const std::string& text) { return parse_readings(text, "readings.csv").value(); }

void expect_refusal(const std::string& text, const char* cause) {
  EXPECT_THAT([&] { parsed(text); }, ThrowsMessage<InputError>(HasSubstr(cause)));
}

TEST(Readings, AreTheSameHoweverTheyWereSaved) {
  for (const char* text :
       {"pattern,point,Y,x,y\ngray-520,center,100,0.25,0.5\n",
        "Luminance\n\nPattern;Point;Y;x;y\n;;;;\nGrey 520;Centre;100;0,25;0,5\n",
        "pattern,point,Y,x,y\n,,cd/m2,,\ngray-520,center,100,0.25,0.5\n",
        "PATTERN,POINT,Y,X,Y\nGRAY-520,CENTER,100,0.25,0.5\n", "x,y,y,point,pattern\n0.25,0.5,100,center,gray-520\n",
        "pattern\tpoint\tX\tY\tZ\ngray_520\tcenter\t50\t100\t50\n", "pattern,point,x,y,z\ngray-520,center,50,100,50\n",
        "pattern,point,Lv [cd/m2],x,y,z\ngray-520,center,100,0.25,0.5,0.25\n",
        "pattern,point,Y (fL),u',v'\ngray-520,center,29.18635,0.1176471,0.5294118\n",
        "X,Y,Z,Y,x,y,pattern,point,note\n50,100,50,100,0.25,0.5,gray-520,center,\"a, b\"\n"}) {
    const Readings readings = parsed(text);
    ASSERT_EQ(readings.rows.size(), 1) << text;
    const Reading& row = readings.rows[0];
    EXPECT_EQ(row.pattern + " " + row.point, "gray-520 center") << text;
    EXPECT_NEAR(*row.luminance, 100, 1e-4) << text;
    EXPECT_NEAR(row.colour.value().x, 0.25, 1e-6) << text;
    EXPECT_NEAR(row.colour.value().y, 0.5, 1e-6) << text;
  }
}

TEST(Readings, BlacksNeedNoColourAndUnfilledRowsAreSkipped) {
  const Readings readings = parsed("pattern,Y,x,y,time_s\na,0,0,0,1\nb,0.002,--,--,\nc,<0.001,,,3\nd,,,,\n");
  ASSERT_EQ(readings.rows.size(), 3);
  EXPECT_FALSE(readings.rows[0].colour || readings.rows[1].colour || readings.rows[1].time);
  EXPECT_TRUE(readings.rows[2].below);
  EXPECT_EQ(readings.rows[2].time, Seconds(3));
}

TEST(Readings, DoubtsNameTheLine) {
  expect_refusal("pattern,Y,x,y\nflash,bright,0.3,0.3\n", "line 2, column 2");
  expect_refusal("pattern,Y,x,y\nflash,600,0.3,600\n", "is no colour");
  expect_refusal("pattern,Y\nflash,612,5\n", "semicolons");
  expect_refusal("pattern,Y\nflash,600\n,601\n", "line 3 has a reading but no pattern");
}

TEST(Readings, TakeUnitsAndBoundsFromTheirCells) {
  const Readings readings = parsed(
      "Meter: CA-410\npattern;Y (fL);time_s\nwhite\u00A0patch;100,5\u202Fcd/m²;1500 "
      "ms\na;>\u00A010;\nb;OL;\nc;;3\n#d;5;\n");
  ASSERT_EQ(readings.rows.size(), 3);
  EXPECT_EQ(readings.instrument, "CA-410");
  EXPECT_EQ(readings.rows[0].pattern, "white-patch");
  EXPECT_NEAR(*readings.rows[0].luminance, 100.5, 1e-9);
  EXPECT_NEAR(readings.rows[0].time.value().count(), 1.5, 1e-9);
  EXPECT_NEAR(*readings.rows[1].luminance, 34.26, 0.01);
  EXPECT_TRUE(readings.rows[1].above && readings.rows[2].above);
  EXPECT_THAT(readings.empty_rows, ElementsAre("line 6 (no luminance)", "line 7 (a comment)"));
  expect_refusal("pattern,Y\nflash,600 lx\n", "is in lx, and its column in cd/m2");
  expect_refusal("pattern,Y (%)\nflash,100\n", "the luminance is in %");
  expect_refusal("Y,x,y\n600,0.3,0.3\n#DIV/0!,0.3,0.3\n", "line 3");
}

TEST(Hcfr, GivesAReadingForEachMeasuredColumnOfEachExport) {
  const std::string gray = "% White;0;50;100\nX;-99999,99;19;95\nY;-99999,99;20,5;100\nZ;-99999,99;22;109\nR;0;1;2\n";
  const Readings grays = parsed("\"Measure\";\"0\";\"1\";\"2\"\n" + gray + gray);
  ASSERT_EQ(grays.rows.size(), 4);
  EXPECT_EQ(grays.rows[2].luminance, 20.5);
  EXPECT_EQ(grays.rows[2].signal, (Vector3{0.5, 0.5, 0.5}));
  EXPECT_EQ(grays.empty_rows.size(), 2);
  const Readings primaries = parsed("Bench 2\nMeasure;Red;Green\nX;64;30\nY;33;60\nZ;3;10\n");
  EXPECT_NEAR(primaries.rows.at(0).colour.value().x, 0.64, 1e-9);
  EXPECT_EQ(primaries.rows.at(1).signal, (Vector3{0, 1, 0}));
  expect_refusal("Measure;0;1\n" + gray + "IRE;0;1\nX;1;2\n", "X has no Y and Z");
}

TEST(Readings, AWaveformIsNotTakenForThem) {
  EXPECT_FALSE(starts_like_readings("time,luminance\n0,100\n", ReadingsHint::none));
  EXPECT_FALSE(starts_like_readings("X,CH1,Start,Increment,\n", ReadingsHint::none));
  EXPECT_TRUE(starts_like_readings("time,luminance\n0,100\n", ReadingsHint::expected));
}

std::string cgats(const std::string& head, const std::string& rows) {
  return head + "\nBEGIN_DATA_FORMAT\nXYZ_X XYZ_Y\nXYZ_Z\nEND_DATA_FORMAT\nBEGIN_DATA\n" + rows + "END_DATA\n";
}

TEST(Ti3, IsScaledToCandelasAndEndsAtItsFirstTable) {
  const std::string white = "CTI3\nLUMINANCE_XYZ_CDM2 \"190 200 218\"\n";
  const Readings scaled =
      parsed(cgats(white + "NORMALIZED_TO_Y_100 \"YES\"", "47.5 50 54.4\n") + cgats("CAL", "1 1 1\n"));
  ASSERT_EQ(scaled.rows.size(), 1);
  EXPECT_EQ(scaled.rows[0].luminance, 100);
  EXPECT_EQ(parsed(cgats(white + "NORMALIZED_TO_Y_100 \"NO\"", "47.5 50 54.4\n")).rows[0].luminance, 50);
  EXPECT_FALSE(parsed(cgats("CTI3", "95 100 108\n")).absolute);
}

TEST(Ti3, DamageIsRefused) {
  expect_refusal(cgats("CTI3\nNUMBER_OF_SETS 2", "1 2 3\n"), "declares 2 sets");
  expect_refusal(cgats("CTI3", "1 2\n"), "2 values for 3 fields");
  expect_refusal("CTI3\nBEGIN_DATA\n", "cut short");
}

TEST(Ccmx, GivesItsRowsInOrder) {
  EXPECT_EQ(parse_meter_correction(cgats("CCMX", "1 0.1 0\n0 1 0\n0 0 1\n"), "m")->matrix[0][1], 0.1);
  EXPECT_THROW(parse_meter_correction(cgats("CCMX", "1 0 0\n1 0 0\n0 0 1\n"), "m"), InputError);
}

TEST(PowerLog, CountsTheRowsThatHoldNoNumber) {
  const PowerLog log = parse_power_log(
      "Power (W),Time\n---,---\n950 mW,10:00:00\n#DIV/0!,10:00:01\n,10:00:02\nPower (W),Time\nlost\n2 "
      "W,10:00:04\nEnd\n",
      "log");
  EXPECT_THAT(log.watts, ElementsAre(DoubleNear(0.95, 1e-9), 2));
  EXPECT_THAT(log.unreadable_lines, ElementsAre(4, 5, 7));
  EXPECT_THAT(parse_power_log("Power (mW)\n2 W\n500\n", "log").watts, ElementsAre(DoubleNear(2, 1e-9), 0.5));
  for (const char* text : {"power_W\n12 V\n", "power_W\n31,2\n"})
    EXPECT_THROW(parse_power_log(text, "log"), InputError);
}

TEST(PowerLog, TakesPowerOrVoltageAndCurrentInAnyUnit) {
  EXPECT_THAT(parse_power_log("Bench 2\ntime_s,Power (mW),S (VA)\n0,1500,9\n", "log").watts, ElementsAre(1.5));
  EXPECT_THAT(parse_power_log("Time,Power\ns,mW\n0,1500\n", "log").watts, ElementsAre(1.5));
  const PowerLog log =
      parse_power_log("Time;Voltage (V);Current [mA]\n23:59:59;12,0;2500\n00:00:01;12,0;2000\n", "log");
  EXPECT_THAT(log.watts, ElementsAre(DoubleNear(30, 1e-9), DoubleNear(24, 1e-9)));
  EXPECT_EQ(log.times[1] - log.times[0], Seconds(2));
  EXPECT_THROW(parse_power_log("time_s,volts\n0,12\n", "log"), InputError);
  EXPECT_THROW(parse_power_log("time_s,power_W\n5,12\n4,12\n", "log"), InputError);
}

TEST(Readings, TakeTheirUnitFromATitleOrAColumn) {
  for (const char* text : {"Unit: fL\npattern,Y\nflash,100\n", "# Luminance units,fL\npattern,Y\nflash,100\n",
                           "pattern,Y,x,y,unit\nflash,100,0.3,0.3,fL\n", "Unit: nits\npattern,Y (fL)\nflash,100\n"}) {
    EXPECT_NEAR(*parsed(text).rows.at(0).luminance, 342.63, 0.01) << text;
  }
  for (const char* text : {"Unit: A\nAmbient (lx)\npattern,Y\nflash,100\n", "unit,pattern,Y\nA,flash,100\n"})
    EXPECT_EQ(parsed(text).rows.at(0).luminance, 100) << text;
  expect_refusal("Units: lx\npattern,Y\nflash,100\n", "line 1: the luminance is in lx");
  expect_refusal("pattern,Y,unit\nflash,100,lux\n", "line 2: the luminance is in lux");
}

TEST(Readings, AreNeverTakenFromAColumnOfTargets) {
  for (const char* text : {"pattern,Y target,Y measured\nflash,600,550\n", "pattern,Y_ref,Measured Y\nflash,600,550\n",
                           "pattern,Lv,Y (fL),Y (%)\nflash,550,160.5,100\n", "X_ref,Y_ref,Z_ref\n520,550,600\n"}) {
    EXPECT_EQ(parsed(text).rows.at(0).luminance, 550) << text;
  }
  expect_refusal("pattern,Y,x,y,Measured Y\nflash,600,0.3,0.3,550\n", "two luminances: 600 in column 2, and 550");
  expect_refusal("pattern,X,Y,Z,Lv\nflash,95,100,109,550\n", "two luminances");
}

TEST(Readings, TakeAStopwatchsTimesAndAMetersOverflowCode) {
  const Readings readings = parsed("pattern,Y,time_s\na,9.9E37,29:02\nb,5,0:01:02.5\n");
  EXPECT_TRUE(readings.rows.at(0).above);
  EXPECT_EQ(readings.rows[0].luminance, 0);
  EXPECT_EQ(readings.rows[0].time, Seconds(1742));
  EXPECT_EQ(readings.rows.at(1).time, Seconds(62.5));
}

TEST(PowerLog, FindsTheDisplaysPowerAmongOtherColumns) {
  for (const char* text : {"Peak Power (W),Average (W),Power (W)\n55,29,30\n", "P1 (W),P2 (W),Total (W)\n6,24,30\n",
                           "Vrms,Irms,PF\n240,0.25,-0.5\n", "Time,Power,Unit\n0,30000,mW\n",
                           "No,power_W\n1,30\nTotal,600\n", "time_s,power_W\n0,30\nMean:,31\n"}) {
    const PowerLog log = parse_power_log(text, "log");
    EXPECT_THAT(log.watts, ElementsAre(DoubleNear(30, 1e-9))) << text;
    EXPECT_TRUE(log.unreadable_lines.empty() && !log.lacks_power_factor) << text;
  }
  for (const char* text : {"Logic (W),Backlight (W)\n6,24\n", "V1 (V),I1 (A),V2 (V),I2 (A)\n12,0.5,24,1\n"})
    EXPECT_THAT([&] { parse_power_log(text, "log"); }, ThrowsMessage<InputError>(HasSubstr("could each give")));
  EXPECT_THAT(parse_power_log("Mode,power_W\nAvg,30\nAvg,32\n", "log").watts, ElementsAre(30, 32));
  EXPECT_THAT(parse_power_log("power_W\n30\n9.91E+37\n", "log").unreadable_lines, ElementsAre(3));
}

}  // namespace
}  // namespace screenproof
