#include "capture/bench_check/bench_check.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>
#include <vector>

#include "analysis/core/strings.hpp"
#include "capture/bench_check/disk_space.hpp"
#include "capture/bench_check/meter_trial.hpp"
#include "capture/camera/readiness.hpp"
#include "capture/display/readiness.hpp"

namespace screenproof {
namespace {

constexpr std::uintmax_t megabyte = 1'000'000;
constexpr std::uintmax_t report_bytes = 100 * megabyte;  // With a spot meter's readings, or the simulated photos.
// 22 photos and as many retakes, at the 100 MB of a 45-megapixel camera's RAW plus JPEG.
constexpr std::uintmax_t photo_run_bytes = 44 * (100 * megabyte);
// An IEC run with its longest warm-up, or a DisplayHDR run with its blacks repeated and bracketed.
constexpr std::uintmax_t most_images_in_run = 250;

// The message of what a device or its files did wrong; empty if nothing did. Bad usage and Ctrl-C end the check.
std::string trouble_in(const std::function<void()>& trial) {
  try {
    trial();
  } catch (const UsageError&) {
    throw;
  } catch (const Interrupted&) {
    throw;
  } catch (const Error& trouble) {
    return trouble.what();
  }
  return {};
}

class BenchChecker {
 public:
  BenchChecker(const BenchToCheck& bench, const BenchNeeds& needs) : bench_(bench), needs_(needs) {}

  std::vector<Check> run() {
    check_display();
    if (needs_.meter) check_meter();
    bench_.close_display();  // What the camera asks for is said in the terminal.
    if (needs_.photos) check_camera();
    std::uintmax_t bytes = most_images_in_run * image_bytes_;
    if (needs_.photos && !bench_.simulated) bytes = std::max(bytes, photo_run_bytes);
    note(check_disk_space(bench_.out, bytes + report_bytes));

    const std::array<std::pair<const char*, bool>, 7> parts{{{"desktop", true},
                                                             {"variable-refresh", needs_.photos},
                                                             {"hdr", needs_.hdr},
                                                             {"camera", needs_.photos},
                                                             {"format", needs_.photos},
                                                             {"meter", needs_.meter},
                                                             {"disk-space", true}}};
    std::vector<Check> checks;
    for (const auto& [id, needed] : parts) {
      if (!needed) note(id, Status::skipped, "This run does not need it");
      checks.push_back(found_.at(id));
    }
    return checks;
  }

 private:
  void note(const Check& check) { found_[check.id] = check; }
  void note(const std::string& id, Status status, std::string message) {
    note({.id = id, .status = status, .message = std::move(message)});
  }
  void note_unchecked(const std::vector<std::string>& ids, std::string_view why) {
    for (const std::string& id : ids) note(id, Status::incomplete, fmt::format("Not checked: {}", why));
  }

  void check_display() {
    if (bench_.external_patterns) {
      display_ = &bench_.display();
      return note_unchecked({"desktop", "variable-refresh", "hdr"}, "another program shows the patterns");
    }
    const std::string trouble = trouble_in([&] {
      PatternDisplay& display = bench_.display();
      std::optional<Edid> edid;
      const std::string unreadable = trouble_in([&] { edid = bench_.edid(); });
      for (Check check : check_display_readiness(display, edid, bench_.person, bench_.clock)) {
        if (check.status != Status::pass) check.status = Status::invalid;
        note(check);
      }
      const Premise refresh = display.variable_refresh();
      if (display.info().simulated) {
        note("variable-refresh", Status::pass, "The simulated display shows each frame when it is due");
      } else if (refresh.basis == Basis::stated || refresh.basis == Basis::unknown) {
        note_unchecked({"variable-refresh"}, refresh.message);  // A run may take someone's word, but a check may not.
      }
      if (!unreadable.empty()) note("desktop", Status::invalid, unreadable);
      display_ = &display;
    });
    if (trouble.empty()) return;
    note("desktop", Status::invalid, trouble);
    note_unchecked({"variable-refresh", "hdr"}, "no pattern could be shown");
  }

  void check_meter() {
    if (!bench_.meter_obstacle.empty()) return note_unchecked({"meter"}, bench_.meter_obstacle);
    if (display_ == nullptr) return note_unchecked({"meter"}, "no pattern could be shown");
    const std::string trouble = trouble_in([&] {
      const std::unique_ptr<LightMeter> meter = bench_.meter();
      const MeterTrial trial =
          try_meter({bench_.clock, bench_.person, *display_, *meter, bench_.instrument, bench_.external_patterns});
      image_bytes_ = trial.image_bytes;
      note(judge_meter_trial(trial));
    });
    if (!trouble.empty()) note("meter", Status::invalid, trouble);
  }

  void note_with_changes(const std::string& id, bool is_ready, std::string seen, std::vector<std::string> changes) {
    if (!is_ready) return note(id, Status::invalid, join(changes, ". "));
    if (changes.empty()) return note(id, Status::pass, std::move(seen));
    changes.insert(changes.begin(), std::move(seen));
    note(id, Status::warn, join(changes, ". "));
  }

  void check_camera() {
    if (!bench_.camera_obstacle.empty()) return note_unchecked({"camera", "format"}, bench_.camera_obstacle);
    CameraReadiness camera;
    const std::string trouble =
        trouble_in([&] { camera = check_camera_readiness(bench_.camera(), bench_.person, bench_.clock); });
    if (!trouble.empty()) {
      note("camera", Status::invalid, trouble);
      return note_unchecked({"format"}, "no test shot came");
    }
    note_with_changes("camera", camera.camera_ready, camera.model + " took a one-second photo", camera.camera_changes);
    if (camera.format) {
      note_with_changes("format", camera.format_ready, fmt::format("Its {} file can be read", name_of(*camera.format)),
                        camera.format_changes);
    } else if (camera.camera_ready) {
      note("format", Status::invalid, join(camera.format_changes, ". "));
    } else {
      note_unchecked({"format"}, join(camera.format_changes, ". "));
    }
  }

  const BenchToCheck& bench_;
  BenchNeeds needs_;
  std::map<std::string, Check> found_;
  PatternDisplay* display_ = nullptr;  // Once it has shown a pattern.
  std::uintmax_t image_bytes_ = 0;
};

}  // namespace

Result check_bench(const BenchToCheck& bench, const BenchNeeds& needs) {
  Result result{.test = "check",
                .title = "Bench check",
                .simulated = bench.simulated,
                .checks = BenchChecker(bench, needs).run()};
  std::vector<std::string> sentences;
  const auto list = [&](const char* heading, const char* field, const std::vector<Status>& statuses) {
    std::vector<std::string> ids;
    for (const Check& check : result.checks) {
      if (std::count(statuses.begin(), statuses.end(), check.status) > 0) ids.push_back(check.id);
    }
    if (!ids.empty()) sentences.push_back(fmt::format("{}: {}.", heading, join(ids, ", ")));
    result.fields.set(field, Value::list(ids));
  };
  list("Ready", "ready", {Status::pass, Status::warn});
  list("To change", "to_change", {Status::invalid});
  list("Not checked", "not_checked", {Status::incomplete});
  if (bench.simulated) sentences.emplace_back("Only the disk is real: this says nothing of your devices.");
  result.message = join(sentences, " ");
  return result;
}

}  // namespace screenproof
