#include "capture/camera/photo_files.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "analysis/core/error.hpp"
#include "analysis/core/strings.hpp"

namespace screenproof {
namespace {

constexpr std::array<std::string_view, 19> raw_extensions{".3fr", ".arw", ".cr2", ".cr3", ".crw", ".dng", ".fff",
                                                          ".iiq", ".mos", ".mrw", ".nef", ".nrw", ".orf", ".pef",
                                                          ".raf", ".raw", ".rw2", ".rwl", ".srw"};
constexpr std::array<std::string_view, 8> rendered_extensions{".heic", ".heif", ".hif", ".jpeg",
                                                              ".jpg",  ".png",  ".tif", ".tiff"};

std::string lower_extension(const Path& file) { return lower_case(text_of(file.extension())); }

}  // namespace

bool has_raw_extension(const Path& file) { return std::ranges::count(raw_extensions, lower_extension(file)) > 0; }

bool has_photo_extension(const Path& file) {
  return has_raw_extension(file) || std::ranges::count(rendered_extensions, lower_extension(file)) > 0;
}

std::string extension_for(std::string_view bytes, const std::string& name) {
  constexpr std::size_t signature_bytes = 16;
  const std::optional<PhotoFormat> container = photo_container(bytes.substr(0, signature_bytes));
  if (container == PhotoFormat::jpeg) return ".jpg";
  if (container == PhotoFormat::png) return ".png";
  if (container == PhotoFormat::heif) return ".heic";
  if (has_raw_extension(path_from(name))) return lower_extension(path_from(name));
  if (container == PhotoFormat::tiff) return ".tif";
  return ".raw";
}

CameraSettings recorded_settings(const Path& file) {
  try {
    return read_camera_settings(file);
  } catch (const InputError&) {
    return {};
  }
}

std::optional<Seconds> stamp_of(const CameraSettings& settings) {
  if (!settings.taken_at) return std::nullopt;
  return Seconds(std::floor(settings.taken_at->count()));
}

void set_aside(const Path& file, std::string_view label) {
  std::error_code failure;
  Path aside = file;
  for (int number = 1; std::filesystem::exists(aside, failure); ++number) {
    aside = Path(file).replace_extension(path_from(fmt::format("{}-{}{}", label, number, text_of(file.extension()))));
  }
  std::filesystem::rename(file, aside, failure);
  if (failure) throw OutputError(text_of(aside), failure.message());
}

}  // namespace screenproof
