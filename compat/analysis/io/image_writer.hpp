#pragma once

#include "analysis/io/images/image_writer.hpp"
