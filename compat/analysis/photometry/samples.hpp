#pragma once

#include "analysis/photometry/samples/samples.hpp"
