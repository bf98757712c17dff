#pragma once

#include "analysis/waveform/signal/steady_light.hpp"
