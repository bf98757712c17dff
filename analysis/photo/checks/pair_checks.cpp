#include "analysis/photo/checks/pair_checks.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/core/statistics.hpp"
#include "analysis/core/strings.hpp"
#include "analysis/photo/checks/photo_checks.hpp"
#include "analysis/photo/checks/texture.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"

namespace screenproof {
namespace {

// Two exposures with the same settings have as much grain. Resaving smooths more than this of it away.
constexpr double least_grain_balance = 0.25;
// The correlation of grain at which two files are one exposure. A sensor's and a panel's fixed patterns are in both
// photos, so it takes more where the files suggest no copy.
constexpr double likeness_of_a_suspected_copy = 0.04;
constexpr double likeness_without_times = 0.35;
constexpr double likeness_against_the_times = 0.8;

// Nothing where either photo has no time. Two exposures of a second cannot start in the same one.
std::optional<bool> taken_together(const Photo& a, const Photo& b) {
  if (!a.settings.taken_at || !b.settings.taken_at) return std::nullopt;
  return std::floor(a.settings.taken_at->count()) == std::floor(b.settings.taken_at->count());
}

bool has_same_grain(const LocatedPhoto& a, const LocatedPhoto& b, std::span<const ScreenRect> flat_areas) {
  if (flat_areas.empty() || a.codes.size() != b.codes.size()) return false;
  if (std::equal(a.codes.pixels().begin(), a.codes.pixels().end(), b.codes.pixels().begin())) return true;
  const std::optional<bool> together = taken_together(a.photo, b.photo);
  const std::optional<GrainLikeness> grain = grain_likeness(a, b, flat_areas);
  if (!grain) return together.value_or(false);
  if (grain->balance < least_grain_balance) return true;
  const bool one_lost_its_time = a.photo.settings.taken_at.has_value() != b.photo.settings.taken_at.has_value();
  if (together.value_or(false) || one_lost_its_time) return grain->correlation > likeness_of_a_suspected_copy;
  if (together.has_value()) return grain->correlation > likeness_against_the_times;
  return grain->correlation > likeness_without_times;
}

}  // namespace

Check shake_check(const LocatedPhoto& a, const LocatedPhoto& b) {
  // Of the screen's longer side. At the limit, a lens's vignetting moves a corner zone by about one code value.
  constexpr double noticeable = 0.002;
  constexpr double most = 0.015;
  const Corners first = a.screen.view->corners();
  const Corners second = b.screen.view->corners();
  double shift_px = 0;
  for (std::size_t i = 0; i < 4; ++i) shift_px += length(second[i] - first[i]) / 4;
  const Point extent = a.screen.view->extent_px();
  const double side_px = std::max(extent.x, extent.y);
  Check check{.id = "shake",
              .status = Status::pass,
              .value = round_to(shift_px * a.photo.binning, 1),
              .limit = round_to(most * side_px * a.photo.binning, 1),
              .unit = "px",
              .clause = adaptive_sync_cts.clause("clause 9.5 step 8"),
              .message = "the camera stood still"};
  if (shift_px > most * side_px) {
    check.status = Status::invalid;
    check.message = "the camera moved between the photos. Use a tripod and a remote release or timer, and retake both";
  } else if (shift_px > noticeable * side_px) {
    check.message = "the camera moved a little; the photos were aligned";
  }
  return check;
}

bool is_same_shot(const Photo& a, const Photo& b) {
  const bool have_fine_times = a.settings.has_sub_second_time && b.settings.has_sub_second_time;
  if (have_fine_times && a.settings.taken_at && a.settings.taken_at == b.settings.taken_at) return true;
  return a.file.sha256 == b.file.sha256 || (a.format != b.format && taken_together(a, b).value_or(false));
}

Check distinct_photos_check(const LocatedPhoto& a, const LocatedPhoto& b, std::span<const ScreenRect> flat_areas) {
  Check check{
      .id = "distinct-photos", .status = Status::invalid, .clause = adaptive_sync_cts.clause("clause 9.5 step 1")};
  if (is_same_shot(a.photo, b.photo)) {
    check.message = fmt::format("{} and {} are the same exposure, which would pass any display. Take a second photo",
                                a.name(), b.name());
  } else if (has_same_grain(a, b, flat_areas)) {
    check.message = fmt::format(
        "by their grain, {} and {} are the same exposure, which would pass any display. Take a second photo. If they "
        "are two, turn the camera's noise reduction off, or use RAW",
        a.name(), b.name());
  } else {
    check.status = Status::pass;
    check.message = "two separate exposures";
  }
  return check;
}

Check matching_settings_check(const LocatedPhoto& a, const LocatedPhoto& b) {
  constexpr double tolerance = 0.03;  // More than rounding, and less than the third of a stop by which settings step.
  const CameraSettings& first = a.photo.settings;
  const CameraSettings& second = b.photo.settings;
  std::vector<std::string> differences;
  const auto compare = [&](std::string_view name, std::optional<double> one, std::optional<double> other) {
    if (one && other && std::abs(*one / *other - 1) > tolerance) {
      differences.push_back(fmt::format("{} ({:.4g} and {:.4g})", name, *one, *other));
    }
  };
  compare("ISO", first.iso, second.iso);
  compare("aperture", first.f_number, second.f_number);
  compare("focal length", first.focal_length_mm, second.focal_length_mm);
  if (first.exposure && second.exposure) compare("shutter", first.exposure->count(), second.exposure->count());
  if (!first.model.empty() && !second.model.empty() && first.model != second.model) {
    differences.push_back(fmt::format("camera ({} and {})", first.model, second.model));
  }
  if ((a.photo.format == PhotoFormat::raw) != (b.photo.format == PhotoFormat::raw)) {
    differences.push_back(fmt::format("format ({} and {})", name_of(a.photo.format), name_of(b.photo.format)));
  }
  Check check = worse_of(camera_settings_check(a, "clause 9.2"), camera_settings_check(b, "clause 9.2"));
  if (!differences.empty()) {
    check.status = Status::invalid;
    check.message = fmt::format("the photos differ in {}. Use manual mode with a fixed ISO, and retake both",
                                join(differences, ", "));
  }
  return check;
}

}  // namespace screenproof
