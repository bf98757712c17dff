#include "src/pattern/actions.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "analysis/core/error.hpp"
#include "analysis/core/strings.hpp"
#include "analysis/io/export/pattern_export.hpp"
#include "analysis/standards/displayhdr/layout.hpp"
#include "capture/display/frame_log.hpp"
#include "capture/display/pattern_show.hpp"
#include "capture/display/variable_refresh.hpp"
#include "src/devices/bench.hpp"
#include "src/pattern/request.hpp"

namespace screenproof {
namespace {

constexpr PixelSize usual_export_size{1920, 1080};
constexpr PixelSize sdtv_export_size{720, 576};
// The window sends narrow-range codes unchanged, since only so can a level below black reach the display.
constexpr std::string_view range_advice =
    "First set the computer's output to full range, and the display's input to limited range.\n";

struct PreparedPattern {
  Pattern pattern;
  std::vector<std::string> steps;    // PLUGE.
  std::vector<std::string> assumed;  // DisplayHDR: what the display should have declared.
  Result result;
};

PatternFamily checked_family(const std::string& name, const DisplayHdrRevision& revision, const Arguments& arguments) {
  const PatternFamily family = catalogue_family(name, arguments.has("sdr"), revision);
  refuse_idle_options(arguments, name, family);
  return family;
}

// A monitor's own EDID is a convenience, so only one that the user names has to be readable.
std::optional<Edid> edid_of(const Bench& bench, const Arguments& arguments) {
  const std::optional<Path> path = bench.edid_path();
  if (!path || (!arguments.has("edid") && !is_edid_file(*path))) return std::nullopt;
  return read_edid(*path);
}

void add_warning(Result& result, std::string id, std::string message) {
  result.checks.push_back({.id = std::move(id), .status = Status::warn, .message = std::move(message)});
}

// `request` has the size, the revision, the refresh range and the usual PLUGE depth.
PreparedPattern prepare(const std::string& name, PatternFamily family, PatternRequest request,
                        const std::optional<Edid>& edid, const Arguments& arguments) {
  const Declaration declaration = declaration_from(arguments, edid);
  request.sdr = arguments.has("sdr");
  request.hlg = arguments.has("hlg");
  request.display = declaration.display;
  request.white_code = arguments.integer("code", 1, highest_pq_code);
  request.motion = iec_motion_from(arguments);
  request.pluge_bits = arguments.integer("bits", 8, 12).value_or(request.pluge_bits);

  PreparedPattern prepared{.pattern = catalogue_pattern(name, request)};
  Result& result = prepared.result;
  result.test = "pattern";
  result.title = fmt::format("{} ({})", name, citation_of(family, *request.displayhdr));
  result.fields = describe_pattern(prepared.pattern);
  if (edid) {
    result.inputs = {edid->file};
    result.simulated = edid->simulated();
    for (const std::string& damage : edid->damage) add_warning(result, "edid", damage);
  }
  if (family == PatternFamily::displayhdr && !name.ends_with("-10000")) prepared.assumed = declaration.assumed;
  if (family == PatternFamily::pluge) {
    PlugeSetting setting = pluge_setting_from(arguments);
    if (name == "pluge-hdr") setting.peak_luminance = declaration.display.max_luminance;
    prepared.steps = pluge_steps(prepared.pattern.signal.transfer, setting);
    result.fields.set("steps", Value::list(prepared.steps));
    Table table{.columns = {"step", "what to do"}};
    for (const std::string& step : prepared.steps) table.rows.push_back({table.rows.size() + 1, step});
    result.figures.push_back({.id = "steps", .title = "Adjustment (Annex 3)", .content = table, .in_terminal = true});
  }
  return prepared;
}

std::string step_text(const std::vector<std::string>& steps, std::size_t index) {
  return fmt::format("Step {} of {}. {}", index + 1, steps.size(), steps.at(index));
}

std::optional<int> asked_step(const Arguments& arguments, const PreparedPattern& prepared) {
  return arguments.integer("step", 0, static_cast<int>(prepared.steps.size()));
}

std::optional<Seconds> asked_duration(const Arguments& arguments) {
  Seconds longest = std::chrono::hours(24);
  if (arguments.has("export")) longest = std::chrono::hours(1);
  const std::optional<double> seconds = arguments.number("duration", 0.001, longest.count());
  if (!seconds) return std::nullopt;
  return Seconds(*seconds);
}

// For people to paste. Scripts take the words from the JSON.
std::string shell_line(const std::vector<std::string>& words) {
  std::vector<std::string> quoted;
  for (const std::string& word : words) {
    const bool plain = lower_case(word).find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_-./:=,") == word.npos;
    if (plain) {
      quoted.push_back(word);
      continue;
    }
    std::vector<std::string> pieces;
    for (const std::string_view piece : split(word, '\'')) pieces.emplace_back(piece);
    quoted.push_back("'" + join(pieces, "'\\''") + "'");
  }
  return join(quoted, " ");
}

// One page for each of PLUGE's steps, and last the pattern alone.
std::vector<Pattern> pages_of(const PreparedPattern& prepared) {
  std::vector<Pattern> pages;
  for (std::size_t i = 0; i < prepared.steps.size(); ++i) {
    std::string_view on_enter = "next step";
    if (i + 1 == prepared.steps.size()) on_enter = "hide this text";
    std::string text = fmt::format("{}\nEnter: {}. Backspace: back. Esc: end.", step_text(prepared.steps, i), on_enter);
    if (i == 0) text.insert(0, range_advice);
    pages.push_back(with_instruction(prepared.pattern, text));
  }
  pages.push_back(prepared.pattern);
  return pages;
}

void stop_export_if_interrupted(Operator& person) {
  try {
    person.stop_if_interrupted();
  } catch (const Interrupted&) {
    throw Error("stopped. No file was written");
  }
}

PixelSize export_size(const std::string& name, const std::optional<Edid>& edid, const Arguments& arguments) {
  if (const std::optional<PixelSize> size = arguments.size("size")) return *size;
  if (name.starts_with("pluge-sdtv")) return sdtv_export_size;
  if (edid && edid->native_resolution) return edid->native_resolution->value;
  return usual_export_size;
}

}  // namespace

Result list_patterns(const DisplayHdrRevision& revision) {
  Result result{.test = "pattern", .title = "Test patterns"};
  Value::Array listed;
  for (const CatalogueEntry& entry : catalogue_entries(revision)) {
    const std::string standard(citation_of(entry.family, revision));
    if (result.figures.empty() || result.figures.back().title != standard) {
      result.figures.push_back({.id = fmt::format("patterns-{}", result.figures.size() + 1),
                                .title = standard,
                                .content = Table{.columns = {"name", "what it shows (clause)"}},
                                .in_terminal = true});
    }
    std::get<Table>(result.figures.back().content).rows.push_back({entry.name, entry.summary});
    listed.emplace_back(Value::Object{{"id", entry.name}, {"standard", standard}, {"summary", entry.summary}});
  }
  result.fields.set("patterns", std::move(listed));
  return result;
}

Result export_named_pattern(const std::string& name, const DisplayHdrRevision& revision, const Arguments& arguments) {
  const PatternFamily family = checked_family(name, revision, arguments);
  Bench bench(arguments);
  const std::optional<Edid> edid = edid_of(bench, arguments);
  PatternRequest request{.size = export_size(name, edid, arguments), .displayhdr = &revision};
  if (family == PatternFamily::adaptive_sync) request.limits = bench.frame_rate_limits();
  PreparedPattern prepared = prepare(name, family, request, edid, arguments);
  Result& result = prepared.result;
  if (const int step = asked_step(arguments, prepared).value_or(0); step > 0) {
    prepared.pattern = with_instruction(prepared.pattern, step_text(prepared.steps, step - 1));
  }

  ExportOptions options{.frame = arguments.integer("frame", 0, 100'000'000),
                        .rate_hz = arguments.number("fps", 1, 1000),
                        .duration = asked_duration(arguments),
                        .notes = prepared.steps,
                        .before_frame = [&] { stop_export_if_interrupted(bench.person()); }};
  if (!prepared.assumed.empty()) {
    const bool also_iec = catalogue_family(name, true, revision) == PatternFamily::iec;
    options.notes.push_back(
        fmt::format("Made for {}. A DisplayHDR test needs the display's own values: give --edid FILE or those options.",
                    join(prepared.assumed, " and ")));
    if (also_iec) options.notes.back() += " For IEC 61747-30-4's pattern of this name, add --sdr.";
    add_warning(result, "metadata", options.notes.back());
  }
  const Path path = *arguments.path("export");
  const PatternExport exported = export_pattern(prepared.pattern, path, options);
  for (const std::string& warning : exported.warnings) add_warning(result, "export", warning);
  result.fields.set("files", Value::Array{text_of(path), text_of(exported.description_file)});
  result.message = fmt::format("Wrote {} at {}x{}, and its description {}.", text_of(path), request.size.width,
                               request.size.height, text_of(exported.description_file));
  if (!exported.ffmpeg.empty()) {
    result.fields.set("ffmpeg", Value::list(exported.ffmpeg));
    result.message += "\nTo make an HDR10 clip of it:\n  " + shell_line(exported.ffmpeg);
  }
  return result;
}

Result show_named_pattern(const std::string& name, const DisplayHdrRevision& revision, const Arguments& arguments) {
  const PatternFamily family = checked_family(name, revision, arguments);
  const std::optional<Seconds> duration = asked_duration(arguments);
  std::optional<OutputFile> frame_log;
  if (const std::optional<Path> path = arguments.path("frame-log")) {
    refuse_to_overwrite(*path);
    frame_log.emplace(*path);
  }
  Bench bench(arguments);
  bench.give_keys_to_display();
  PatternDisplay& display = bench.display();
  const DisplayInfo monitor = display.info();
  // An SDR desktop carries 8 bits.
  PatternRequest request{.size = monitor.size, .pluge_bits = 8, .displayhdr = &revision};
  if (name == "pluge-hdr") request.pluge_bits = hdr10_signal.bits;
  if (family == PatternFamily::adaptive_sync) request.limits = bench.frame_rate_limits();
  std::vector<Invocation::Argument> given = arguments.given();
  if (!arguments.has("fps") && monitor.mode_rate_hz >= 1)
    given.push_back({"fps", fmt::format("{}", monitor.mode_rate_hz)});
  PreparedPattern prepared = prepare(name, family, request, edid_of(bench, arguments), Arguments(given));
  // Without HDR10 the display refuses the pattern, which is the more useful message.
  if (!prepared.assumed.empty() && monitor.offers_hdr10) {
    throw UsageError(
        fmt::format("the monitor's EDID does not give what {} needs, and it would be wrong to assume {}. "
                    "Give --edid FILE or those options",
                    name, join(prepared.assumed, " and ")));
  }

  const std::vector<Pattern> pages = pages_of(prepared);
  const int step = asked_step(arguments, prepared).value_or(1);
  std::size_t first_page = pages.size() - 1;  // Step 0 is the pattern alone.
  if (step > 0) first_page = step - 1;
  show_pages(display, bench.person(), bench.clock(), pages, first_page, duration);
  if (frame_log) {
    const std::vector<FrameRecord> frames = display.frames_between(Seconds(0), bench.clock().now());
    frame_log->write(frame_log_csv(frames, frames.at(0).intended));
    frame_log->commit();
  }

  if (family == PatternFamily::adaptive_sync && !name.starts_with("warm-up")) {
    const Premise refresh = display.variable_refresh();
    if (is_in_doubt(refresh)) add_warning(prepared.result, refresh.id, refresh.message);
  }
  prepared.result.message = fmt::format("Shown on {} at {}x{}.", monitor.name, monitor.size.width, monitor.size.height);
  return prepared.result;
}

}  // namespace screenproof
