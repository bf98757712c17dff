#include "analysis/io/waveform/waveform.hpp"

#include <fmt/core.h>
#include <gmock/gmock.h>

#include <cmath>
#include <functional>

#include "analysis/core/error.hpp"
#include "tests/support/paths.hpp"

namespace screenproof {
namespace {

using testing::HasSubstr;
using Row = std::function<std::string(int index, double seconds, double volts)>;

double volts_at(int index) { return 0.5 + 0.001 * (index * 7 % 50); }

// At 10 kHz.
std::string recording(std::string header, const Row& row, int count = 200) {
  for (int i = 0; i < count; ++i) header += row(i, i * 1e-4, volts_at(i));
  return header;
}

std::string plain_row(int /*index*/, double seconds, double volts) {
  return fmt::format("{:.4f},{:.3f}\n", seconds, volts);
}

std::string with_commas(std::string text) {
  std::replace(text.begin(), text.end(), '.', ',');
  return text;
}

std::string error_of(const std::string& text, const WaveformOptions& options = {}) {
  try {
    parse_waveform(text, "probe.csv", options);
  } catch (const InputError& failure) {
    return failure.what();
  }
  return {};
}

std::vector<std::pair<std::string, std::string>> makers_layouts() {
  std::string wide = "\xFF\xFE";
  for (const char c : recording("Time,CH1\n", plain_row)) wide += std::string{c, '\0'};
  return {
      {"no header", recording("", plain_row)},
      {"UTF-16", wide},
      {"title and footer", recording("Bench 2\n\nTime,CH1\n", plain_row) + ",\nEnd of data\n"},
      {"newer Rigol", recording("X,CH1,Start,Increment,\r\nSequence,Volt,-1e-2,1.0e-04\r\n",
                                [](int i, double, double v) { return fmt::format("{},{:.2e},\r\n", i, v); })},
      {"Keysight", recording("x-axis,1\nsecond,Volt\n-1.0E-04,\n",
                             [](int, double t, double v) { return fmt::format("{:+.4E},{:+.4E}\n", t, v); })},
      {"Tektronix", recording("",
                              [](int i, double t, double v) {
                                return fmt::format("{},{:.6e},{:.3f},\r",
                                                   i == 0   ? "Record Length,200,Points"
                                                   : i == 1 ? "Sample Interval,1e-4,s"
                                                            : ",,",
                                                   t, v);
                              })},
      {"Siglent",
       recording("Sample Interval,CH1:0.0001\nHorizontal Units,us,,,\nSource,CH1\nSecond,Volt\n", plain_row)},
      {"PicoScope",
       recording("Zeit;Kanal A\n(ms);(V)\n\n",
                 [](int, double t, double v) { return with_commas(fmt::format("{:.2f};{:.3f}\n", t * 1000, v)); })},
      {"DAQami with dates", recording("\xEF\xBB\xBF\"Scan Rate: 10000\"\n\"Sample\",\"Date/Time\",\"AI0 (V)\"\n",
                                      [](int i, double t, double v) {
                                        return fmt::format("\"{}\",\"7/6/2026 1:56:{:06.3f} PM\",\"{:.3f}\"\n", i,
                                                           5 + t, v);
                                      })},
      {"spaces",
       recording("t_us volts\n", [](int i, double, double v) { return fmt::format("  {:6}   {:.3f}\n", i * 100, v); })},
      {"values alone",
       recording("Sample rate: 10 kHz\n", [](int, double, double v) { return fmt::format("{:.3f}\n", v); })},
      {"values alone, with commas",
       recording("Sample rate: 10 kHz\n",
                 [](int, double, double v) { return with_commas(fmt::format("{:.3f}\n", v)); })},
      {"pandas, thinned out",
       recording(",sec,Volt1\n",
                 [](int i, double t, double v) { return fmt::format("{},{:.4f},{:.3f}\n", 30 * i + i % 7, t, v); })},
      {"LabVIEW", recording("X_Value\tVoltage\tSecond\n",
                            [](int, double t, double v) { return fmt::format("{0:.4f}\t{1:.3f}\t{0:.4f}\n", t, v); })},
      {"units after the numbers", recording("Time;CH1 (V)\n",
                                            [](int, double t, double v) {
                                              return fmt::format("{:.1f}\u00A0ms;{:.0f} mV\n", t * 1000, v * 1000);
                                            })},
      {"units between spaces", recording("",
                                         [](int i, double t, double v) {
                                           if (i % 2 == 1)
                                             return fmt::format("{:.1f} ms {:.0f} mV\n", t * 1000, v * 1000);
                                           return fmt::format("{:.4f} s {:.3f} V\n", t, v);
                                         })},
      {"stamps that repeat",
       recording("Time,CH1\n", [](int, double t, double v) { return fmt::format("{:.3f},{:.3f}\n", t + 1e-5, v); })}};
}

TEST(WaveformReader, ReadsEveryMakersLayoutAlike) {
  for (const auto& [name, text] : makers_layouts()) {
    SCOPED_TRACE(name);
    const Waveform waveform = parse_waveform(text, "probe.csv");
    ASSERT_EQ(waveform.samples.size(), 200U);
    EXPECT_NEAR(waveform.sample_rate_hz, 10'000, 1);
    EXPECT_EQ(waveform.timing_fault, "");
    for (const int i : {0, 1, 199}) EXPECT_NEAR(waveform.samples[i], volts_at(i), 1e-6);
  }
}

TEST(WaveformReader, ChoosesAChannelByNameOrNumber) {
  const std::string text = recording("Time,Trigger,Light (cd/m2)\n",
                                     [](int, double t, double v) { return fmt::format("{:.4f},5.0,{:.3f}\n", t, v); });
  EXPECT_EQ(parse_waveform(text, "f").samples[0], 5);
  EXPECT_FALSE(parse_waveform(text, "f").is_luminance());
  EXPECT_TRUE(parse_waveform(text, "f", {.channel = "light"}).is_luminance());
  EXPECT_EQ(parse_waveform(text, "f", {.channel = "2"}).samples[0], 0.5);
  EXPECT_THAT(error_of(text, {.channel = "CH9"}), HasSubstr("It has: Trigger, Light"));
}

TEST(WaveformReader, AsksForASampleRateThatTheFileLacks) {
  const std::string text =
      recording("index,volts\n", [](int i, double, double v) { return fmt::format("{},{:.3f}\n", i, v); });
  EXPECT_THAT(error_of(text), HasSubstr("Add the sample rate, or"));
  EXPECT_EQ(parse_waveform(text, "f", {.sample_rate_hz = 500}).sample_rate_hz, 500);
}

TEST(WaveformReader, NamesWhatItCannotRead) {
  const auto spoiled = [](const char* cell) {
    return recording("Time,CH1\n", [&](int i, double t, double v) {
      return i == 50 ? fmt::format("{},{}\n", t, cell) : plain_row(i, t, v);
    });
  };
  EXPECT_THAT(error_of(spoiled("oops")), HasSubstr("probe.csv: line 52: \"oops\" is not a number"));
  EXPECT_THAT(error_of(spoiled("NaN")), HasSubstr("line 52"));
  EXPECT_THAT(error_of(spoiled("")), HasSubstr("line 52 has no sample"));
  EXPECT_EQ(parse_waveform(spoiled("9.9E+37"), "f").over_range, 1U);
  EXPECT_THAT(error_of(with_commas(recording("Time,CH1\n", plain_row))),
              HasSubstr("both separators and decimal marks"));
  EXPECT_THAT(error_of("Dear lab,\nplease find\nattached\n"), HasSubstr("not a waveform"));
  EXPECT_THAT(error_of(std::string("RIFF\0\1\0\0WAVEfmt ", 16)), HasSubstr("cut short"));
}

TEST(WaveformReader, ADamagedFirstRowDoesNotHideTheUnits) {
  const auto damaged_at = [](int row) {
    return recording("Time (ms),CH1\n",
                     [=](int i, double t, double v) { return i == row ? "n/a,0.5\n" : plain_row(i, t * 1000, v); });
  };
  EXPECT_NEAR(parse_waveform(damaged_at(0), "f").sample_rate_hz, 10'000, 1);
  EXPECT_THAT(error_of(damaged_at(1)), HasSubstr("line 3"));
}

TEST(WaveformReader, NoticesUnevenTime) {
  const auto shifted = [](double seconds) {
    return parse_waveform(
        recording("Time,CH1\n", [&](int i, double t, double v) { return plain_row(i, i < 100 ? t : t + seconds, v); }),
        "f");
  };
  EXPECT_THAT(shifted(0.005).timing_fault, HasSubstr("missing before line 102"));
  EXPECT_THAT(shifted(-0.005).timing_fault, HasSubstr("backwards at line 102"));
}

TEST(WaveformReader, ReadsAndHashesAFileOfManyBlocks) {
  const ScratchFolder folder;
  const std::string text = recording(
      "Time,CH1\r\n", [](int, double t, double v) { return fmt::format("{:.4f},{:.3f}\r\n", t, v); }, 60'000);
  const Waveform waveform = read_waveform(folder.write("long.csv", text));
  ASSERT_EQ(waveform.samples.size(), 60'000U);
  for (int i = 0; i < 60'000; ++i) ASSERT_NEAR(waveform.samples[i], volts_at(i), 1e-6) << i;
  EXPECT_EQ(waveform.file.sha256, sha256_of(text));
}

TEST(WaveformReader, ReadsOsrttTakes) {
  std::string samples;
  for (int i = 0; i < 100; ++i) samples += fmt::format(",{}", 300 + i);
  const Waveform waveform = parse_waveform("0,0,5000,100" + samples + "\n0,63,5000,100" + samples + "\n", "f");
  ASSERT_EQ(waveform.takes.size(), 2U);
  EXPECT_EQ(waveform.takes[1].to_code, 63);
  EXPECT_NEAR(waveform.sample_rate_hz, 20'000, 1e-6);
  EXPECT_THAT(error_of("0,0,5000,100" + samples + "\n0,63,5000,900" + samples),
              HasSubstr("line 2 announces 900 samples"));
}

std::string osrtt_row(const std::string& codes, int count = 100) {
  std::string row = fmt::format("{},{},{}", codes, 50 * count, count);
  for (int i = 0; i < count; ++i) row += fmt::format(",{}", 30'000 + i % 7);
  return row + "\r\n";
}

TEST(WaveformReader, ReadsOsrttWithItsLatencyTakeAndSettings) {
  const std::string settings = R"({"RunName":"001-A LONG NAME-240-DP","RefreshRate":240,"rtMethod":{"Tolerance":5}})";
  for (const int count : {100, 75'999}) {
    const Waveform waveform = parse_waveform(
        osrtt_row("1000,1000", count) + osrtt_row("0,0", count) + osrtt_row("0,51", count) + settings + "\r\n", "f");
    ASSERT_EQ(waveform.takes.size(), 2U);
    EXPECT_EQ(waveform.takes[1].to_code, 51);
    EXPECT_EQ(waveform.refresh_hz, 240);
  }
  const std::string saved_again = R"("{""RunName"":""001""";RefreshRate:165;;;)";
  EXPECT_EQ(parse_waveform(osrtt_row("0,51") + saved_again, "f").refresh_hz, 165);
}

TEST(WaveformReader, ADamagedOsrttRowIsNeverSkipped) {
  for (const std::string& row : {std::string("0,51,5000\n"), osrtt_row("0,510"), osrtt_row("#REF!,51")}) {
    EXPECT_THAT(error_of(osrtt_row("0,0") + row + osrtt_row("51,0")), HasSubstr("line 2 is not an OSRTT take"));
    EXPECT_THAT(error_of(row + osrtt_row("51,0")), HasSubstr("line 1 is not an OSRTT take"));
  }
}

TEST(WaveformTimes, AUnitIsUnderstoodOrRefused) {
  const Row in_ms = [](int, double seconds, double volts) {
    return fmt::format("{:.1f}\t{:.3f}\n", seconds * 1000, volts);
  };
  EXPECT_NEAR(parse_waveform(recording("Время\tКанал A\n(мс)\t(В)\n\n", in_ms), "probe.csv").sample_rate_hz, 10'000, 1);
  EXPECT_NEAR(parse_waveform(recording("Time（ms）\tCH1\n", in_ms), "probe.csv").sample_rate_hz, 10'000, 1);
  const std::string in_ticks = recording("Time (ticks)\tCH1\n", in_ms);
  EXPECT_THAT(error_of(in_ticks), HasSubstr("\"ticks\""));
  EXPECT_EQ(error_of(in_ticks, {.sample_rate_hz = 10'000}), "");
}

}  // namespace
}  // namespace screenproof
