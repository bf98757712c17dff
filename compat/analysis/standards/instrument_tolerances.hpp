#pragma once

namespace screenproof {

SCREENPROOF_DEPRECATED("use DisplayHdrRevision::instrument")
constexpr InstrumentTolerance displayhdr_instrument{"DisplayHDR CTS r1.1 clause 3.4", 4, 0.04, 0.02, 0.003};

}  // namespace screenproof
