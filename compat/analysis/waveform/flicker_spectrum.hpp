#pragma once

#include "analysis/waveform/flicker/spectrum.hpp"
