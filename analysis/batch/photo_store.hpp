#pragma once

// The files of a run's jitter sets. A photo that several sets need, such as a flat or the one between two successive
// pairs, is decoded once and kept until the last of them is done. Threads may share a store.

#include <atomic>
#include <cstddef>
#include <exception>
#include <functional>
#include <map>
#include <mutex>
#include <optional>
#include <vector>

#include "analysis/photo/jitter/jitter_set.hpp"

namespace screenproof {

// Each file once.
std::vector<Path> photos_and_flats_of(const std::vector<JitterPair>& pairs);

class PhotoStore {
 public:
  using Decoder = std::function<Photo(const Path&)>;

  // Folders need at most two photos and two flats for each rate. Only a list that repeats its files far apart needs
  // more, and then time is spent instead of memory.
  static constexpr std::size_t most_kept = 48;

  // Each set names each of its files once.
  explicit PhotoStore(
      const std::vector<std::vector<Path>>& sets, Decoder decode = [](const Path& file) { return read_photo(file); });

  // Of pairs whose files are in the store.
  JitterSet jitter_set(std::vector<JitterPair> pairs, JitterSetOptions options);
  // Throws what decoding the file threw.
  Photo read(const Path& file);
  // With their hashes, which are worked out once. Files that cannot be opened are left out.
  std::vector<InputFile> inputs(const std::vector<Path>& files);
  // Adds those that the result does not list yet.
  void add_inputs(const std::vector<Path>& files, Result& result);
  // The set with these files is done.
  void release(const std::vector<Path>& files);

 private:
  struct Entry {
    std::mutex mutex;
    std::size_t sets_left = 0;
    std::optional<InputFile> input;
    std::optional<Photo> photo;
    std::exception_ptr failure;
  };

  Decoder decode_;
  std::map<Path, Entry> entries_;
  std::atomic<std::size_t> kept_ = 0;
};

}  // namespace screenproof
