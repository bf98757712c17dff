// Verdicts on random simulated benches against their truth, beside the standard's manual procedure on the same
// photos. Usage: bench_accuracy [JITTER_BENCHES [FRAMEDROP_BENCHES [FIRST_SEED]]]

#include <fmt/core.h>
#include <tbb/parallel_for.h>

#include <cmath>
#include <map>
#include <mutex>

#include "analysis/core/statistics.hpp"
#include "analysis/photo/framedrop.hpp"
#include "analysis/photo/jitter.hpp"
#include "analysis/photo/survey.hpp"
#include "tests/support/photo_sweep.hpp"

namespace screenproof {
namespace {

struct Tally {
  std::map<Verdict, int> truths;
  int wrong_passes = 0;
  int wrong_fails = 0;
  int retakes = 0;

  void add(Verdict truth, Verdict verdict) {
    ++truths[truth];
    wrong_passes += truth == Verdict::fail && verdict == Verdict::pass ? 1 : 0;
    wrong_fails += truth == Verdict::pass && verdict == Verdict::fail ? 1 : 0;
    retakes += verdict == Verdict::invalid ? 1 : 0;
  }

  void print(std::string_view name) {
    const int bad = truths[Verdict::fail];
    const int good = truths[Verdict::pass];
    fmt::print("{:<26} wrong pass {:>3} of {}   wrong fail {:>3} of {}   needless retake {:>3} of {}\n", name,
               wrong_passes, bad, wrong_fails, good, retakes, bad + good);
  }
};

// Clause 9.5 as a person does it: no registration and no gain, and one 11x11 eyedropper in the middle of each zone
// of the difference. It borrows our screen finding for the person's eye, and our scaling of RAW files.
std::optional<Verdict> manual_verdict(const JitterTrial& trial, const Result& ours) {
  const Survey a = survey_photo(read_photo(trial.files[0], {.working_side = 100000}), {});
  const Survey b = survey_photo(read_photo(trial.files[1], {.working_side = 100000}), {});
  const Check* gray = ours.find_check("gray-level");
  if (!a.screen.view || !gray->value) return Verdict::invalid;
  const double scale = preview_scale(a, std::array{ScreenRect{0.4, 0.4, 0.6, 0.6}}).value_or(1);
  const int limit = failing_delta(*gray->value, trial.rate);
  // The eyedropper spans 11 pixels of a 24-megapixel photo, which average as well as this many of ours.
  constexpr int reach = 2;
  int at_limit = 0;
  for (int zone = 0; zone < trial.rate.grid().count(); ++zone) {
    const Point centre = a.screen.view->image_from_screen(trial.rate.grid().zone(zone).centre());
    std::vector<double> differences;
    for (int y = -reach; y <= reach; ++y) {
      for (int x = -reach; x <= reach; ++x) {
        const Point at{std::round(centre.x) + x, std::round(centre.y) + y};
        differences.push_back(
            std::abs(std::round(scale * sample(a.codes, at)) - std::round(scale * sample(b.codes, at))));
      }
    }
    at_limit += std::lround(mean(differences)) >= limit ? 1 : 0;
  }
  return at_limit > zones_allowed_over_limit ? Verdict::fail : Verdict::pass;
}

void report_miss(std::string_view test, unsigned seed, Verdict truth, const Result& result) {
  if (result.verdict() == truth) return;
  fmt::print("  {} seed {} ({}): {} instead of {}\n", test, seed, result.title, name_of(result.verdict()),
             name_of(truth));
  for (const Check& check : result.checks) {
    if (check.status >= Status::invalid) fmt::print("    {}: {}\n", check.id, check.message);
  }
}

bool sweep_jitter(unsigned first_seed, unsigned count) {
  std::mutex mutex;
  Tally ours;
  Tally manual;
  std::map<std::string, std::vector<double>> rms_errors_ms;
  tbb::parallel_for(first_seed, first_seed + count, [&](unsigned seed) {
    const ScratchFolder folder;
    const JitterTrial trial = jitter_trial(seed, folder);
    const Result result = judge_jitter(trial.files[0], trial.files[1], {.rate = trial.rate});
    const std::optional<Verdict> by_hand = manual_verdict(trial, result);
    const bool is_raw = trial.scene.bench.sensor.file == BenchSensor::File::dng;
    std::optional<Result> flattened;
    if (is_raw && trial.fault == "steady") {
      const Path flat = folder.write("flat.dng", flat_photo(trial.scene, 2));
      flattened = judge_jitter(trial.files[0], trial.files[1], {.rate = trial.rate, .flat = flat});
    }
    const std::scoped_lock lock(mutex);
    const auto record = [&](const std::string& name, const Result& measured) {
      if (measured.verdict() != Verdict::invalid)
        rms_errors_ms[name].push_back(root_mean_square(duration_errors_ms(trial, measured)));
    };
    if (trial.fault == "steady") record(is_raw ? "steady, RAW" : "steady, rendered", result);
    if (trial.fault != "steady") record(is_raw ? "uneven, RAW" : "uneven, rendered", result);
    if (flattened) record("steady, RAW, --flat", *flattened);
    if (!trial.truth) return;
    ours.add(*trial.truth, result.verdict());
    manual.add(*trial.truth, *by_hand);
    report_miss("jitter", seed, *trial.truth, result);
  });
  fmt::print("Jitter, {} simulated benches; those near the limit are not counted\n", count);
  ours.print("screenproof");
  manual.print("manual steps, scripted");
  for (const auto& [name, errors] : rms_errors_ms) {
    fmt::print("duration error, {:<20} {:.3f} ms rms at the median, {:.3f} at the 95th percentile ({} pairs)\n", name,
               median(errors), quantile(errors, 0.95), errors.size());
  }
  return ours.wrong_passes + ours.wrong_fails == 0;
}

bool sweep_framedrop(unsigned first_seed, unsigned count) {
  std::mutex mutex;
  Tally ours;
  tbb::parallel_for(first_seed, first_seed + count, [&](unsigned seed) {
    const ScratchFolder folder;
    const FramedropTrial trial = framedrop_trial(seed, folder);
    if (!trial.truth) return;
    const Result result = judge_framedrop(trial.file, {trial.rate_hz, trial.random_min_hz});
    const std::scoped_lock lock(mutex);
    ours.add(*trial.truth, result.verdict());
    report_miss("frame drop", seed, *trial.truth, result);
  });
  fmt::print("Frame drop, {} simulated benches\n", count);
  ours.print("screenproof");
  return ours.wrong_passes + ours.wrong_fails == 0;
}

}  // namespace
}  // namespace screenproof

int main(int argc, char** argv) {
  const auto number = [&](int index, unsigned usual) {
    return argc > index ? static_cast<unsigned>(std::stoul(argv[index])) : usual;
  };
  const bool jitter_right = screenproof::sweep_jitter(number(3, 1), number(1, 400));
  const bool framedrop_right = screenproof::sweep_framedrop(number(3, 1), number(2, 150));
  return jitter_right && framedrop_right ? 0 : 1;
}
