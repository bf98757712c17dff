#pragma once

// The photos of a set of jitter pairs, each file decoded once and measured on the grid of each rate that it serves.

#include <exception>
#include <optional>
#include <span>
#include <vector>

#include "analysis/photo/jitter/jitter_set.hpp"
#include "analysis/photo/jitter/measurement.hpp"

namespace screenproof {

class SetPhotos {
 public:
  SetPhotos(std::span<const JitterPair> pairs, const JitterSetOptions& options);

  // Whether both photos of the pair could be read.
  bool has(std::size_t pair) const;
  // These throw what reading the file threw.
  PhotoPair photos_of(std::size_t pair) const;
  // Null if the pair has none.
  const MeasuredPhoto* flat_of(std::size_t pair) const;

 private:
  struct Entry {
    Path file;
    ScreenHints hints;
    MeasuredPhoto photo;
    std::exception_ptr failure;
  };
  struct PairEntries {
    std::array<std::size_t, 2> photos{};
    std::optional<std::size_t> flat;
  };

  std::size_t entry_for(const Path& file, const ScreenHints& hints, bool on_any_grid);
  void read_and_locate(std::span<const std::size_t> entries, const JitterSetOptions& options);
  const MeasuredPhoto* photo_in(std::size_t entry) const;

  std::vector<Entry> entries_;
  std::vector<PairEntries> pairs_;
};

}  // namespace screenproof
