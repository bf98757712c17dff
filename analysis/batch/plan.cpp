#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>
#include <tuple>

#include "analysis/batch/batch.hpp"
#include "analysis/batch/flats.hpp"
#include "analysis/batch/names.hpp"
#include "analysis/batch/pair_list.hpp"
#include "analysis/batch/shots.hpp"
#include "analysis/core/error.hpp"
#include "analysis/core/strings.hpp"
#include "analysis/io/own_files.hpp"
#include "analysis/io/text/text.hpp"

namespace screenproof {
namespace {

namespace fs = std::filesystem;

// As many in one folder are more likely a card of a "Dell 24" than shots at 24 fps.
constexpr std::size_t card_like_count = 10;

constexpr Setting single_pair_setting{"jitter", "the jitter test of a single pair"};

// The nearest folder with a name of its own: "dell" for "dell/jitter/24".
Path home_of(const Path& folder) {
  Path home = resolved_path(folder);
  for (; home.parent_path().has_relative_path(); home = home.parent_path()) {
    const NameReading reading = read_name(text_of(home.filename()));
    if (!reading.says_nothing && !reading.label.empty()) break;
  }
  return home;
}

// Clutter that systems and editors leave, and the photos of other tests in the same evidence folder.
bool is_passed_over(const Path& relative) {
  const std::set<std::string> clutter{"rejected", "__macosx", "@eadir", "previews", "$recycle.bin"};
  const std::set<std::string> other_tests{"displayhdr", "backlight", "calibration"};
  bool is_other_test = false;
  for (const Path& folder : relative.parent_path()) {
    const std::string name = lower_case(text_of(folder));
    if (clutter.contains(name)) return true;
    is_other_test = other_tests.contains(name) || (is_other_test && !read_name(name).surely_a_rate);
  }
  return is_other_test || contains(lower_case(text_of(relative)), "thumb");
}

bool looks_like_a_photo(const Path& file) {
  std::error_code ignored;
  if (file.has_extension()) return photo_rank(file).has_value();
  return fs::is_regular_file(file, ignored) && fs::file_size(file, ignored) > 0 && is_photo(file);
}

std::vector<Path> photos_under(const Path& root) {
  std::map<Path, std::set<std::string>> outputs;
  std::vector<Path> photos;
  for (const Path& file : list_files(root, true)) {
    if (is_passed_over(file.lexically_relative(root)) || !looks_like_a_photo(file)) continue;
    const Path folder = file.parent_path();
    if (!outputs.contains(folder)) outputs[folder] = own_files_in(folder);
    if (!outputs[folder].contains(text_of(file.filename()))) photos.push_back(file);
  }
  return one_file_a_shot(photos);
}

// The names on the way to a photo: the folder that was given, those below it, and the file's own.
class PathNames {
 public:
  PathNames(const Path& root, const Path& file) : own_name_(text_of(home_of(root).filename())) {
    const Path relative = file.lexically_relative(root);
    names_.push_back(text_of(resolved_path(root).filename()));
    for (const Path& folder : relative.parent_path()) names_.push_back(text_of(folder));
    names_.push_back(text_of(relative.stem()));
    for (const std::string& name : names_) readings_.push_back(read_name(name));
  }

  std::size_t file() const { return names_.size() - 1; }
  const NameReading& operator[](std::size_t level) const { return readings_[level]; }

  template <typename Test>
  std::optional<std::size_t> innermost(Test test, std::size_t end) const {
    for (std::size_t level = end; level-- > 0;) {
      if (test(readings_[level])) return level;
    }
    return std::nullopt;
  }

  // From the names before `level`, and with `with_label` what that level says before its rate.
  std::string display(std::size_t level, bool with_label) const {
    std::vector<std::string> parts;
    for (std::size_t i = 1; i < level; ++i) {
      if (!readings_[i].says_nothing) parts.push_back(names_[i]);
    }
    const std::string& label = readings_[level].label;
    std::string innermost_name = own_name_;
    if (!parts.empty()) innermost_name = parts.back();
    const bool repeats = contains(lower_case(innermost_name), lower_case(label));
    if (with_label && !label.empty() && (!repeats || level == 0)) parts.push_back(label);
    if (parts.empty()) return own_name_;
    return join(parts, "/");
  }

 private:
  std::vector<std::string> names_;
  std::vector<NameReading> readings_;
  std::string own_name_;
};

// Sorts one folder's photos by display and rate. The innermost name that surely gives a rate decides.
class FolderPlanner {
 public:
  FolderPlanner(const Path& root, const PlanOptions& options) : root_(root), options_(options) {}

  void add_to(Plan& plan) {
    const std::vector<Path> with_flats = photos_under(root_);
    std::vector<Path> photos = with_flats;
    std::erase_if(photos, is_named_flat);
    if (photos.empty()) throw InputError(text_of(root_), "holds no photos");
    for (const Path& photo : photos) ++shots_in_folder_[photo.parent_path()];
    for (const Path& photo : photos) sort_in(photo);
    complete_framedrop_jobs();
    std::set<std::string> named_displays;
    for (const auto& [key, files] : by_rate_) {
      named_displays.insert(std::get<0>(key));
      append(jitter_jobs(std::get<0>(key), *video_rate_near(std::get<1>(key)), files));
    }
    const bool has_named_work = !jobs_.empty();
    for (const auto& [display, files] : unnamed_) {
      // One photo is no pair, and a few beside a display's named ones are no card.
      const bool are_few = files.size() < 2 || (named_displays.contains(display) && files.size() < card_like_count);
      const bool are_strays = has_named_work && !options_.card_rates && are_few;
      if (are_strays) plan.unused_photos.insert(plan.unused_photos.end(), files.begin(), files.end());
      if (!are_strays) append(card_jobs(display, files, options_));
    }
    find_flats(jobs_, home_of(root_), [&](const Path& folder, const std::string& display, bool holds_no_other) {
      return is_folder_of(folder, display, holds_no_other);
    });
    for (const Path& photo : with_flats) {
      const auto uses_it = [&](const Job& job) { return job.flat == photo; };
      if (is_named_flat(photo) && std::none_of(jobs_.begin(), jobs_.end(), uses_it))
        plan.unused_photos.push_back(photo);
    }
    plan.jobs.insert(plan.jobs.end(), jobs_.begin(), jobs_.end());
  }

 private:
  // The folder that names the display, or one below it. A folder of displays is none of theirs.
  bool is_folder_of(const Path& folder, const std::string& display, bool holds_no_other) const {
    const Path inside = folder / "flat";
    const Path relative = inside.lexically_relative(root_);
    if (relative.empty() || *relative.begin() == "..") return display == text_of(home_of(root_).filename());
    const PathNames names(root_, inside);
    if (names.display(names.file(), false) == display) return true;
    const auto has_rate = [](const NameReading& name) { return !name.rates.empty(); };
    return holds_no_other && (shots_in_folder_.contains(folder) || names.innermost(has_rate, names.file()));
  }

  void append(const std::vector<Job>& jobs) { jobs_.insert(jobs_.end(), jobs.begin(), jobs.end()); }

  void sort_in(const Path& photo) {
    const PathNames names(root_, photo);
    const std::size_t end = names.file() + 1;
    if (const auto level = names.innermost([](const NameReading& name) { return name.says_framedrop; }, end)) {
      add_framedrop(photo, names, *level);
      return;
    }
    const auto is_sure = [](const NameReading& name) { return name.surely_a_rate; };
    const auto has_rate = [](const NameReading& name) { return !name.rates.empty(); };
    std::optional<std::size_t> level = names.innermost(is_sure, end);
    // In "25/Photo 30", 30 counts shots.
    if (level == names.file() && !names[*level].is_marked && is_sure(names[*level - 1])) --*level;
    if (!level && !options_.card_rates) level = names.innermost(has_rate, end);
    const bool is_card = level && *level < names.file() && !is_sure(names[*level]) &&
                         shots_in_folder_[photo.parent_path()] >= card_like_count;
    if (!level || is_card) {
      unnamed_[names.display(names.file(), false)].push_back(photo);
      return;
    }
    // "24/jitter_24_a" names its rate twice; the display is above both.
    const std::optional<std::size_t> outer = names.innermost(is_sure, *level);
    const bool named_twice = outer && *outer + 1 == *level && *level == names.file();
    std::size_t display_level = *level;
    if (named_twice) display_level = *outer;
    const std::string display = names.display(display_level, true);
    if (names[*level].rates.size() > 1 || (named_twice && names[*outer].rates != names[*level].rates)) {
      jobs_.push_back({.display = display,
                       .files = {photo},
                       .problem = text_of(photo) +
                                  ": its path names more than one rate. Rename it, or list the pairs in a CSV file"});
      return;
    }
    // Shots of one rate still pair up if each format, or each shot, has a folder of its own.
    Path folder = photo.parent_path();
    const bool shares_parent = *level + 1 < names.file() && (sorts_by_format(folder) || shots_in_folder_[folder] == 1);
    if (shares_parent) folder = folder.parent_path();
    by_rate_[{display, names[*level].rates[0].hz(), folder}].push_back(photo);
  }

  void add_framedrop(const Path& photo, const PathNames& names, std::size_t level) {
    while (level > 0 && names[level - 1].says_framedrop) --level;
    Job job{names.display(level, true), Job::Test::framedrop, {}, {}, {photo}};
    std::vector<double> rates_hz;
    bool is_random = false;
    for (std::size_t i = level; i <= names.file(); ++i) {
      is_random = is_random || names[i].says_random;
      // The first name that gives rates gives them all: later numbers count shots.
      if (rates_hz.empty() || (names[i].says_random && names[i].refresh_rates_hz.size() > 1))
        rates_hz = names[i].refresh_rates_hz;
    }
    if (rates_hz.size() > 2 || (rates_hz.size() == 2 && !is_random))
      job.problem =
          text_of(photo) + ": its path names too many rates. Name it like framedrop-144 or framedrop-random-48-144";
    if (!rates_hz.empty()) job.rate_hz = *std::max_element(rates_hz.begin(), rates_hz.end());
    if (is_random) job.random_min_hz = options_.min_rate_hz.value_or(usual_min_rate_hz);
    if (is_random && rates_hz.size() > 1) job.random_min_hz = *std::min_element(rates_hz.begin(), rates_hz.end());
    jobs_.push_back(std::move(job));
  }

  // A photo called only "framedrop-random" has the rate of its display's other one.
  void complete_framedrop_jobs() {
    for (Job& job : jobs_) {
      if (job.test != Job::Test::framedrop || job.rate_hz) continue;
      job.rate_hz = options_.max_rate_hz;
      for (const Job& other : jobs_) {
        if (!job.rate_hz && other.test == Job::Test::framedrop && other.display == job.display)
          job.rate_hz = other.rate_hz;
      }
      if (!job.rate_hz)
        job.problem = text_of(job.files[0]) + ": its name gives no rate. Name it like framedrop-144, or give " +
                      name_of(batch_max_rate_setting);
    }
  }

  Path root_;
  const PlanOptions& options_;
  std::map<Path, std::size_t> shots_in_folder_;
  std::map<std::tuple<std::string, double, Path>, std::vector<Path>> by_rate_;
  std::map<std::string, std::vector<Path>> unnamed_;
  std::vector<Job> jobs_;
};

std::optional<Path> list_of(const Path& source) {
  std::error_code ignored;
  if (fs::is_regular_file(source, ignored)) {
    if (photo_rank(source))
      throw InputError(text_of(source), "is one photo. Give its folder, or use " + name_of(single_pair_setting));
    return source;
  }
  for (const Path& file : list_files(source, false)) {
    if (lower_case(text_of(file.filename())) == "pairs.csv") return file;
  }
  return std::nullopt;
}

void add_listed(const Path& source, const Path& list, Plan& plan) {
  std::set<Path> listed;
  std::vector<Job> jobs = listed_jobs(list, text_of(resolved_path(list.parent_path()).filename()));
  find_flats(jobs, list.parent_path(),
             [](const Path&, const std::string&, bool holds_no_other) { return holds_no_other; });
  for (const Job& job : jobs) {
    plan.jobs.push_back(job);
    for (const Path& file : job.files) listed.insert(resolved_path(file).replace_extension());
    if (job.flat) listed.insert(resolved_path(*job.flat).replace_extension());
  }
  plan.lists.push_back(hash_input(list));
  const std::string bytes = read_file(list, max_text_bytes);
  if (bytes.find('\0') == std::string::npos && valid_utf8(bytes) != bytes) plan.lists_in_a_code_page.push_back(list);
  if (source == list) return;
  for (const Path& photo : photos_under(source)) {
    if (!listed.contains(resolved_path(photo).replace_extension())) plan.unused_photos.push_back(photo);
  }
}

}  // namespace

Plan plan_batch(const std::vector<Path>& sources, const PlanOptions& options) {
  Plan plan;
  std::map<std::string, Path> source_of_display;
  std::set<Path> seen;
  for (const Path& source : sources) {
    if (!seen.insert(resolved_path(source)).second) continue;
    const std::size_t first = plan.jobs.size();
    if (const std::optional<Path> list = list_of(source)) {
      add_listed(source, *list, plan);
    } else {
      FolderPlanner(source, options).add_to(plan);
    }
    // Displays of one name in different places are different displays, but "dell/24" and "dell/25" are one.
    const Path home = home_of(source);
    for (std::size_t i = first; i < plan.jobs.size(); ++i) {
      std::string& display = plan.jobs[i].display;
      if (source_of_display.emplace(display, home).first->second != home) display += " (" + text_of(source) + ")";
    }
  }
  std::stable_sort(plan.jobs.begin(), plan.jobs.end(), [](const Job& a, const Job& b) {
    if (a.display != b.display)
      return naturally_before(a.display, b.display) ||
             (!naturally_before(b.display, a.display) && a.display < b.display);
    return std::tie(a.test, a.random_min_hz, a.rate_hz) < std::tie(b.test, b.random_min_hz, b.rate_hz);
  });
  return plan;
}

}  // namespace screenproof
