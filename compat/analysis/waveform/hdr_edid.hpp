#pragma once

#include "analysis/photometry/displayhdr/edid_check.hpp"

namespace screenproof {

[[deprecated("give the revision")]] inline Check judge_hdr_edid(const Edid& edid, const HdrEdidContext& context) {
  return judge_hdr_edid(edid, context, displayhdr_revision());
}

}  // namespace screenproof
