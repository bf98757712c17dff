#pragma once

#include "analysis/io/waveform/formats.hpp"
