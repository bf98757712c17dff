#pragma once

#include "analysis/waveform/flicker/frame_period.hpp"
