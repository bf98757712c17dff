#pragma once

#include "analysis/standards/adaptive_sync/frame_timelines.hpp"
