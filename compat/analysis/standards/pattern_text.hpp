#pragma once

#include "analysis/standards/pattern/text.hpp"
