#include "capture/bench_check/disk_space.hpp"

#include <fmt/core.h>
#include <unistd.h>

namespace screenproof {

Check check_disk_space(const Path& folder, std::uintmax_t needed_bytes) {
  namespace fs = std::filesystem;
  constexpr double bytes_per_gb = 1e9;
  std::error_code failure;
  Path existing = fs::absolute(folder, failure).lexically_normal();
  while (existing.has_relative_path() && !fs::exists(existing, failure)) existing = existing.parent_path();
  Check check{.id = "disk-space", .status = Status::invalid};
  if (!fs::is_directory(existing, failure) || access(existing.c_str(), W_OK | X_OK) != 0) {
    check.message = fmt::format("{} is not a folder that you can write to. Choose another --out", text_of(existing));
    return check;
  }
  const fs::space_info space = fs::space(existing, failure);
  if (failure) {
    check.status = Status::incomplete;
    check.message =
        fmt::format("Not checked: {} does not tell its free space: {}", text_of(existing), failure.message());
    return check;
  }
  check.message = fmt::format("{:.1f} GB is free in {}, and a run may need {:.1f} GB",
                              static_cast<double>(space.available) / bytes_per_gb, text_of(existing),
                              static_cast<double>(needed_bytes) / bytes_per_gb);
  if (space.available >= needed_bytes) {
    check.status = Status::pass;
  } else {
    check.message += ". Make room, or choose another --out";
  }
  return check;
}

}  // namespace screenproof
