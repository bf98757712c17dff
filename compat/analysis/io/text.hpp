#pragma once

#include "analysis/io/text/text.hpp"
