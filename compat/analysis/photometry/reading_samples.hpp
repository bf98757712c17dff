#pragma once

#include "analysis/photometry/samples/reading_samples.hpp"
