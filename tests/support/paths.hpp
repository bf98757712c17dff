#pragma once

#include <string_view>

#include "analysis/io/file.hpp"

namespace screenproof {

Path program_path();
Path source_folder();

// A new empty folder, removed with all that it holds.
class ScratchFolder {
 public:
  ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder();

  const Path& path() const { return path_; }
  Path operator/(std::string_view name) const { return path_ / path_from(name); }
  // Writes a file, and returns its path.
  Path write(std::string_view name, std::string_view bytes) const;

 private:
  Path path_;
};

}  // namespace screenproof
