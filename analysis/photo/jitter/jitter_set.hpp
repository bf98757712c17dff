#pragma once

// Jitter pairs of one display, judged together. Those that were taken from one tripod position help each other:
//
// - What is the same at every rate is the panel or the room, so the set is its own flat.
// - The screen is in the same place in all of them, also where a black column hides one of its edges.
// - A zone's light is the white level over the rate, which exposes a pair that is filed under the wrong one.
//
// The photos themselves show which of them share a position. A pair that shares it with no other is judged alone.

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "analysis/photo/jitter/jitter.hpp"

namespace screenproof {

struct JitterPair {
  Path a;
  Path b;
  VideoRate rate;
  std::optional<Corners> corners;  // In the pixels of the upright file.
  std::optional<Path> flat;        // A photo of plain gray.
  // The flat was only found near the photos. If it does not suit them, it is left out with a warning.
  bool flat_is_optional = false;
};

struct JitterSetOptions {
  std::optional<double> aspect;  // The screen's true width over its height.
  bool difference_only = false;
  bool with_pictures = false;
  // Stands in for read_photo, for callers that share files between sets. Threads call it, once for each file.
  std::function<Photo(const Path&)> read;
};

class JitterSet {
 public:
  // Decodes each file once, side by side, and keeps 3 to 10 MB of each. A file that cannot be read throws nothing here.
  JitterSet(std::vector<JitterPair> pairs, const JitterSetOptions& options);
  ~JitterSet();

  // The outcome of one of the pairs. It records its own photos and flat only. Threads may call this at the same time.
  // Throws an InputError for a file of this pair that cannot be read or does not match the other.
  JitterOutcome outcome(std::size_t pair) const;
  // The same, as a result.
  Result judge(std::size_t pair) const;

 private:
  struct Contents;
  std::unique_ptr<const Contents> contents_;
};

}  // namespace screenproof
