#pragma once

#include "analysis/io/photo/photo.hpp"
