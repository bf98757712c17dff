#include "analysis/standards/bt814/pluge.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "analysis/core/error.hpp"
#include "analysis/standards/pattern/still.hpp"
#include "analysis/standards/pattern/text.hpp"

namespace screenproof {
namespace {

// At 10 bits: Tables 1 to 3.
constexpr int black_level = 64;
constexpr int lighter_level = 80;
constexpr int darker_level = 48;
constexpr int pluge_white_level = 940;
constexpr int hdr_patch_level = 399;

constexpr double reference_peak_luminance = 1000;
constexpr double reference_ambient_luminance = 5;

CodeRgb gray_at_depth(int level, int bits) { return gray_code((level << bits) >> 10); }

// Draws rectangles that are given on one picture format, with 10-bit levels, at another size and depth.
class ScaledDrawing {
 public:
  ScaledDrawing(PixelSize given_on, PixelSize size, int bits, int background_level)
      : given_on_(given_on), size_(size), bits_(bits), frame_{.background = gray_at_depth(background_level, bits)} {}

  void add(PixelRect area, int level) {
    const auto across = [&](int x) { return (x * size_.width + given_on_.width / 2) / given_on_.width; };
    const auto down = [&](int y) { return (y * size_.height + given_on_.height / 2) / given_on_.height; };
    const PixelRect scaled{across(area.x), down(area.y), across(area.x + area.width) - across(area.x),
                           down(area.y + area.height) - down(area.y)};
    if (scaled.width > 0 && scaled.height > 0) frame_.patches.push_back({scaled, gray_at_depth(level, bits_)});
  }

  Pattern pattern(std::string_view name, Signal::Transfer transfer) const {
    return pattern_of_frames(name, size_, {transfer, Signal::Range::narrow, bits_}, {frame_});
  }

 private:
  PixelSize given_on_;
  PixelSize size_;
  int bits_;
  Frame frame_;
};

std::vector<std::string> hlg_steps(const PlugeSetting& setting) {
  const double peak = setting.peak_luminance.value_or(reference_peak_luminance);
  std::vector<std::string> steps{
      fmt::format("Set the display's system gamma to {:.2f}, which suits a peak of {:g} cd/m2.", hlg_system_gamma(peak),
                  peak),
      fmt::format("Put the black level (brightness) at zero. Then turn the gain (contrast) until a meter on the centre "
                  "patch reads {:.1f} cd/m2.",
                  hlg_patch_luminance(peak))};
  if (!setting.ambient_luminance) {
    steps.push_back(fmt::format("If the surround is brighter than 5 cd/m2, lower the gamma: {} works out how far.",
                                name_of(ambient_luminance_setting)));
  } else if (*setting.ambient_luminance > reference_ambient_luminance) {
    steps.push_back(fmt::format("For a surround of {:g} cd/m2, lower the system gamma to {:.2f}.",
                                *setting.ambient_luminance, hlg_bright_room_gamma(peak, *setting.ambient_luminance)));
  }
  return steps;
}

std::vector<std::string> pq_steps(const PlugeSetting& setting) {
  const auto signal = [](int level) {
    return static_cast<double>(level - black_level) / (pluge_white_level - black_level);
  };
  std::vector<std::string> steps{
      fmt::format("PQ needs no gain setting. With no lift, the centre patch reads {:.1f} cd/m2.",
                  luminance_from_pq(signal(hdr_patch_level)))};
  if (setting.black_lift) {
    const double lift = *setting.black_lift;
    const double peak = setting.peak_luminance.value_or(reference_peak_luminance);
    const auto lifted = [&](int level) { return pq_lifted_luminance(signal(level), lift, peak); };
    steps.push_back(fmt::format(
        "A lift of {:g} needs a factor of {:.4f} to hold the peak at {:g} cd/m2. The darker stripes then read {:.4f}, "
        "black {:.4f}, the lighter stripes {:.4f} and the patch {:.1f} cd/m2.",
        lift, pq_lift_attenuation(lift, peak), peak, lifted(darker_level), lifted(black_level), lifted(lighter_level),
        lifted(hdr_patch_level)));
  }
  return steps;
}

std::vector<std::string> sdr_steps(const PlugeSetting& setting) {
  std::string target = "the luminance that you want";
  if (setting.peak_luminance) target = fmt::format("{:g} cd/m2", *setting.peak_luminance);
  return {fmt::format("Turn the gain (contrast) until a meter on the middle of the white area reads {}.", target)};
}

std::vector<std::string> white_level_steps(Signal::Transfer transfer, const PlugeSetting& setting) {
  if (transfer == Signal::Transfer::hlg) return hlg_steps(setting);
  if (transfer == Signal::Transfer::pq) return pq_steps(setting);
  return sdr_steps(setting);
}

// Table 1, for one use of the SDTV signal.
struct SdtvLevels {
  std::string_view name;
  int background;
  std::array<int, 5> stripes;  // G', G, A, H and H', from left to right.
};
constexpr SdtvLevels operational_levels{
    "pluge-sdtv", black_level, {black_level, darker_level, black_level, lighter_level, black_level}};
constexpr SdtvLevels subjective_levels{"pluge-sdtv-subjective", 680, {360, 40, black_level, 88, 384}};

}  // namespace

Pattern pluge_pattern(PixelSize size, Signal::Transfer transfer, int bits) {
  const bool sdr = transfer == Signal::Transfer::sdr;
  if (bits != 10 && bits != 12) {
    if (!sdr) throw UsageError(fmt::format("pluge-hdr is defined at 10 and 12 bits, not {}", bits));
    if (bits != 8) throw UsageError(fmt::format("pluge-sdr is defined at 8, 10 and 12 bits, not {}", bits));
  }
  std::string_view name = "pluge-hdr";
  int patch_level = hdr_patch_level;
  if (sdr) {
    name = "pluge-sdr";
    patch_level = pluge_white_level;
  }
  // In HDTV's samples and active lines, from 0. The 4K and 8K columns of Tables 4 and 6 are exact multiples.
  constexpr PixelRect first_stripe{312, 345, 288, 10};
  constexpr int stripe_count = 20;
  constexpr PixelRect centre_patch{888, 468, 144, 144};
  constexpr PixelRect upper_bar{1320, 324, 288, 144};
  constexpr PixelRect lower_bar{1320, 612, 288, 144};

  ScaledDrawing drawing({1920, 1080}, size, bits, black_level);
  for (int index = 0; index < stripe_count; ++index) {
    PixelRect stripe = first_stripe;
    stripe.y += 2 * stripe.height * index;
    drawing.add(stripe, index < stripe_count / 2 ? lighter_level : darker_level);
  }
  drawing.add(centre_patch, patch_level);
  drawing.add(upper_bar, lighter_level);
  drawing.add(lower_bar, darker_level);
  return drawing.pattern(name, transfer);
}

Pattern sdtv_pluge_pattern(PixelSize size, SdtvUse use, int bits) {
  const auto& [name, background, stripes] = use == SdtvUse::subjective ? subjective_levels : operational_levels;
  if (bits != 8 && bits != 10) throw UsageError(fmt::format("{} is defined at 8 and 10 bits, not {}", name, bits));

  // Table 1's B to E, from top to bottom.
  constexpr std::array<int, 4> gray_scale{pluge_white_level, 616, 372, 196};
  constexpr std::array<int, 6> stripe_edges{136, 144, 176, 208, 240, 248};
  constexpr PixelRect top_step{432, 96, 152, 96};
  constexpr int step_count = gray_scale.size();

  ScaledDrawing drawing({720, 576}, size, bits, background);
  for (std::size_t i = 0; i < stripes.size(); ++i) {
    drawing.add({stripe_edges[i], top_step.y, stripe_edges[i + 1] - stripe_edges[i], step_count * top_step.height},
                stripes[i]);
  }
  for (int step = 0; step < step_count; ++step) {
    drawing.add({top_step.x, top_step.y + step * top_step.height, top_step.width, top_step.height}, gray_scale[step]);
  }
  return drawing.pattern(name, Signal::Transfer::sdr);
}

double hlg_system_gamma(double peak_luminance) {
  return 1.2 + 0.42 * std::log10(peak_luminance / reference_peak_luminance);
}

double hlg_patch_luminance(double peak_luminance) {
  constexpr double patch_scene_light = 0.048748;
  return peak_luminance * std::pow(patch_scene_light, hlg_system_gamma(peak_luminance));
}

double hlg_bright_room_gamma(double peak_luminance, double ambient_luminance) {
  const double over_reference = std::max(ambient_luminance / reference_ambient_luminance, 1.0);
  return hlg_system_gamma(peak_luminance) - 0.076 * std::log10(over_reference);
}

double pq_lift_attenuation(double lift, double peak_luminance) { return 1 - lift / pq_from_luminance(peak_luminance); }

double pq_lifted_luminance(double signal, double lift, double peak_luminance) {
  return luminance_from_pq(std::max(0.0, pq_lift_attenuation(lift, peak_luminance) * signal + lift));
}

std::vector<std::string> pluge_steps(Signal::Transfer transfer, const PlugeSetting& setting) {
  std::vector<std::string> steps = white_level_steps(transfer, setting);
  steps.emplace_back(
      "From your viewing position, raise the black level (brightness) until the darker stripes show. Then lower it "
      "until they just vanish, while you can still see the lighter ones.");
  return steps;
}

Pattern with_instruction(const Pattern& pluge, std::string_view text) {
  constexpr int text_level = 260;
  const PixelSize size = pluge.size;
  constexpr int dots_down_the_screen = 330;  // Leaves five lines, on a very wide screen too.
  const int dot_px = std::clamp(size.height / dots_down_the_screen, 1, text_dot_px(size));
  const int margin = 4 * dot_px;
  // The SDTV signal leaves the least room: a sixth of the height.
  const PixelRect area{margin, margin, size.width - 2 * margin, size.height / 6 - margin};
  Frame frame = pluge.frame(0);
  add_text(frame, text, area, dot_px, gray_at_depth(text_level, pluge.signal.bits));
  Pattern captioned = pluge;
  captioned.frame = [frame](std::size_t) { return frame; };
  return captioned;
}

}  // namespace screenproof
