#pragma once

#include "analysis/standards/adaptive_sync/revision.hpp"

namespace screenproof {

SCREENPROOF_DEPRECATED("use adaptive_sync_cts.logos.mediasync")
constexpr AdaptiveSyncLogo mediasync_logo = adaptive_sync_1_1.logos.mediasync;

SCREENPROOF_DEPRECATED("use adaptive_sync_cts.logos.adaptivesync")
constexpr AdaptiveSyncLogo adaptivesync_logo = adaptive_sync_1_1.logos.adaptivesync;

SCREENPROOF_DEPRECATED("use adaptive_sync_cts.logos.refresh_rounding_hz")
constexpr int refresh_rounding_hz = adaptive_sync_1_1.logos.refresh_rounding_hz;

SCREENPROOF_DEPRECATED("use adaptive_sync_cts.conditions.room")
constexpr TestRoom adaptive_sync_room = adaptive_sync_1_1.conditions.room;

SCREENPROOF_DEPRECATED("use adaptive_sync_cts.conditions.high_luminance")
constexpr double high_luminance_display = adaptive_sync_1_1.conditions.high_luminance;

SCREENPROOF_DEPRECATED("use adaptive_sync_cts.conditions.high_luminance_warm_up_minutes")
constexpr double high_luminance_warm_up_minutes = adaptive_sync_1_1.conditions.high_luminance_warm_up_minutes;

SCREENPROOF_DEPRECATED("use displayhdr_revision().room")
constexpr TestRoom displayhdr_room = {15, 30, 30};

}  // namespace screenproof
