#pragma once

#include "analysis/waveform/signal/recording_quality.hpp"
