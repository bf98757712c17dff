#pragma once

// The folder that a photometric run fills: readings.csv, images, and run.json, which says what is finished.

#include <map>
#include <string>
#include <vector>

#include "analysis/io/readings/readings.hpp"
#include "analysis/photometry/samples/pattern_set.hpp"

namespace screenproof {

class RunFolder {
 public:
  // `settings` must be those of any earlier run in the folder. A folder with measurements from elsewhere is refused.
  RunFolder(Path folder, FolderPatterns set, std::string settings, bool simulated);
  RunFolder(const RunFolder&) = delete;
  RunFolder& operator=(const RunFolder&) = delete;
  ~RunFolder();

  const Path& path() const { return folder_; }
  bool is_finished(const std::string& test) const;
  void finish(const std::string& test);
  // Moves what an interrupted test left of these patterns into the folder `rejected`.
  void set_aside(const std::vector<std::string>& patterns);

  // Empties and returns the place for images that may not be kept.
  Path fresh_scratch() const;
  // Each is on the disk when it returns. `code` is that of a checkerboard's white.
  void add_reading(const Reading& reading, std::optional<int> code);
  // Moves the files in, as the next image of `pattern`.
  void add_image(const std::string& pattern, const std::vector<Path>& files, std::optional<Seconds> time,
                 std::optional<int> code);
  bool has_image(std::string_view pattern) const;

 private:
  void resume();
  void save_progress() const;
  void save_rows() const;

  Path folder_;
  FolderPatterns set_;
  std::string settings_;
  std::string header_;
  std::vector<std::string> rows_;  // Lines of readings.csv.
  std::vector<std::string> finished_;
  std::map<std::string, int> image_counts_;
};

}  // namespace screenproof
