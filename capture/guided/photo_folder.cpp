#include "capture/guided/photo_folder.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "analysis/core/error.hpp"
#include "analysis/core/strings.hpp"

namespace screenproof {
namespace {

constexpr std::string_view log_ending = ".frames.csv";
constexpr std::string_view note_ending = ".txt";

Path with_ending(const Path& stem, std::string_view ending) { return path_from(text_of(stem) + std::string(ending)); }

bool is_finished_photo(const Path& file) {
  const std::string extension = lower_case(text_of(file.extension()));
  const auto others = {"", ".csv", ".txt", ".xmp", ".json", ".html"};
  return std::find(others.begin(), others.end(), extension) == others.end();
}

// The log, then any JPEG, and last the photo that is judged.
std::vector<Path> files_of(const Path& stem) {
  std::error_code ignored;
  if (!std::filesystem::is_directory(stem.parent_path(), ignored)) return {};
  std::vector<Path> files = list_files(stem.parent_path(), false);
  std::erase_if(files, [&](const Path& file) {
    return file.stem() != stem.filename() && file.filename() != frame_log_path(stem).filename();
  });
  const auto rank = [](const Path& file) {
    if (!is_finished_photo(file)) return 0;
    if (lower_case(text_of(file.extension())).starts_with(".jp")) return 1;
    return 2;
  };
  std::stable_sort(files.begin(), files.end(), [&](const Path& a, const Path& b) { return rank(a) < rank(b); });
  return files;
}

void move_files(const Path& from, const Path& to) {
  for (const Path& file : files_of(from)) {
    const Path destination = with_ending(to, text_of(file.filename()).substr(text_of(from.filename()).size()));
    refuse_to_overwrite(destination);
    std::error_code failure;
    std::filesystem::create_directories(destination.parent_path(), failure);
    std::filesystem::rename(file, destination, failure);
    if (failure) throw OutputError(text_of(destination), failure.message());
  }
}

}  // namespace

std::optional<Path> PhotoFolder::find(const std::string& name) const {
  const std::vector<Path> files = files_of(folder_ / name);
  if (files.empty() || !is_finished_photo(files.back())) return std::nullopt;
  return files.back();
}

Path PhotoFolder::new_take(const std::string& name) const {
  for (int number = 1;; ++number) {
    Path take = folder_ / "rejected" / fmt::format("{}-{}", name, number);
    if (files_of(take).empty()) return take;
  }
}

void PhotoFolder::keep(const Path& take, const std::string& name) const {
  // Only a log can be in the way: one whose photo was removed, or never followed it.
  move_files(folder_ / name, new_take(name));
  move_files(take, folder_ / name);
  std::error_code not_empty;
  std::filesystem::remove(take.parent_path(), not_empty);
}

void PhotoFolder::reject(const std::string& name, std::string_view reason) const {
  const Path take = new_take(name);
  move_files(folder_ / name, take);
  note_rejection(take, reason);
}

Path frame_log_path(const Path& stem) { return with_ending(stem, log_ending); }

void note_rejection(const Path& take, std::string_view reason) {
  const Path note = with_ending(take, note_ending);
  std::error_code ignored;
  if (!std::filesystem::exists(note, ignored)) write_file(note, std::string(reason) + "\n");
}

}  // namespace screenproof
