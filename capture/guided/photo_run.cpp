#include "capture/guided/photo_run.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/core/statistics.hpp"
#include "analysis/io/photo.hpp"
#include "capture/guided/photo_folder.hpp"

namespace screenproof {
namespace {

constexpr int most_attempts = 3;      // At one test's photos.
constexpr int most_paced_takes = 4;   // At one photo, while the computer misses its deadlines.
constexpr double most_iso_gain = 16;  // Either way.

struct Judgement {
  Verdict verdict = Verdict::invalid;
  std::string problem;  // Empty if the photos are usable.
  std::optional<double> recommended_iso;
};

Judgement judge(const PhotoTest& test, const std::vector<Path>& photos) {
  try {
    const Result result = test.judge(photos);
    Judgement judgement{result.verdict()};
    if (judgement.verdict != Verdict::invalid) return judgement;
    for (const Check& check : result.checks) {
      if (check.status != Status::invalid) continue;
      judgement.problem += fmt::format("{}{}: {}", judgement.problem.empty() ? "" : "; ", check.id, check.message);
    }
    const Value& iso = result.fields["recommended_iso"];
    if (iso.is_number() && iso.number() > 0) judgement.recommended_iso = iso.number();
    return judgement;
  } catch (const InputError& failure) {
    return {.problem = failure.what()};
  }
}

std::optional<double> iso_of(const Path& photo) {
  try {
    return read_camera_settings(photo).iso;
  } catch (const InputError&) {
    return std::nullopt;
  }
}

std::string as_sentence(const std::string& text) { return text.ends_with('.') ? text : text + "."; }

class PhotoRun {
 public:
  explicit PhotoRun(const PhotoRig& rig) : session_(rig) {}

  void run(const PhotoTest& test, const PhotoFolder& folder, const std::string& heading) {
    session_.person().stop_if_interrupted();
    if (const std::vector<Path> photos = photos_of(test, folder); photos.size() == test.names.size()) {
      const Judgement earlier = judge(test, photos);
      if (earlier.problem.empty())
        return finish(fmt::format("{}: already taken, {}", heading, name_of(earlier.verdict)));
      session_.person().tell(as_sentence(fmt::format("{}: retaking the earlier photos. {}", heading, earlier.problem)));
      reject(test, folder, earlier);
    } else if (const std::optional<double> iso = photos.empty() ? std::nullopt : iso_of(photos.front())) {
      // The rest of an interrupted pair must match its first photo.
      aim_at_iso(test, *iso);
    }

    session_.person().tell(heading);
    std::optional<double> camera_iso = session_.set_camera(test.iso * iso_gain_);
    session_.show(test.pattern, heading);
    for (int attempt = 1;; ++attempt) {
      for (const std::string& name : test.names) {
        if (folder.find(name) || take_paced(test, folder, name)) continue;
        return reject(test, folder, {.problem = "The computer's timing spoiled the other photo of this pair"});
      }
      session_.person().show_wait("Checking the photos", Seconds(0));
      const Judgement judgement = judge(test, photos_of(test, folder));
      if (judgement.problem.empty()) return finish(fmt::format("  {}", name_of(judgement.verdict)));
      if (attempt == most_attempts) return finish(as_sentence("  Still unusable. " + judgement.problem));
      reject(test, folder, judgement);
      camera_iso = prepare_retake(test, judgement, camera_iso);
    }
  }

  PhotoRunOutcome outcome() const {
    PhotoRunOutcome outcome = outcome_;
    outcome.checks.insert(outcome.checks.end(), session_.warnings().begin(), session_.warnings().end());
    return outcome;
  }

 private:
  static std::vector<Path> photos_of(const PhotoTest& test, const PhotoFolder& folder) {
    std::vector<Path> photos;
    for (const std::string& name : test.names) {
      if (const std::optional<Path> photo = folder.find(name)) photos.push_back(*photo);
    }
    return photos;
  }

  void finish(const std::string& line) {
    session_.person().tell(line);
    outcome_.has_photos = true;
  }

  // The display's brightness is the same for every test, so the correction carries over.
  void aim_at_iso(const PhotoTest& test, double iso) {
    iso_gain_ = std::clamp(iso / test.iso, 1 / most_iso_gain, most_iso_gain);
  }

  void reject(const PhotoTest& test, const PhotoFolder& folder, const Judgement& judgement) {
    for (const std::string& name : test.names) {
      if (folder.find(name)) folder.reject(name, judgement.problem);
    }
    if (judgement.recommended_iso) aim_at_iso(test, *judgement.recommended_iso);
  }

  // Corrects the ISO if that can help, and otherwise asks the operator. Returns the camera's ISO.
  std::optional<double> prepare_retake(const PhotoTest& test, const Judgement& judgement,
                                       std::optional<double> old_iso) {
    std::string advice = as_sentence("Unusable. " + judgement.problem);
    if (judgement.recommended_iso) {
      const std::optional<double> iso = session_.set_camera(test.iso * iso_gain_);
      if (iso != old_iso) {
        session_.announce(fmt::format("  The gray level is off: retaking at ISO {:g}", iso.value_or(0)));
        return iso;
      }
      advice += " The camera's ISO did not follow: check that gray 127 is at 40 cd/m2, or change the aperture.";
    }
    session_.person().confirm("  " + advice + " Retaking.");
    return session_.set_camera(test.iso * iso_gain_);
  }

  bool take_paced(const PhotoTest& test, const PhotoFolder& folder, const std::string& name) {
    Milliseconds least_error = Milliseconds::max();
    for (int count = 0; count < most_paced_takes; ++count) {
      const Path stem = folder.new_take(name);
      const Milliseconds error = session_.take(stem).pacing_error.value_or(Milliseconds(0));
      if (error <= test.pacing_tolerance) {
        folder.keep(stem, name);
        return true;
      }
      least_error = std::min(least_error, error);
      const std::string reason =
          fmt::format("The computer itself got a frame's time wrong by {:.2f} ms", error.count());
      note_rejection(stem, reason);
      session_.announce(fmt::format("  {}, so that photo is invalid.", reason));
    }
    outcome_.checks.push_back(
        {.id = "pacing",
         .status = Status::invalid,
         .value = round_to(least_error.count(), 3),
         .limit = round_to(test.pacing_tolerance.count(), 3),
         .unit = "ms",
         .clause = adaptive_sync_clause("clause 3.8"),
         .message = fmt::format("{}: the computer missed its own frame times in {} photos running, which says nothing "
                                "about the display. Close other programs, use mains power and the performance power "
                                "profile, and run the same command again",
                                test.title, most_paced_takes)});
    return false;
  }

  PhotoSession session_;
  double iso_gain_ = 1;
  PhotoRunOutcome outcome_;
};

}  // namespace

PhotoRunOutcome run_photo_tests(const PhotoRig& rig, const std::vector<PhotoTest>& tests, const Path& folder) {
  PhotoRun run(rig);
  for (std::size_t i = 0; i < tests.size(); ++i) {
    run.run(tests[i], PhotoFolder(folder / tests[i].folder),
            fmt::format("{} ({} of {})", tests[i].title, i + 1, tests.size()));
  }
  return run.outcome();
}

}  // namespace screenproof
