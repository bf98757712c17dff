#pragma once

#include "analysis/io/declarations/declarations.hpp"
