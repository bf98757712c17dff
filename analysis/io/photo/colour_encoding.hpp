#pragma once

// How a JPEG, PNG, TIFF or HEIF file's code values stand for light.
//
// The standard reads the code values that an editor shows, and takes them for gamma 2.2. So a file whose tone curve is
// sRGB's or gamma 2.2 (Adobe RGB and Display P3 too) is read as an untagged one is. Any other is decoded as it says:
// its tone curves before binning, and the mixing of its colours into sRGB's primaries after, on far fewer pixels.

#include <array>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/core/image.hpp"

namespace screenproof {

// Light at even steps of the code value, from black to white.
struct ToneCurve {
  std::vector<float> light;

  // `code` runs from 0 to 1.
  double light_at(double code) const;
  double code_at(double wanted_light) const;
};

// As constructed, it is gamma 2.2.
struct ColourEncoding {
  std::string source;  // For people, such as "ICC profile".
  std::array<ToneCurve, 3> curves;
  std::function<void(std::array<Plane, 3>&)> mix;  // May be empty.

  bool is_gamma_22() const { return source.empty(); }
};

// Each throws an InputError that names `file` for what is damaged, or does not say how much light a code is.
ColourEncoding encoding_of_icc_profile(std::string_view bytes, const std::string& file);
// Light is the code value to the power `exponent`.
ColourEncoding encoding_of_gamma(double exponent, const std::string& file);
// TransferCharacteristics of ITU-T H.273, as in PNG's cICP and HEIF's nclx.
ColourEncoding encoding_of_transfer_code(int code, const std::string& file);

}  // namespace screenproof
