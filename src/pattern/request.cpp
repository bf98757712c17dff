#include "src/pattern/request.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "analysis/core/error.hpp"
#include "analysis/core/strings.hpp"
#include "analysis/io/text/text.hpp"

namespace screenproof {
namespace {

constexpr double lowest_peak_luminance = 10;
constexpr double highest_peak_luminance = 10000;

// Clause D.3 can balance the primaries to white only if it lies between them.
bool surround_white(const Primaries& primaries) {
  Primaries balanced = primaries;
  balanced.white = d65_white;
  const Vector3 luminances = xyz_from_rgb(balanced)[1];
  return std::all_of(luminances.begin(), luminances.end(), [](double part) { return part > 0 && part < 1; });
}

Primaries parse_primaries(const std::string& text) {
  const std::string lower = lower_case(text);
  if (lower == "bt709") return bt709_primaries;
  if (lower == "p3") return p3_d65_primaries;
  if (lower == "bt2020") return bt2020_primaries;
  std::vector<double> n;
  for (const std::string_view part : split(lower, ',')) n.push_back(parse_number(trim(part)).value_or(-1));
  if (n.size() == 6) n.insert(n.end(), {d65_white.x, d65_white.y});
  if (n.size() == 8 && std::all_of(n.begin(), n.end(), [](double value) { return value > 0 && value < 1; })) {
    const Primaries primaries{{n[0], n[1]}, {n[2], n[3]}, {n[4], n[5]}, {n[6], n[7]}};
    if (surround_white(primaries)) return primaries;
  }
  throw UsageError(
      fmt::format("--primaries must be bt709, p3, bt2020, or x,y of a red, green and blue that surround "
                  "white, such as 0.68,0.32,0.265,0.69,0.15,0.06; not \"{}\"",
                  text));
}

int choice(const Arguments& arguments, std::string_view name, const std::array<int, 4>& allowed, int fallback) {
  const int value = arguments.integer(name, 1, 1000).value_or(fallback);
  if (std::find(allowed.begin(), allowed.end(), value) != allowed.end()) return value;
  throw UsageError(fmt::format("--{} must be {}, {}, {} or {} (IEC 61747-30-4 clause 6.1.6.3), not {}", name,
                               allowed[0], allowed[1], allowed[2], allowed[3], value));
}

}  // namespace

Declaration declaration_from(const Arguments& arguments, const std::optional<Edid>& edid) {
  Declaration declaration;
  DeclaredDisplay& display = declaration.display;
  if (const auto given = arguments.number("max-luminance", lowest_peak_luminance, highest_peak_luminance)) {
    display.max_luminance = *given;
  } else if (edid && edid->max_luminance && edid->max_luminance->value >= lowest_peak_luminance) {
    display.max_luminance = std::min(edid->max_luminance->value, highest_peak_luminance);
  } else {
    declaration.assumed.push_back(fmt::format("a MaxLuminance of {:g} cd/m2 (--max-luminance)", display.max_luminance));
  }

  if (const auto given = arguments.number("min-luminance", 0, 6.5535)) {  // The most that HDR10 can carry.
    display.min_luminance = *given;
  } else if (edid && edid->min_luminance && edid->min_luminance->value < display.max_luminance) {
    display.min_luminance = edid->min_luminance->value;
  }

  if (const auto given = arguments.text("primaries")) {
    display.primaries = parse_primaries(*given);
  } else if (edid && edid->primaries && surround_white(edid->primaries->value)) {
    display.primaries = edid->primaries->value;
  } else {
    declaration.assumed.emplace_back("P3 primaries (--primaries)");
  }
  return declaration;
}

IecMotion iec_motion_from(const Arguments& arguments) {
  const IecMotion usual;
  const auto usual_crossing_s = static_cast<int>(usual.bar_crossing_time.count());
  return {.window_interval = Seconds(arguments.number("interval", 0.001, 600).value_or(usual.window_interval.count())),
          .bar_crossing_time = Seconds(choice(arguments, "crossing-time", judder_crossing_times_s, usual_crossing_s)),
          .bars_per_screen = choice(arguments, "bar-width", judder_bars_per_screen, usual.bars_per_screen),
          .frame_rate_hz = arguments.number("fps", 1, 1000).value_or(usual.frame_rate_hz)};
}

PlugeSetting pluge_setting_from(const Arguments& arguments) {
  return {.peak_luminance = arguments.number("max-luminance", lowest_peak_luminance, highest_peak_luminance),
          .ambient_luminance = arguments.number("ambient", 0, 10000),
          .black_lift = arguments.number("black-lift", -0.1, 0.25)};
}

void refuse_idle_options(const Arguments& arguments, std::string_view name, PatternFamily family) {
  struct Use {
    std::string_view option;
    bool applies;
    std::string_view where;
  };
  const bool hdr = family == PatternFamily::displayhdr;
  const bool pluge = family == PatternFamily::pluge;
  const bool hlg = name == "pluge-hdr" && arguments.has("hlg");
  const bool pq_pluge = name == "pluge-hdr" && !hlg;
  const bool judder = name.starts_with("judder-");
  const bool exporting = arguments.has("export");
  const std::vector<Use> uses{
      {"sdr", !hdr && name != "pluge-hdr", "names that IEC 61747-30-4 shares with DisplayHDR, such as full-red"},
      {"code", hdr && name.starts_with("checker-"), "the DisplayHDR checkerboards"},
      {"max-luminance", hdr || pluge, "the DisplayHDR and PLUGE patterns"},
      {"min-luminance", hdr || pq_pluge, "HDR10 patterns"},
      {"primaries", hdr || pq_pluge, "HDR10 patterns"},
      {"bits", pluge, "the PLUGE patterns"},
      {"step", pluge, "the PLUGE patterns"},
      {"hlg", hlg, "pluge-hdr"},
      {"ambient", hlg, "pluge-hdr with --hlg"},
      {"black-lift", pq_pluge, "pluge-hdr without --hlg"},
      {"interval", name == "window-sequence", "window-sequence"},
      {"crossing-time", judder, "the judder patterns"},
      {"bar-width", judder, "the judder patterns"},
      {"fps", judder || exporting, "--export and the judder patterns"},
      {"size", exporting, "--export; on screen, the monitor's own size is used"},
      {"frame", exporting, "--export"},
      {"variable-refresh-on", family == PatternFamily::adaptive_sync && !exporting, "showing an Adaptive-Sync pattern"},
      {"frame-log", !exporting, "showing a pattern, not to --export"},
      {"kms", !exporting, "showing a pattern, not to --export"},
      {"monitor", !exporting, "showing a pattern, not to --export"}};
  for (const Use& use : uses) {
    if (!use.applies && arguments.has(use.option)) {
      throw UsageError(fmt::format("--{} applies only to {}", use.option, use.where));
    }
  }
}

}  // namespace screenproof
