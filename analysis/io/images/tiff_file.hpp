#pragma once

#include <tiffio.h>

#include <cstdint>
#include <istream>
#include <memory>
#include <string>

#include "analysis/core/error.hpp"

namespace screenproof {

// libtiff over a stream, with its allocations bounded and its messages kept instead of printed.
class TiffFile {
 public:
  static constexpr std::int64_t max_buffer_bytes = std::int64_t{400} << 20;

  TiffFile(std::istream& stream, std::uint64_t bytes, std::string name);
  TiffFile(const TiffFile&) = delete;
  TiffFile& operator=(const TiffFile&) = delete;

  // Null if the stream holds no TIFF.
  TIFF* get() const { return tiff_.get(); }
  const std::string& name() const { return name_; }
  InputError damaged() const { return {name_, "is a damaged or cut-short TIFF (" + error_ + ")"}; }
  // Whether it names an ICC profile that could not be read.
  bool has_lost_profile() const { return has_lost_profile_; }

  template <typename Number>
  Number field(ttag_t tag) const {
    Number value{};
    TIFFGetFieldDefaulted(get(), tag, &value);
    return value;
  }

 private:
  static toff_t seek(thandle_t self, toff_t offset, int whence);

  std::istream& stream_;
  std::uint64_t bytes_;
  std::string name_;
  std::string error_;
  std::unique_ptr<TIFF, decltype(&TIFFClose)> tiff_{nullptr, TIFFClose};
  bool has_lost_profile_ = false;
};

}  // namespace screenproof
