#include "src/cli/setting_names.hpp"

#include <algorithm>

#include "analysis/core/setting.hpp"
#include "src/cli/command.hpp"

namespace screenproof {
namespace {

std::string flag_for(const Setting& setting) {
  for (const Command& command : all_commands()) {
    const auto supplies_it = [&](const Option& option) { return option.name == setting.id && !option.positional; };
    if (std::ranges::any_of(options_of(command), supplies_it)) return "--" + std::string(setting.id);
  }
  if (find_command(setting.id) != nullptr) return "`screenproof " + std::string(setting.id) + "`";
  return "";
}

}  // namespace

void name_settings_by_their_flags() { set_setting_names(flag_for); }

}  // namespace screenproof
