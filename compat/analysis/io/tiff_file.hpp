#pragma once

#include "analysis/io/images/tiff_file.hpp"
