#pragma once

#include "analysis/standards/bt814/pluge.hpp"
