#pragma once

#include "analysis/waveform/rise_time/rise_estimate.hpp"
