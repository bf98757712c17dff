#pragma once

#include <gtest/gtest.h>

#include "capture/simulated/simulated_edid.hpp"
#include "tests/kms/stand_in/kernel.hpp"
#include "tests/support/paths.hpp"

namespace screenproof {

// A console on a simulated card, whose monitor has HDR10 and variable refresh. No real card is opened.
class StandInCardTest : public testing::Test {
 protected:
  using Kernel = StandInKernel;

  ScratchFolder folder;
  std::string edid = simulated_edid({.adaptive_sync = RefreshRange{48, 144}, .hdr = SimulatedIdentity::Hdr{}});
  Kernel& kernel = Kernel::create(text_of(folder / "card99"), edid);
  std::map<std::string, std::string> console = kernel.settings();
};

}  // namespace screenproof
