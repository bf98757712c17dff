#include "analysis/photo/checks/light_levels.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/core/statistics.hpp"
#include "analysis/core/strings.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"

namespace screenproof {
namespace {

// Of the white level. At the usual gray, code 160, it changes every step by 3%.
constexpr double notable_pedestal_doubt = 0.01;
// Of the white level. A masked border differs from the stated level by less than this in healthy files.
constexpr double notable_correction = 0.003;

std::string name_in_messages(const Photo& photo) { return text_of(path_from(photo.file.path).filename()); }

std::string rendered_light_text(const Photo& photo) {
  std::string curve = "gamma 2.2";
  if (!photo.applied_profile.empty()) curve = "its " + photo.applied_profile;
  return fmt::format("{} is a {} file, decoded with {}: any tone curve that the camera or an editor added is not known",
                     name_in_messages(photo), name_of(photo.format), curve);
}

std::string black_level_text(const Photo& photo) {
  const std::string name = name_in_messages(photo);
  const double stated = photo.levels.stated_black_counts;
  const double found = photo.levels.found_black_counts;
  switch (photo.levels.black) {
    case BlackLevel::stated:
      break;
    case BlackLevel::confirmed_by_border:
      return fmt::format("{} is RAW, and the sensor's masked border confirms its black level", name);
    case BlackLevel::confirmed_by_picture:
      return fmt::format("{} is RAW, and its darkest parts confirm its black level", name);
    case BlackLevel::corrected_from_border:
      return fmt::format("the black level of {} was corrected from {:.0f} to {:.0f}, by the sensor's masked border",
                         name, stated, found);
    case BlackLevel::corrected_from_picture:
      return fmt::format("the black level of {} was corrected from {:.0f} to {:.0f}, by its darkest parts", name,
                         stated, found);
    case BlackLevel::too_low:
      return fmt::format(
          "{} gives its black level as {:.0f}, but its darkest parts put it near {:.0f}, which would "
          "make every step look smaller than it is",
          name, stated, found);
    case BlackLevel::too_high:
      return fmt::format(
          "too high a black level has cut off the darkest parts of {}, which would make every step "
          "look larger than it is",
          name);
  }
  return fmt::format("{} is RAW, and its black level is taken as the file gives it", name);
}

Basis light_basis(const Photo& photo) {
  if (photo.format != PhotoFormat::raw || photo.levels.black == BlackLevel::stated) return Basis::stated;
  if (photo.levels.black == BlackLevel::too_low || photo.levels.black == BlackLevel::too_high) {
    return Basis::contradicted;
  }
  return Basis::measured;
}

}  // namespace

double pedestal_doubt(const Photo& photo) {
  // Desaturating takes the middle of the highest and the lowest channel.
  const auto [lowest, highest] = std::ranges::minmax(photo.white_balance);
  return photo.levels.black_doubt * photo.baseline_gain * (lowest + highest) / 2;
}

Premise light_premise(const Photo& photo) {
  if (photo.format != PhotoFormat::raw) return {"light", Basis::stated, rendered_light_text(photo)};
  return {"light", light_basis(photo), black_level_text(photo)};
}

Check light_levels_check(const Photo& photo, std::string_view clause) {
  const Premise premise = light_premise(photo);
  Check check{
      .id = "light", .status = Status::pass, .clause = adaptive_sync_cts.clause(clause), .message = premise.message};
  if (photo.format != PhotoFormat::raw) return check;
  const double doubt = pedestal_doubt(photo);
  const double correction = std::abs(photo.levels.found_black_counts - photo.levels.stated_black_counts);
  check.value = round_to(100 * doubt, 2);
  check.unit = "% of white in doubt";
  if (premise.basis == Basis::contradicted) {
    check.status = Status::invalid;
    check.message +=
        ". Use the file as the camera wrote it, or convert that with a current DNG converter. Failing that, retake it "
        "in a darker room, with no coloured lamps and some black around the screen";
  } else if (doubt > notable_pedestal_doubt) {
    check.status = Status::warn;
    check.message += ". It may be off: a darker room, with some black around the screen, would show it";
  } else if (correction > notable_correction * photo.levels.stated_white_counts) {
    check.status = Status::warn;
  }
  return check;
}

}  // namespace screenproof
