#include "analysis/photo/jitter/set_position.hpp"

#include <algorithm>
#include <vector>

#include "analysis/core/parallel.hpp"
#include "analysis/photo/checks/pair_checks.hpp"

namespace screenproof {
namespace {

double area_px(const ScreenView& view) { return view.extent_px().x * view.extent_px().y; }

// One photo for each position in which a screen was seen whole, the largest screen first.
std::vector<const LocatedPhoto*> witnesses(std::span<LocatedPhoto* const> located_photos) {
  std::vector<const LocatedPhoto*> found;
  for (const LocatedPhoto* located : located_photos) {
    if (!located->screen.view || located->screen.assumes_black_edge) continue;
    const auto is_known = [&](const LocatedPhoto* other) { return share_a_position(*located, *other); };
    if (std::none_of(found.begin(), found.end(), is_known)) found.push_back(located);
  }
  std::stable_sort(found.begin(), found.end(), [](const LocatedPhoto* a, const LocatedPhoto* b) {
    return area_px(*a->screen.view) > area_px(*b->screen.view);
  });
  return found;
}

std::optional<ScreenSearch> better_screen(const LocatedPhoto& photo, std::span<const LocatedPhoto* const> known) {
  // The narrowest column is a tenth of the screen.
  constexpr double clearly_larger = 1.07;
  if (photo.corners_given) return std::nullopt;
  for (const LocatedPhoto* witness : known) {
    if (witness->codes.size() != photo.codes.size()) continue;
    const bool is_sure = photo.screen.view && !photo.screen.assumes_black_edge;
    if (is_sure && area_px(*witness->screen.view) < clearly_larger * area_px(*photo.screen.view)) continue;
    if (ScreenSearch confirmed = confirm_screen(photo, *witness->screen.view); confirmed.view) return confirmed;
  }
  return std::nullopt;
}

}  // namespace

bool share_a_position(const LocatedPhoto& a, const LocatedPhoto& b) {
  if (!a.screen.view || !b.screen.view) return false;
  const bool one_camera = a.photo.full_size == b.photo.full_size && a.photo.binning == b.photo.binning &&
                          a.photo.format == b.photo.format && a.photo.settings.model == b.photo.settings.model;
  return one_camera && shake_check(a, b).status != Status::invalid;
}

void share_screens(std::span<LocatedPhoto* const> located_photos) {
  const std::vector<const LocatedPhoto*> known = witnesses(located_photos);
  std::vector<std::optional<ScreenSearch>> better(located_photos.size());
  for_each_in_parallel(located_photos.size(),
                       [&](std::size_t i) { better[i] = better_screen(*located_photos[i], known); });
  for (std::size_t i = 0; i < located_photos.size(); ++i) {
    if (better[i]) located_photos[i]->screen = std::move(*better[i]);
  }
}

}  // namespace screenproof
