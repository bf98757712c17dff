#pragma once

#include "analysis/io/text/column_title.hpp"
