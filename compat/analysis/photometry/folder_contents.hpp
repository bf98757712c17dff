#pragma once

#include "analysis/photometry/samples/folder_contents.hpp"
