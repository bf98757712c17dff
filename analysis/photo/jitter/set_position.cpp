#include "analysis/photo/jitter/set_position.hpp"

#include <algorithm>
#include <vector>

#include "analysis/core/parallel.hpp"
#include "analysis/photo/checks/pair_checks.hpp"

namespace screenproof {
namespace {

double area_px(const ScreenView& view) { return view.extent_px().x * view.extent_px().y; }

// One photo for each position in which a screen was seen whole, the largest screen first.
std::vector<const Survey*> witnesses(std::span<Survey* const> surveys) {
  std::vector<const Survey*> found;
  for (const Survey* survey : surveys) {
    if (!survey->screen.view || survey->screen.assumes_black_edge) continue;
    const auto is_known = [&](const Survey* other) { return share_a_position(*survey, *other); };
    if (std::none_of(found.begin(), found.end(), is_known)) found.push_back(survey);
  }
  std::stable_sort(found.begin(), found.end(), [](const Survey* a, const Survey* b) {
    return area_px(*a->screen.view) > area_px(*b->screen.view);
  });
  return found;
}

std::optional<ScreenSearch> better_screen(const Survey& survey, std::span<const Survey* const> known) {
  // The narrowest column is a tenth of the screen.
  constexpr double clearly_larger = 1.07;
  if (survey.corners_given) return std::nullopt;
  for (const Survey* witness : known) {
    if (witness->codes.size() != survey.codes.size()) continue;
    const bool is_sure = survey.screen.view && !survey.screen.assumes_black_edge;
    if (is_sure && area_px(*witness->screen.view) < clearly_larger * area_px(*survey.screen.view)) continue;
    if (ScreenSearch confirmed = confirm_screen(survey, *witness->screen.view); confirmed.view) return confirmed;
  }
  return std::nullopt;
}

}  // namespace

bool share_a_position(const Survey& a, const Survey& b) {
  if (!a.screen.view || !b.screen.view) return false;
  const bool one_camera = a.photo.full_size == b.photo.full_size && a.photo.binning == b.photo.binning &&
                          a.photo.format == b.photo.format && a.photo.settings.model == b.photo.settings.model;
  return one_camera && shake_check(a, b).status != Status::invalid;
}

void share_screens(std::span<Survey* const> surveys) {
  const std::vector<const Survey*> known = witnesses(surveys);
  std::vector<std::optional<ScreenSearch>> better(surveys.size());
  for_each_in_parallel(surveys.size(), [&](std::size_t i) { better[i] = better_screen(*surveys[i], known); });
  for (std::size_t i = 0; i < surveys.size(); ++i) {
    if (better[i]) surveys[i]->screen = std::move(*better[i]);
  }
}

}  // namespace screenproof
