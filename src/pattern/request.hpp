#pragma once

// From the `pattern` command's options to what the catalogue needs.

#include <optional>
#include <string>
#include <vector>

#include "analysis/io/edid/edid.hpp"
#include "analysis/standards/bt814/pluge.hpp"
#include "analysis/standards/pattern/catalogue.hpp"
#include "src/cli/command.hpp"

namespace screenproof {

struct Declaration {
  DeclaredDisplay display;
  std::vector<std::string> assumed;  // For each value that neither a flag nor the EDID gives: what stands in for it.
};

// --max-luminance, --min-luminance and --primaries, else the EDID's values.
Declaration declaration_from(const Arguments& arguments, const std::optional<Edid>& edid);

IecMotion iec_motion_from(const Arguments& arguments);
PlugeSetting pluge_setting_from(const Arguments& arguments);

// Throws a UsageError for an option that this pattern would ignore.
void refuse_idle_options(const Arguments& arguments, std::string_view name, PatternFamily family);

}  // namespace screenproof
