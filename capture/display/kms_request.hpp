#pragma once

// What the KMS output is asked for.

#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "analysis/core/geometry.hpp"

namespace screenproof {

// What a monitor's EDID declares.
struct MonitorAbilities {
  std::string name;
  bool takes_pq = false;
  bool takes_hlg = false;
  bool takes_bt2020 = false;
  std::optional<int> bits_per_channel;
};

struct KmsRequest {
  std::string monitor;            // A number from 1, a connector, or a part of a name. If empty, the first.
  std::optional<PixelSize> size;  // The monitor's preferred one by default.
  std::optional<double> rate_hz;  // The highest at that size by default.
  bool reads_keys = false;        // False where the terminal is needed for the operator's answers.
  std::function<MonitorAbilities(std::string_view edid)> read_edid;  // The module holds no EDID reader.
};

// `mode` is empty, or such as "2560x1440" or "2560x1440@144". Throws a UsageError for anything else.
KmsRequest kms_request(std::string monitor, std::string_view mode);

}  // namespace screenproof
