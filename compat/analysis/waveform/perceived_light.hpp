#pragma once

#include "analysis/waveform/iec/perceived_light.hpp"
