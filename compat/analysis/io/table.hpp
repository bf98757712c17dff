#pragma once

#include "analysis/io/text/table.hpp"
