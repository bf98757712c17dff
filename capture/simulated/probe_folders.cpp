#include "capture/simulated/probe_folders.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/core/error.hpp"
#include "analysis/io/declarations/declarations.hpp"
#include "analysis/io/images/image_writer.hpp"
#include "analysis/io/json/json.hpp"
#include "analysis/io/photo/exif.hpp"
#include "analysis/io/text/text.hpp"
#include "analysis/standards/adaptive_sync/patterns.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"
#include "analysis/standards/displayhdr/revision.hpp"
#include "capture/simulated/probe_scenes.hpp"
#include "capture/simulated/simulated_edid.hpp"

namespace screenproof {
namespace {

using File = SimulatedFiles::File;

PanelRipple ripple_of(const ProbeSimulation& simulation, double refresh_hz) {
  if (simulation.panel == "pwm") return {.pwm_hz = 1270, .pwm_depth = 0.3};
  if (simulation.panel == "oled") return {.dip_hz = refresh_hz};
  return {};
}

// The gain puts the scene's usual `brightest` light at three fifths of the recorder's range.
SimulatedProbe probe_for(const ProbeSimulation& simulation, double usual_rate_hz, double brightest) {
  constexpr double too_slow_hz = 120;
  if (simulation.fault == SimulatedFault::slow_sampling) usual_rate_hz = too_slow_hz;
  double part_of_range = 0.6;
  if (simulation.fault == SimulatedFault::clipped) part_of_range = 1.003;
  SimulatedProbe probe{.sample_rate_hz = simulation.sample_rate_hz.value_or(usual_rate_hz),
                       .volts_per_luminance = part_of_range / brightest,
                       .subsamples = 1,
                       .seed = simulation.seed};
  // A real probe's bandwidth keeps fast ripple from folding down among the slow frequencies.
  if (simulation.panel != "lcd") probe.subsamples = 8;
  if (simulation.fault == SimulatedFault::ac_coupled) probe.ac_coupling = Seconds(0.1);
  return probe;
}

File recording(const ProbeSimulation& simulation, const std::string& name, const SimulatedProbe& probe,
               const std::vector<LightSource>& lights, Seconds duration) {
  constexpr double most_samples = 70e6;
  if (duration.count() * probe.sample_rate_hz > most_samples)
    throw UsageError("that is over 70 million samples: lower --sample-rate");
  std::vector<std::vector<float>> channels;
  for (const LightSource& light : lights) {
    SimulatedProbe own = probe;
    own.seed += static_cast<unsigned>(channels.size());
    channels.push_back(record_light(own, light, duration));
  }
  if (simulation.format == "wav") return {name + ".wav", recording_wav(channels, probe.sample_rate_hz)};
  return {name + ".csv", recording_csv(channels, probe.sample_rate_hz)};
}

FrameTimeline timeline_of(const std::string& pattern, const RefreshRange& range, unsigned seed) {
  const FrameRateLimits limits{1.0 * range.min_hz, 1.0 * range.max_hz};
  if (pattern == "zigzag") return zigzag_timeline(limits);
  if (pattern == "square") return square_timeline(limits);
  if (pattern == "sine") return sine_timeline(limits);
  if (pattern == "random") return random_timeline(limits, seed);
  if (pattern == "min") return {Seconds(1 / limits.min_hz)};
  const std::optional<VideoRate> rate = video_rate_near(parse_number(pattern).value_or(0));
  if (!rate)
    throw UsageError(
        fmt::format("\"{}\" is no flicker pattern: give a video rate, min, zigzag, square, sine or random", pattern));
  return {rate->frame_duration() / frame_multiplier(rate->hz(), limits)};
}

Value gray_truth(const GrayScene& scene) {
  Value::Array transitions;
  Milliseconds total{};
  for (std::size_t from = 0; from < adaptive_sync_cts.gray_to_gray.codes.size(); ++from) {
    for (std::size_t to = 0; to < adaptive_sync_cts.gray_to_gray.codes.size(); ++to) {
      if (!is_timed_transition(from, to)) continue;
      total += scene.edges[from][to].rise_time();
      Value delta_pq;
      if (adaptive_sync_cts.delta_pq_tolerance(from, to)) delta_pq = scene.delta_pq(from, to);
      transitions.emplace_back(Value::Object{{"id", fmt::format("{}-{}", adaptive_sync_cts.gray_to_gray.codes[from],
                                                                adaptive_sync_cts.gray_to_gray.codes[to])},
                                             {"time_ms", scene.edges[from][to].rise_time().count()},
                                             {"delta_pq", delta_pq}});
    }
  }
  return Value::Object{{"average_ms", total.count() / static_cast<double>(transitions.size())},
                       {"transitions", transitions}};
}

// A camera at the display's rate, whose shutter stays open for the whole of each frame.
std::vector<File> video_frames(const RiseScene& scene) {
  constexpr double frame_rate_hz = 60;
  constexpr int subsamples = 64;
  const LightSource light = scene.light();
  std::vector<File> frames;
  for (int frame = 0; Seconds((frame + 1) / frame_rate_hz) < scene.duration(); ++frame) {
    double exposure = 0;
    for (int i = 0; i < subsamples; ++i)
      exposure += light(Seconds((frame + (i + 0.5) / subsamples) / frame_rate_hz)) / subsamples;
    const auto code = static_cast<std::uint8_t>(
        std::lround(220 * std::pow(exposure / scene.white_luminance, 1 / adaptive_sync_cts.photos.gamma)));
    Image<Rgb8> picture({96, 64});
    for (int y = 20; y < 44; ++y) std::fill(picture.row(y) + 36, picture.row(y) + 60, Rgb8{code, code, code});
    frames.push_back(
        {fmt::format("frames/frame-{}.png", frame + 1), with_exif(encode_png(picture), {.make = "Simulated"})});
  }
  return frames;
}

void add_part(SimulatedFiles& whole, const std::string& folder, const std::string& name, SimulatedFiles part) {
  for (File& file : part.files) whole.files.push_back({folder + "/" + file.name, std::move(file.bytes)});
  whole.truth.set(name, std::move(part.truth));
}

}  // namespace

std::vector<SimulatedFault> probe_faults(std::string_view test) {
  using enum SimulatedFault;
  if (test == "evidence") return {flicker, fixed_rate, overshoot, slow};
  std::vector<SimulatedFault> faults{slow};
  if (test == "flicker") faults = {flicker, fixed_rate};
  if (test == "g2g") faults = {slow, overshoot, glitches};
  if (test == "judder") faults = {judder};
  faults.insert(faults.end(), {clipped, ac_coupled, slow_sampling});
  return faults;
}

SimulatedFiles simulate_flicker(const ProbeSimulation& simulation, const std::string& pattern,
                                const RefreshRange& range) {
  FlickerScene scene{.frames = timeline_of(pattern, range, simulation.seed)};
  if (simulation.fault == SimulatedFault::fixed_rate) scene.frames = {Seconds(1.0 / range.max_hz)};
  if (simulation.fault == SimulatedFault::flicker) scene.leak_per_second *= 10;
  // An OLED's dips follow its frames. Deeper ones would flicker at the lowest rates.
  constexpr double harmless_dip_depth = 0.06;
  if (simulation.panel == "oled") {
    scene.frame_dip_depth = harmless_dip_depth;
  } else {
    scene.ripple = ripple_of(simulation, range.max_hz);
  }
  double sample_rate_hz = 2000;
  if (simulation.panel != "lcd") sample_rate_hz = 10'000;  // To follow the ripple.
  SimulatedProbe probe = probe_for(simulation, sample_rate_hz, adaptive_sync_cts.gray_to_gray.reference_luminance);
  // With the usual eight, the simulation itself folds the PWM's 63rd harmonic down to 10 Hz.
  if (simulation.panel == "pwm") probe.subsamples = 9;
  Value flicker_db;  // Known only where the flicker is one steady tone.
  if (scene.frames.size() == 1 && simulation.panel == "lcd") flicker_db = scene.leak_tone().flicker_db();
  return {{recording(simulation, "flicker-" + pattern, probe, {scene.light()},
                     adaptive_sync_cts.flicker.window * adaptive_sync_cts.flicker.repeats)},
          Value::Object{{"frame_period", scene.frames.size() == 1 ? "fixed" : "varies"}, {"flicker_db", flicker_db}}};
}

SimulatedFiles simulate_gray_to_gray(const ProbeSimulation& simulation, double refresh_hz) {
  double usual_ms = 3;
  if (simulation.panel == "oled") usual_ms = 0.6;
  if (simulation.fault == SimulatedFault::slow) usual_ms = 8;
  constexpr double downward_overdrive = 0.005;
  double upward_overdrive = 0.04;
  if (simulation.fault == SimulatedFault::overshoot) upward_overdrive = 0.35;
  GrayScene scene = gray_scene(Milliseconds(usual_ms), simulation.repeats, simulation.seed);
  scene.ripple = ripple_of(simulation, refresh_hz);
  scene.hold = Seconds(gray_to_gray_hold_frames(refresh_hz) / refresh_hz);
  for (std::size_t from = 0; from < scene.edges.size(); ++from) {
    for (std::size_t to = 2; to + 1 < scene.edges.size(); ++to) {
      scene.edges[from][to].overdrive = from < to ? upward_overdrive : downward_overdrive;
    }
  }
  for (std::size_t place = 7; simulation.fault == SimulatedFault::glitches && place < scene.walk.size(); place += 53)
    scene.glitched.push_back(place);
  SimulatedProbe probe =
      probe_for(simulation, adaptive_sync_cts.gray_to_gray.sample_rate_hz, scene.luminance(scene.edges.size() - 1));
  probe.dark_volts = 0.01;
  if (simulation.format == "osrtt") return {{File{"g2g.csv", osrtt_text(scene, probe)}}, gray_truth(scene)};
  return {{recording(simulation, "g2g", probe, {scene.light()}, scene.duration())}, gray_truth(scene)};
}

SimulatedFiles simulate_rise_time(const ProbeSimulation& simulation) {
  RiseScene scene{.ripple = ripple_of(simulation, 60)};
  std::vector<double> times_ms{58, 62, 60, 65, 57};
  if (simulation.panel == "oled") times_ms = {5.8, 6.2, 6, 6.5, 5.7};
  if (simulation.fault == SimulatedFault::slow) times_ms[2] = 160;
  for (const double time_ms : times_ms) scene.rises.push_back(EdgeShape::lasting(Milliseconds(time_ms)));
  const Value truth = Value::Object{{"rise_times_ms", Value::list(times_ms)}};
  if (simulation.format == "frames") {
    scene.half_cycle = Seconds(0.6);
    return {video_frames(scene), truth};
  }
  const SimulatedProbe probe =
      probe_for(simulation, 2 * displayhdr_revision().rise_time.sample_rate_hz, scene.white_luminance);
  return {{recording(simulation, "rise-time", probe, {scene.light()}, scene.duration())}, truth};
}

SimulatedFiles simulate_judder(const ProbeSimulation& simulation) {
  constexpr int screens = 3;
  constexpr double white_luminance = 150;
  JudderScene scene{.stumbles_per_screen = 0};
  if (simulation.fault == SimulatedFault::judder) scene.stumbles_per_screen = 4;
  SimulatedFiles simulated{.truth = Value::Object{{"judder_per_screen", 2 * scene.stumbles_per_screen},
                                                  {"screens_per_second", 1 / scene.crossing.count()}}};
  for (const bool white_bar : {true, false}) {
    scene.white_bar = white_bar;
    simulated.files.push_back(recording(simulation, white_bar ? "judder-white" : "judder-black",
                                        probe_for(simulation, 2000, white_luminance),
                                        {scene.light(true), scene.light(false)}, scene.crossing * screens));
  }
  return simulated;
}

SimulatedFiles simulate_evidence(const ProbeSimulation& simulation, const RefreshRange& range) {
  const Declarations declarations{.declared_by = "the simulated bench",
                                  .simulated = true,
                                  .room_temperature_c = 23.5,
                                  .warm_up_minutes = 60,
                                  .gray_127_luminance = adaptive_sync_cts.gray_to_gray.reference_luminance,
                                  .integrated_panel = Answer::no,
                                  .factory_defaults = Answer::yes,
                                  .displayport_certified = Answer::yes,
                                  .osd_labels_adaptive_sync = Answer::not_applicable};
  SimulatedFiles simulated{.files = {{"edid.bin", simulated_edid({.adaptive_sync = range})},
                                     {std::string(declarations_file_name), declarations_text(declarations)}},
                           .truth = Value::Object{{"refresh_min_hz", range.min_hz}, {"refresh_max_hz", range.max_hz}}};
  std::vector<std::string> patterns{"min", "zigzag", "sine", "square", "random"};
  for (const VideoRate& rate : adaptive_sync_cts.jitter.rates) patterns.emplace_back(rate.name);
  ProbeSimulation each = simulation;
  for (const std::string& pattern : patterns) {
    ++each.seed;
    add_part(simulated, "flicker", "flicker-" + pattern, simulate_flicker(each, pattern, range));
  }
  add_part(simulated, "g2g", "g2g", simulate_gray_to_gray(simulation, range.max_hz));
  return simulated;
}

void write_simulated_files(const Path& folder, const SimulatedFiles& simulated, std::string_view truth_name) {
  refuse_to_overwrite(folder / truth_name);
  for (const File& file : simulated.files) refuse_to_overwrite(folder / file.name);
  for (const File& file : simulated.files) write_file(folder / file.name, file.bytes);
  Value truth = simulated.truth;
  truth.set("simulated", true);
  write_file(folder / truth_name, json_text(truth));
}

}  // namespace screenproof
