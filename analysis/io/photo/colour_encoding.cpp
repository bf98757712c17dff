#include "analysis/io/photo/colour_encoding.hpp"

#include <fmt/core.h>

#define CMS_NO_REGISTER_KEYWORD
#include <lcms2.h>

#include <algorithm>
#include <cmath>
#include <memory>

#include "analysis/core/error.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"

namespace screenproof {
namespace {

constexpr int tone_curve_steps = 4096;
constexpr std::string_view export_as_srgb = "Export it again as sRGB, or use the RAW file";

using IccProfile = std::unique_ptr<void, decltype(&cmsCloseProfile)>;
using IccTransform = std::shared_ptr<void>;
using Triple = std::array<float, 3>;

ToneCurve tabulate(const std::function<double(double)>& light_of) {
  ToneCurve curve;
  for (int step = 0; step <= tone_curve_steps; ++step) {
    curve.light.push_back(static_cast<float>(light_of(1.0 * step / tone_curve_steps)));
  }
  return curve;
}

double srgb_curve_light(double code) {
  if (code <= 0.04045) return code / 12.92;
  return std::pow((code + 0.055) / 1.055, 2.4);
}

double bt709_scene_light(double code) {
  if (code < 0.081) return code / 4.5;
  return std::pow((code + 0.099) / 1.099, 1 / 0.45);
}

bool is_ordinary(const ToneCurve& curve) {
  constexpr double tolerance_codes = 1.5;  // Takes in gamma 1/0.45, and not gamma 2.15 or 2.25.
  constexpr int darkest_code = 32;         // Below it, profiles round their tables and straighten their toes.
  const auto encoded = [](double light) {
    return 255 * std::pow(std::max(0.0, light), 1 / adaptive_sync_cts.photos.gamma);
  };
  double from_gamma = 0;
  double from_srgb = 0;
  for (int code = darkest_code; code <= 255; ++code) {
    const double found = encoded(curve.light_at(code / 255.0));
    from_gamma = std::max(from_gamma, std::abs(found - code));
    from_srgb = std::max(from_srgb, std::abs(found - encoded(srgb_curve_light(code / 255.0))));
  }
  return std::min(from_gamma, from_srgb) <= tolerance_codes;
}

bool rises_from_black_to_white(const ToneCurve& curve) {
  constexpr float ripple = 0.01F;  // Measured profiles, such as printers', dip a little near black.
  float highest = curve.light.front();
  for (const float light : curve.light) {
    if (!std::isfinite(light) || light < highest - ripple) return false;
    highest = std::max(highest, light);
  }
  return curve.light.front() < 0.1 && highest > 0.5 && highest < 4;
}

ColourEncoding unless_ordinary(ColourEncoding encoding) {
  if (std::ranges::all_of(encoding.curves, is_ordinary)) return {};
  return encoding;
}

ColourEncoding encoding_with_curve(std::string source, const ToneCurve& curve) {
  return unless_ordinary({.source = std::move(source), .curves = {curve, curve, curve}});
}

InputError damaged_profile(const std::string& file) {
  return {file, fmt::format("has a damaged colour profile, so its code values cannot be turned into light. {}",
                            export_as_srgb)};
}

// To linear light in sRGB's primaries, as floats, which Little CMS does not clip. Null if it cannot be made.
IccTransform transform_to_light(const IccProfile& profile, cmsUInt32Number layout) {
  const cmsCIExyY d65{0.3127, 0.3290, 1};
  const cmsCIExyYTRIPLE primaries{{0.64, 0.33, 1}, {0.30, 0.60, 1}, {0.15, 0.06, 1}};
  const std::unique_ptr<cmsToneCurve, decltype(&cmsFreeToneCurve)> line(cmsBuildGamma(nullptr, 1), cmsFreeToneCurve);
  const std::array<cmsToneCurve*, 3> lines{line.get(), line.get(), line.get()};
  const IccProfile linear(cmsCreateRGBProfile(&d65, &primaries, lines.data()), cmsCloseProfile);
  if (!linear) throw std::bad_alloc();
  cmsHTRANSFORM transform = cmsCreateTransform(profile.get(), layout, linear.get(), TYPE_RGB_FLT,
                                               INTENT_RELATIVE_COLORIMETRIC, cmsFLAGS_NOOPTIMIZE | cmsFLAGS_NOCACHE);
  if (transform == nullptr) return nullptr;
  return {transform, cmsDeleteTransform};
}

Triple light_through(const IccTransform& transform, const Triple& codes) {
  Triple light{};
  cmsDoTransform(transform.get(), codes.data(), light.data(), 1);
  return light;
}

template <typename Mapping>
void map_colours(std::array<Plane, 3>& channels, const Mapping& mapping) {
  for (std::size_t i = 0; i < channels[0].pixels().size(); ++i) {
    const Triple mapped = mapping(Triple{channels[0].pixels()[i], channels[1].pixels()[i], channels[2].pixels()[i]});
    for (int channel = 0; channel < 3; ++channel) channels[channel].pixels()[i] = mapped[channel];
  }
}

void describe_matrix_profile(const IccProfile& profile, const IccTransform& transform, ColourEncoding& encoding) {
  constexpr std::array<cmsTagSignature, 3> curve_tags{cmsSigRedTRCTag, cmsSigGreenTRCTag, cmsSigBlueTRCTag};
  const Triple black = light_through(transform, {});
  std::array<Triple, 3> primaries{};
  for (int channel = 0; channel < 3; ++channel) {
    // The transform could not have been made without it.
    const auto* tag = static_cast<const cmsToneCurve*>(cmsReadTag(profile.get(), curve_tags[channel]));
    const ToneCurve& curve = encoding.curves[channel] =
        tabulate([&](double code) { return cmsEvalToneCurveFloat(tag, static_cast<float>(code)); });
    Triple codes{};
    codes[channel] = 1;
    const Triple full = light_through(transform, codes);
    for (int i = 0; i < 3; ++i) primaries[channel][i] = (full[i] - black[i]) / (curve.light.back() - curve.light[0]);
  }
  encoding.mix = [primaries](std::array<Plane, 3>& channels) {
    map_colours(channels, [&](const Triple& own) {
      Triple light{};
      for (int i = 0; i < 3; ++i) {
        light[i] = own[0] * primaries[0][i] + own[1] * primaries[1][i] + own[2] * primaries[2][i];
      }
      return light;
    });
  };
}

// A table has no curve for each channel. So pixels are averaged by its curve for grays, and looked up afterwards.
void describe_table_profile(const IccTransform& transform, const ToneCurve& gray, ColourEncoding& encoding) {
  encoding.mix = [transform, gray](std::array<Plane, 3>& channels) {
    map_colours(channels, [&](Triple values) {
      for (float& value : values) value = static_cast<float>(gray.code_at(value));
      return light_through(transform, values);
    });
  };
}

// ICC 4.4 lets a profile carry H.273's codes, and HDR files' profiles hold only a rendering for SDR beside them.
void refuse_hdr_profile(const IccProfile& profile, const std::string& file) {
  constexpr auto cicp_tag = static_cast<cmsTagSignature>(0x63696370);
  constexpr std::size_t transfer_byte = 9;
  std::array<std::uint8_t, 12> tag{};
  if (cmsIsTag(profile.get(), cicp_tag) == 0) return;
  cmsReadRawTag(profile.get(), cicp_tag, tag.data(), static_cast<cmsUInt32Number>(tag.size()));
  if (tag[transfer_byte] == 16 || tag[transfer_byte] == 18) encoding_of_transfer_code(tag[transfer_byte], file);
}

}  // namespace

double ToneCurve::light_at(double code) const {
  const double position = std::clamp(code, 0.0, 1.0) * static_cast<double>(light.size() - 1);
  const std::size_t below = std::min(static_cast<std::size_t>(position), light.size() - 2);
  return std::lerp(light[below], light[below + 1], position - static_cast<double>(below));
}

double ToneCurve::code_at(double wanted_light) const {
  const auto above = std::lower_bound(light.begin() + 1, light.end() - 1, wanted_light);
  const double rise = *above - above[-1];
  double part = 0;
  if (rise > 0) part = std::clamp((wanted_light - above[-1]) / rise, 0.0, 1.0);
  return (static_cast<double>(above - light.begin() - 1) + part) / static_cast<double>(light.size() - 1);
}

ColourEncoding encoding_of_icc_profile(std::string_view bytes, const std::string& file) {
  const IccProfile profile(cmsOpenProfileFromMem(bytes.data(), static_cast<cmsUInt32Number>(bytes.size())),
                           cmsCloseProfile);
  if (!profile) throw damaged_profile(file);
  const bool is_gray = cmsGetColorSpace(profile.get()) == cmsSigGrayData;
  if (!is_gray && cmsGetColorSpace(profile.get()) != cmsSigRgbData) {
    throw InputError(file, fmt::format("has a colour profile that is not for RGB or gray. {}", export_as_srgb));
  }
  refuse_hdr_profile(profile, file);
  cmsUInt32Number layout = TYPE_RGB_FLT;
  if (is_gray) layout = TYPE_GRAY_FLT;
  const IccTransform transform = transform_to_light(profile, layout);
  if (!transform) throw damaged_profile(file);
  ToneCurve gray = tabulate([&](double code) {
    const auto value = static_cast<float>(code);
    return light_through(transform, {value, value, value})[1];
  });
  if (!rises_from_black_to_white(gray)) throw damaged_profile(file);
  if (is_ordinary(gray)) return {};
  // So that it can be searched.
  for (std::size_t i = 1; i < gray.light.size(); ++i) gray.light[i] = std::max(gray.light[i], gray.light[i - 1]);

  ColourEncoding encoding{.source = "ICC profile", .curves = {gray, gray, gray}};
  if (is_gray) return encoding;
  const bool has_table = std::ranges::any_of(std::array{cmsSigAToB0Tag, cmsSigAToB1Tag, cmsSigDToB0Tag, cmsSigDToB1Tag},
                                             [&](cmsTagSignature tag) { return cmsIsTag(profile.get(), tag) != 0; });
  if (has_table || cmsIsMatrixShaper(profile.get()) == 0) {
    describe_table_profile(transform, gray, encoding);
    return encoding;
  }
  describe_matrix_profile(profile, transform, encoding);
  if (!std::ranges::all_of(encoding.curves, rises_from_black_to_white)) throw damaged_profile(file);
  return encoding;
}

ColourEncoding encoding_of_gamma(double exponent, const std::string& file) {
  // Real files lie between linear and cinema's 2.6. A writer that mistakes 2.2 for its inverse lands below.
  const bool is_plausible = exponent >= 0.9 && exponent <= 4;
  if (!is_plausible) {
    throw InputError(file,
                     fmt::format("gives its gamma as {:.3g}, which cannot be right. {}", exponent, export_as_srgb));
  }
  return encoding_with_curve(fmt::format("gamma of {:.3g}", exponent),
                             tabulate([&](double code) { return std::pow(code, exponent); }));
}

ColourEncoding encoding_of_transfer_code(int code, const std::string& file) {
  switch (code) {
    case 0:   // Reserved, which writers use for the next.
    case 2:   // Unspecified.
    case 4:   // Gamma 2.2.
    case 13:  // sRGB.
      return {};
    case 1:  // BT.709, BT.601 and BT.2020 share a curve.
    case 6:
    case 14:
    case 15:
      return encoding_with_curve("BT.709 curve", tabulate(bt709_scene_light));
    case 5:
      return encoding_of_gamma(2.8, file);
    case 8:
      return encoding_of_gamma(1, file);
    case 16:
    case 18:
      throw InputError(file, fmt::format("is an HDR photo ({}), whose code values are not those that the test reads. "
                                         "Turn the camera's HDR off, or set it to RAW, and retake it",
                                         code == 16 ? "PQ" : "HLG"));
    default:
      throw InputError(file, fmt::format("has a tone curve that is not supported (number {} of ITU-T H.273). {}", code,
                                         export_as_srgb));
  }
}

}  // namespace screenproof
