#pragma once

#include "analysis/waveform/steps/ripple.hpp"
