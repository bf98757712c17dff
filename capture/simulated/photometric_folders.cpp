#include "capture/simulated/photometric_folders.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/core/strings.hpp"
#include "analysis/io/declarations/declarations.hpp"
#include "analysis/io/json/json.hpp"
#include "analysis/standards/iec_61747/patterns.hpp"
#include "capture/photometric/sequences.hpp"
#include "capture/simulated/probe_scenes.hpp"
#include "capture/simulated/simulated_edid.hpp"
#include "capture/simulated/simulated_meter.hpp"

namespace screenproof {
namespace {

class NoOperator final : public Operator {
 public:
  bool attended() const override { return false; }
  void tell(std::string_view /*line*/) override {}
  void show_wait(std::string_view /*what*/, Seconds /*left*/) override {}
  void confirm(std::string_view /*instruction*/) override {}
  std::string ask(std::string_view /*question*/) override { throw UsageError("a simulation has no operator to ask"); }
  void stop_if_interrupted() override {}
};

struct SimulatedBench {
  SimulatedBench(const SimulatedPanel& panel, std::optional<PixelSize> map_size)
      : meter(panel, display, clock, map_size) {}
  PhotometricBench parts() { return {clock, person, display, meter}; }

  InjectedClock clock;
  NoOperator person;
  SimulatedDisplay display{clock};
  SimulatedMeter meter;
};

// Returns what truth.json says of it.
Value apply_fault(SimulatedFault kind, const std::vector<PanelFault>& faults, SimulatedPanel& panel) {
  if (kind == SimulatedFault::none) return {};
  for (const PanelFault& fault : faults) {
    if (fault.kind != kind) continue;
    fault.apply(panel);
    return Value::Object{{"name", name_of(kind)}, {"shows_in", fault.shows_in}};
  }
  throw UsageError(fmt::format("this simulation cannot show the fault \"{}\"", name_of(kind)));
}

void refuse_used_folder(const Path& folder) {
  if (std::filesystem::exists(folder) && !list_files(folder, false).empty()) {
    throw OutputError(text_of(folder), "it holds files already. Remove them, or choose another folder");
  }
}

void write_truth(const Path& folder, Value fault, Value::Object panel) {
  write_file(folder / "truth.json",
             json_text(Value::Object{{"simulated", true}, {"fault", std::move(fault)}, {"display", std::move(panel)}}));
}

// A reading a second. The video stands in for IEC 62087's with the ten windows in turn.
void write_power_log(const Path& path, const SimulatedPanel& panel, const Pattern& pattern, int seconds) {
  std::string text = "# Simulated power meter\ntime_s,power_W\n";
  for (int second = 0; second <= seconds; ++second) {
    text += fmt::format("{},{:.3f}\n", second, PanelLight(panel, pattern, Seconds(second)).watts());
  }
  write_file(path, text);
}

// The centre during two rounds of the ten windows, and bars that move without judder.
void write_waveforms(const Path& folder, const SimulatedPanel& panel, PixelSize size) {
  SimulatedProbe probe{.sample_rate_hz = 4000, .volts_per_luminance = 0.7 / panel.sdr_white};
  const Pattern windows = *iec_pattern("window-sequence", size);
  const Seconds interval = windows.frame(0).duration;
  std::vector<double> levels;
  for (std::size_t i = 0; i < windows.frame_count; ++i)
    levels.push_back(PanelLight(panel, windows, interval * i).at({0.5, 0.5}).y);
  const auto centre = [&](Seconds time) { return levels[static_cast<std::size_t>(time / interval) % levels.size()]; };
  write_file(folder / "flicker.wav",
             recording_wav({record_light(probe, centre, interval * 2 * levels.size())}, probe.sample_rate_hz));
  constexpr int judder_screens = 3;
  for (const bool white_bar : {true, false}) {
    const JudderScene bar{.white_bar = white_bar};
    for (int screen = 1; screen <= judder_screens; ++screen) {
      ++probe.seed;
      write_file(folder / fmt::format("judder-{}-{}.wav", white_bar ? "white" : "black", screen),
                 recording_wav({record_light(probe, bar.light(true), bar.crossing),
                                record_light(probe, bar.light(false), bar.crossing)},
                               probe.sample_rate_hz));
    }
  }
}

}  // namespace

DeclaredDisplay declared_by(const SimulatedPanel& panel) {
  return {.max_luminance = panel.patch_peak, .min_luminance = panel.corner_black, .primaries = panel.primaries};
}

void add_simulated_hdr_evidence(const Path& folder, const SimulatedPanel& panel) {
  const auto add = [&](std::string_view name, const std::string& bytes) {
    if (!std::filesystem::exists(folder / name)) write_file(folder / name, bytes);
  };
  add(declarations_file_name,
      declarations_text({.simulated = true, .bit_depth_seen = 10, .bit_depth_pipeline = Answer::yes}));
  const SimulatedIdentity::Hdr hdr{panel.patch_peak, panel.sustained_peak, panel.corner_black};
  add("edid.bin", simulated_edid({.resolution = {1920, 1080}, .primaries = panel.primaries, .hdr = hdr}));
  const RiseScene rises{.rises = std::vector(5, EdgeShape::lasting(panel.rise_time)),
                        .white_luminance = panel.patch_peak,
                        .black_luminance = panel.corner_black};
  const SimulatedProbe probe{.sample_rate_hz = 4000, .volts_per_luminance = 0.7 / panel.patch_peak};
  add("rise-time.wav", recording_wav({record_light(probe, rises.light(), rises.duration())}, probe.sample_rate_hz));
}

void simulate_displayhdr_folder(const Path& folder, const DisplayHdrTier& tier,
                                const PhotometricSimulation& simulation) {
  SimulatedPanel panel = panel_built_to(tier);
  Value fault = apply_fault(simulation.fault, displayhdr_faults(), panel);
  refuse_used_folder(folder);
  SimulatedBench bench(panel, simulation.map_size);
  run_displayhdr_sequence(
      bench.parts(), folder, displayhdr_revision(),
      {.declared = declared_by(panel), .plain_tiers = !tier.true_black, .true_black_tiers = tier.true_black});
  add_simulated_hdr_evidence(folder, panel);
  write_truth(folder, std::move(fault),
              {{"built_to_tier", tier.name()},
               {"patch_peak", panel.patch_peak},
               {"patch_sag", panel.patch_sag},
               {"flash_peak", panel.flash_peak},
               {"sustained_peak", panel.sustained_peak},
               {"corner_black", panel.corner_black},
               {"checker_black", panel.checker_black},
               {"pq_gain", panel.pq_gain},
               {"rise_time_ms", panel.rise_time.count()}});
}

void simulate_backlight_folder(const Path& folder, const PhotometricSimulation& simulation) {
  constexpr int static_log_seconds = 10;
  constexpr int video_log_seconds = 600;
  SimulatedPanel panel{.room_reflection = 0.002};
  Value fault = apply_fault(simulation.fault, backlight_faults(), panel);
  refuse_used_folder(folder);
  SimulatedBench bench(panel, simulation.map_size);
  run_backlight_sequence(bench.parts(), folder);
  const PixelSize size = bench.display.info().size;
  for (const char* name :
       {"full-white", "checker-3x3-white", "checker-3x3-black", "checker-5x5-white", "checker-5x5-black"}) {
    write_power_log(folder / fmt::format("power-{}.csv", name), panel, *iec_pattern(name, size), static_log_seconds);
  }
  write_power_log(folder / "power-video.csv", panel, *iec_pattern("window-sequence", size), video_log_seconds);
  write_waveforms(folder, panel, size);
  write_truth(folder, std::move(fault),
              {{"white", panel.sdr_white},
               {"window_loss", panel.window_loss},
               {"edge_loss", panel.edge_loss},
               {"tint", panel.tint},
               {"drift_per_minute", panel.drift_per_minute},
               {"room_reflection", panel.room_reflection}});
}

}  // namespace screenproof
