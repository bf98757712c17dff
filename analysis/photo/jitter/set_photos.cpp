#include "analysis/photo/jitter/set_photos.hpp"

#include <algorithm>
#include <map>

#include "analysis/core/error.hpp"
#include "analysis/core/parallel.hpp"
#include "analysis/photo/jitter/set_position.hpp"

namespace screenproof {
namespace {

bool are_same_corners(const std::optional<Corners>& a, const std::optional<Corners>& b) {
  if (!a || !b) return !a && !b;
  return std::equal(a->begin(), a->end(), b->begin(), [](Point one, Point other) { return length(one - other) == 0; });
}

}  // namespace

SetPhotos::SetPhotos(std::span<const JitterPair> pairs, const JitterSetOptions& options) {
  for (const JitterPair& pair : pairs) {
    const ScreenHints hints{.grid = pair.rate.grid(), .corners = pair.corners, .aspect = options.aspect};
    pairs_.push_back({{entry_for(pair.a, hints, false), entry_for(pair.b, hints, false)}});
    if (pair.flat) pairs_.back().flat = entry_for(*pair.flat, hints, true);
  }
  std::map<Path, std::vector<std::size_t>> by_file;
  for (std::size_t entry = 0; entry < entries_.size(); ++entry) {
    by_file[entries_[entry].file.lexically_normal()].push_back(entry);
  }
  std::vector<std::vector<std::size_t>> files;
  for (const auto& [file, entries] : by_file) files.push_back(entries);
  for_each_in_parallel(files.size(), [&](std::size_t file) { read_and_locate(files[file], options); });

  std::vector<LocatedPhoto*> located_photos;
  for (Entry& entry : entries_) {
    if (!entry.failure) located_photos.push_back(&entry.photo.located);
  }
  share_screens(located_photos);
  for_each_in_parallel(entries_.size(), [&](std::size_t entry) {
    MeasuredPhoto& photo = entries_[entry].photo;
    if (photo.located.screen.view) photo.zoned = zone_photo(photo.located, entries_[entry].hints.grid);
  });
}

bool SetPhotos::has(std::size_t pair) const {
  return !entries_[pairs_.at(pair).photos[0]].failure && !entries_[pairs_.at(pair).photos[1]].failure;
}

PhotoPair SetPhotos::photos_of(std::size_t pair) const {
  return {photo_in(pairs_.at(pair).photos[0]), photo_in(pairs_.at(pair).photos[1])};
}

const MeasuredPhoto* SetPhotos::flat_of(std::size_t pair) const {
  if (!pairs_.at(pair).flat) return nullptr;
  return photo_in(*pairs_[pair].flat);
}

std::size_t SetPhotos::entry_for(const Path& file, const ScreenHints& hints, bool on_any_grid) {
  const auto found = std::find_if(entries_.begin(), entries_.end(), [&](const Entry& entry) {
    return entry.file == file && (on_any_grid || entry.hints.grid == hints.grid) &&
           are_same_corners(entry.hints.corners, hints.corners);
  });
  if (found != entries_.end()) return found - entries_.begin();
  entries_.push_back({file, hints});
  return entries_.size() - 1;
}

void SetPhotos::read_and_locate(std::span<const std::size_t> entries, const JitterSetOptions& options) {
  Photo photo;
  try {
    const Path& file = entries_[entries[0]].file;
    if (options.read) {
      photo = options.read(file);
    } else {
      photo = read_photo(file);
    }
  } catch (const std::exception&) {
    for (const std::size_t entry : entries) entries_[entry].failure = std::current_exception();
    return;
  }
  const auto locate_for = [](Entry& entry, Photo own) {
    own.file.path = text_of(entry.file);
    try {
      entry.photo.located = locate_screen_in(std::move(own), entry.hints);
    } catch (const std::exception&) {
      entry.failure = std::current_exception();
    }
  };
  for (const std::size_t entry : entries.first(entries.size() - 1)) locate_for(entries_[entry], photo);
  locate_for(entries_[entries.back()], std::move(photo));
}

const MeasuredPhoto* SetPhotos::photo_in(std::size_t entry) const {
  if (entries_[entry].failure) std::rethrow_exception(entries_[entry].failure);
  return &entries_[entry].photo;
}

}  // namespace screenproof
