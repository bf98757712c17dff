#include "analysis/photo/checks/photo_checks.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/core/statistics.hpp"
#include "analysis/core/strings.hpp"
#include "analysis/photo/box_screen/surroundings.hpp"
#include "analysis/photo/checks/texture.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"

namespace screenproof {
namespace {

double light_factor_needed(const GrayLevel& gray) {
  // A clipped level does not show how much too bright it is, so take off a stop at least.
  constexpr double least_cut_when_clipped = 0.5;
  constexpr double darkest_telling_code = 10;  // Below it, the level is mostly noise.
  const double factor =
      std::pow(adaptive_sync_cts.photos.typical_gray_level / std::max(gray.code, darkest_telling_code),
               adaptive_sync_cts.photos.gamma);
  if (gray.clipped) return std::min(factor, least_cut_when_clipped);
  return factor;
}

std::string exposure_advice(const GrayLevel& gray) {
  constexpr int lowest_usual_iso = 100;
  const double stops = std::log2(light_factor_needed(gray));
  const std::optional<int> iso = gray.better_iso();
  if (!iso && stops > 0) return fmt::format("Raise the ISO by {:.1f} stops", stops);
  if (!iso) return fmt::format("Lower the ISO by {:.1f} stops", std::abs(stops));
  const std::string advice = fmt::format("Set ISO {} instead of {:.0f}", *iso, *gray.iso);
  if (*iso >= lowest_usual_iso) return advice;
  return fmt::format("{} (or close the aperture by {:.1f} stops)", advice, -stops);
}

// A premise that does not hold contradicts the user only where the user stated something.
Basis basis_when_refused(bool was_stated) {
  if (was_stated) return Basis::contradicted;
  return Basis::unknown;
}

// The usual shape that one more column would give a usual one, as it makes 16:9 of 16:10. The commonest is not doubted.
std::optional<std::string_view> shape_with_another_column(const LocatedPhoto& photo, const ScreenShape& shape) {
  const BoxGrid grid = photo.hints.grid;
  if (photo.corners_given || photo.hints.aspect || photo.screen.assumes_black_edge) return std::nullopt;
  if (grid.columns < 2 || grid.rows < 2 || !shape.usual_name() || shape.fits(16.0 / 9)) return std::nullopt;
  const std::optional<std::string_view> wider = shape.widened(grid.columns / (grid.columns - 1.0)).usual_name();
  if (wider == shape.usual_name() || !has_room_for_black_column(photo.codes, *photo.screen.view, grid))
    return std::nullopt;
  return wider;
}

// In a dark room, an OLED's black column at an edge looks like no screen at all.
bool may_lack_a_column(const LocatedPhoto& photo, const ScreenShape& shape) {
  // No usual screen is nearly square, so such an area may be one strip of several.
  constexpr double narrowest_landscape = 1.2;
  const BoxGrid grid = photo.hints.grid;
  if (photo.corners_given) return false;
  for (int lit_columns = grid.columns - 1; lit_columns > 0; --lit_columns) {
    if (shape.widened(1.0 * grid.columns / lit_columns).usual_name() &&
        has_room_for_black_column(photo.codes, *photo.screen.view, {lit_columns + 1, grid.rows})) {
      return true;
    }
    if (shape.aspect > narrowest_landscape) break;
  }
  return false;
}

}  // namespace

Check framing_check(const LocatedPhoto& photo, std::string_view clause) {
  constexpr double thin_border = 0.02;  // Of the screen's longer side.
  constexpr double least_side_px = 48;
  Check check{.id = "framing", .status = Status::invalid, .clause = adaptive_sync_cts.clause(clause)};
  if (!photo.screen.view) {
    check.message = fmt::format("in {}, {}", photo.name(), photo.screen.problem);
    return check;
  }
  const Point extent = photo.screen.view->extent_px();
  if (std::min(extent.x, extent.y) < least_side_px) {
    check.message = fmt::format("the screen is too small in {}. Move closer or zoom in, and retake it", photo.name());
    return check;
  }
  double border_px = photo.codes.width();
  for (const Point corner : photo.screen.view->corners()) {
    border_px = std::min(
        {border_px, corner.x, corner.y, photo.codes.width() - 1 - corner.x, photo.codes.height() - 1 - corner.y});
  }
  const double border = std::max(0.0, border_px) / std::max(extent.x, extent.y);
  check.value = round_to(100 * border, 1);
  check.unit = "% border";
  check.status = Status::pass;
  if (border < thin_border) {
    check.status = Status::warn;
    check.message = fmt::format(
        "the border in {} is thin, so the lens darkens the screen's corners. Move back a little", photo.name());
  } else if (photo.corners_given) {
    check.message = fmt::format("the screen is where {} says", name_of(given_corners_setting));
  } else {
    check.message = "the whole screen is in view";
  }
  return check;
}

Premise screen_premise(const LocatedPhoto& photo) {
  if (!photo.screen.view) {
    return {"screen", basis_when_refused(photo.corners_given),
            fmt::format("no screen was accepted in {}", photo.name())};
  }
  if (photo.corners_given)
    return {"screen", Basis::stated,
            "the screen is where the given corners say, and nothing in the photo contradicts it"};
  const Check shape = shape_check(photo, photo.hints.aspect, "");
  if (shape.status == Status::invalid) {
    return {"screen", basis_when_refused(photo.hints.aspect.has_value()), "the lit area may not be the whole screen"};
  }
  const ScreenShape lit = ScreenShape::of(*photo.screen.view);
  if (const std::optional<std::string_view> wider = shape_with_another_column(photo, lit)) {
    return {"screen", Basis::stated,
            fmt::format("the screen is {}. In a dark room, a {} one whose first or last column is black from lost "
                        "frames can look the same. Give the screen's shape or its EDID to rule that out",
                        *lit.usual_name(), *wider)};
  }
  if (photo.screen.assumes_black_edge) {
    return {"screen", Basis::measured,
            "the screen takes in black boxes at one edge, which the lit ones imply; their outer side cannot be seen"};
  }
  return {"screen", Basis::measured,
          "the screen has an edge along each side, one colour and flat zones, and nothing like it lies beyond"};
}

Check shape_check(const LocatedPhoto& photo, std::optional<double> true_aspect, std::string_view clause) {
  if (!photo.screen.view) return skipped_check("shape", clause);
  const ScreenShape shape = ScreenShape::of(*photo.screen.view);
  Check check{.id = "shape",
              .status = Status::pass,
              .value = round_to(shape.aspect, 2),
              .unit = "wide for 1 high",
              .clause = adaptive_sync_cts.clause(clause)};
  if (true_aspect) {
    check.limit = round_to(*true_aspect, 2);
    check.message = "the screen has the shape that was given";
    if (shape.fits(*true_aspect)) return check;
    check.status = Status::invalid;
    check.message = fmt::format(
        "the lit area in {} is {:.2f}:1, but the screen is {:.2f}:1. Show the pattern on the whole screen and retake "
        "it, or give the right shape",
        photo.name(), shape.aspect, *true_aspect);
  } else if (shape_with_another_column(photo, shape) &&
             is_black_at_one_side_only(photo.codes, *photo.screen.view, photo.screen.blur_px, photo.hints.grid)) {
    check.status = Status::invalid;
    check.message = fmt::format(
        "the lit area in {} has a black strip at one side only, which may be a column of lost frames. Give the "
        "screen's shape or its EDID, or clear what stands beside the screen and retake it",
        photo.name());
  } else if (const std::optional<std::string_view> name = shape.usual_name()) {
    check.message = fmt::format("the screen is {}", *name);
  } else if (may_lack_a_column(photo, shape)) {
    check.status = Status::invalid;
    check.message = fmt::format(
        "the lit area in {} is {:.2f}:1, which is a usual screen less one column or more. Those may be black from lost "
        "frames. Give the screen's shape or its EDID, or light the wall behind it a little and retake it",
        photo.name(), shape.aspect);
  } else {
    check.status = Status::warn;
    check.message = fmt::format(
        "the lit area in {} is {:.2f}:1, which few screens are. Check that the pattern fills the screen, or give the "
        "screen's shape or its EDID",
        photo.name(), shape.aspect);
  }
  return check;
}

Check focus_check(const LocatedPhoto& located, std::span<const ScreenRect> flat_areas, FocusLimits limits,
                  std::string_view clause) {
  const int binning = located.photo.binning;
  Check check{.id = "focus",
              .status = Status::pass,
              .value = round_to(located.screen.blur_px * binning, 1),
              .limit = round_to(limits.most_blur_px * binning, 1),
              .unit = "px of blur",
              .clause = adaptive_sync_cts.clause(clause),
              .message = "no moiré, and the boxes stay apart"};
  if (located.screen.blur_px > limits.most_blur_px) {
    check.status = Status::invalid;
    check.message = fmt::format(
        "{} is so blurred that boxes run together. Focus closer to the screen, or fill more of the frame with it, and "
        "retake it",
        located.name());
  } else if (const double moire = moire_amplitude(located, flat_areas); moire > limits.most_moire_codes) {
    check.status = Status::invalid;
    check.message = fmt::format(
        "{} has moiré of {:.1f} code values, from too sharp a focus. Defocus a little more by hand, until small text "
        "is barely readable, and retake it",
        located.name(), moire);
  }
  return check;
}

Check exposure_check(const LocatedPhoto& located, std::optional<Seconds> apparent, std::string_view clause) {
  constexpr double tolerance = 0.03;  // Cameras round the time that they record. The next shutter speed is 20% away.
  const std::optional<Seconds> recorded = located.photo.settings.exposure;
  Check check{.id = "exposure", .status = Status::invalid, .unit = "s", .clause = adaptive_sync_cts.clause(clause)};
  if (recorded) check.value = round_to(recorded->count(), 5);
  if (recorded && std::abs(*recorded / adaptive_sync_cts.photos.exposure - 1) > tolerance) {
    check.message = fmt::format("{} was exposed for {:.3g} s. Set the shutter to 1 s in manual mode, and retake it",
                                located.name(), recorded->count());
  } else if (apparent) {
    const char* look = "doubled";
    if (*apparent < adaptive_sync_cts.photos.exposure) look = "dark";
    check.value = round_to(apparent->count(), 2);
    check.message = fmt::format(
        "a stretch of the pattern is {} in {}, as after an exposure of {:.2f} s. Set the shutter to 1 s, check that "
        "the pattern runs at the given rate, and retake it",
        look, located.name(), apparent->count());
  } else if (!recorded && !located.screen.view) {
    return skipped_check("exposure", clause);
  } else {
    check.status = Status::pass;
    check.message = "one second";
    if (!recorded) check.message = "the file does not say, but the picture fits one second";
  }
  return check;
}

bool GrayLevel::is_usable() const {
  return !clipped && std::round(code) >= adaptive_sync_cts.photos.lowest_gray_level &&
         std::round(code) <= adaptive_sync_cts.photos.highest_gray_level;
}

std::optional<int> GrayLevel::better_iso() const {
  constexpr std::array<double, 10> third_stops{1, 1.25, 1.6, 2, 2.5, 3.2, 4, 5, 6.4, 8};
  if (!iso) return std::nullopt;
  const auto step =
      static_cast<int>(std::lround(10 * std::log10(std::clamp(*iso * light_factor_needed(*this), 10.0, 1e6))));
  const int decade = step / 10;
  return static_cast<int>(std::lround(third_stops[step % 10] * std::pow(10, decade)));
}

Check gray_level_check(const GrayLevel& gray, std::string_view clause) {
  Check check{.id = "gray-level",
              .status = Status::pass,
              .value = round_to(gray.code, 1),
              .unit = "code values",
              .clause = adaptive_sync_cts.clause(clause),
              .message = fmt::format("within {} to {}", adaptive_sync_cts.photos.lowest_gray_level,
                                     adaptive_sync_cts.photos.highest_gray_level)};
  if (gray.is_usable()) return check;
  check.status = Status::invalid;
  check.limit = adaptive_sync_cts.photos.highest_gray_level;
  const char* fault = "too bright";
  if (gray.clipped) {
    fault = "clipped";
  } else if (gray.code < adaptive_sync_cts.photos.lowest_gray_level) {
    fault = "too dark";
    check.limit = adaptive_sync_cts.photos.lowest_gray_level;
  }
  check.message = fmt::format("the screen is {}. {}, and retake it", fault, exposure_advice(gray));
  return check;
}

Check camera_settings_check(const LocatedPhoto& located, std::string_view clause) {
  const CameraSettings& settings = located.photo.settings;
  std::vector<std::string> advice;
  if (settings.stabilisation.value_or(false))
    advice.emplace_back("turn stabilisation off, since it can follow the moving box");
  if (settings.autofocus.value_or(false)) advice.emplace_back("focus by hand, since autofocus brings moiré back");
  if (settings.automatic_white_balance.value_or(false))
    advice.emplace_back("set the white balance to 6500 K or Cloudy, not automatic");
  Check check{.id = "camera-settings",
              .status = Status::pass,
              .clause = adaptive_sync_cts.clause(clause),
              .message = "nothing recorded is amiss"};
  if (advice.empty()) return check;
  check.status = Status::warn;
  check.message = join(advice, "; ");
  return check;
}

Check skipped_check(std::string id, std::string_view clause) {
  return {.id = std::move(id),
          .status = Status::skipped,
          .clause = adaptive_sync_cts.clause(clause),
          .message = "not judged until the photo is usable"};
}

}  // namespace screenproof
