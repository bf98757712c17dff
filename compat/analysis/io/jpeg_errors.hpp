#pragma once

#include "analysis/io/images/jpeg_errors.hpp"
