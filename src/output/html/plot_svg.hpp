#pragma once

#include <string>
#include <string_view>

#include "analysis/core/figure.hpp"

namespace screenproof {

// The plot and its legend. Series differ in marker and dash as well as in colour.
std::string plot_html(const Plot& plot, std::string_view title);

}  // namespace screenproof
