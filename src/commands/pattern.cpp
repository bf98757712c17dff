#include "analysis/core/error.hpp"
#include "analysis/standards/displayhdr/revision.hpp"
#include "src/cli/command.hpp"
#include "src/devices/bench.hpp"
#include "src/pattern/actions.hpp"

namespace screenproof {
namespace {

Result run_pattern_command(const Arguments& arguments) {
  const std::optional<std::string> name = arguments.text("name");
  if (arguments.has("list") == name.has_value()) throw UsageError("give either a pattern's name or --list");
  if (!name) return list_patterns(displayhdr_revision());
  if (arguments.has("export")) return export_named_pattern(*name, displayhdr_revision(), arguments);
  return show_named_pattern(*name, displayhdr_revision(), arguments);
}

std::vector<Option> own_options() {
  using Kind = Option::Kind;
  return {
      {.name = "name", .kind = Kind::text, .value_name = "NAME", .help = "the pattern", .positional = true},
      {"list", Kind::flag, "", "name every pattern"},
      {"duration", Kind::text, "SECONDS", "end the show or the video after this long"},
      {"frame-log", Kind::path, "FILE", "write the times of the show's frames, for its last two minutes, as CSV"},
      {"export", Kind::path, "FILE", "write a 16-bit .png or .tif still, or .y4m video, and FILE.json beside it"},
      {"size", Kind::text, "WxH", "the export's size (default: the EDID's native size, else 1920x1080)"},
      {"frame", Kind::text, "N", "the frame of a moving pattern that a still holds, from 0"},
      {"fps", Kind::text, "HZ", "the frame rate of a video or of the judder bars (default: the pattern's own)"},
      {"max-luminance", Kind::text, "CD/M2", "the display's MaxLuminance, in place of the EDID's; for PLUGE, its peak"},
      {"min-luminance", Kind::text, "CD/M2", "the display's lowest luminance, in place of the EDID's"},
      {"primaries", Kind::text, "LIST", "bt709, p3, bt2020, or x,y of red, green and blue, in place of the EDID's"},
      {"code", Kind::text, "N", "the 10-bit code of a DisplayHDR checkerboard's white"},
      {"sdr", Kind::flag, "", "take IEC's pattern where DisplayHDR has one of the same name, such as full-red"},
      {"interval", Kind::text, "SECONDS", "how long window-sequence holds each window (default 1)"},
      {"crossing-time", Kind::text, "SECONDS", "a judder bar crosses the screen in 15, 10, 5 or 3 s (default 5)"},
      {"bar-width", Kind::text, "N", "a judder bar is 1/N of the screen: 20, 15, 10 or 5 (default 10)"},
      {"bits", Kind::text, "N", "PLUGE's depth: 8, 10 or 12 (default 10; 8 for SDR on screen)"},
      {"hlg", Kind::flag, "", "make pluge-hdr for HLG instead of PQ"},
      {"ambient", Kind::text, "CD/M2", "the luminance around an HLG display, to work out its gamma"},
      {"black-lift", Kind::text, "B", "a PQ display's black lift, such as 0.01, to work out what PLUGE then reads"},
      {"step", Kind::text, "N", "the PLUGE step to start at, or to draw into an export; 0 for no text"}};
}

}  // namespace

Command pattern_command() {
  return {.name = "pattern",
          .kind = Command::Kind::tool,
          .summary = "Show or export a test pattern",
          .details =
              "Without --export the pattern fills the monitor until you press Esc. HDR patterns are shown only where "
              "the system offers HDR10, which no desktop of Debian 12 does: use --kms, or export them for a generator "
              "or a player.",
          .example = "screenproof pattern pluge-hdr --size 3840x2160 --export pluge.y4m",
          .options = with_device_options(own_options(), {DeviceOptions::monitor, DeviceOptions::refresh_range}),
          .run = run_pattern_command};
}

}  // namespace screenproof
