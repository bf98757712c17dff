#include "analysis/photometry/displayhdr/edid_check.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/core/strings.hpp"
#include "analysis/photometry/colour_metrics.hpp"

namespace screenproof {
namespace {

// The standard asks for accuracy without a number, so these only warn.
constexpr double luminance_warning_ratio = 1.25;
constexpr double primary_warning_distance = 0.02;  // In u'v'.
// Of all visible colours. BT.709 has 33%, and the palest laptop panels half of that: less is filler.
constexpr double least_real_gamut_percent = 5;
// In cd/m2: people round the EDID's value when they type it.
constexpr double same_luminance_within = 1;

struct EdidRequirement {
  std::string name;
  Status status = Status::pass;
  std::string found;
  std::string source;
};

EdidRequirement flag(std::string name, bool is_set, Status otherwise) {
  if (is_set) return {std::move(name), Status::pass, "yes"};
  return {std::move(name), otherwise, "not reported"};
}

// Clause 4.1 lets only an integrated panel's system supply it, and nothing outvotes the display's own word.
std::optional<Reported<double>> judged_max_luminance(const Edid& edid, const HdrEdidContext& context) {
  if (edid.max_luminance || !context.integrated_panel || !context.max_luminance_override) return edid.max_luminance;
  return Reported<double>{*context.max_luminance_override, "given by the user"};
}

EdidRequirement unreported_max_luminance(EdidRequirement row, const HdrEdidContext& context) {
  if (!context.max_luminance_override) return row;
  row.found +=
      fmt::format(", and the given {:g} cd/m2 counts only for an integrated panel", *context.max_luminance_override);
  if (!context.external_display) {
    row.status = Status::incomplete;
    row.found += ": declare integrated-panel";
  }
  return row;
}

EdidRequirement max_luminance(const Edid& edid, const HdrEdidContext& context, Status if_lacking) {
  EdidRequirement row{fmt::format("MaxLuminance of at least {:g} cd/m2", context.tier_luminance), if_lacking,
                      "not reported"};
  const std::optional<Reported<double>> reported = judged_max_luminance(edid, context);
  if (!reported) return unreported_max_luminance(row, context);
  row.status = Status::fail;
  if (reported->value >= context.tier_luminance) row.status = Status::pass;
  row.found = fmt::format("{:.1f} cd/m2", reported->value);
  row.source = reported->source;
  const auto remark = [&](Status least, const std::string& words) {
    row.status = std::max(row.status, least);
    row.found += words;
  };
  const auto is_far = [&](double other) {
    return std::max(reported->value / other, other / reported->value) > luminance_warning_ratio;
  };
  if (row.status == Status::pass && context.measured_white_patch && is_far(*context.measured_white_patch))
    remark(Status::warn, fmt::format(", far from the measured {:.1f}", *context.measured_white_patch));
  for (const Reported<double>& other : edid.max_luminances) {
    const std::string words = fmt::format(", but {:.1f} in the {}", other.value, other.source);
    if (other.value < context.tier_luminance && reported->value >= context.tier_luminance) {
      remark(Status::invalid, words + ". Read the EDID with HDR on; if its blocks still disagree, it needs mending");
    } else if (is_far(other.value)) {
      remark(Status::warn, words);
    }
  }
  const double given = context.max_luminance_override.value_or(reported->value);
  if (std::abs(given - reported->value) >= same_luminance_within)
    remark(Status::warn, fmt::format("; the given {:g} cd/m2 does not replace what the display reports", given));
  return row;
}

EdidRequirement primaries(const Edid& edid, const HdrEdidContext& context, Status if_lacking) {
  EdidRequirement row{"primary colours", if_lacking, "not reported"};
  if (!edid.primaries) return row;
  const Primaries& reported = edid.primaries->value;
  const Primaries& measured = context.measured_primaries.value_or(reported);
  std::vector<std::string> coordinates;
  double furthest = 0;
  for (const auto colour : {&Primaries::red, &Primaries::green, &Primaries::blue}) {
    coordinates.push_back(fmt::format("({:.3f}, {:.3f})", (reported.*colour).x, (reported.*colour).y));
    const Uv said = to_uv(reported.*colour);
    const Uv seen = to_uv(measured.*colour);
    furthest = std::max(furthest, std::hypot(said.u - seen.u, said.v - seen.v));
  }
  row.status = Status::pass;
  row.found = join(coordinates, " ");
  row.source = edid.primaries->source;
  if (!(gamut_area_percent(gamut_of(reported)) >= least_real_gamut_percent)) {
    row.status = if_lacking;
    row.found += ", which are no display's red, green and blue";
    return row;
  }
  if (furthest > primary_warning_distance) {
    row.status = Status::warn;
    row.found += fmt::format(", up to {:.3f} in u'v' from those measured", furthest);
  }
  return row;
}

EdidRequirement recommended(std::string name, const std::optional<Reported<double>>& reported) {
  if (!reported) return {std::move(name), Status::warn, "not reported"};
  return {std::move(name), Status::pass, fmt::format("{:.4g} cd/m2", reported->value), reported->source};
}

std::vector<EdidRequirement> requirements(const Edid& edid, const HdrEdidContext& context) {
  Status if_lacking = Status::fail;
  Status if_no_hdr10 = Status::fail;
  if (context.integrated_panel) {
    if_lacking = Status::incomplete;
    // A laptop's graphics processor may decode HDR10 for its panel (clause 4.1, and sample C.1).
    if_no_hdr10 = Status::warn;
  }
  std::vector<EdidRequirement> rows{max_luminance(edid, context, if_lacking), primaries(edid, context, if_lacking),
                                    flag("SMPTE ST 2084", edid.supports_pq, if_no_hdr10),
                                    flag("ITU-R BT.2020", edid.supports_bt2020, if_no_hdr10)};
  // DisplayID has no such flag (sample C.3).
  if (edid.has_cta_hdr_block) rows.push_back(flag("static metadata type 1", edid.static_metadata_type_1, if_no_hdr10));
  // Other formats are full range by default.
  if (edid.lists_cta_formats) rows.push_back(flag("full range in CTA formats", edid.selectable_rgb_range, if_no_hdr10));
  rows.push_back(recommended("frame-average luminance (recommended)", edid.max_frame_average_luminance));
  rows.push_back(recommended("minimum luminance (recommended)", edid.min_luminance));
  return rows;
}

}  // namespace

Check judge_displayhdr_edid(const Edid& edid, const HdrEdidContext& context, const DisplayHdrRevision& revision) {
  Check check{.id = "edid",
              .status = Status::pass,
              .limit = context.tier_luminance,
              .unit = "cd/m2",
              .clause = revision.clause("3.8 and 4.1")};
  if (const auto luminance = judged_max_luminance(edid, context)) check.value = luminance->value;
  if (!edid.damage.empty()) {
    check.status = Status::invalid;
    check.message =
        fmt::format("{}: {}. Read the EDID from the display again", edid.file.path, join(edid.damage, "; "));
    return check;
  }
  const std::vector<EdidRequirement> rows = requirements(edid, context);
  for (const EdidRequirement& row : rows) check.status = std::max(check.status, row.status);
  std::vector<std::string> reasons;
  for (const EdidRequirement& row : rows) {
    if (row.status == check.status) reasons.push_back(row.name + ": " + row.found);
  }
  check.message = join(reasons, "; ");
  if (check.status == Status::pass) check.message = "MaxLuminance, primaries and HDR flags are reported";
  if (check.status == Status::pass && !edid.max_luminance)
    check.message = "MaxLuminance is as given, not read from the display; primaries and HDR flags are reported";
  if (check.status == Status::incomplete) check.message += ". An integrated panel's system may hold them elsewhere";
  return check;
}

Figure hdr_edid_figure(const Edid& edid, const HdrEdidContext& context) {
  Table table{.columns = {"requirement", "status", "reported", "from"}};
  for (const EdidRequirement& row : requirements(edid, context)) {
    table.rows.push_back({row.name, name_of(row.status), row.found, row.source});
  }
  return {.id = "edid",
          .title = "What the display says about itself",
          .caption =
              "Computers fit HDR pictures to these values from the display's EDID or DisplayID, so they must be "
              "there and be true.",
          .content = std::move(table)};
}

}  // namespace screenproof
