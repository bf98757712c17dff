#include "analysis/core/setting.hpp"

#include <atomic>

namespace screenproof {
namespace {

std::atomic<std::string (*)(const Setting&)> program_names{nullptr};

}  // namespace

std::string name_of(const Setting& setting) {
  const auto name = program_names.load();
  std::string own;
  if (name != nullptr) own = name(setting);
  if (own.empty()) return std::string(setting.words);
  return own;
}

void set_setting_names(std::string (*name)(const Setting& setting)) { program_names = name; }

}  // namespace screenproof
