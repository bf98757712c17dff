#include "analysis/photometry/displayhdr/figures.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/photometry/photometric_figures.hpp"

namespace screenproof {
namespace {

Value tier_cell(const TierOutcome& outcome, const std::string& id) {
  const auto check =
      std::find_if(outcome.checks.begin(), outcome.checks.end(), [&](const Check& c) { return c.id == id; });
  if (check == outcome.checks.end()) return {};
  const TierLimit* limit = outcome.tier->find_limit(id);
  const bool decided = check->status == Status::pass || check->status == Status::fail;
  if (!decided || limit == nullptr || !check->value) return name_of(check->status);
  const double margin = margin_of(*check->value, limit->limit);
  // Two digits would put a margin of hundreds in scientific notation.
  if (std::abs(margin) < 100) return fmt::format("{} {:+.2g}", name_of(check->status), margin);
  return fmt::format("{} {:+.4g}", name_of(check->status), margin);
}

Figure tiers_figure(const std::vector<TierOutcome>& outcomes, bool true_black, bool in_terminal) {
  std::vector<const TierOutcome*> family;
  for (const TierOutcome& outcome : outcomes) {
    if (outcome.tier->true_black == true_black) family.push_back(&outcome);
  }
  Table table{.columns = {"test", "measured", "unit"}};
  // Each tier's own gray goes after the last test that the tiers share.
  std::vector<const Check*> rows;
  for (const TierOutcome* outcome : family) {
    table.columns.push_back(std::to_string(outcome->tier->luminance));
    auto next = rows.end();
    for (auto check = outcome->checks.rbegin(); check != outcome->checks.rend(); ++check) {
      const auto listed =
          std::find_if(rows.begin(), rows.end(), [&](const Check* row) { return row->id == check->id; });
      if (listed != rows.end()) {
        next = listed;
      } else {
        next = rows.insert(next, &*check);
      }
    }
  }
  for (const Check* check : rows) {
    table.rows.push_back({check->id, check->value, check->unit});
    for (const TierOutcome* outcome : family) table.rows.back().push_back(tier_cell(*outcome, check->id));
  }
  Figure figure{.id = "tiers",
                .title = "Margins in each DisplayHDR tier",
                .caption =
                    "The number after pass or fail is the distance from the tier's limit, in the test's unit: positive "
                    "is room to spare. An empty cell is a test that the tier does not have.",
                .content = std::move(table),
                .in_terminal = in_terminal};
  if (true_black) {
    figure.id = "tiers-true-black";
    figure.title = "Margins in each DisplayHDR True Black tier";
  }
  return figure;
}

void add_white_series(const Samples& samples, const DisplayHdrTier& tier, const char* pattern, std::string title,
                      std::vector<Figure>& figures) {
  constexpr std::size_t most_points = 1000;
  const Samples taken = samples_of(samples, pattern);
  const bool is_flash = std::string_view(pattern) == "flash";
  const bool timed =
      !is_flash && std::all_of(taken.begin(), taken.end(), [](const Sample& s) { return s.time.has_value(); });
  Series readings{.name = "measured", .style = Series::Style::line_and_dots};
  for (std::size_t i = 0; i < taken.size(); i += taken.size() / most_points + 1) {
    auto x = static_cast<double>(i + 1);
    if (timed) x = *taken[i].time / std::chrono::minutes(1);
    if (taken[i].problem.empty()) readings.points.push_back({x, taken[i].luminance});
  }
  if (readings.points.size() < 2) return;
  std::stable_sort(readings.points.begin(), readings.points.end(), [](Point a, Point b) { return a.x < b.x; });
  const double least = tier.find_limit(pattern)->limit.value;
  Series limit{"limit", {{readings.points.front().x, least}, {readings.points.back().x, least}}, Series::Style::limit};
  figures.push_back(
      {.id = fmt::format("series-{}", pattern),
       .title = std::move(title),
       .caption = fmt::format("Every reading must stay above {}'s limit of {} cd/m2.", tier.title(), least),
       .content = Plot{.x = {.label = timed ? "minutes" : "reading"},
                       .y = {.label = "luminance (cd/m2)"},
                       .series = {std::move(readings), std::move(limit)},
                       .shape = Plot::Shape::small}});
}

void add_gamut(const Samples& samples, double patch_percent, std::vector<Figure>& figures) {
  std::vector<Series> outlines;
  const std::string patches = fmt::format("{:g}% patches", patch_percent);
  for (const auto& [prefix, name] : {std::pair{"patch", patches.c_str()}, std::pair{"full", "full screen"}}) {
    if (const std::optional<Primaries> primaries = measured_primaries(samples, prefix)) {
      outlines.push_back(gamut_outline(name, gamut_of(*primaries), Series::Style::line_and_dots));
    }
  }
  if (outlines.empty()) return;
  outlines.push_back(gamut_outline("BT.709", gamut_of(bt709_primaries), Series::Style::outline));
  outlines.push_back(gamut_outline("DCI-P3", gamut_of(p3_d65_primaries), Series::Style::outline));
  figures.push_back(gamut_figure(std::move(outlines),
                                 "The display shows the colours inside its triangle. Coverage is the part of a "
                                 "standard's triangle that lies inside it; what reaches beyond does not count."));
}

void add_pq_tracking(const Samples& samples, const std::vector<int>& codes, std::vector<Figure>& figures) {
  Series measured{.name = "measured", .style = Series::Style::dots};
  for (const int code : codes) {
    const Samples taken = samples_of(samples, fmt::format("gray-{}", code));
    if (!taken.empty() && first_problem(taken).empty()) {
      measured.points.push_back({static_cast<double>(code), mean_of(taken).luminance});
    }
  }
  if (measured.points.empty()) return;
  constexpr int code_step = 8;
  Series curve{.name = "SMPTE ST 2084"};
  for (int code = codes.front() - code_step; code <= codes.back() + code_step; code += code_step) {
    curve.points.push_back({static_cast<double>(code), luminance_of_pq_code(code)});
  }
  figures.push_back({.id = "pq-tracking",
                     .title = "PQ tracking",
                     .caption = "Each HDR code value stands for one luminance, and the dots should lie on that curve. "
                                "Delta-ITP counts their distance from it together with any tint; 1 is just visible.",
                     .content = Plot{.x = {.label = "10-bit code value"},
                                     .y = {.label = "luminance (cd/m2)", .logarithmic = true},
                                     .series = {std::move(measured), std::move(curve)}}});
}

}  // namespace

std::vector<Figure> displayhdr_figures(const Samples& samples, const std::vector<TierOutcome>& outcomes,
                                       const DisplayHdrRevision& revision, const DisplayHdrTier& judged) {
  std::vector<Figure> figures{tiers_figure(outcomes, judged.true_black, true),
                              tiers_figure(outcomes, !judged.true_black, false)};
  const double minutes =
      revision.method.long_test_interval * revision.method.long_test_readings / std::chrono::minutes(1);
  const double patch_percent = 100 * revision.patterns.patch_area;
  add_white_series(samples, judged, "white-patch",
                   fmt::format("{:g}% white patch over {:g} minutes", patch_percent, minutes), figures);
  add_white_series(samples, judged, "flash", "Full-screen flashes", figures);
  add_white_series(samples, judged, "full-white", fmt::format("Full white over {:g} minutes", minutes), figures);
  add_gamut(samples, patch_percent, figures);
  add_pq_tracking(samples, revision.gray_codes, figures);
  return figures;
}

}  // namespace screenproof
