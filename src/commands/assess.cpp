#include "analysis/assess/assessment.hpp"
#include "analysis/assess/evidence.hpp"
#include "analysis/core/error.hpp"
#include "analysis/core/strings.hpp"
#include "src/assess/assess_recorder.hpp"
#include "src/cli/command.hpp"
#include "src/photometric/instrument_options.hpp"
#include "src/waveform/reading_options.hpp"

namespace screenproof {
namespace {

std::optional<RefreshRange> given_range(const Arguments& arguments) {
  const std::optional<int> lowest = arguments.integer("min-rate", 1, 2000);
  const std::optional<int> highest = arguments.integer("max-rate", 1, 2000);
  if (!lowest && !highest) return std::nullopt;
  if (!lowest || !highest || *lowest >= *highest)
    throw UsageError("give both --min-rate and a higher --max-rate, or neither");
  return RefreshRange{*lowest, *highest};
}

// A bad value is an error only where it would be used.
std::size_t averaged_repeats(const Arguments& arguments) {
  constexpr int most_repeats = 65536;
  if (!arguments.has("averaged") || lower_case(arguments.text("claim").value_or("")).starts_with("displayhdr-"))
    return 1;
  if (gray_to_gray_recordings(*arguments.path("folder")).empty()) return 1;
  return *arguments.integer("averaged", 1, most_repeats);
}

Result run_assess_command(const Arguments& arguments) {
  const AssessOptions options{.claim = arguments.text("claim"),
                              .given_range = given_range(arguments),
                              .channel = arguments.text("channel"),
                              .averaged = averaged_repeats(arguments),
                              .polarity = stated_polarity(arguments),
                              .instrument = instrument_from(arguments)};
  AssessRecorder recorder(arguments);
  return assess_display(*arguments.path("folder"), options, recorder).result;
}

}  // namespace

Command assess_command() {
  return {
      .name = "assess",
      .summary = "Judge all the evidence on one display against a logo's mandates",
      .details =
          "The folder holds edid.bin, declarations.txt, and the folders jitter, framedrop, flicker, g2g and "
          "displayhdr. Each mandate comes out as met, failed, retake or missing, with what fills each gap, so "
          "an empty folder gives the plan for a whole test.\n"
          "Without --claim, it says which logos the evidence supports.",
      .example = "screenproof assess my-monitor --claim mediasync --out report",
      .options = with_instrument_options(
          {{.name = "folder",
            .kind = Option::Kind::path,
            .value_name = "FOLDER",
            .help = "one display's evidence",
            .required = true,
            .positional = true},
           {"claim", Option::Kind::text, "LOGO",
            "mediasync, adaptivesync-144, displayhdr-600, displayhdr-true-black-400, ..."},
           {"min-rate", Option::Kind::text, "HZ", "the lowest refresh rate, where no EDID reports it"},
           {"max-rate", Option::Kind::text, "HZ", "the highest; the two go together"},
           {"channel", Option::Kind::text, "NAME", "the probe's channel in the flicker and gray-to-gray recordings"},
           polarity_option(),
           {"averaged", Option::Kind::text, "N",
            "the oscilloscope averaged N repeats into each gray-to-gray transition"}}),
      .run = run_assess_command};
}

}  // namespace screenproof
