#pragma once

#include "analysis/waveform/gray_to_gray/gray_to_gray.hpp"
