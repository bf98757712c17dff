#pragma once

#include "analysis/photo/framedrop/framedrop.hpp"
