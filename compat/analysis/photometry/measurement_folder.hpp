#pragma once

#include "analysis/photometry/samples/measurement_folder.hpp"
