#include "analysis/batch/flats.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "analysis/batch/names.hpp"
#include "analysis/batch/shots.hpp"
#include "analysis/core/strings.hpp"

namespace screenproof {
namespace {

constexpr std::string_view flat_word = "flat";

// "left" for "flat_left.nef".
std::string label_of_flat(const Path& flat) {
  const std::string stem = lower_case(text_of(flat.stem()));
  return stem.substr(std::min(stem.size(), flat_word.size() + 1));
}

std::string last_name_of(const std::string& display) { return lower_case(display.substr(display.rfind('/') + 1)); }

// From the photo's own folder up to `top`, which is resolved. Only the first, if `top` is not above it. The path is
// followed as it is spelt, so that a linked folder still lies within its display.
std::vector<Path> folders_above(const Path& photo, const Path& top) {
  std::vector<Path> folders{photo.parent_path()};
  for (Path here = resolved_path(folders.back()); here != top; here = resolved_path(folders.back())) {
    if (!here.has_relative_path()) return {folders.front()};
    const Path name = folders.back().filename();
    const bool is_spelt_out = !name.empty() && name != "." && name != "..";
    if (is_spelt_out) {
      folders.push_back(folders.back().parent_path());
    } else {
      folders.push_back(here.parent_path());
    }
  }
  return folders;
}

// RAW first. A folder such as "RAW" counts as the one that holds it.
std::vector<Path> flats_in(const Path& folder) {
  std::vector<Path> folders{folder};
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator(dot_if_empty(folder), ignored)) {
    if (sorts_by_format(entry.path())) folders.push_back(folder / entry.path().filename());
  }
  std::vector<Path> flats;
  for (const Path& place : folders) {
    for (const auto& entry : std::filesystem::directory_iterator(dot_if_empty(place), ignored)) {
      const Path file = place / entry.path().filename();
      if (is_named_flat(file) && photo_rank(file) && !entry.is_directory(ignored)) flats.push_back(file);
    }
  }
  std::sort(flats.begin(), flats.end(),
            [](const Path& a, const Path& b) { return std::pair(photo_rank(a), a) < std::pair(photo_rank(b), b); });
  return flats;
}

class FlatFinder {
 public:
  FlatFinder(std::span<const Job> jobs, const Path& top, const FolderTest& is_own_folder)
      : top_(resolved_path(top)), is_own_folder_(is_own_folder) {
    for (const Job& job : jobs) {
      display_names_.insert(last_name_of(job.display));
      for (const Path& file : job.files) {
        for (const Path& folder : folders_above(file, top_)) displays_under_[folder].insert(job.display);
      }
    }
  }

  std::optional<Path> flat_for(const Job& job) {
    const std::vector<Path> folders = folders_above(job.files[0], top_);
    for (const Path& folder : folders) {
      // The folder above sees these, and their twins in other formats too.
      if (sorts_by_format(folder) && folder != folders.back()) continue;
      if (std::optional<Path> flat = flat_in(folder, job)) return flat;
    }
    return std::nullopt;
  }

 private:
  std::optional<Path> flat_in(const Path& folder, const Job& job) {
    if (!flats_.contains(folder)) flats_[folder] = flats_in(folder);
    std::optional<Path> unlabelled;
    for (const Path& flat : flats_[folder]) {
      const std::string label = label_of_flat(flat);
      if (label == last_name_of(job.display)) return flat;
      if (!unlabelled && !display_names_.contains(label)) unlabelled = flat;
    }
    if (unlabelled && is_own_folder_(folder, job.display, displays_under_[folder].size() == 1)) return unlabelled;
    return std::nullopt;
  }

  Path top_;
  const FolderTest& is_own_folder_;
  std::set<std::string> display_names_;
  std::map<Path, std::set<std::string>> displays_under_;
  std::map<Path, std::vector<Path>> flats_;
};

}  // namespace

bool is_named_flat(const Path& file) {
  const std::string name = lower_case(text_of(file.filename()));
  return name.starts_with(flat_word) && contains(".-_", name.substr(flat_word.size(), 1));
}

void find_flats(std::span<Job> jobs, const Path& top, const FolderTest& is_own_folder) {
  FlatFinder finder(jobs, top, is_own_folder);
  for (Job& job : jobs) {
    if (job.test != Job::Test::jitter || !job.problem.empty() || job.flat) continue;
    job.flat = finder.flat_for(job);
    job.flat_is_optional = job.flat.has_value();
  }
}

}  // namespace screenproof
