#include "capture/guided/photo_run.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/core/statistics.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"
#include "capture/camera/photo_files.hpp"
#include "capture/display/variable_refresh.hpp"
#include "capture/guided/photo_folder.hpp"
#include "capture/guided/photo_judgement.hpp"

namespace screenproof {
namespace {

constexpr int most_attempts = 3;  // At one test's photos.
constexpr int most_flat_attempts = 2;
constexpr int most_paced_takes = 4;   // At one photo, while the computer misses its deadlines.
constexpr double most_iso_gain = 16;  // Either way.

std::optional<double> iso_of(const Path& photo) { return recorded_settings(photo).iso; }

std::string as_sentence(const std::string& text) {
  if (text.ends_with('.')) return text;
  return text + ".";
}

class PhotoRun {
 public:
  PhotoRun(const PhotoRig& rig, Path root) : session_(rig), root_(std::move(root)) {}

  void run(const PhotoTest& test, const std::string& heading) {
    const PhotoFolder folder(root_ / test.folder);
    session_.person().stop_if_interrupted();
    if (const std::vector<Path> photos = photos_of(test, folder); photos.size() == test.names.size()) {
      if (keeps_earlier_photos(test, folder, heading)) return;
    } else if (!photos.empty()) {
      // The rest of an interrupted pair must match its first photo.
      if (const std::optional<double> iso = iso_of(photos.front())) aim_at_iso(test, *iso);
    }

    session_.person().tell(heading);
    std::optional<double> camera_iso = session_.set_camera(test.iso * iso_gain_);
    session_.show(test.pattern, heading);
    const std::optional<Premise> refresh = session_.variable_refresh();
    if (refresh) outcome_.variable_refresh = weaker_of(outcome_.variable_refresh.value_or(*refresh), *refresh);
    for (int attempt = 1;; ++attempt) {
      for (const std::string& name : test.names) {
        if (folder.find(name) || take_paced(test, folder, name)) continue;
        return reject(test, folder, {.problem = "The computer's timing spoiled the other photo of this pair"});
      }
      session_.person().show_wait("Checking the photos", Seconds(0));
      const Judgement judgement = judge(test, flat_of(test));
      if (judgement.problem.empty()) return conclude(test, folder, judgement, refresh);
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

  // Moves every photo that this run has kept to rejected/.
  void withdraw_photos(const std::string& reason) const {
    for (const auto& [folder, name] : kept_) {
      if (folder.find(name)) folder.reject(name, reason);
    }
  }

 private:
  void keep(const PhotoFolder& folder, const Path& take, const std::string& name) {
    folder.keep(take, name);
    kept_.emplace_back(folder, name);
  }

  static std::vector<Path> photos_of(const PhotoTest& test, const PhotoFolder& folder) {
    std::vector<Path> photos;
    for (const std::string& name : test.names) {
      if (const std::optional<Path> photo = folder.find(name)) photos.push_back(*photo);
    }
    return photos;
  }

  PhotoFolder shared_folder(const PhotoTest& test) const { return PhotoFolder(root_ / test.folder.parent_path()); }

  // The nearest, as `batch` chooses it.
  std::optional<Path> flat_of(const PhotoTest& test) const {
    if (std::optional<Path> own = PhotoFolder(root_ / test.folder).find(flat_photo_name)) return own;
    return shared_folder(test).find(flat_photo_name);
  }

  Judgement judge(const PhotoTest& test, const std::optional<Path>& flat) const {
    return judge_photo_test(test, photos_of(test, PhotoFolder(root_ / test.folder)), {flat, session_.aspect()});
  }

  static std::string summary_of(const Judgement& judgement) {
    if (judgement.lasting_problem.empty()) return std::string(name_of(judgement.verdict));
    return as_sentence("invalid on its own, and not retaken, since the same would show again. " +
                       judgement.lasting_problem);
  }

  // A lasting problem is worth one new try in each run, since the display may have been set otherwise in between. Not
  // so where it only wants a flat and this run takes none: the other rates may still settle it.
  bool keeps_earlier_photos(const PhotoTest& test, const PhotoFolder& folder, const std::string& heading) {
    Judgement earlier = judge(test, flat_of(test));
    // A folder that was finished without a flat needs no camera unless a verdict waits for one.
    const bool was_cut_short = !flat_of(test) && !std::filesystem::exists(root_ / "result.json");
    if (earlier.problem.empty() && test.flat && !tried_late_flat_ && (earlier.wants_flat || was_cut_short)) {
      tried_late_flat_ = true;
      if (const std::optional<double> iso = iso_of(photos_of(test, folder).front())) aim_at_iso(test, *iso);
      // The camera may have been moved since, which no second attempt would mend.
      if (const Judgement with_flat = take_flat(test); with_flat.has_flat) earlier = with_flat;
    }
    if (earlier.problem.empty() && (test.flat || !earlier.wants_flat)) earlier.problem = earlier.lasting_problem;
    if (earlier.problem.empty()) {
      finish(fmt::format("{}: already taken, {}", heading, summary_of(earlier)));
      return true;
    }
    session_.person().tell(as_sentence(fmt::format("{}: retaking the earlier photos. {}", heading, earlier.problem)));
    reject(test, folder, earlier);
    return false;
  }

  // The first flat is for all tests. One that replaces it is for this test alone.
  PhotoFolder folder_for_new_flat(const PhotoTest& test) const {
    if (flat_of(test)) return PhotoFolder(root_ / test.folder);
    return shared_folder(test);
  }

  // Judges the test's photos with a new flat, which is kept only if it suits them.
  Judgement take_flat(const PhotoTest& test) {
    const PhotoFolder folder = folder_for_new_flat(test);
    const std::string heading = "Plain gray, to tell the panel's mura from its timing. Leave the camera as it is";
    session_.person().tell("  " + heading + ".");
    session_.set_camera(test.flat->iso * iso_gain_);
    session_.show(test.flat->pattern, heading);
    const Path stem = folder.new_take(flat_photo_name);
    Judgement judgement = judge(test, session_.take(stem).photo);
    if (judgement.has_flat) {
      keep(folder, stem, flat_photo_name);
    } else {
      note_rejection(stem, judgement.flat_problem);
    }
    return judgement;
  }

  Judgement complete_with_flat(const PhotoTest& test, const Judgement& judgement) {
    if (!test.flat || judgement.has_flat || gave_up_on_flats_) return judgement;
    if (flat_of(test) && judgement.verdict == Verdict::pass) return judgement;
    for (int attempt = 1;; ++attempt) {
      session_.person().stop_if_interrupted();
      Judgement with_flat = take_flat(test);
      if (with_flat.has_flat) return with_flat;
      if (attempt == most_flat_attempts) {
        gave_up_on_flats_ = true;
        session_.warn("flat", "clause 9.2", "No usable flat could be taken: " + with_flat.flat_problem);
        return judgement;
      }
      session_.person().confirm(as_sentence("  Unusable. " + with_flat.flat_problem) + " Retaking the flat.");
    }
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
    if (folder.find(flat_photo_name)) folder.reject(flat_photo_name, "Its pair was retaken");
    if (judgement.recommended_iso) aim_at_iso(test, *judgement.recommended_iso);
  }

  // A fixed refresh makes a sound display fail.
  void conclude(const PhotoTest& test, const PhotoFolder& folder, Judgement judgement,
                const std::optional<Premise>& refresh) {
    const bool is_doubted = refresh && is_in_doubt(*refresh);
    if (!is_doubted || judgement.verdict != Verdict::fail) judgement = complete_with_flat(test, judgement);
    if (!is_doubted || judgement.verdict == Verdict::pass) return finish("  " + summary_of(judgement));
    const std::string cause = "the photos do not pass, but the computer could be the cause. " + refresh->message;
    reject(test, folder, {.problem = fmt::format("Judged {}: {}", name_of(judgement.verdict), cause)});
    session_.person().tell("  invalid: the photos do not pass, but variable refresh is in doubt.");
    outcome_.checks.push_back({.id = refresh->id,
                               .status = Status::invalid,
                               .clause = adaptive_sync_cts.clause("clause 3.11"),
                               .message = fmt::format("{}: {}", test.title, cause)});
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
      const std::size_t missing = test.names.size() - photos_of(test, folder).size();
      const Milliseconds error = session_.take(stem, missing).pacing_error.value_or(Milliseconds(0));
      if (error <= test.pacing_tolerance) {
        keep(folder, stem, name);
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
         .clause = adaptive_sync_cts.clause("clause 3.8"),
         .message = fmt::format("{}: the computer missed its own frame times in {} photos running, which says nothing "
                                "about the display. Close other programs, use mains power and the performance power "
                                "profile, and run the same command again",
                                test.title, most_paced_takes)});
    return false;
  }

  PhotoSession session_;
  Path root_;
  double iso_gain_ = 1;
  bool tried_late_flat_ = false;
  bool gave_up_on_flats_ = false;
  std::vector<std::pair<PhotoFolder, std::string>> kept_;
  PhotoRunOutcome outcome_;
};

}  // namespace

PhotoRunOutcome run_photo_tests(const PhotoRig& rig, const std::vector<PhotoTest>& tests, const Path& folder) {
  PhotoRun run(rig, folder);
  try {
    for (std::size_t i = 0; i < tests.size(); ++i) {
      run.run(tests[i], fmt::format("{} ({} of {})", tests[i].title, i + 1, tests.size()));
    }
  } catch (const DiscreditedPhotos& cause) {
    run.withdraw_photos(cause.what());
    throw DeviceError(
        fmt::format("{}. This run's photos may be old ones too, and are now in rejected/. Let all files arrive, and "
                    "run the same command again",
                    cause.what()));
  }
  return run.outcome();
}

}  // namespace screenproof
