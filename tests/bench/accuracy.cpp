// Verdicts on random simulated benches against their truth, beside the standard's manual procedure on the same
// photos. Usage: bench_accuracy [--write FOLDER] [JITTER_BENCHES [FRAMEDROP_BENCHES [FIRST_SEED [SETS]]]]
// With --write it judges nothing, and leaves each bench's photos and right answers in a folder.

#include <fmt/core.h>
#include <tbb/parallel_for.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <mutex>

#include "analysis/core/statistics.hpp"
#include "analysis/photo/desaturate.hpp"
#include "analysis/photo/framedrop/framedrop.hpp"
#include "analysis/photo/jitter/jitter.hpp"
#include "analysis/photo/jitter/jitter_set.hpp"
#include "analysis/photo/located_photo.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"
#include "tests/support/photo_cases.hpp"
#include "tests/support/photo_sweep.hpp"

namespace screenproof {
namespace {

constexpr unsigned benches_by_hand = 400;  // The scripted manual steps decode both photos again.

struct Tally {
  std::map<Verdict, int> truths;
  int wrong_passes = 0;
  int wrong_fails = 0;
  int needless_retakes = 0;
  int doubtful = 0;
  std::map<std::string, int> retakes_called_for;

  void add(const PhotoTrial& trial, Verdict verdict) {
    if (!trial.truth) return;
    ++truths[*trial.truth];
    doubtful += trial.doubt.empty() ? 0 : 1;
    if (verdict == *trial.truth) return;
    if (verdict == Verdict::pass) {
      ++wrong_passes;
    } else if (verdict == Verdict::fail) {
      ++wrong_fails;
    } else if (trial.doubt.empty()) {
      ++needless_retakes;
    } else {
      ++retakes_called_for[trial.doubt];
    }
  }

  bool has_no_wrong_verdict() const { return wrong_passes + wrong_fails == 0; }

  void print(std::string_view name) {
    const int bad = truths[Verdict::fail];
    const int good = truths[Verdict::pass];
    const int misfiled = truths[Verdict::invalid];
    fmt::print("{:<24} wrong pass {} of {}   wrong fail {} of {}   needless retake {} of {} ({:.1f}%)\n", name,
               wrong_passes, bad + misfiled, wrong_fails, good + misfiled, needless_retakes, bad + good,
               100.0 * needless_retakes / std::max(1, bad + good));
    if (retakes_called_for.empty()) return;
    fmt::print("  retakes that the evidence calls for, of {} where it might:\n", doubtful);
    for (const auto& [doubt, count] : retakes_called_for) fmt::print("  {:>5} {}\n", count, doubt);
  }
};

// How near the numbers of results with a verdict are to the truth.
class Errors {
 public:
  void add_corners(const PhotoTrial& trial, const Result& result) {
    if (result.verdict() == Verdict::invalid) return;
    const Value& corners = result.fields["photos"].array().front()["corners"];
    if (corners.is_null()) return;
    double worst_px = 0;
    for (std::size_t i = 0; i < trial.corners.size(); ++i) {
      const Value::Array& corner = corners.array()[i].array();
      worst_px = std::max(worst_px, length(Point{corner[0].number(), corner[1].number()} - trial.corners[i]));
    }
    corner_percent_.push_back(100 * worst_px / length(trial.corners[2] - trial.corners[0]));
  }

  void add_durations(const JitterTrial& trial, const Result& result, std::string_view suffix) {
    if (result.verdict() == Verdict::invalid || trial.truth == Verdict::invalid) return;
    const std::vector<double> errors_ms = duration_errors_ms(trial, result);
    if (errors_ms.empty()) return;
    const bool is_raw = trial.scene.bench.sensor.file == BenchSensor::File::dng;
    Durations& kind = durations_[fmt::format("{}, {}{}", trial.fault == "steady" ? "steady" : "uneven",
                                             is_raw ? "RAW" : "rendered", suffix)];
    kind.rms_ms.push_back(root_mean_square(errors_ms));
    auto error_ms = errors_ms.begin();
    for (const Value& zone : result.fields["zones"].array()) {
      if (zone["duration_ms"].is_null()) continue;
      for (const Value& uncertainty_ms : zone["uncertainty_ms"].array()) {
        ++kind.frames;
        if (std::abs(*error_ms++) > uncertainty_ms.number()) ++kind.frames_outside;
      }
    }
  }

  void print() const {
    double frames = 0;
    double frames_outside = 0;
    for (const auto& [name, kind] : durations_) {
      fmt::print(
          "duration error, {:<26} {:.3f} ms rms at the median, {:.3f} at the 95th percentile; {:.1f}% outside "
          "their uncertainty ({} pairs)\n",
          name, median(kind.rms_ms), quantile(kind.rms_ms, 0.95), 100.0 * kind.frames_outside / kind.frames,
          kind.rms_ms.size());
      frames += kind.frames;
      frames_outside += kind.frames_outside;
    }
    if (frames > 0) fmt::print("frames outside their stated uncertainty: {:.1f}%\n", 100 * frames_outside / frames);
    if (corner_percent_.empty()) return;
    fmt::print(
        "worst corner, in % of the diagonal: {:.2f} at the median, {:.2f} at the 99th percentile, {:.2f} at most\n",
        median(corner_percent_), quantile(corner_percent_, 0.99), quantile(corner_percent_, 1));
  }

 private:
  struct Durations {
    std::vector<double> rms_ms;
    int frames = 0;
    int frames_outside = 0;
  };

  std::map<std::string, Durations> durations_;
  std::vector<double> corner_percent_;
};

// At full size, with the lit area taken for the screen and no question asked of it.
LocatedPhoto opened_by_hand(const Path& file) {
  LocatedPhoto located{.photo = read_photo(file, {.working_side = 100000})};
  located.codes = desaturate(located.photo);
  located.screen = find_screen(located.photo.channels[1]);
  remove_hot_pixels(located.codes, located.photo.clipped);
  located.photo.channels = {};
  return located;
}

// Clause 9.5 as a person does it: no registration and no gain, and one 11x11 eyedropper in the middle of each zone
// of the difference. It borrows our screen finding for the person's eye, and our scaling of RAW files.
Verdict manual_verdict(const JitterTrial& trial, const Result& ours) {
  const LocatedPhoto a = opened_by_hand(trial.files[0]);
  const LocatedPhoto b = opened_by_hand(trial.files[1]);
  const Check* gray = ours.find_check("gray-level");
  if (!a.screen.view || gray == nullptr || !gray->value) return Verdict::invalid;
  const double scale = preview_scale(a, std::array{ScreenRect{0.4, 0.4, 0.6, 0.6}}).value_or(1);
  const int limit = adaptive_sync_cts.failing_delta(*gray->value, trial.rate);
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
  return at_limit > adaptive_sync_cts.jitter.zones_allowed_over_limit ? Verdict::fail : Verdict::pass;
}

void report_miss(std::string_view test, unsigned seed, const PhotoTrial& trial, const Result& result) {
  if (!trial.truth || result.verdict() == *trial.truth) return;
  if (result.verdict() == Verdict::invalid && !trial.doubt.empty()) return;
  fmt::print("  {} seed {} ({}): {} instead of {}\n    {}\n", test, seed, result.title, name_of(result.verdict()),
             name_of(*trial.truth), trial.in_words());
  for (const Check& check : result.checks) {
    if (check.status >= Status::invalid) fmt::print("    {}: {}\n", check.id, check.message);
  }
}

bool sweep_jitter(unsigned first_seed, unsigned count) {
  std::mutex mutex;
  Tally ours;
  Tally manual;
  Errors errors;
  tbb::parallel_for(first_seed, first_seed + count, [&](unsigned seed) {
    const ScratchFolder folder;
    const JitterTrial trial = field_jitter_trial(seed, folder.path());
    std::optional<Path> flat;
    if (trial.scene.bench.sensor.file == BenchSensor::File::dng && trial.fault == "steady")
      flat = folder.write("flat.dng", flat_photo(trial.scene, 2));
    const Result result = judge_jitter(trial.files[0], trial.files[1], {.rate = trial.rate});
    std::optional<Result> flattened;
    if (flat) flattened = judge_jitter(trial.files[0], trial.files[1], {.rate = trial.rate, .flat = flat});
    std::optional<Verdict> by_hand;
    if (seed - first_seed < benches_by_hand) by_hand = manual_verdict(trial, result);
    const std::scoped_lock lock(mutex);
    errors.add_corners(trial, result);
    errors.add_durations(trial, result, "");
    if (flattened) errors.add_durations(trial, *flattened, ", with a flat");
    ours.add(trial, result.verdict());
    if (by_hand) manual.add(trial, *by_hand);
    report_miss("jitter", seed, trial, result);
  });
  fmt::print("Jitter, {} simulated benches; those near the limit are not counted\n", count);
  ours.print("screenproof");
  manual.print("manual steps, scripted");
  errors.print();
  return ours.has_no_wrong_verdict();
}

bool sweep_sets(unsigned first_seed, unsigned count) {
  std::mutex mutex;
  Tally ours;
  Errors errors;
  tbb::parallel_for(first_seed, first_seed + count, [&](unsigned seed) {
    const ScratchFolder folder;
    const std::vector<JitterTrial> trials = field_jitter_set(seed, folder.path());
    std::vector<JitterPair> pairs;
    for (const JitterTrial& trial : trials) pairs.push_back({trial.files[0], trial.files[1], trial.rate});
    const JitterSet set(pairs, {});
    for (std::size_t i = 0; i < trials.size(); ++i) {
      const Result result = set.judge(i);
      const std::scoped_lock lock(mutex);
      errors.add_corners(trials[i], result);
      errors.add_durations(trials[i], result, ", in a set");
      ours.add(trials[i], result.verdict());
      report_miss("set", seed, trials[i], result);
    }
  });
  fmt::print("Jitter, {} simulated sets of ten pairs\n", count);
  ours.print("screenproof");
  errors.print();
  return ours.has_no_wrong_verdict();
}

bool sweep_framedrop(unsigned first_seed, unsigned count) {
  std::mutex mutex;
  Tally ours;
  Errors errors;
  tbb::parallel_for(first_seed, first_seed + count, [&](unsigned seed) {
    const ScratchFolder folder;
    const FramedropTrial trial = field_framedrop_trial(seed, folder.path());
    const Result result = judge_framedrop(trial.file, {trial.rate_hz, trial.random_min_hz});
    const std::scoped_lock lock(mutex);
    errors.add_corners(trial, result);
    ours.add(trial, result.verdict());
    report_miss("frame drop", seed, trial, result);
  });
  fmt::print("Frame drop, {} simulated benches\n", count);
  ours.print("screenproof");
  errors.print();
  return ours.has_no_wrong_verdict();
}

void write_cases(const Path& folder, unsigned first_seed, unsigned count, void (*write)(unsigned, const Path&)) {
  tbb::parallel_for(first_seed, first_seed + count,
                    [&](unsigned seed) { write(seed, folder / fmt::format("{:04}", seed)); });
}

}  // namespace
}  // namespace screenproof

int main(int argc, char** argv) {
  using namespace screenproof;
  const bool writes = argc > 2 && std::string_view(argv[1]) == "--write";
  const auto number = [&](int place, unsigned usual) {
    const int index = writes ? place + 2 : place;
    return argc > index ? static_cast<unsigned>(std::stoul(argv[index])) : usual;
  };
  const unsigned pairs = number(1, 2000);
  const unsigned framedrops = number(2, 500);
  const unsigned first_seed = number(3, 1);
  const unsigned sets = number(4, 30);
  if (writes) {
    const Path folder = argv[2];
    write_cases(folder / "jitter", first_seed, pairs, write_jitter_case);
    write_cases(folder / "framedrop", first_seed, framedrops, write_framedrop_case);
    write_cases(folder / "sets", first_seed, sets, write_set_case);
    return 0;
  }
  const bool jitter_right = sweep_jitter(first_seed, pairs);
  const bool sets_right = sweep_sets(first_seed, sets);
  const bool framedrop_right = sweep_framedrop(first_seed, framedrops);
  return jitter_right && sets_right && framedrop_right ? 0 : 1;
}
