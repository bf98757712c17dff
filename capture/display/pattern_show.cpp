#include "capture/display/pattern_show.hpp"

namespace screenproof {

void show_pages(PatternDisplay& display, Operator& person, Clock& clock, const std::vector<Pattern>& pages,
                std::size_t first_page, std::optional<Seconds> duration) {
  constexpr Seconds key_interval{0.02};
  std::size_t page = first_page;
  display.show(pages.at(page));
  const Seconds start = clock.now();
  try {
    while (!display.close_requested() && (!duration || clock.now() - start < *duration)) {
      person.stop_if_interrupted();
      const std::optional<WindowKey> key = display.take_key();
      if (key == WindowKey::next && page + 1 < pages.size()) display.show(pages[++page]);
      if (key == WindowKey::previous && page > 0) display.show(pages[--page]);
      clock.sleep_for(key_interval);
    }
  } catch (const Interrupted&) {
    // The usual way to end a show, and nothing is left half done.
  }
}

}  // namespace screenproof
