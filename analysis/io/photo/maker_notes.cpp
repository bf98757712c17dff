#include "analysis/io/photo/maker_notes.hpp"

#include <algorithm>

namespace screenproof {
namespace {

struct NotedSwitch {
  std::vector<std::string_view> groups;
  std::uint16_t tag = 0;
  std::vector<std::int64_t> off;
  std::vector<std::int64_t> on;
  std::size_t index = 0;  // Of the value within the tag.
};

std::optional<bool> first_known(const std::vector<NotedSwitch>& switches, const MakerNoteLookup& values) {
  for (const NotedSwitch& noted : switches) {
    for (const std::string_view group : noted.groups) {
      const std::vector<std::int64_t> found = values(group, noted.tag);
      if (found.size() <= noted.index) continue;
      if (std::ranges::count(noted.off, found[noted.index]) > 0) return false;
      if (std::ranges::count(noted.on, found[noted.index]) > 0) return true;
    }
  }
  return std::nullopt;
}

}  // namespace

std::optional<bool> noted_autofocus(const MakerNoteLookup& values, std::string_view model) {
  // Most of Sony's compacts write 0 here whatever the mode. Its DMF, 6, focuses before it lets the ring turn.
  NotedSwitch sony{{"Sony1", "Sony2"}, 0x201B, {0}, {2, 3, 4, 6, 7}};
  if (model.starts_with("DSC-")) sony.off.clear();
  return first_known({{{"CanonCs"}, 0x0007, {3, 6}, {0, 1, 2, 4, 5, 256, 257, 258, 512, 519}},
                      sony,
                      {{"Sony1", "Sony2"}, 0xB04E, {}, {2, 3, 6}},
                      {{"Sony1Cs", "Sony2Cs", "Sony1Cs2", "Sony2Cs2"}, 0x0010, {0}, {1, 2, 3}},
                      {{"OlympusCs"}, 0x0301, {10}, {0, 1, 2, 3, 4}},
                      {{"Olympus", "Olympus2"}, 0x100B, {1}, {0}},
                      {{"Pentax", "PentaxDng"},
                       0x000D,
                       {0x02, 0x03, 0x05, 0x0C, 0x8003},  // Infinity, pan focus and snap are fixed distances.
                       {0x00, 0x01, 0x04, 0x06, 0x07, 0x08, 0x09, 0x0A, 0x0B, 0x10, 0x11, 0x12, 0x20, 0x21, 0x110,
                        0x111, 0x112, 0x120}},
                      {{"Fujifilm"}, 0x1021, {1}, {0}},
                      {{"Panasonic"}, 0x0007, {2}, {1, 4, 5, 6, 7, 8}}},
                     values);
}

std::optional<bool> noted_stabilisation(const MakerNoteLookup& values) {
  return first_known({{{"CanonCs"}, 0x0022, {0, 256}, {1, 2, 3, 4, 257, 258, 259, 260}},
                      {{"Sony1", "Sony2"}, 0xB026, {0}, {1}},
                      {{"OlympusCs"}, 0x0604, {0}, {1, 2, 3, 4}},
                      // 5 is on, but disabled for this shot, as the self-timer does.
                      {{"Pentax", "PentaxDng"}, 0x005C, {0, 4, 5, 8, 12, 16, 20}, {1, 6, 7, 15, 23, 39, 135, 167}, 1},
                      {{"Fujifilm"}, 0x1422, {0}, {1, 2}, 1},
                      {{"Panasonic"}, 0x001A, {3}, {2, 4, 5, 6, 7, 9, 10, 11, 12}}},
                     values);
}

}  // namespace screenproof
