#pragma once

#include "analysis/photometry/displayhdr/edid_check.hpp"
