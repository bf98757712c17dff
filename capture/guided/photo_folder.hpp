#pragma once

// Where a guided run keeps one test's photos. A photo lands in rejected/ and moves up only once its frame log is
// known to be good, so whatever stops a run, every photo that `batch` finds has been checked. Nothing is deleted.

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/io/file.hpp"

namespace screenproof {

// `name` is a photo's file name without its extension, such as "a".
class PhotoFolder {
 public:
  explicit PhotoFolder(Path folder) : folder_(std::move(folder)) {}

  // The RAW file, if there is one.
  std::optional<Path> find(const std::string& name) const;
  // An unused stem in rejected/, such as rejected/a-3.
  Path new_take(const std::string& name) const;
  void keep(const Path& take, const std::string& name) const;
  void reject(const std::string& name, std::string_view reason) const;

 private:
  Path folder_;
};

Path frame_log_path(const Path& stem);
// Leaves a note beside a take that stays in rejected/.
void note_rejection(const Path& take, std::string_view reason);

}  // namespace screenproof
