#pragma once

#include "analysis/photometry/displayhdr/edid_check.hpp"

namespace screenproof {

SCREENPROOF_DEPRECATED("use judge_displayhdr_edid")
inline Check judge_hdr_edid(const Edid& edid, const HdrEdidContext& context) {
  return judge_displayhdr_edid(edid, context, displayhdr_revision());
}

}  // namespace screenproof
