#include "analysis/photo/photo_findings.hpp"

#include <algorithm>

namespace screenproof {

Verdict PhotoFindings::verdict() const { return Result{.checks = checks, .premises = premises}.verdict(); }

const Check* PhotoFindings::find_check(std::string_view id) const {
  for (const Check& check : checks) {
    if (check.id == id) return &check;
  }
  return nullptr;
}

bool PhotoFindings::simulated() const {
  return std::any_of(photos.begin(), photos.end(), [](const PhotoRecord& photo) { return photo.settings.simulated(); });
}

}  // namespace screenproof
