#pragma once

#include "analysis/standards/pattern/catalogue.hpp"
