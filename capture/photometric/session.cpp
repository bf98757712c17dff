#include "capture/photometric/session.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/core/strings.hpp"
#include "analysis/io/maps/map.hpp"
#include "analysis/photometry/samples/folder_contents.hpp"
#include "analysis/photometry/samples/reading_samples.hpp"
#include "analysis/standards/pattern/still.hpp"
#include "capture/meter/dark_calibration.hpp"

namespace screenproof {
namespace {

// A backlight takes up to eight frames to rise, and a display as long again to act on new metadata.
constexpr Seconds settling_time{1};
// A calibration must outlast its test by this much, since the slowest reading and the operator take their time too.
constexpr Seconds calibration_to_spare = std::chrono::minutes(5);
// Enough for the longest warm-up, of two hours, on calibrations of half an hour.
constexpr int most_starts_of_a_step = 4;
const LayoutSpot centre_spot{"center", {}, true};

std::vector<Patch> cross_at(Point position, PixelSize size, CodeRgb colour) {
  const int arm = size.height / 14;
  const int half_width = std::max(1, size.height / 500);
  const auto x = static_cast<int>(position.x * size.width);
  const auto y = static_cast<int>(position.y * size.height);
  return {{{x - arm, y - half_width, 2 * arm, 2 * half_width}, colour},
          {{x - half_width, y - arm, 2 * half_width, 2 * arm}, colour}};
}

}  // namespace

PhotometricSession::PhotometricSession(PhotometricBench bench, RunFolder& folder, FolderPatterns set)
    : bench_(std::move(bench)), folder_(folder), set_(set) {}

void PhotometricSession::run(const std::function<std::vector<RunStep>()>& plan, const Stimulus& white) {
  const auto unfinished = [&] {
    std::vector<RunStep> steps = plan();
    std::erase_if(steps, [&](const RunStep& step) { return folder_.is_finished(step.name); });
    return steps;
  };
  if (unfinished().empty()) return bench_.person.tell("Every test in this folder is finished already.");
  if (unfinished().size() < plan().size()) {
    bench_.person.tell(fmt::format("Carrying on from {}. If the display has gone cold, stop and let it warm up again.",
                                   unfinished()[0].name));
  }
  shown_ = white_ = white;
  again_if_meter_needs_operator([this] { find_screen(); });

  // Planned again, now that the kind of meter is known.
  std::vector<RunStep> steps = unfinished();
  std::vector<std::string> left_out;
  std::erase_if(steps, [&](const RunStep& step) {
    const bool needs_hands =
        step.needs_operator || (step.moves_probe && !imaging() && !bench_.meter.follows_requests());
    if (needs_hands && !bench_.person.attended()) left_out.push_back(step.name);
    return needs_hands && !bench_.person.attended();
  });
  after_step_ = {};
  for (const RunStep& step : steps) after_step_ += step.duration;
  for (std::size_t i = 0; i < steps.size(); ++i) {
    progress_ = fmt::format("Step {} of {}, {}. Time left in all", i + 1, steps.size(), steps[i].name);
    run_step(steps[i]);
  }
  if (!left_out.empty()) {
    bench_.person.tell(
        fmt::format("Someone is needed for {}. Run the same command without --yes to add that.", join(left_out, ", ")));
  }
}

void PhotometricSession::run_step(const RunStep& step) {
  after_step_ -= step.duration;
  again_if_meter_needs_operator([&] {
    step_ends_ = bench_.clock.now() + step.duration;
    if (!step.patterns.empty()) folder_.set_aside(step.patterns);
    step.run();
  });
  folder_.finish(step.name);
}

void PhotometricSession::again_if_meter_needs_operator(const std::function<void()>& action) {
  for (int start = 1;; ++start) {
    try {
      return action();
    } catch (const MeterNeedsOperator& need) {
      if (!bench_.person.attended()) {
        throw DeviceError(fmt::format("{}. Run the same command without --yes to carry on", need.what()));
      }
      if (start == most_starts_of_a_step) throw DeviceError(fmt::format("{}. Run again to carry on", need.what()));
      bench_.person.confirm(fmt::format("This test must start again: {}.", need.what()));
    }
  }
}

void PhotometricSession::find_screen() {
  progress_ = "Testing the meter";
  aimed_ = centre_spot;
  calibrate_if_due({});
  show(white_);
  if (bench_.person.attended()) {
    bench_.person.confirm(
        "Darken the room. Put a spot meter at the centre of the screen, or give an imaging one the "
        "whole screen with a margin around it.");
    wait_until(bench_.clock.now() + settling_time);
  }
  MeterRequest first = request();
  first.scratch = folder_.fresh_scratch();
  const MeterAnswer answer = bench_.meter.measure(first);
  if (answer.reading) {
    if (*answer.reading->luminance >= dark_reading_luminance) return;
    throw DeviceError(
        fmt::format("the meter reads {:.3g} cd/m2 on a white screen. Uncap it, and aim it at the display under test",
                    *answer.reading->luminance));
  }
  screen_ = locate_screen(load(answer));
  if (!screen_->view) throw DeviceError("the meter's image does not show the screen: " + screen_->problem);
  if (!folder_.has_image(locator_pattern))
    folder_.add_image(std::string(locator_pattern), answer.files, std::nullopt, std::nullopt);
}

std::vector<LayoutSpot> PhotometricSession::spots_of(const std::string& pattern, std::string_view point) const {
  const PixelSize size = bench_.display.info().size;
  std::vector<LayoutSpot> spots =
      layouts_accepted_for(set_, pattern, static_cast<double>(size.width) / size.height).at(0).spots;
  std::erase_if(spots, [&](const LayoutSpot& spot) { return !point.empty() && spot.point != point; });
  return spots;
}

bool PhotometricSession::aim(const LayoutSpot& spot, Seconds span) {
  constexpr double same_place = 1e-6;
  const bool moves = !imaging() && length(spot.field.centre() - aimed_->field.centre()) > same_place;
  aimed_ = spot;
  if (calibrate_if_due(span)) return true;
  if (!moves || (bench_.meter.follows_requests() && !bench_.person.attended())) return false;
  have_probe_placed("Move the probe to", "");
  return true;
}

void PhotometricSession::aim_at_centre(Seconds span) { aim(centre_spot, span); }

bool PhotometricSession::calibrate_if_due(Seconds span) {
  DarkCalibration* const meter = bench_.meter.dark_calibration();
  if (meter == nullptr) return false;
  const std::optional<Seconds> left = meter->time_left();
  if (!left || *left >= span + calibration_to_spare) return false;
  const CalibrationStage stage{
      .show_black = [this] { show_on_black("full-black", {}); },
      .show_white = [this] { show(white_); },
      .have_meter_placed = [this](std::string_view remark) { have_probe_placed("Put the probe back at", remark); }};
  calibrate_in_the_dark(*meter, bench_.person, stage, span);
  return true;
}

void PhotometricSession::have_probe_placed(std::string_view verb, std::string_view remark) {
  const Point position = aimed_->field.centre();
  if (!bench_.external_patterns) {
    const int dim_gray = (1 << shown_.pattern.signal.bits) / 3;
    show_on_black("target", cross_at(position, bench_.display.info().size, gray_code(dim_gray)));
  }
  std::string where =
      fmt::format("{:.1f}% from the screen's left edge and {:.1f}% from its top", 100 * position.x, 100 * position.y);
  if (!bench_.external_patterns) where += ", on the cross";
  bench_.person.confirm(trim(fmt::format("{} {}. {}", verb, where, remark)));
}

// With the last pattern's signal and metadata, since a display may blank for a while when they change.
void PhotometricSession::show_on_black(std::string_view name, std::vector<Patch> patches) {
  Pattern pattern =
      pattern_of_frames(name, shown_.pattern.size, shown_.pattern.signal, {Frame{.patches = std::move(patches)}});
  pattern.metadata = shown_.pattern.metadata;
  bench_.display.show(std::move(pattern));
}

void PhotometricSession::rest(Seconds duration) {
  show_on_black("full-black", {});
  wait_until(bench_.clock.now() + duration);
}

void PhotometricSession::show(Stimulus stimulus) {
  shown_ = std::move(stimulus);
  bench_.person.stop_if_interrupted();
  bench_.meter.prepare(request());
  bench_.display.show(shown_.pattern);
  shown_at_ = bench_.clock.now();
  wait_since_shown(settling_time);
}

void PhotometricSession::wait_since_shown(Seconds time) { wait_until(shown_at_ + time); }

void PhotometricSession::wait_until(Seconds deadline) {
  constexpr Seconds tick{0.25};
  constexpr Seconds negligible{1e-6};
  Clock& clock = bench_.clock;
  while (deadline - clock.now() > negligible) {
    bench_.person.stop_if_interrupted();
    bench_.person.show_wait(progress_, after_step_ + std::max(step_ends_, deadline) - clock.now());
    clock.sleep_for(std::min(tick, deadline - clock.now()));
  }
}

MeterRequest PhotometricSession::request() const {
  MeterRequest asked{.pattern = shown_.pattern.name,
                     .point = aimed_->point,
                     .position = aimed_->field.centre(),
                     .brightest = shown_.brightest,
                     .darkest = shown_.brightest,
                     .timeout = bench_.reading_timeout};
  if (shown_.darkest > 0) asked.darkest = shown_.darkest;
  return asked;
}

LightMap PhotometricSession::load(const MeterAnswer& answer) const {
  if (answer.raw) return bench_.instrument.camera.value().load(answer.files);
  std::optional<LightMap> map;
  if (may_hold_light(answer.files.at(0))) map = read_map(answer.files[0]);
  if (!map) {
    throw DeviceError(
        fmt::format("the meter saved {}, which is no luminance map. Have it export .tif (float), .pf, .pcf, "
                    ".hdr, .csv or .txt",
                    text_of(answer.files[0].filename())));
  }
  const std::optional<CameraLoader>& profile = bench_.instrument.camera;
  if (profile && profile->corrects_maps) return profile->load(answer.files);
  return std::move(*map);
}

Measurement PhotometricSession::measure() {
  MeterRequest asked = request();
  asked.scratch = folder_.fresh_scratch();
  Measurement measurement{.answer = bench_.meter.measure(asked)};
  MeterAnswer& answer = measurement.answer;
  if (answer.reading.has_value() == imaging())
    throw DeviceError("the meter gave both images and spot readings. Keep to one kind");
  if (answer.began && !bench_.external_patterns) measurement.time = *answer.began - shown_at_;
  const InstrumentOptions& instrument = bench_.instrument;
  if (answer.reading) {
    answer.reading->pattern = asked.pattern;
    answer.reading->point = asked.point;
    measurement.samples =
        samples_of_readings({.rows = {*answer.reading}}, {}, set_, instrument.black_floor, instrument.correction)
            .samples;
  } else {
    measurement.samples =
        measure_map_spots(load(answer), *screen_, set_, asked.pattern, instrument.black_floor).samples;
  }
  return measurement;
}

void PhotometricSession::keep(const Measurement& measurement) {
  if (measurement.answer.reading) {
    Reading reading = *measurement.answer.reading;
    reading.time = measurement.time;
    folder_.add_reading(reading, shown_.code);
  } else {
    folder_.add_image(shown_.pattern.name, measurement.answer.files, measurement.time, shown_.code);
  }
  // Said now, so that the operator need not wait an hour to learn of it.
  for (const Sample& sample : measurement.samples) {
    if (!sample.problem.empty())
      return bench_.person.tell(fmt::format("Warning: {}: {}", sample.pattern, sample.problem));
  }
}

double PhotometricSession::luminance_at(const Measurement& measurement, std::string_view point) {
  const Samples samples = samples_of(measurement.samples, measurement.samples.at(0).pattern, point);
  for (const Sample& sample : samples) {
    if (!sample.problem.empty())
      throw DeviceError(fmt::format("{}: {}. Then run again to carry on", sample.pattern, sample.problem));
  }
  return mean_of(samples).luminance;
}

}  // namespace screenproof
