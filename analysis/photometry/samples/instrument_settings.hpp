#pragma once

// What messages call the members of InstrumentOptions.

#include "analysis/core/setting.hpp"

namespace screenproof {

constexpr Setting instrument_profile_setting{"profile", "the instrument's profile"};
constexpr Setting instrument_correction_setting{"ccmx", "the meter correction setting"};
constexpr Setting instrument_floor_setting{"black-floor", "the black floor setting"};
constexpr Setting instrument_resolution_setting{"resolution", "the display resolution setting"};

}  // namespace screenproof
