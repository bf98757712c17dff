#include "analysis/io/export/pattern_export.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <cmath>
#include <set>

#include "analysis/core/error.hpp"
#include "analysis/core/statistics.hpp"
#include "analysis/core/strings.hpp"
#include "analysis/io/export/y4m.hpp"
#include "analysis/io/images/image_writer.hpp"
#include "analysis/io/json/json.hpp"
#include "analysis/standards/pattern/paint.hpp"

namespace screenproof {
namespace {

constexpr int description_schema = 1;
constexpr double bytes_per_gb = 1e9;

Value pair_of(Chromaticity colour) { return Value::Array{round_to(colour.x, 5), round_to(colour.y, 5)}; }

Value describe_metadata(const Hdr10Metadata& metadata) {
  const Primaries& primaries = metadata.mastering_primaries;
  return Value::Object{{"red", pair_of(primaries.red)},
                       {"green", pair_of(primaries.green)},
                       {"blue", pair_of(primaries.blue)},
                       {"white", pair_of(primaries.white)},
                       {"mastering_max_luminance", round_to(metadata.mastering_max_luminance, 4)},
                       {"mastering_min_luminance", round_to(metadata.mastering_min_luminance, 4)},
                       {"max_cll", std::lround(metadata.max_content_light_level)},
                       {"max_fall", std::lround(metadata.max_frame_average_light_level)}};
}

// A generator that takes R'G'B' codes can be set from these, with no rounding through Y'CbCr.
Value codes_in(const Frame& frame) {
  std::set<std::array<int, 3>> codes{{frame.background.red, frame.background.green, frame.background.blue}};
  for (const Patch& patch : frame.patches) codes.insert({patch.colour.red, patch.colour.green, patch.colour.blue});
  Value::Array list;
  for (const std::array<int, 3>& code : codes) list.push_back(Value::list(code));
  return list;
}

// SMPTE ST 2086 counts chromaticity in steps of 0.00002 and luminance in steps of 0.0001 cd/m2.
std::string x265_parameters(const Hdr10Metadata& metadata) {
  const auto point = [](Chromaticity c) {
    return fmt::format("({},{})", std::lround(c.x * 50000), std::lround(c.y * 50000));
  };
  const Primaries& primaries = metadata.mastering_primaries;
  return fmt::format(
      "qp=0:hdr10=1:repeat-headers=1:master-display=G{}B{}R{}WP{}L({},{}):max-cll={},{}", point(primaries.green),
      point(primaries.blue), point(primaries.red), point(primaries.white),
      std::lround(metadata.mastering_max_luminance * 10000), std::lround(metadata.mastering_min_luminance * 10000),
      std::lround(metadata.max_content_light_level), std::lround(metadata.max_frame_average_light_level));
}

std::vector<std::string> hdr10_clip_command(const Pattern& pattern, const Path& video, Seconds length) {
  constexpr double shortest_clip_s = 10;
  // A bare name could be taken for an option or a protocol.
  const Path input = Path(".") / video;  // An absolute path stays as it is.
  std::string range = "tv";
  if (pattern.signal.range == Signal::Range::full) range = "pc";
  const std::vector<std::array<std::string, 2>> options{
      {"-stream_loop", "-1"},
      {"-i", text_of(input)},
      {"-t", fmt::format("{:g}", std::max(length.count(), shortest_clip_s))},
      // Unless both ranges are named, ffmpeg may rescale the code values when it subsamples. The fps
      // filter keeps a long last frame, which the option -r would cut short.
      {"-vf", fmt::format("scale=in_range={0}:out_range={0},format=yuv420p10le,fps=60", range)},
      {"-color_range", range},
      {"-color_primaries", "bt2020"},
      {"-color_trc", "smpte2084"},
      {"-colorspace", "bt2020nc"},
      {"-c:v", "libx265"},
      {"-x265-params", x265_parameters(*pattern.metadata)},
      {"-tag:v", "hvc1"}};
  std::vector<std::string> words{"ffmpeg"};
  for (const auto& option : options) words.insert(words.end(), option.begin(), option.end());
  words.push_back(text_of(Path(input).replace_extension(".mp4")));
  return words;
}

void check_room_for(const Path& path, std::uintmax_t bytes, bool duration_was_asked) {
  const double size_gb = static_cast<double>(bytes) / bytes_per_gb;
  if (!duration_was_asked && bytes > max_unasked_video_bytes) {
    throw UsageError(fmt::format(
        "one cycle would take {:.1f} GB. Give {} to say how many seconds you want, or a smaller {} or {}", size_gb,
        name_of(export_duration_setting), name_of(export_size_setting), name_of(export_rate_setting)));
  }
  std::error_code unknown;
  const std::uintmax_t available =
      std::filesystem::space(std::filesystem::absolute(path).parent_path(), unknown).available;
  if (!unknown && bytes > available) {
    throw OutputError(text_of(path), fmt::format("it would take {:.1f} GB, and the disk has {:.1f} GB free", size_gb,
                                                 static_cast<double>(available) / bytes_per_gb));
  }
}

void write_video(OutputFile& file, const Path& path, const Pattern& pattern, const ExportOptions& options,
                 PatternExport& outcome) {
  if (options.frame) {
    throw UsageError(name_of(export_frame_setting) + " picks the frame of a still; it does not apply to .y4m");
  }
  const VideoPlan plan = plan_video(pattern, options.rate_hz, options.duration);
  const Y4mFormat format = y4m_format(pattern, plan);
  check_room_for(path, format.frame_bytes(pattern.size) * plan.frames.size(), options.duration.has_value());
  write_y4m(file, pattern, plan, format, options.before_frame);

  Value& description = outcome.description;
  description.set("file_bits", format.bits);
  description.set("sampling", format.subsampled ? "4:2:0" : "4:4:4");
  description.set("matrix", format.bt2020 ? "bt2020nc" : "bt709");
  description.set("frames", plan.frames.size());
  description.set("frame_rate", Value::Array{plan.rate_numerator, plan.rate_denominator});
  description.set("rgb_codes", codes_in(pattern.frame(0)));
  if (plan.excerpt) {
    std::string remedy = name_of(export_duration_setting);
    remedy[0] = static_cast<char>(std::toupper(static_cast<unsigned char>(remedy[0])));
    outcome.warnings.push_back(
        fmt::format("The file holds the first {:g} s of a long cycle. {} gives more.", plan.length().count(), remedy));
  }
  if (!plan.durations.empty()) {
    Value::Array durations_ms;
    for (const Milliseconds duration : plan.durations) durations_ms.emplace_back(round_to(duration.count(), 4));
    description.set("frame_durations_ms", std::move(durations_ms));
    outcome.warnings.emplace_back(
        "This pattern needs variable refresh, and Y4M has one frame rate. The player must take each frame's time "
        "from frame_durations_ms in the description.");
  }
  if (pattern.metadata) outcome.ffmpeg = hdr10_clip_command(pattern, path, plan.length());
}

// Full range is stretched, so that white stays white. Narrow range is shifted, as BT.2100 does between depths.
// Either way, the top bits are the code value.
Rgb16 sixteen_bit_pixel(CodeRgb colour, const Signal& signal) {
  const auto widen = [&](int code) {
    const int highest = (1 << signal.bits) - 1;
    if (signal.range == Signal::Range::narrow) return static_cast<std::uint16_t>(code << (16 - signal.bits));
    return static_cast<std::uint16_t>((code * 0xFFFF + highest / 2) / highest);
  };
  return {widen(colour.red), widen(colour.green), widen(colour.blue)};
}

void write_still(OutputFile& file, bool as_png, const Pattern& pattern, const ExportOptions& options,
                 PatternExport& outcome) {
  if (options.rate_hz || options.duration) {
    throw UsageError(
        fmt::format("{} and {} apply only to .y4m", name_of(export_rate_setting), name_of(export_duration_setting)));
  }
  const std::size_t index = options.frame.value_or(0);
  if (index >= pattern.frame_count) {
    throw UsageError(fmt::format("{} must be from 0 to {} for {}", name_of(export_frame_setting),
                                 pattern.frame_count - 1, pattern.name));
  }
  const Frame frame = pattern.frame(index);
  const Image<Rgb16> image =
      paint_frame(frame, pattern.size, [&](CodeRgb colour) { return sixteen_bit_pixel(colour, pattern.signal); });
  if (as_png) {
    file.write(encode_png(image));
  } else {
    file.write(encode_tiff(image));
  }

  outcome.description.set("file_bits", 16);
  outcome.description.set("frame", index);
  outcome.description.set("rgb_codes", codes_in(frame));
  if (pattern.frame_count > 1 && !options.frame) {
    outcome.warnings.push_back(fmt::format(
        "{} changes over time, and a still holds only its first frame. Export .y4m to keep the motion.", pattern.name));
  }
}

}  // namespace

Value describe_pattern(const Pattern& pattern) {
  constexpr std::array<std::string_view, 3> transfers{"sdr", "pq", "hlg"};
  const Signal& signal = pattern.signal;
  Value hdr10;
  if (pattern.metadata) hdr10 = describe_metadata(*pattern.metadata);
  return Value::Object{{"pattern", pattern.name},
                       {"width", pattern.size.width},
                       {"height", pattern.size.height},
                       {"transfer", transfers.at(static_cast<std::size_t>(signal.transfer))},
                       {"primaries", signal.transfer == Signal::Transfer::sdr ? "bt709" : "bt2020"},
                       {"range", signal.range == Signal::Range::full ? "full" : "narrow"},
                       {"bits", signal.bits},
                       {"hdr10", std::move(hdr10)}};
}

PatternExport export_pattern(const Pattern& pattern, const Path& path, const ExportOptions& options) {
  const std::string extension = lower_case(text_of(path.extension()));
  if (extension != ".png" && extension != ".tif" && extension != ".tiff" && extension != ".y4m") {
    throw UsageError(fmt::format("{} must end in .png, .tif, .tiff or .y4m, not \"{}\"", name_of(export_file_setting),
                                 text_of(path)));
  }
  if (static_cast<std::int64_t>(pattern.size.width) * pattern.size.height > max_export_pixels) {
    throw UsageError(fmt::format("an export may have at most {} million pixels", max_export_pixels / 1'000'000));
  }
  PatternExport outcome{.description_file = Path(path).concat(".json"), .description = describe_pattern(pattern)};
  refuse_to_overwrite(path);
  refuse_to_overwrite(outcome.description_file);
  outcome.description.set("schema", description_schema);
  outcome.description.set("file", text_of(path.filename()));

  OutputFile file(path);
  if (extension == ".y4m") {
    write_video(file, path, pattern, options, outcome);
  } else {
    write_still(file, extension == ".png", pattern, options, outcome);
  }
  file.close();

  if (!outcome.ffmpeg.empty()) outcome.description.set("ffmpeg", Value::list(outcome.ffmpeg));
  std::vector<std::string> notes = options.notes;
  notes.insert(notes.end(), outcome.warnings.begin(), outcome.warnings.end());
  outcome.description.set("notes", Value::list(notes));
  write_file(outcome.description_file, json_text(outcome.description));
  file.commit();
  return outcome;
}

}  // namespace screenproof
