#pragma once

#include "analysis/photometry/samples/camera_loader.hpp"
