// One file meets one mandate, every candidate counts, and no file is passed over in silence.

#include "analysis/assess/fingerprint.hpp"
#include "analysis/standards/displayhdr/revision.hpp"
#include "capture/simulated/light_probe.hpp"
#include "capture/simulated/photometric_folders.hpp"
#include "tests/assess/evidence_folder.hpp"

namespace screenproof {
namespace {

using testing::HasSubstr;
using Candidates = EvidenceFolder;

TEST(RecordingFingerprint, KnowsACopyByItsNoise) {
  const auto recorded = [](const std::string& panel, unsigned seed) {
    const ProbeSimulation simulation{.panel = panel, .format = "wav", .seed = seed};
    return parse_waveform(simulate_flicker(simulation, "48", simulated_display_range).files[0].bytes, "probe.wav");
  };
  const auto are_one = [](const Waveform& a, const Waveform& b) {
    return RecordingFingerprint(a).has_samples_of(RecordingFingerprint(b), RecordingFingerprint::Scale::any);
  };
  for (const char* panel : {"lcd", "pwm"}) {
    const Waveform original = recorded(panel, 1);
    EXPECT_FALSE(are_one(original, recorded(panel, 2))) << panel << ": the same light, in the same phase";
    std::vector<float> changed(original.samples.begin() + 1234, original.samples.end() - 99);
    for (float& sample : changed) sample = 0.7F * sample + 0.01F;
    EXPECT_TRUE(are_one(original, parse_waveform(recording_wav({changed}, original.sample_rate_hz), "cut.wav")))
        << panel;
  }
}

TEST_F(Candidates, ARecordingSavedAgainUnderAnotherNameMeetsNeitherMandate) {
  write_edid();
  const Waveform original = read_waveform(write_flicker("24", "flicker/flicker-24.wav"));
  const std::string resaved = recording_csv({original.samples}, original.sample_rate_hz);
  folder_.write("flicker/flicker-48.csv", resaved);
  const Assessment assessment = assess("mediasync");
  for (const char* id : {"flicker-24", "flicker-48", "flicker-min"}) {
    EXPECT_EQ(row_in(assessment, id).outcome, MandateOutcome::retake) << id;
    EXPECT_THAT(row_in(assessment, id).finding, HasSubstr("the same samples as"));
  }
}

TEST_F(Candidates, ACoveredProbeMeetsNoMandate) {
  write_edid();
  write_flicker("24", "flicker/flicker-24.wav");
  const SimulatedProbe covered{.sample_rate_hz = 1000, .dark_volts = 0.2};
  folder_.write("flicker/flicker-25.wav", recording_wav({record_light(
                                                            covered, [](Seconds) { return 0.0; }, Seconds(20))},
                                                        1000));
  const Assessment assessment = assess("mediasync");
  EXPECT_EQ(row_in(assessment, "flicker-24").outcome, MandateOutcome::met);
  EXPECT_EQ(row_in(assessment, "flicker-25").outcome, MandateOutcome::retake);
  EXPECT_THAT(row_in(assessment, "flicker-25").finding, HasSubstr("no sign of a display"));
}

TEST_F(Candidates, ACopyOfAGrayToGrayRecordingAddsNoRepeats) {
  const std::string bytes = simulate_gray_to_gray({.format = "wav", .repeats = 1}, 144).files[0].bytes;
  folder_.write("g2g/first.wav", bytes);
  folder_.write("g2g/second.wav", bytes);
  const Assessment assessment = assess("mediasync");
  EXPECT_EQ(assessment.result.parts.at(0).inputs.size(), 1U);
  EXPECT_THAT(assessment.result.message, HasSubstr("g2g/second.wav (it has the same samples as first.wav)"));
}

TEST_F(Candidates, ANameWithTwoTestsServesNeitherAndIsNamed) {
  write_edid();
  write_flicker("24", "flicker/flicker-24fps-48hz.wav");
  write_flicker("min", "flicker/flicker-minute.wav");
  const Assessment assessment = assess("mediasync");
  for (const char* id : {"flicker-24", "flicker-48", "flicker-min"})
    EXPECT_EQ(row_in(assessment, id).outcome, MandateOutcome::missing) << id;
  EXPECT_THAT(row_in(assessment, "flicker-24").finding, HasSubstr("flicker-24fps-48hz.wav is named for 24 and 48"));
  EXPECT_THAT(assessment.result.message, HasSubstr("flicker-minute.wav (its name gives no flicker test)"));
}

TEST_F(Candidates, AFailingRecordingIsNotHiddenByAPassingOne) {
  write_edid();
  write_flicker("min", "flicker/flicker-min.wav");
  write_flicker("48", "flicker/flicker-48.wav");
  write_flicker("48", "flicker/flicker-48-again.wav", SimulatedFault::flicker);
  write_flicker("square", "hdr-sweep.wav");
  write_flicker("square", "hdr-sweep (2).wav", SimulatedFault::fixed_rate);
  const Assessment assessment = assess("mediasync");
  EXPECT_EQ(row_in(assessment, "flicker-48").outcome, MandateOutcome::failed);
  EXPECT_EQ(row_in(assessment, "flicker-min").outcome, MandateOutcome::failed);
  EXPECT_EQ(row_in(assessment, "adaptive-sync-in-hdr").outcome, MandateOutcome::retake);
}

TEST_F(Candidates, FailingPhotosAreNotHiddenByPassingEvidence) {
  write_edid();
  BoxScene faulty = small_scene();
  faulty.timing.dropped_zones = {10, 19, 40};
  write_framedrop("framedrop-144.jpg", 144, {});
  write_framedrop("framedrop-120.jpg", 120, {}, faulty);
  faulty.timing = {.fixed_refresh_hz = 60};
  write_pair("hdr-jitter/24", 24, faulty);
  write_flicker("square", "hdr-sweep.wav");
  const Assessment assessment = assess("mediasync");
  EXPECT_EQ(row_in(assessment, "frame-drop-fixed").outcome, MandateOutcome::failed);
  EXPECT_EQ(row_in(assessment, "adaptive-sync-in-hdr").outcome, MandateOutcome::retake);
}

TEST_F(Candidates, ASecondEdidAndSecondDeclarationsCountToo) {
  simulate_displayhdr_folder(folder_ / "displayhdr", displayhdr_revision().tier("400"), {});
  write_edid({.adaptive_sync = simulated_display_range, .hdr = SimulatedIdentity::Hdr{}});
  folder_.write("declarations.txt", "warm-up-minutes: 60\nbit-depth-seen: 10\n");
  folder_.write("displayhdr/declarations.txt", "warm-up-minutes: 10\nbit-depth-seen: 8\n");
  const Assessment assessment = assess("displayhdr-600");
  EXPECT_EQ(row_in(assessment, "edid").outcome, MandateOutcome::failed);
  EXPECT_EQ(row_in(assessment, "bit-depth").outcome, MandateOutcome::failed);
  EXPECT_EQ(row_in(assessment, "warm-up-minutes").outcome, MandateOutcome::retake);
  EXPECT_EQ(outcome("adaptivesync-144", "warm-up-minutes"), "met") << "the other warm-up was DisplayHDR's";
  folder_.write("monitor.bin", simulated_edid({.adaptive_sync = RefreshRange{48, 120}}));
  EXPECT_EQ(outcome("adaptivesync-144", "refresh-max"), "failed");
}

TEST_F(Candidates, ACopyOfADisplayHdrMeasurementIsNoSecondOne) {
  simulate_displayhdr_folder(folder_ / "displayhdr", displayhdr_revision().tier("400"), {});
  folder_.write("displayhdr/readings-2.csv", bytes_of("displayhdr/readings.csv"));
  EXPECT_EQ(outcome("displayhdr-400", "reused-files"), "retake");
}

TEST_F(Candidates, EveryUnusedFileIsNamedAndOneThatCouldHoldAFailureBarsTheLogo) {
  folder_.write("notes.txt", "Bench 2");
  write_flicker("24", "rejected/flicker-24.wav", SimulatedFault::flicker);
  const Assessment harmless = assess("mediasync");
  EXPECT_THAT(harmless.result.message, HasSubstr("Not used: notes.txt, rejected/flicker-24.wav."));
  EXPECT_EQ(harmless.result.find_check("stray-evidence"), nullptr);
  for (const char* name : {"flicker-24.wav", "flicker/retake/flicker-24.wav", "flicker/scope7.wav", "G2G 2/a.wav"}) {
    write_flicker("24", name, SimulatedFault::flicker);
    const MandateRow stray = row_in(assess("mediasync"), "stray-evidence");
    EXPECT_EQ(stray.outcome, MandateOutcome::missing);
    EXPECT_THAT(stray.finding, HasSubstr(name));
    EXPECT_EQ(assess("displayhdr-400").result.find_check("stray-evidence"), nullptr);
    std::filesystem::remove(folder_ / name);
  }
}

TEST_F(Candidates, PhotosSavedAgainServeNoSecondTestAndTheBatchSaysSo) {
  write_pair("jitter/24", 24);
  for (const std::string name : {"a.jpg", "b.jpg"})
    folder_.write("jitter/23.976/" + name, bytes_of("jitter/24/" + name) + "other bytes, the same pixels");
  const Assessment assessment = assess("mediasync");
  EXPECT_EQ(row_in(assessment, "jitter-24").outcome, MandateOutcome::retake);
  EXPECT_EQ(row_in(assessment, "jitter-23.976").outcome, MandateOutcome::retake);
  const Result& batch = assessment.result.parts.at(0);
  EXPECT_EQ(batch.message, "2 tests: 2 invalid.");
  EXPECT_EQ(batch.fields["displays"].array().at(0)["verdict"].text(), "invalid");
  EXPECT_EQ(std::get<Table>(batch.figures.at(0).content).rows.at(0).at(1).text(), "invalid");
}

TEST_F(Candidates, EdidsOfTwoMakersAreNotOfOneDisplay) {
  write_edid();
  std::string other = bytes_of("edid.bin");
  folder_.write("displayhdr/edid.bin", other);
  EXPECT_THROW(row_in(assess("mediasync"), "one-display"), std::out_of_range);
  ++other[9];
  --other[127];
  folder_.write("displayhdr/edid.bin", other);
  EXPECT_EQ(outcome("mediasync", "one-display"), "retake");
}

TEST_F(Candidates, ABlackIsJudgedWithTheInstrumentsFloor) {
  folder_.write("displayhdr/readings.csv", "pattern,Y,time_s\ncorner-box,0,2\n");
  AssessOptions options{.claim = "displayhdr-600"};
  EXPECT_EQ(row_in(assess_display(folder_.path(), options), "corner-black").outcome, MandateOutcome::retake);
  options.instrument.black_floor = 0.01;
  EXPECT_EQ(row_in(assess_display(folder_.path(), options), "corner-black").outcome, MandateOutcome::met);
}

TEST_F(Candidates, AMistypedReadingIsToBeCorrectedNotRetaken) {
  folder_.write("displayhdr/readings.csv", "pattern,Y\nflash,6o0\n");
  EXPECT_THAT(row_in(assess("displayhdr-600"), "displayhdr").remedy, HasSubstr("correct that"));
}

}  // namespace
}  // namespace screenproof
