#pragma once

#include "analysis/core/error.hpp"

namespace screenproof {

// A calibration step's photos were read, but cannot serve. `calibrate` turns it into that step's `invalid` check, so
// what() says how to retake them.
class RetakeNeeded : public Error {
 public:
  using Error::Error;
};

}  // namespace screenproof
