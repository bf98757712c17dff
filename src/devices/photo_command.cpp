#include "src/devices/photo_command.hpp"

#include <fmt/core.h>

#include "capture/display/variable_refresh.hpp"
#include "capture/guided/photo_folder.hpp"
#include "capture/temporary_folder.hpp"

namespace screenproof {
namespace {

// Found out before the first photo is taken, not after.
void prepare_folder(const Path& folder) {
  std::error_code failure;
  std::filesystem::create_directories(folder, failure);
  if (failure) throw OutputError(text_of(folder), failure.message());
  const OutputFile never_committed(folder / "result.json");
}

// The run must not write among the user's files, nor `batch` judge those along with the run's.
void refuse_overlap(const Path& watched, const Path& out) {
  const auto resolved = [](const Path& path) {
    std::error_code ignored;
    return text_of(std::filesystem::weakly_canonical(std::filesystem::absolute(path), ignored) / "");
  };
  if (resolved(watched).starts_with(resolved(out)) || resolved(out).starts_with(resolved(watched))) {
    throw UsageError("--watch and --out must be separate folders, with neither inside the other");
  }
}

// A simulated run must not touch real photos, and a real run must not pass simulated ones off as its own.
void refuse_mixing(const std::vector<PhotoTest>& tests, const Path& folder, bool simulated) {
  const Path marker = folder / "SIMULATED.txt";
  const bool was_simulated = std::filesystem::exists(marker);
  if (was_simulated && !simulated) {
    throw UsageError(fmt::format("{} holds a simulated run. Choose another --out", text_of(folder)));
  }
  if (was_simulated || !simulated) return;
  for (const PhotoTest& test : tests) {
    std::vector<std::optional<Path>> photos{PhotoFolder(folder / test.folder.parent_path()).find(flat_photo_name)};
    for (const std::string& name : test.names) photos.push_back(PhotoFolder(folder / test.folder).find(name));
    for (const std::optional<Path>& photo : photos) {
      if (photo) throw UsageError(fmt::format("{} is not from a simulated run. Choose another --out", text_of(*photo)));
    }
  }
  write_file(marker, "Photos in this folder come from the simulated bench, not from a real display.\n");
}

// `verify` recomputes a result from its photos, which cannot tell what happened at the bench. So a warning goes into
// the message, and a result whose verdict the run has changed does not claim that it can be recomputed.
void add_run_checks(const std::vector<Check>& checks, Result& result) {
  for (const Check& check : checks) {
    if (check.status == Status::warn) {
      if (!result.message.empty()) result.message += "\n";
      result.message += fmt::format("Warning: {}.", check.message);
    } else {
      result.checks.push_back(check);
      result.invocation = {};
    }
  }
}

}  // namespace

std::vector<Option> photo_run_options(std::vector<Option> own) {
  own.push_back(
      {"out", Option::Kind::path, "FOLDER", "keep the photos and the report there; needed unless simulating"});
  return with_device_options(std::move(own), {DeviceOptions::monitor, DeviceOptions::refresh_range,
                                              DeviceOptions::camera, DeviceOptions::watch, DeviceOptions::guided_run});
}

PhotoRig photo_rig_of(Bench& bench) {
  return {bench.clock(), bench.person(), [&bench]() -> PatternDisplay& { return bench.display(); },
          [&bench]() -> Camera& { return bench.camera(); }, [&bench] { return bench.screen_aspect(); }};
}

FrameRateLimits required_limits(Bench& bench, const Arguments& arguments) {
  if (!arguments.has("edid") && !(arguments.has("min-rate") && arguments.has("max-rate"))) bench.display();
  const std::optional<FrameRateLimits> limits = bench.frame_rate_limits();
  if (!limits) {
    throw UsageError("the display's refresh range is not known. Give --edid FILE, or --min-rate and --max-rate");
  }
  return *limits;
}

Result run_photo_command(const Arguments& arguments, const std::function<PhotoPlan(Bench&)>& make_plan) {
  std::optional<TemporaryFolder> temporary;
  Path folder = arguments.path("out").value_or("");
  if (!arguments.has("out")) {
    if (!arguments.has("simulate")) throw UsageError("--out FOLDER is missing: the photos are kept there");
    folder = temporary.emplace().path() / "simulated";
  }

  if (arguments.has("watch")) refuse_overlap(*arguments.path("watch"), folder);

  PhotoRunOutcome outcome;
  std::optional<double> aspect;
  {
    Bench bench(arguments);
    const PhotoPlan plan = make_plan(bench);
    prepare_folder(folder);
    refuse_mixing(plan.tests, folder, bench.simulated());
    outcome = run_photo_tests(photo_rig_of(bench), plan.tests, folder);
    outcome.checks.insert(outcome.checks.begin(), plan.left_out.begin(), plan.left_out.end());
    aspect = bench.screen_aspect();
  }

  Result result{.test = "capture", .title = "No usable photos", .simulated = arguments.has("simulate")};
  if (outcome.has_photos) {
    std::vector<Invocation::Argument> given{{"folder", text_of(folder), true}};
    if (aspect) given.push_back({"aspect", fmt::format("{}", *aspect)});
    if (!temporary) given.push_back({"out", text_of(folder), true});
    result = run_analysis("batch", Arguments(given));
  }
  add_run_checks(outcome.checks, result);
  // A pass proves itself. Nor could `verify` compute this premise again, so beside a failure it goes into the message.
  if (const std::optional<Premise>& refresh = outcome.variable_refresh) {
    if (result.invocation.command.empty()) {
      result.premises.push_back(*refresh);
    } else if (result.verdict() == Verdict::fail && !is_in_doubt(*refresh)) {
      if (!result.message.empty()) result.message += "\n";
      result.message += refresh->message + ".";
    }
  }
  return result;
}

}  // namespace screenproof
