#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "analysis/core/error.hpp"
#include "analysis/core/parallel.hpp"
#include "analysis/core/statistics.hpp"
#include "analysis/core/strings.hpp"
#include "analysis/io/json/json.hpp"
#include "analysis/photo/framedrop/framedrop.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"
#include "capture/simulated/box_photos.hpp"
#include "capture/simulated/fault.hpp"
#include "src/cli/command.hpp"
#include "src/cli/photo_options.hpp"

namespace screenproof {
namespace {

struct PhotoFault {
  SimulatedFault kind;
  void (*apply)(BoxScene&);
};

constexpr std::array<PhotoFault, 12> photo_faults{{
    {SimulatedFault::none, [](BoxScene&) {}},
    {SimulatedFault::jitter, [](BoxScene& scene) { scene.timing.jitter_rms = Milliseconds(2); }},
    {SimulatedFault::pulldown, [](BoxScene& scene) { scene.timing.fixed_refresh_hz = 60; }},
    {SimulatedFault::drops,
     [](BoxScene& scene) {
       scene.timing.dropped_zones = {10, 19, 40, 101};
     }},
    {SimulatedFault::lost_frames, [](BoxScene& scene) { scene.timing.lost_every = 5, scene.timing.first_lost = 2; }},
    // This refresh is far from a multiple of every video rate, so the tears show at all of them.
    {SimulatedFault::tearing, [](BoxScene& scene) { scene.drive.tearing_hz = 160; }},
    {SimulatedFault::moire, [](BoxScene& scene) { scene.bench.lens.moire = 0.2, scene.bench.lens.blur = 0.0004; }},
    {SimulatedFault::blur, [](BoxScene& scene) { scene.bench.lens.blur = 0.016; }},
    {SimulatedFault::dark, [](BoxScene& scene) { scene.brightness = 0.2; }},
    {SimulatedFault::bright, [](BoxScene& scene) { scene.brightness = 3; }},
    {SimulatedFault::short_shutter, [](BoxScene& scene) { scene.exposure = Seconds(0.8); }},
    {SimulatedFault::cut_off,
     [](BoxScene& scene) {
       scene.bench.lens.offset = {0.2, 0};
     }},
}};

std::vector<SimulatedFault> photo_fault_kinds() {
  std::vector<SimulatedFault> kinds;
  for (const PhotoFault& fault : photo_faults) kinds.push_back(fault.kind);
  return kinds;
}

BoxScene scene_from(const Arguments& arguments) {
  BoxScene scene{.timing = {.jitter_rms = Milliseconds(0.05)}, .shutter_error = Milliseconds(-0.4)};
  scene.bench.seed = arguments.integer("seed", 0, 1'000'000).value_or(1);
  scene.bench.sensor.size = arguments.size("size").value_or(PixelSize{1200, 800});
  scene.bench.sensor.has_preview = true;
  std::string format = lower_case(arguments.text("format").value_or("dng"));
  if (format == "jpg") format = "jpeg";
  constexpr std::array<std::string_view, 4> formats{"dng", "jpeg", "png", "tiff"};
  const auto* found = std::find(formats.begin(), formats.end(), format);
  if (found == formats.end())
    throw UsageError(fmt::format("--format must be dng, jpeg, png or tiff, not \"{}\"", format));
  scene.bench.sensor.file = static_cast<BenchSensor::File>(found - formats.begin());
  for (const std::string& name : arguments.texts("fault")) {
    const SimulatedFault kind = fault_named(name, photo_fault_kinds());
    std::ranges::find(photo_faults, kind, &PhotoFault::kind)->apply(scene);
  }
  return scene;
}

struct PlannedPhoto {
  std::string name;
  std::function<BoxPhoto(int shot_number)> take;
};

std::vector<PlannedPhoto> planned_photos(const Arguments& arguments, const BoxScene& scene) {
  std::vector<VideoRate> rates;
  for (const std::string& rate : arguments.texts("rate")) rates.push_back(required_video_rate(rate, "--rate"));
  const bool whole_set = rates.empty() && !arguments.has("max-rate");
  if (whole_set) rates = {adaptive_sync_cts.jitter.rates.begin(), adaptive_sync_cts.jitter.rates.end()};
  const std::string extension = file_extension(scene.bench.sensor);
  // Lost frames show in both tests. Each other fault of the display belongs to one.
  BoxScene video_scene = scene;
  video_scene.timing.dropped_zones.clear();
  BoxScene drop_scene = scene;
  drop_scene.timing = {.dropped_zones = scene.timing.dropped_zones,
                       .lost_every = scene.timing.lost_every,
                       .first_lost = scene.timing.first_lost};
  drop_scene.drive.tearing_hz = 0;
  std::vector<PlannedPhoto> photos;
  for (const VideoRate& rate : rates) {
    for (const char letter : {'a', 'b'}) {
      photos.push_back({fmt::format("jitter/{}/{}{}", rate.name, letter, extension),
                        [=](int shot) { return jitter_photo(video_scene, rate, shot); }});
    }
  }
  if (!whole_set && !arguments.has("max-rate")) return photos;
  const double max_hz = arguments.number("max-rate", lowest_framedrop_rate_hz, highest_framedrop_rate_hz).value_or(144);
  const double min_hz = arguments.number("min-rate", lowest_random_rate_hz, max_hz).value_or(std::min(48.0, max_hz));
  photos.push_back({fmt::format("framedrop/framedrop-{}{}", max_hz, extension),
                    [=](int shot) { return framedrop_photo(drop_scene, max_hz, {}, shot); }});
  photos.push_back({fmt::format("framedrop/framedrop-random-{}-{}{}", min_hz, max_hz, extension),
                    [=](int shot) { return framedrop_photo(drop_scene, max_hz, min_hz, shot); }});
  return photos;
}

Result run_simulate_photos_command(const Arguments& arguments) {
  const Path folder = *arguments.path("out");
  const BoxScene scene = scene_from(arguments);
  const std::vector<PlannedPhoto> photos = planned_photos(arguments, scene);
  const bool with_flat = arguments.has("with-flat");
  const Path flat = folder / "jitter" / ("flat" + file_extension(scene.bench.sensor));
  if (with_flat) refuse_to_overwrite(flat);
  refuse_to_overwrite(folder / "truth.json");
  for (const PlannedPhoto& photo : photos) refuse_to_overwrite(folder / photo.name);
  Value::Array truths(photos.size());
  for_each_in_parallel(photos.size(), [&](std::size_t i) {
    const BoxPhoto photo = photos[i].take(static_cast<int>(i));
    write_file(folder / photos[i].name, photo.bytes);
    Value::Array durations;
    for (const Milliseconds shown : photo.shown) durations.emplace_back(round_to(shown.count(), 3));
    truths[i] = Value::Object{{"file", photos[i].name}, {"duration_ms", std::move(durations)}};
  });
  if (with_flat) write_file(flat, flat_photo(scene, static_cast<int>(photos.size())));
  write_file(folder / "truth.json", json_text(Value::Object{{"simulated", true},
                                                            {"faults", Value::list(arguments.texts("fault"))},
                                                            {"photos", std::move(truths)}}));
  Result result{.test = "simulate", .title = "Simulated photos", .simulated = true};
  result.message = fmt::format("Wrote {} and truth.json. Judge them with: screenproof batch {}",
                               counted(photos.size() + static_cast<std::size_t>(with_flat), "photo"), text_of(folder));
  return result;
}

}  // namespace

Command simulate_photos_command() {
  using Kind = Option::Kind;
  return {.name = "simulate photos",
          .kind = Command::Kind::tool,
          .summary = "Write the jitter and frame-drop photos that a good or faulty display would give",
          .details =
              "All 22 photos, or those that --rate and --max-rate ask for. truth.json holds how long each box was "
              "really shown.",
          .example = "screenproof simulate photos --fault pulldown --rate 24 --out pulldown",
          .options = {{"out", Kind::path, "FOLDER", "where to write; no file is ever replaced", true},
                      {.name = "fault",
                       .kind = Kind::text,
                       .value_name = "NAME",
                       .help = "of the display or the photos: " + fault_names(photo_fault_kinds()),
                       .repeats = true},
                      {.name = "rate",
                       .kind = Kind::text,
                       .value_name = "FPS",
                       .help = "a jitter pair at this rate",
                       .repeats = true},
                      {"max-rate", Kind::text, "HZ",
                       "the two frame-drop photos of a display with this highest rate; by default 144"},
                      {"min-rate", Kind::text, "HZ", "its lowest rate; by default 48"},
                      {"with-flat", Kind::flag, "", "also a photo of plain gray, as jitter/flat"},
                      {"format", Kind::text, "FORMAT", "dng (the default), jpeg, png or tiff"},
                      {"size", Kind::text, "WxH", "of the sensor; by default 1200x800"},
                      {"seed", Kind::text, "N", "of the panel's mura and the noise"}},
          .run = run_simulate_photos_command};
}

}  // namespace screenproof
