#pragma once

#include "analysis/waveform/steps/residual_ripple.hpp"
