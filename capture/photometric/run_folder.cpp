#include "capture/photometric/run_folder.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "analysis/core/error.hpp"
#include "analysis/core/strings.hpp"
#include "analysis/io/json/json.hpp"
#include "analysis/io/text/text.hpp"
#include "analysis/photometry/samples/folder_contents.hpp"

namespace screenproof {
namespace {

namespace fs = std::filesystem;

constexpr const char* progress_name = "run.json";
constexpr const char* readings_name = "readings.csv";
constexpr const char* scratch_name = ".measuring";

bool is_among(const std::vector<std::string>& names, std::string_view name) {
  return std::find(names.begin(), names.end(), name) != names.end();
}

void move_file(const Path& from, const Path& to) {
  refuse_to_overwrite(to);
  std::error_code failure;
  fs::create_directories(to.parent_path(), failure);
  fs::rename(from, to, failure);
  if (failure) throw OutputError(text_of(to), failure.message());
}

std::string time_and_code(std::optional<Seconds> time, std::optional<int> code) {
  std::string cells;
  if (time) cells = fmt::format("{:.1f}", time->count());
  cells += ",";
  if (code) cells += std::to_string(*code);
  return cells;
}

}  // namespace

RunFolder::RunFolder(Path folder, FolderPatterns set, std::string settings, bool simulated)
    : folder_(std::move(folder)),
      set_(set),
      settings_(std::move(settings)),
      header_("pattern,point,Y,x,y,time_s,code,image\n") {
  if (simulated) {
    settings_ += ", simulated";
    header_.insert(0, "# Simulated readings\n");
  }
  if (fs::exists(folder_ / progress_name)) {
    resume();
    return;
  }
  if (fs::is_directory(folder_)) {
    const FolderContents contents = sort_folder_files(folder_, set_);
    if (!contents.measurements.empty() || !contents.readings.empty()) {
      throw OutputError(text_of(folder_), "it holds measurements that are not from a guided run. Choose another --out");
    }
  }
}

RunFolder::~RunFolder() {
  std::error_code ignored;
  fs::remove_all(folder_ / scratch_name, ignored);
}

void RunFolder::resume() {
  const Value progress = read_json(folder_ / progress_name);
  if (!progress["settings"].is_text() || !progress["finished"].is_array()) {
    throw InputError(text_of(folder_ / progress_name), "is not the record of a guided run. Choose another --out");
  }
  for (const Value& test : progress["finished"].array()) finished_.push_back(display_text(test));
  if (progress["settings"].text() != settings_) {
    throw UsageError(
        fmt::format("{} holds a run with other settings ({}) than this one ({}). Give the same options, or "
                    "another --out",
                    text_of(folder_), progress["settings"].text(), settings_));
  }
  if (!fs::exists(folder_ / readings_name)) return;
  const std::string text = read_text(folder_ / readings_name, max_readings_bytes);
  if (!text.starts_with(header_)) {
    throw InputError(text_of(folder_ / readings_name),
                     "has been saved in another form, so the run cannot add to it. Choose another --out");
  }
  for (const std::string_view line : split(std::string_view(text).substr(header_.size()), '\n')) {
    if (!line.empty()) rows_.push_back(std::string(line) + "\n");
  }
}

bool RunFolder::is_finished(const std::string& test) const { return is_among(finished_, test); }

void RunFolder::finish(const std::string& test) {
  finished_.push_back(test);
  save_progress();
}

void RunFolder::save_progress() const {
  write_file(folder_ / progress_name,
             json_text(Value::Object{{"settings", settings_}, {"finished", Value::list(finished_)}}));
}

void RunFolder::save_rows() const { write_file(folder_ / readings_name, header_ + join(rows_, "")); }

void RunFolder::set_aside(const std::vector<std::string>& patterns) {
  save_progress();
  for (const std::string& pattern : patterns) image_counts_.erase(pattern);
  Path rejected;
  for (int attempt = 1; rejected.empty() || fs::exists(rejected); ++attempt) {
    rejected = folder_ / "rejected" / fmt::format("{}-{}", patterns.at(0), attempt);
  }
  for (const PatternFiles& image : sort_folder_files(folder_, set_).measurements) {
    if (!is_among(patterns, image.pattern)) continue;
    for (const Path& file : image.files) move_file(file, rejected / file.filename());
  }
  const auto left_over = std::stable_partition(rows_.begin(), rows_.end(), [&](const std::string& row) {
    return !is_among(patterns, row.substr(0, row.find(',')));
  });
  if (left_over == rows_.end()) return;
  write_file(rejected / readings_name, header_ + join({left_over, rows_.end()}, ""));
  rows_.erase(left_over, rows_.end());
  save_rows();
}

Path RunFolder::fresh_scratch() const {
  Path scratch = folder_ / scratch_name;
  std::error_code failure;
  fs::remove_all(scratch, failure);
  fs::create_directories(scratch, failure);
  if (failure) throw OutputError(text_of(folder_), failure.message());
  return scratch;
}

void RunFolder::add_reading(const Reading& reading, std::optional<int> code) {
  std::string luminance = fmt::format("{:.7g}", *reading.luminance);
  if (reading.below) luminance.insert(0, "<");
  if (reading.above) luminance.insert(0, ">");
  std::string colour = ",";
  if (reading.colour) colour = fmt::format("{:.6f},{:.6f}", reading.colour->x, reading.colour->y);
  rows_.push_back(fmt::format("{},{},{},{},{},\n", reading.pattern, reading.point, luminance, colour,
                              time_and_code(reading.time, code)));
  save_rows();
}

void RunFolder::add_image(const std::string& pattern, const std::vector<Path>& files, std::optional<Seconds> time,
                          std::optional<int> code) {
  save_progress();
  std::string name = pattern;
  if (pattern != locator_pattern) name += fmt::format("-{:02}", ++image_counts_[pattern]);
  for (std::size_t i = 0; i < files.size(); ++i) {
    std::string exposure;
    if (files.size() > 1) exposure = fmt::format("-exp{}", i + 1);
    move_file(files[i], folder_ / path_from(name + exposure + text_of(files[i].extension())));
  }
  if (!time && !code) return;
  rows_.push_back(fmt::format("{},,,,,{},{}\n", pattern, time_and_code(time, code), name));
  save_rows();
}

bool RunFolder::has_image(std::string_view pattern) const {
  const FolderContents contents = sort_folder_files(folder_, set_);
  return std::any_of(contents.measurements.begin(), contents.measurements.end(),
                     [&](const PatternFiles& image) { return image.pattern == pattern; });
}

}  // namespace screenproof
