#include "analysis/io/file.hpp"

#include <fmt/core.h>
#include <openssl/sha.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <memory>
#include <random>
#include <set>

#include "analysis/core/error.hpp"

namespace screenproof {
namespace {

namespace fs = std::filesystem;

struct CloseStream {
  void operator()(std::FILE* stream) const { std::fclose(stream); }
};
using Stream = std::unique_ptr<std::FILE, CloseStream>;

std::string last_system_error() { return std::generic_category().message(errno); }

std::FILE* open_stream(const Path& path, bool for_writing) {
#ifdef _WIN32
  return _wfopen(path.c_str(), for_writing ? L"wbx" : L"rb");
#else
  return std::fopen(path.c_str(), for_writing ? "wbx" : "rb");
#endif
}

Stream open_input(const Path& path) {
  Stream stream(open_stream(path, false));
  if (!stream) throw InputError(text_of(path), "cannot be opened: " + last_system_error());
  return stream;
}

void read_exactly(const Stream& stream, const Path& path, std::string& buffer) {
  if (std::fread(buffer.data(), 1, buffer.size(), stream.get()) != buffer.size()) {
    throw InputError(text_of(path), "cannot be read to its end");
  }
}

// OpenSSL's low-level calls need no provider to be loaded, which would add to every start.
class Sha256 {
 public:
  Sha256() { SHA256_Init(&context_); }
  void add(std::string_view bytes) { SHA256_Update(&context_, bytes.data(), bytes.size()); }
  std::string finish() {
    std::array<unsigned char, SHA256_DIGEST_LENGTH> digest{};
    SHA256_Final(digest.data(), &context_);
    std::string hex;
    for (const unsigned char byte : digest) hex += fmt::format("{:02x}", byte);
    return hex;
  }

 private:
  SHA256_CTX context_{};
};

void collect_files(const Path& folder, bool recursive, std::set<Path>& visited, std::vector<Path>& files) {
  std::error_code failure;
  if (!visited.insert(fs::canonical(folder, failure)).second) return;
  std::vector<Path> entries;
  for (fs::directory_iterator entry(folder, failure), end; !failure && entry != end; entry.increment(failure)) {
    if (!text_of(entry->path().filename()).starts_with('.')) entries.push_back(entry->path());
  }
  if (failure) throw InputError(text_of(folder), "cannot be listed: " + failure.message());
  // Links go last, so that a folder is found under its own name.
  std::sort(entries.begin(), entries.end());
  std::stable_partition(entries.begin(), entries.end(), [&](const Path& p) { return !fs::is_symlink(p, failure); });
  for (const Path& entry : entries) {
    if (fs::is_regular_file(entry, failure)) files.push_back(entry);
    if (recursive && fs::is_directory(entry, failure)) collect_files(entry, true, visited, files);
  }
}

}  // namespace

std::string text_of(const Path& path) {
  const std::u8string utf8 = path.generic_u8string();
  return {utf8.begin(), utf8.end()};
}

Path path_from(std::string_view utf8) {
#ifdef _WIN32
  return std::u8string(utf8.begin(), utf8.end());
#else
  return utf8;  // Names in a legacy code page pass through unchanged.
#endif
}

std::size_t input_size(const Path& path) {
  std::error_code failure;
  const fs::file_status status = fs::status(path, failure);
  if (status.type() == fs::file_type::not_found) throw InputError(text_of(path), "no such file");
  if (failure) throw InputError(text_of(path), "cannot be opened: " + failure.message());
  if (fs::is_directory(status)) throw InputError(text_of(path), "is a folder, not a file");
  if (!fs::is_regular_file(status)) throw InputError(text_of(path), "is not a regular file");
  const std::size_t size = fs::file_size(path, failure);
  if (failure) throw InputError(text_of(path), "cannot be opened: " + failure.message());
  if (size == 0) throw InputError(text_of(path), "the file is empty");
  return size;
}

std::string read_file(const Path& path, std::size_t max_bytes) {
  const std::size_t size = input_size(path);
  if (size > max_bytes) {
    throw InputError(text_of(path), fmt::format("is {} MB, over the limit of {} MB for this kind of file",
                                                (size >> 20) + 1, max_bytes >> 20));
  }
  return read_head(path, size);
}

std::string read_head(const Path& path, std::size_t bytes) {
  std::string buffer(std::min(bytes, input_size(path)), '\0');
  read_exactly(open_input(path), path, buffer);
  return buffer;
}

std::string sha256_of(std::string_view bytes) {
  Sha256 hash;
  hash.add(bytes);
  return hash.finish();
}

InputFile hash_input(const Path& path) {
  constexpr std::size_t block_bytes = 1 << 18;
  std::size_t left = input_size(path);
  const Stream stream = open_input(path);
  Sha256 hash;
  for (std::string block; left > 0; left -= block.size()) {
    block.resize(std::min(left, block_bytes));
    read_exactly(stream, path, block);
    hash.add(block);
  }
  return {text_of(path), hash.finish()};
}

std::vector<Path> list_files(const Path& folder, bool recursive) {
  std::error_code failure;
  if (!fs::exists(folder, failure)) throw InputError(text_of(folder), "no such folder");
  if (!fs::is_directory(folder, failure)) throw InputError(text_of(folder), "is not a folder");
  std::set<Path> visited;
  std::vector<Path> files;
  collect_files(folder, recursive, visited, files);
  std::sort(files.begin(), files.end());
  return files;
}

OutputFile::OutputFile(Path destination) : destination_(std::move(destination)) {
  std::error_code failure;
  if (destination_.has_parent_path()) fs::create_directories(destination_.parent_path(), failure);
  if (failure) throw OutputError(text_of(destination_), failure.message());
  if (fs::is_directory(destination_, failure)) throw OutputError(text_of(destination_), "it is a folder");
  temporary_ = destination_.parent_path() / fmt::format(".screenproof-{:08x}.part", std::random_device{}());
  stream_ = open_stream(temporary_, true);
  if (stream_ == nullptr) throw OutputError(text_of(destination_), last_system_error());
}

OutputFile::~OutputFile() {
  if (stream_ != nullptr) std::fclose(stream_);
  std::error_code ignored;
  if (!temporary_.empty()) fs::remove(temporary_, ignored);
}

void OutputFile::write(std::string_view bytes) {
  if (!bytes.empty() && std::fwrite(bytes.data(), 1, bytes.size(), stream_) != bytes.size()) {
    throw OutputError(text_of(destination_), last_system_error());
  }
}

void OutputFile::close() {
  if (stream_ == nullptr) return;
  const int failed = std::fclose(stream_);
  stream_ = nullptr;
  if (failed != 0) throw OutputError(text_of(destination_), last_system_error());
}

void OutputFile::commit() {
  close();
  std::error_code failure;
  fs::rename(temporary_, destination_, failure);
  if (failure) throw OutputError(text_of(destination_), failure.message());
  temporary_.clear();
}

void write_file(const Path& path, std::string_view bytes) {
  OutputFile file(path);
  file.write(bytes);
  file.commit();
}

void refuse_to_overwrite(const Path& path) {
  std::error_code ignored;
  if (fs::exists(fs::symlink_status(path, ignored))) {
    throw OutputError(text_of(path), "it exists already. Remove it, or choose another name");
  }
}

}  // namespace screenproof
