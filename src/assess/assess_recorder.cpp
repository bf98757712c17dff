#include "src/assess/assess_recorder.hpp"

#include <fmt/core.h>

#include "src/batch/batch_recorder.hpp"

namespace screenproof {
namespace {

class CommandLineRemedies : public RemedyWords {
 public:
  std::string pattern(std::string_view name) const override { return fmt::format("`screenproof pattern {}`", name); }

  std::string photograph_jitter(const VideoRate& rate, const std::string& folder) const override {
    return fmt::format("screenproof capture jitter --rate {} --out {}", rate.name, folder);
  }

  std::string photograph_framedrop(const std::optional<RefreshRange>& range, const std::string& folder) const override {
    std::string line = "screenproof capture framedrop --out " + folder;
    if (range) line += fmt::format(" --min-rate {} --max-rate {}", range->min_hz, range->max_hz);
    return line;
  }

  std::string take_displayhdr_readings(const std::string& folder) const override {
    return "screenproof capture displayhdr --out " + folder;
  }

  std::string start_declarations(const std::string& folder) const override {
    return fmt::format("run `screenproof declarations {}`, and fill in the file", folder);
  }

  std::string assess_claim(const std::string& claim, const std::string& folder) const override {
    return fmt::format("screenproof assess {} --claim {}", folder, claim);
  }

  std::string range_option() const override { return "--min-rate and --max-rate"; }
  std::string range_was_given() const override { return "given on the command line"; }
};

Invocation invocation_on(const char* command, const char* option, const std::vector<Path>& paths) {
  Invocation invocation{.command = command};
  for (const Path& path : paths) invocation.arguments.push_back({option, text_of(path), true});
  return invocation;
}

}  // namespace

const RemedyWords& AssessRecorder::words() const {
  static const CommandLineRemedies remedies;
  return remedies;
}

BatchOutcome AssessRecorder::judge_photos(Photos which, const std::vector<Path>& folders, const BatchOptions& options) {
  std::optional<Path> out = arguments_.path("out");
  if (out && which == Photos::sdr) *out /= "photos";
  if (out && which == Photos::hdr) *out /= "hdr-photos";
  BatchRecorder recorder(out);
  BatchOutcome outcome = judge_batch(plan_batch(folders), options, recorder);
  Invocation& invocation = outcome.result.invocation;
  invocation = invocation_on("batch", "folder", folders);
  if (options.shape.edid) invocation.arguments.push_back({"edid", options.shape.edid->file.path, true});
  return outcome;
}

void AssessRecorder::gray_to_gray_judged_with(const std::vector<Path>& recordings, const GrayToGrayOptions& options,
                                              Result& result) {
  result.invocation = invocation_on("g2g", "file", recordings);
  if (options.refresh_hz) result.invocation.arguments.push_back({"refresh", fmt::format("{:g}", *options.refresh_hz)});
  for (const char* option : {"channel", "averaged", "polarity"}) {
    if (const std::optional<std::string> text = arguments_.text(option))
      result.invocation.arguments.push_back({option, *text});
  }
}

void AssessRecorder::displayhdr_judged(const Path& folder, const DisplayHdrOptions& options, Result& result) {
  result.invocation = invocation_on("displayhdr", "folder", {folder});
  std::vector<Invocation::Argument>& arguments = result.invocation.arguments;
  if (options.tier) arguments.push_back({"tier", *options.tier});
  if (const std::optional<std::string> polarity = arguments_.text("polarity"))
    arguments.push_back({"polarity", *polarity});
  if (options.evidence.edid) arguments.push_back({"edid", text_of(*options.evidence.edid), true});
  if (options.evidence.declarations)
    arguments.push_back({"declarations", text_of(*options.evidence.declarations), true});
  for (const char* option : {"profile", "ccmx"}) {
    if (const std::optional<Path> file = arguments_.path(option)) arguments.push_back({option, text_of(*file), true});
  }
  for (const char* option : {"black-floor", "resolution"}) {
    if (const std::optional<std::string> text = arguments_.text(option)) arguments.push_back({option, *text});
  }
}

}  // namespace screenproof
