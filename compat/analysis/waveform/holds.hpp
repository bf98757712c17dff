#pragma once

#include "analysis/waveform/steps/holds.hpp"
