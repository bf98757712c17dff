#include "analysis/batch/shots.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <span>

#include "analysis/batch/names.hpp"
#include "analysis/core/error.hpp"
#include "analysis/core/strings.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"

namespace screenproof {
namespace {

struct ShotFile {
  Path file;
  CameraSettings settings;

  std::string name() const { return text_of(file.filename()); }
};

bool all_have_times(const std::vector<ShotFile>& shots) {
  return std::all_of(shots.begin(), shots.end(),
                     [](const ShotFile& shot) { return shot.settings.taken_at.has_value(); });
}

std::vector<ShotFile> in_order_taken(const std::vector<Path>& files) {
  std::vector<ShotFile> shots;
  for (const Path& file : files) {
    try {
      shots.push_back({file, read_camera_settings(file)});
    } catch (const InputError&) {
      // Its own row will say what is wrong with it.
      shots.push_back({file});
    }
  }
  // A broken file has no time. It keeps its place by name if its neighbours' names follow their times.
  std::vector<Seconds> times;
  for (const ShotFile& shot : shots) {
    if (shot.settings.taken_at) times.push_back(*shot.settings.taken_at);
  }
  if (2 * times.size() > shots.size() && std::is_sorted(times.begin(), times.end())) {
    for (std::size_t i = 0; i < shots.size(); ++i) {
      std::optional<Seconds>& taken_at = shots[i].settings.taken_at;
      if (taken_at) continue;
      // In a second of its own, so that it is not taken for its neighbour's twin.
      if (i == 0) {
        taken_at = times[0] - Seconds(2);
      } else {
        taken_at = *shots[i - 1].settings.taken_at + Seconds(1);
      }
    }
  }
  if (!all_have_times(shots)) return shots;
  std::stable_sort(shots.begin(), shots.end(),
                   [](const ShotFile& a, const ShotFile& b) { return a.settings.taken_at < b.settings.taken_at; });
  // A JPEG that was renamed apart from its RAW.
  std::vector<ShotFile> distinct;
  for (const ShotFile& shot : shots) {
    const bool is_twin =
        !distinct.empty() && photo_rank(distinct.back().file) != photo_rank(shot.file) &&
        std::floor(distinct.back().settings.taken_at->count()) == std::floor(shot.settings.taken_at->count());
    if (!is_twin) distinct.push_back(shot);
    if (is_twin && photo_rank(shot.file) < photo_rank(distinct.back().file)) distinct.back() = shot;
  }
  return distinct;
}

// Table 9-1's ISO may be scaled to suit the display, but it can only change where the table's does, and that way.
std::string iso_conflict(std::span<const ShotFile> shots, const std::vector<VideoRate>& rates) {
  for (std::size_t i = 1; i < shots.size(); ++i) {
    const std::optional<double> before = shots[i - 1].settings.iso;
    const std::optional<double> after = shots[i].settings.iso;
    const VideoRate& rate_before = rates[(i - 1) / 2];
    const VideoRate& rate_after = rates[i / 2];
    if (!before || !after || *before == *after || (*after - *before) * (rate_after.iso - rate_before.iso) > 0) continue;
    return fmt::format(
        "{} (ISO {}) and {} (ISO {}) would be at {} and {} fps, which does not fit the ISO groups of Table 9-1",
        shots[i - 1].name(), *before, shots[i].name(), *after, rate_before.name, rate_after.name);
  }
  return "";
}

void add_framedrop_jobs(const std::string& display, std::span<const ShotFile> shots, const PlanOptions& options,
                        std::vector<Job>& jobs) {
  for (std::size_t i = 0; i < shots.size(); ++i) {
    Job job{display, Job::Test::framedrop, options.max_rate_hz, {}, {shots[i].file}};
    if (i == 1) job.random_min_hz = options.min_rate_hz.value_or(usual_min_rate_hz);
    if (!options.max_rate_hz)
      job.problem = text_of(shots[i].file) + ": seems to be a frame-drop photo. Give the display's highest rate with " +
                    name_of(batch_max_rate_setting);
    jobs.push_back(job);
  }
}

}  // namespace

Path dot_if_empty(const Path& folder) {
  if (folder.empty()) return ".";
  return folder;
}

Path resolved_path(const Path& path) {
  std::error_code ignored;
  const Path whole = std::filesystem::weakly_canonical(std::filesystem::absolute(dot_if_empty(path)), ignored);
  if (whole.has_filename()) return whole;
  return whole.parent_path();
}

bool sorts_by_format(const Path& folder) {
  const std::string name = lower_case(text_of(folder.filename()));
  return photo_rank("x." + name) || name == "raws" || name == "jpgs" || name == "jpegs";
}

std::vector<Path> one_file_a_shot(std::vector<Path> files) {
  std::stable_sort(files.begin(), files.end(),
                   [](const Path& a, const Path& b) { return photo_rank(a) < photo_rank(b); });
  std::map<std::string, Path> shots;
  for (const Path& file : files) {
    Path folder = file.parent_path();
    if (sorts_by_format(folder)) folder = folder.parent_path();
    // Converters also write "DSC_0001.NEF.jpg".
    Path stem = file.stem();
    if (photo_rank(stem)) stem = stem.stem();
    shots.emplace(text_of(folder) + "/" + lower_case(text_of(stem)), file);
  }
  files.clear();
  for (const auto& shot : shots) files.push_back(shot.second);
  std::stable_sort(files.begin(), files.end(),
                   [](const Path& a, const Path& b) { return naturally_before(text_of(a), text_of(b)); });
  return files;
}

std::vector<Job> jitter_jobs(const std::string& display, const VideoRate& rate, const std::vector<Path>& files) {
  std::vector<Path> ordered = one_file_a_shot(files);
  if (ordered.size() > 2) {
    const std::vector<ShotFile> shots = in_order_taken(ordered);
    ordered.clear();
    for (const ShotFile& shot : shots) ordered.push_back(shot.file);
  }
  std::vector<Job> jobs;
  for (std::size_t i = 1; i < ordered.size(); ++i)
    jobs.push_back({display, Job::Test::jitter, rate.hz(), {}, {ordered[i - 1], ordered[i]}});
  if (jobs.empty()) {
    jobs.push_back({display, Job::Test::jitter, rate.hz(), {}, ordered});
    jobs.back().problem = fmt::format("{}: is the only photo at {} fps. Take a second from the same position",
                                      text_of(ordered.at(0)), rate.name);
  }
  return jobs;
}

std::vector<Job> card_jobs(const std::string& display, const std::vector<Path>& files, const PlanOptions& options) {
  const std::vector<VideoRate> rates = options.card_rates.value_or(
      std::vector(adaptive_sync_cts.jitter.rates.begin(), adaptive_sync_cts.jitter.rates.end()));
  if (rates.size() == 1) return jitter_jobs(display, rates[0], files);
  const std::vector<ShotFile> shots = in_order_taken(one_file_a_shot(files));
  const auto refusal = [&](const std::string& doubt) {
    Job job{.display = display};
    job.problem = fmt::format(
        "{}: {}. Give their order with {}, sort them into folders named by rate, or list the pairs in a CSV file",
        text_of(shots[0].file.parent_path()), doubt, name_of(card_rates_setting));
    return std::vector{job};
  };
  const std::size_t needed = 2 * rates.size();
  if (shots.size() != needed && shots.size() != needed + 2) {
    return refusal(fmt::format("{} with no rate in their names cannot be paired for {} rates, which take {}",
                               counted(shots.size(), "photo"), rates.size(), needed));
  }
  if (!all_have_times(shots)) return refusal("the photos have neither a rate in their names nor the time of the shot");

  const std::span<const ShotFile> all(shots);
  std::size_t first = 0;
  std::span<const ShotFile> framedrop_shots = all.subspan(needed);
  if (shots.size() > needed) {
    // Frame drop takes four times the display's highest rate as its ISO, so no jitter photo has more.
    const auto could_be_framedrop = [&](std::size_t at, std::size_t jitter_at) {
      const auto iso = [](const ShotFile& shot) { return shot.settings.iso.value_or(0); };
      const std::span<const ShotFile> jitter = all.subspan(jitter_at, needed);
      return iso_conflict(jitter, rates).empty() &&
             std::all_of(jitter.begin(), jitter.end(), [&](const ShotFile& shot) {
               return iso(shot) < std::min(iso(shots[at]), iso(shots[at + 1])) ||
                      (options.max_rate_hz && iso(shot) <= iso(shots[at]));
             });
    };
    const bool before = could_be_framedrop(0, 2);
    if (before == could_be_framedrop(needed, 0))
      return refusal(
          fmt::format("there are two photos more than {} rates take, and their ISOs do not show which", rates.size()));
    if (before) {
      first = 2;
      framedrop_shots = all.first(2);
    }
  }
  if (const std::string conflict = iso_conflict(all.subspan(first, needed), rates); !conflict.empty())
    return refusal(conflict);

  std::vector<Job> jobs;
  for (std::size_t i = 0; i < rates.size(); ++i) {
    jobs.push_back({display,
                    Job::Test::jitter,
                    rates[i].hz(),
                    {},
                    {shots[first + 2 * i].file, shots[first + 2 * i + 1].file},
                    true});
  }
  add_framedrop_jobs(display, framedrop_shots, options, jobs);
  return jobs;
}

}  // namespace screenproof
