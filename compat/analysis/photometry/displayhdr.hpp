#pragma once

#include "analysis/photometry/displayhdr/displayhdr.hpp"
