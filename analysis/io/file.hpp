#pragma once

#include <cstddef>
#include <cstdio>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/core/result.hpp"

namespace screenproof {

using Path = std::filesystem::path;

// UTF-8 with forward slashes, on any system.
std::string text_of(const Path& path);
Path path_from(std::string_view utf8);

// The readers throw InputError for a file that is missing, empty, unreadable or no regular file.
std::size_t input_size(const Path& path);
std::string read_file(const Path& path, std::size_t max_bytes);
std::string read_head(const Path& path, std::size_t bytes);

std::string sha256_of(std::string_view bytes);
// Reads the file in blocks, whatever its size.
InputFile hash_input(const Path& path);

// Sorted, without hidden files. With `recursive` it follows links, and enters each folder only once.
std::vector<Path> list_files(const Path& folder, bool recursive);

// Writes beside the destination, and renames on commit(): a failure or a kill leaves what was there before.
// It makes missing folders. Every failure is an OutputError.
class OutputFile {
 public:
  explicit OutputFile(Path destination);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  void write(std::string_view bytes);
  // Ends the writing, so that several files can all be whole before any is committed.
  void close();
  void commit();

 private:
  Path destination_;
  Path temporary_;
  std::FILE* stream_ = nullptr;
};

void write_file(const Path& path, std::string_view bytes);
// For commands that make new files, which must never replace one of the user's.
void refuse_to_overwrite(const Path& path);

}  // namespace screenproof
