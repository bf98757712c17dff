#pragma once

// A CSV file that lists the pairs. Paths are relative to it; `display`, `corners`, `flat` and the header itself may be
// left out.
//
//   display,rate,a,b,flat,corners
//   Left monitor,23.976,DSC_0001.NEF,DSC_0002.NEF,DSC_0023.NEF
//   Left monitor,framedrop 144,DSC_0021.NEF,,,210 140 1290 150 1280 760 200 750
//   Left monitor,framedrop random 48-144,DSC_0022.NEF

#include <string>
#include <vector>

#include "analysis/batch/batch.hpp"

namespace screenproof {

std::vector<Job> listed_jobs(const Path& list, const std::string& usual_display);

}  // namespace screenproof
