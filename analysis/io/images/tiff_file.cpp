#include "analysis/io/images/tiff_file.hpp"

#include <array>
#include <cstdarg>
#include <cstdio>

namespace screenproof {
namespace {

int keep_first_message(TIFF*, void* kept, const char*, const char* format, va_list arguments) {
  auto* message = static_cast<std::string*>(kept);
  if (message != nullptr && message->empty()) {
    std::array<char, 200> text{};
    std::vsnprintf(text.data(), text.size(), format, arguments);
    *message = text.data();
  }
  return 1;
}

int note_lost_profile(TIFF* tiff, void* is_lost, const char* module, const char* format, va_list arguments) {
  std::string message;
  keep_first_message(tiff, &message, module, format, arguments);
  if (message.find("ICC Profile") != std::string::npos) *static_cast<bool*>(is_lost) = true;
  return 1;
}

}  // namespace

TiffFile::TiffFile(std::istream& stream, std::uint64_t bytes, std::string name)
    : stream_(stream), bytes_(bytes), name_(std::move(name)) {
  const std::unique_ptr<TIFFOpenOptions, decltype(&TIFFOpenOptionsFree)> options(TIFFOpenOptionsAlloc(),
                                                                                 TIFFOpenOptionsFree);
  TIFFOpenOptionsSetMaxSingleMemAlloc(options.get(), max_buffer_bytes);
  TIFFOpenOptionsSetErrorHandlerExtR(options.get(), keep_first_message, &error_);
  TIFFOpenOptionsSetWarningHandlerExtR(options.get(), note_lost_profile, &has_lost_profile_);
  stream.clear();
  stream.seekg(0);
  const auto read = [](thandle_t self, void* destination, tmsize_t count) -> tmsize_t {
    return static_cast<TiffFile*>(self)->stream_.rdbuf()->sgetn(static_cast<char*>(destination), count);
  };
  tiff_.reset(TIFFClientOpenExt(
      "image", "rm", this, read, [](thandle_t, void*, tmsize_t) { return tmsize_t{-1}; }, seek,
      [](thandle_t) { return 0; }, [](thandle_t self) { return toff_t{static_cast<TiffFile*>(self)->bytes_}; }, nullptr,
      nullptr, options.get()));
}

toff_t TiffFile::seek(thandle_t self, toff_t offset, int whence) {
  const auto& file = *static_cast<TiffFile*>(self);
  std::ios::seekdir from = std::ios::end;
  if (whence == SEEK_SET) from = std::ios::beg;
  if (whence == SEEK_CUR) from = std::ios::cur;
  if (offset > file.bytes_) return static_cast<toff_t>(-1);
  return file.stream_.rdbuf()->pubseekoff(static_cast<std::streamoff>(offset), from, std::ios::in);
}

}  // namespace screenproof
