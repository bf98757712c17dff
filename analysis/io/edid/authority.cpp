// Which block to believe where several state the same thing, and where they disagree.

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <tuple>

#include "analysis/core/strings.hpp"
#include "analysis/io/edid/edid.hpp"

namespace screenproof {
namespace {

// By falling authority over DisplayPort. Fixed-rate monitors have range limits too, so those come last.
constexpr std::array ranked_range_sources{RefreshRange::Source::adaptive_sync_block,
                                          RefreshRange::Source::dynamic_range_block, RefreshRange::Source::amd_block,
                                          RefreshRange::Source::hdmi_forum_block, RefreshRange::Source::range_limits};

// One step of CTA-861's luminance code, which is 2^(1/32). Closer values are the same one, rounded.
constexpr double same_luminance_ratio = 1.022;

// Empty if all agree with the one that is used.
template <typename Stated, typename Agrees, typename Text>
std::string conflict_about(std::string_view what, const Stated& used, const std::vector<Stated>& all,
                           const Agrees& agrees, const Text& text) {
  std::vector<std::string> others;
  for (const Stated& other : all) {
    if (!agrees(used, other) && std::ranges::count(others, text(other)) == 0) others.push_back(text(other));
  }
  if (others.empty()) return {};
  return fmt::format("{} is {}, but {}", what, text(used), join(others, " and "));
}

std::string range_conflict(const Edid& edid) {
  const std::vector<RefreshRange> ranges = refresh_range_of_each_block(edid);
  if (ranges.empty()) return {};
  const auto agrees = [](const RefreshRange& used, const RefreshRange& other) {
    // Range limits also cover the fixed rates, so they may well be wider.
    if (!other.proves_variable_refresh()) return other.min_hz <= used.min_hz && other.max_hz >= used.max_hz;
    return other.min_hz == used.min_hz && other.max_hz == used.max_hz;
  };
  return conflict_about("the refresh range", ranges[0], ranges, agrees, refresh_range_text);
}

std::string luminance_conflict(const Edid& edid) {
  if (!edid.max_luminance) return {};
  return conflict_about(
      "MaxLuminance", *edid.max_luminance, edid.max_luminances,
      [](const auto& a, const auto& b) {
        return std::max(a.value / b.value, b.value / a.value) < same_luminance_ratio;
      },
      [](const auto& stated) { return fmt::format("{:.0f} cd/m2 in the {}", stated.value, stated.source); });
}

std::string resolution_conflict(const Edid& edid) {
  if (!edid.native_resolution) return {};
  return conflict_about(
      "the native resolution", *edid.native_resolution, edid.native_resolutions,
      [](const auto& a, const auto& b) { return a.value == b.value; },
      [](const auto& stated) {
        return fmt::format("{}x{} in the {}", stated.value.width, stated.value.height, stated.source);
      });
}

void keep_tighter(std::optional<Milliseconds>& kept, std::optional<Milliseconds> other) {
  if (other && (!kept || other < kept)) kept = other;
}

// A block may list one range twice, with and without a fixed average frame time. Their order must not decide.
RefreshRange with_tightest_tolerances(RefreshRange range, const Edid& edid) {
  for (const RefreshRange& other : edid.refresh_ranges) {
    if (other.source != range.source || other.min_hz != range.min_hz || other.max_hz != range.max_hz) continue;
    keep_tighter(range.increase_tolerance, other.increase_tolerance);
    keep_tighter(range.decrease_tolerance, other.decrease_tolerance);
  }
  return range;
}

}  // namespace

std::string_view name_of(RefreshRange::Source source) {
  constexpr std::array<std::string_view, 5> names{"DisplayID Adaptive-Sync block", "DisplayID dynamic range block",
                                                  "AMD block", "range limits descriptor", "HDMI Forum block"};
  return names.at(static_cast<std::size_t>(source));
}

std::string refresh_range_text(const RefreshRange& range) {
  return fmt::format("{} to {} Hz in the {}", range.min_hz, range.max_hz, name_of(range.source));
}

std::vector<RefreshRange> refresh_range_of_each_block(const Edid& edid, const RangeWanted& wanted) {
  const auto merit = [&](const RefreshRange& range) {
    return std::tuple(range.max_hz == wanted.max_hz, range.min_hz <= wanted.reaching_down_to_hz.value_or(range.min_hz),
                      range.max_hz, -range.min_hz);
  };
  std::vector<RefreshRange> chosen;
  for (const RefreshRange::Source source : ranked_range_sources) {
    std::optional<RefreshRange> best;
    for (const RefreshRange& range : edid.refresh_ranges) {
      if (range.source == source && (!best || merit(range) > merit(*best))) best = range;
    }
    if (best) chosen.push_back(with_tightest_tolerances(*best, edid));
  }
  return chosen;
}

std::optional<RefreshRange> choose_refresh_range(const Edid& edid, const RangeWanted& wanted) {
  const std::vector<RefreshRange> ranges = refresh_range_of_each_block(edid, wanted);
  if (ranges.empty()) return std::nullopt;
  return ranges[0];
}

std::vector<std::string> edid_conflicts(const Edid& edid) {
  std::vector<std::string> conflicts{range_conflict(edid), luminance_conflict(edid), resolution_conflict(edid)};
  std::erase(conflicts, "");
  return conflicts;
}

}  // namespace screenproof
