#include "analysis/photometry/displayhdr/evidence.hpp"

#include <fmt/core.h>

#include <cmath>

#include "analysis/core/error.hpp"
#include "analysis/photometry/samples/folder_contents.hpp"

namespace screenproof {

std::optional<Path> find_hdr_evidence(const Path& folder, std::string_view name) {
  std::error_code ignored;
  const auto named_in = [&](const Path& place) {
    std::vector<Path> files;
    if (std::filesystem::is_directory(place, ignored)) files = files_named(place, name);
    // Only a waveform comes as CSV: edid.csv is a table of a report that was written into the folder.
    std::erase_if(files, [&](const Path& file) { return name != "rise-time" && file.extension() == ".csv"; });
    return files;
  };
  std::vector<Path> found = named_in(folder);
  const Path own_name = (std::filesystem::absolute(folder, ignored) / "").lexically_normal().parent_path().filename();
  if (found.empty() && own_name == "displayhdr") found = named_in((folder / "..").lexically_normal());
  if (found.size() > 1) {
    // Each kind of evidence has a setting with its file's name.
    const Setting setting{name, "its setting"};
    throw InputError(text_of(found[1]), fmt::format("and {} could both be meant. Choose one with {}",
                                                    text_of(found[0].filename()), name_of(setting)));
  }
  if (found.empty()) return std::nullopt;
  return found[0];
}

HdrEvidence::HdrEvidence(const Path& folder, const HdrEvidenceOptions& options, const DisplayHdrRevision& revision) {
  const auto note_input = [&](const InputFile& file, bool simulated) {
    record_.inputs.push_back(file);
    record_.simulated = record_.simulated || simulated;
  };
  const auto find = [&](std::string_view name, const std::optional<Path>& given) {
    if (given) return given;
    return find_hdr_evidence(folder, name);
  };
  if (const std::optional<Path> path = find("rise-time", options.rise_time)) {
    const Waveform waveform = read_waveform(*path, {.polarity = options.polarity});
    rise_times_ = measure_rise_recording(waveform, revision).times;
    record_.figures = rise_time_figures(*rise_times_);
    note_input(waveform.file, waveform.simulated);
  }
  if (const std::optional<Path> path = find("edid", options.edid)) {
    edid_ = read_edid(*path);
    note_input(edid_->file, edid_->simulated());
  }
  if (const std::optional<Path> path = find("declarations", options.declarations)) {
    declarations_ = read_declarations(*path);
    context_.integrated_panel = declarations_->integrated_panel == Answer::yes;
    context_.external_display = declarations_->integrated_panel == Answer::no;
    note_input(declarations_->file, declarations_->simulated);
  }
  context_.max_luminance_override = options.max_luminance;
}

std::optional<double> HdrEvidence::diagonal_inches() const {
  constexpr double mm_per_inch = 25.4;
  if (!edid_ || !edid_->size) return std::nullopt;
  return std::hypot(edid_->size->value.width_mm, edid_->size->value.height_mm) / mm_per_inch;
}

void HdrEvidence::set_measured(std::optional<double> white_patch, const std::optional<Primaries>& primaries) {
  context_.measured_white_patch = white_patch;
  context_.measured_primaries = primaries;
}

HdrEdidContext HdrEvidence::edid_context(const DisplayHdrTier& tier) const {
  HdrEdidContext context = context_;
  context.tier_luminance = tier.luminance;
  return context;
}

Check HdrEvidence::judge_bit_depth(const DisplayHdrRevision& revision, const DisplayHdrTier& tier) const {
  Check check{.id = "bit-depth",
              .status = Status::incomplete,
              .limit = tier.bit_depth,
              .unit = "bits",
              .clause = revision.clause("Table 7-1"),
              .message =
                  "not declared: look at the pattern bit-depth, and put \"bit-depth-seen: 10\" (or 8 or 6) in "
                  "declarations.txt"};
  if (tier.true_black) check.clause = revision.clause("Table 10-2");
  if (!declarations_) return check;
  check.value = declarations_->bit_depth_seen;
  if (declarations_->bit_depth_pipeline == Answer::no) {
    check.status = Status::fail;
    check.message = "declared, not measured: the display's electronics do not meet Table 7-1";
  } else if (check.value) {
    check.status = Status::fail;
    if (check.value >= check.limit) check.status = Status::pass;
    check.message = "declared after the visual test, not measured";
  }
  constexpr int least_driver_bits = 8;  // Table 7-1, for every tier. Dithering can hide a lack from the eye.
  if (check.status == Status::pass && edid_ &&
      edid_->bits_per_channel.value_or(least_driver_bits) < least_driver_bits) {
    check.status = Status::invalid;
    check.message = fmt::format(
        "the EDID reports {} bits a channel, and every tier needs {} without dithering. Read "
        "the EDID with HDR on, or correct the declaration",
        *edid_->bits_per_channel, least_driver_bits);
  }
  return check;
}

std::vector<Check> HdrEvidence::judge(const DisplayHdrRevision& revision, const DisplayHdrTier& tier) const {
  const auto lacking = [&](std::string id, std::string_view clause, std::string message) {
    return Check{.id = std::move(id),
                 .status = Status::incomplete,
                 .clause = revision.clause(clause),
                 .message = std::move(message)};
  };
  Check rise_time = lacking("rise-time", "clause 8.3",
                            "not measured: add a light probe's recording of the pattern rise-time, as "
                            "rise-time.csv or rise-time.wav");
  if (rise_times_) rise_time = rise_time_check(*rise_times_, tier.true_black, revision);
  Check edid = lacking("edid", "clause 4.1",
                       "not given: add the display's EDID as edid.bin, or use " + name_of(hdr_edid_setting));
  if (edid_) edid = judge_displayhdr_edid(*edid_, edid_context(tier), revision);
  return {rise_time, edid, judge_bit_depth(revision, tier)};
}

std::vector<Premise> HdrEvidence::premises(const DisplayHdrRevision& revision, const DisplayHdrTier& tier) const {
  if (!rise_times_) return {};
  return rise_time_premises(*rise_times_, tier.true_black, revision);
}

Result HdrEvidence::record(const DisplayHdrTier& tier) const {
  Result record = record_;
  if (edid_) record.figures.push_back(hdr_edid_figure(*edid_, edid_context(tier)));
  return record;
}

}  // namespace screenproof
