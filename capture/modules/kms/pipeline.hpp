#pragma once

// Finds the way from a framebuffer to the wanted monitor: a plane, a controller and a connector.

#include <memory>
#include <string>
#include <vector>

#include "capture/display/kms_request.hpp"
#include "capture/modules/kms/card.hpp"

namespace screenproof {

struct KmsPipeline {
  std::shared_ptr<Card> card;  // We are its master.
  std::string connector_name;
  MonitorAbilities monitor;
  drmModeModeInfo mode{};
  KmsObject connector;
  KmsObject controller;
  KmsObject plane;
  std::vector<std::uint32_t> formats;  // The plane's.
  // What else is on that controller: a cursor, overlays, and monitors that mirror this one.
  std::vector<KmsObject> other_planes;
  std::vector<KmsObject> other_connectors;
};

// Changes nothing on the screen. Throws a UsageError for a monitor or mode that is not there, else a DeviceError.
KmsPipeline find_pipeline(const KmsRequest& request);

double rate_hz_of(const drmModeModeInfo& mode);
// "2560x1440@143.97".
std::string mode_text(const drmModeModeInfo& mode);

}  // namespace screenproof
