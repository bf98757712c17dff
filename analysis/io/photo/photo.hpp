#pragma once

// Reads a photograph of any supported kind, recognised by its content, binned straight to a working size.
// There is no demosaicing and no automatic brightness.

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "analysis/core/image.hpp"
#include "analysis/core/units.hpp"
#include "analysis/io/file.hpp"

namespace screenproof {

constexpr std::int64_t max_photo_pixels = 300'000'000;

// What the file says about the shot. Anything may be missing.
struct CameraSettings {
  std::string make;
  std::string model;
  std::string serial_number;
  std::optional<Seconds> exposure;
  std::optional<double> iso;
  std::optional<double> f_number;
  std::optional<double> focal_length_mm;
  std::optional<Seconds> taken_at;  // Since 1970, on the camera's own clock.
  std::optional<bool> stabilisation;
  std::optional<bool> autofocus;
  std::optional<bool> automatic_white_balance;
  bool has_sub_second_time = false;  // The file gives `taken_at` to a fraction of a second, even if that is zero.

  // The simulated bench names itself in the make.
  bool simulated() const { return make.starts_with("Simulated"); }
};

enum class PhotoFormat { raw, jpeg, png, tiff, heif };
std::string_view name_of(PhotoFormat format);

// What became of the black level that a RAW file states.
enum class BlackLevel {
  stated,  // Nothing in the file confirms or contradicts it.
  confirmed_by_border,
  confirmed_by_picture,
  corrected_from_border,
  corrected_from_picture,
  too_low,   // A pedestal is left in the channels.
  too_high,  // Some of the light was taken away with it.
};

// A RAW file's levels, in the sensor's counts.
struct SensorLevels {
  BlackLevel black = BlackLevel::stated;
  double stated_black_counts = 0;
  double found_black_counts = 0;  // The best estimate, whether or not the channels were corrected to it.
  double black_doubt = 0;         // How far 0 in `channels` may be from no light, in their units.
  int stated_white_counts = 0;    // 1 in `channels`.
  int clipping_counts = 0;        // Where the sensor saturates, which can be well short of that.
};

struct Photo {
  InputFile file;
  PhotoFormat format = PhotoFormat::jpeg;
  PixelSize full_size;  // With the orientation applied.
  int binning = 1;      // Pixels of the file along one side of a working pixel.
  CameraSettings settings;

  // Red, green and blue in linear light, with the orientation applied. RAW: the sensor's own colours, 0 at the
  // black level and 1 at the white level, with no white balance. Others: code values decoded with gamma 2.2,
  // or by the file's colour profile where its tone curve is far from that.
  std::array<Plane, 3> channels;
  Mask clipped;  // Non-zero where a working pixel holds a saturated one.

  std::array<float, 3> white_balance{1, 1, 1};  // RAW: the as-shot factors, with green at 1.
  float baseline_gain = 1;                      // RAW: the DNG's BaselineExposure, as a factor.
  Plane preview;  // RAW: the camera's own rendering, desaturated, in code values. Empty if there is none.

  // True for RAW. Any other file has been through a camera's or an editor's own curve, which no profile describes.
  bool tone_curve_known = false;
  SensorLevels levels;          // RAW only.
  std::string applied_profile;  // What the file was decoded by, if not gamma 2.2: "ICC profile", for one.

  PixelSize size() const { return channels[0].size(); }
};

struct PhotoOptions {
  // Binning stops short of bringing the longer side below this. A colour mosaic always bins at least one cell.
  int working_side = 900;
  // Whether a RAW file's darkest parts may correct its black level. Turn it off where a dark frame is subtracted.
  bool black_from_picture = true;
};

// Throws an InputError that names the file and the cause.
Photo read_photo(const Path& path, const PhotoOptions& options = {});
// By its header alone, so it may still fail to decode.
bool is_photo(const Path& path);
// Quick: decodes no pixels, and never throws for missing metadata.
CameraSettings read_camera_settings(const Path& path);
// From a file's first bytes. A TIFF container may still turn out to be RAW, and unknown bytes may be RAW too.
std::optional<PhotoFormat> photo_container(std::string_view head);

}  // namespace screenproof
