#pragma once

#include "analysis/waveform/signal/filters.hpp"
