#pragma once

#include "capture/modules/entry_points.hpp"

namespace screenproof {

// Each loads its module on first use, from beside the program or from where it is installed. Throws a DeviceError
// if the module is missing, or if the program was built without devices.
const WindowModule& window_module();
const KmsModule& kms_module();
const TetherModule& tether_module();

}  // namespace screenproof
