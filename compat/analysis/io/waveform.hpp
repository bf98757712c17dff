#pragma once

#include "analysis/io/waveform/waveform.hpp"
