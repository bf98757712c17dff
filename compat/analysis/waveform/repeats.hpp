#pragma once

#include "analysis/waveform/steps/repeats.hpp"
