#pragma once

#include "analysis/photo/located_photo.hpp"
