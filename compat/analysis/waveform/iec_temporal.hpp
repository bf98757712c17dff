#pragma once

#include "analysis/waveform/iec/iec_temporal.hpp"
