#pragma once

#include "analysis/waveform/steps/edge.hpp"
