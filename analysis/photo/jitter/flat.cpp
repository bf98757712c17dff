#include "analysis/photo/jitter/flat.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "analysis/core/statistics.hpp"
#include "analysis/photo/checks/pair_checks.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"

namespace screenproof {
namespace {

// In the file's own code values. Darker, noise and the black level's doubt outweigh what a reference shows.
constexpr double darkest_reference_level = 50;

// Against the typical zone. Vignetting stays above it, and a box that a short shutter missed does not.
bool has_dark_zones(const ZonedPhoto& photo) {
  constexpr double darkest_part = 0.5;
  const std::vector<double> levels = known_values(photo.levels);
  return quantile(levels, 0) < darkest_part * median(levels);
}

bool is_mostly_hidden(const ZonedPhoto& photo) {
  return 3 * known_values(photo.levels).size() < 2 * photo.levels.size();
}

bool shows_uneven_boxes(const MeasuredPhoto& flat) {
  const ZonedPhoto& zoned = *flat.zoned;
  if (zoned.rows_between_lines || zoned.visible_grid.other || has_dark_zones(zoned)) return true;
  const VideoRate rate = *video_rate_near(zoned.layout.grid.count());
  return status_of(cadence_finding(measure_pair({&flat, &flat}, {}, rate).cadence, rate)) == Status::fail;
}

}  // namespace

std::string flat_problem(const MeasuredPhoto& flat, PhotoPair photos) {
  if (!flat.zoned) return "shows no whole screen";
  for (const MeasuredPhoto* photo : photos) {
    if (is_same_shot(flat.located.photo, photo->located.photo))
      return "is one of the pair, and does not show plain gray";
  }
  const LocatedPhoto& first = photos[0]->located;
  if (flat.located.photo.full_size != first.photo.full_size) return "was taken with another camera or image size";
  if (first.screen.view && shake_check(first, flat.located).status == Status::invalid) {
    return "was taken from another position";
  }
  if (is_mostly_hidden(*flat.zoned)) return "is clipped or covered";
  if (median(known_values(flat.zoned->levels)) < darkest_reference_level) return "is too dark";
  if (shows_uneven_boxes(flat)) return "does not show plain gray";
  return "";
}

Check flat_check(const std::string& name, const std::string& problem, bool is_optional) {
  Check check{.id = "flat",
              .status = Status::pass,
              .clause = adaptive_sync_cts.clause("clause 9.2"),
              .message = fmt::format("mura and vignetting are divided out by {}", name)};
  if (problem.empty()) return check;
  std::string fault = fmt::format("{} {}", name, problem);
  check.status = Status::invalid;
  if (is_optional) {
    check.status = Status::warn;
    fault += ", so it is not used";
  }
  check.message = fault + ". Retake it: plain gray, unclipped, from the same position";
  return check;
}

bool can_serve_as_reference(const ZonedPhoto& photo) {
  if (is_mostly_hidden(photo) || has_dark_zones(photo) || photo.visible_grid.other) return false;
  if (photo.rows_between_lines.value_or(photo.layout.grid.rows) != photo.layout.grid.rows) return false;
  return photo.shading.torn_zones.empty() && median(known_values(photo.levels)) >= darkest_reference_level;
}

}  // namespace screenproof
