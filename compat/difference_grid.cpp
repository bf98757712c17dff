#include <analysis/photo/jitter/difference_grid.hpp>
#include <analysis/photo/jitter/steps.hpp>
#include <analysis/photo/jitter/visible_grid.hpp>

namespace screenproof {

std::optional<BoxGrid> grid_of_difference(const Canvas& a, const Canvas& b, BoxGrid given) {
  const ZoneLayout layout{.grid = given};
  return grid_in_difference({log_light(a, nullptr).values, &a, layout}, {log_light(b, nullptr).values, &b, layout},
                            layout)
      .other;
}

}  // namespace screenproof
