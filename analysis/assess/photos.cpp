// Judges the photos in a display's folder, and holds each to one test.

#include "analysis/assess/evidence.hpp"
#include "analysis/batch/summary.hpp"
#include "analysis/core/error.hpp"
#include "analysis/core/parallel.hpp"
#include "analysis/io/photo/photo.hpp"

namespace screenproof {
namespace {

// Each binned pixel still carries its photo's own noise, and decoding is quicker.
constexpr int photo_digest_side = 200;

std::vector<Path> photo_folders(const DisplayEvidence& evidence, const std::vector<std::string>& names) {
  std::vector<Path> folders;
  for (const std::string& name : names) {
    if (holds_any_file(evidence.folder / name)) folders.push_back(evidence.folder / name);
  }
  return folders;
}

std::optional<BatchOutcome> attempt_photos(DisplayEvidence& evidence, AssessHooks& hooks, AssessHooks::Photos which,
                                           const std::vector<Path>& folders) {
  if (folders.empty()) return std::nullopt;
  BatchOptions options;
  // A damaged EDID has its own row, and must not cost a retake of the photos.
  if (evidence.edid && evidence.edid->damage.empty()) options.shape.aspect = reported_aspect(*evidence.edid);
  if (options.shape.aspect) options.shape.edid = evidence.edid;
  try {
    BatchOutcome outcome = hooks.judge_photos(which, folders, options);
    for (const Job& job : outcome.jobs) evidence.opened.insert(job.files.begin(), job.files.end());
    return outcome;
  } catch (const InputError& failure) {
    return BatchOutcome{.result = error_result("batch", failure.what())};
  }
}

// A photo with new tags, or in a new container, is the same photo.
void digest_pixels(InputFile& photo) {
  try {
    const Photo decoded = read_photo(path_from(photo.path), {.working_side = photo_digest_side});
    const auto& green = decoded.channels[1].pixels();
    photo.sha256 = sha256_of({reinterpret_cast<const char*>(green.data()), green.size() * sizeof(float)});
  } catch (const InputError&) {
    // Its test says so, and its bytes still tell a copy.
  }
}

// A photo shows one test. Where two claim it, nothing says which is right.
bool refuse_reused_photos(DisplayEvidence& evidence) {
  std::vector<Result*> results;
  std::vector<PhotosOfTest> tests;
  const auto add_tests = [&](BatchOutcome& batch, std::string_view mode) {
    for (std::size_t i = 0; i < batch.jobs.size(); ++i) {
      Result& part = batch.result.parts[i];
      results.push_back(&part);
      tests.push_back({part.title + std::string(mode), own_photos(batch.jobs[i], part)});
    }
  };
  if (evidence.photos) add_tests(*evidence.photos, "");
  if (evidence.hdr_photos) add_tests(*evidence.hdr_photos, " in HDR mode");
  for_each_in_parallel(tests.size(), [&](std::size_t test) {
    for (InputFile& photo : tests[test].photos) digest_pixels(photo);
  });
  bool any_refused = false;
  const auto refuse = [&](std::size_t test, const std::string& why) {
    if (results[test]->find_check("reused-photos") != nullptr) return;
    results[test]->checks.push_back({.id = "reused-photos", .status = Status::invalid, .message = why});
    any_refused = true;
  };
  for (const auto& [earlier, later] : tests_sharing_photos(tests)) {
    refuse(earlier, "its photos are also those of another test: " + tests[later].test);
    refuse(later, "its photos are also those of another test: " + tests[earlier].test);
  }
  for (std::size_t test = 0; test < tests.size(); ++test) {
    const std::vector<InputFile>& photos = tests[test].photos;
    if (photos.size() == 2 && photos[0].sha256 == photos[1].sha256 && results[test]->verdict() == Verdict::pass)
      refuse(test, "its two photos have the same pixels. Take a second one");
  }
  return any_refused;
}

// The batch's tables were made before any of its parts was refused.
void summarise_again(std::optional<BatchOutcome>& batch, const std::vector<Path>& folders) {
  if (!batch || batch->result.is_error) return;
  Plan plan = plan_batch(folders);
  plan.jobs = batch->jobs;
  Invocation invocation = batch->result.invocation;
  batch = batch_outcome(plan, std::move(batch->result.parts));
  batch->result.invocation = std::move(invocation);
}

}  // namespace

void run_photo_tests(DisplayEvidence& evidence, AssessHooks& hooks) {
  const std::vector<Path> in_sdr = photo_folders(evidence, {"jitter", "framedrop"});
  const std::vector<Path> in_hdr = photo_folders(evidence, {"hdr-jitter"});
  evidence.photos = attempt_photos(evidence, hooks, AssessHooks::Photos::sdr, in_sdr);
  evidence.hdr_photos = attempt_photos(evidence, hooks, AssessHooks::Photos::hdr, in_hdr);
  if (!refuse_reused_photos(evidence)) return;
  summarise_again(evidence.photos, in_sdr);
  summarise_again(evidence.hdr_photos, in_hdr);
}

}  // namespace screenproof
