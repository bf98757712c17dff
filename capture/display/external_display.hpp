#pragma once

#include <fmt/core.h>

#include "capture/display/pattern_display.hpp"
#include "capture/operator.hpp"

namespace screenproof {

// Another program or computer shows the patterns, and the operator is asked for each.
class ExternalDisplay final : public PatternDisplay {
 public:
  explicit ExternalDisplay(Operator& person) : person_(person) {}

  // The size is nominal: nothing is drawn at it.
  DisplayInfo info() const override { return {.name = "external", .size = {3840, 2160}, .offers_hdr10 = true}; }
  void show(Pattern pattern) override {
    person_.confirm(fmt::format("Show the pattern {} full screen, with no text or pointer over it.", pattern.name));
  }

 private:
  Operator& person_;
};

}  // namespace screenproof
