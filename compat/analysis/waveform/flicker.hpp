#pragma once

#include "analysis/waveform/flicker/flicker.hpp"
