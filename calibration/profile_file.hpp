#pragma once

// A profile is JSON, described in docs/calibration.md:
//
//   {"format": "screenproof-profile", "version": 1, "date": "2026-03-02",
//    "instrument": {"kind": "camera", "make": "...", "model": "...", ...}, "dark": {...}, ...}

#include <cstddef>
#include <string>
#include <string_view>

#include "analysis/core/value.hpp"
#include "calibration/profile.hpp"

namespace screenproof {

constexpr int profile_version = 1;
constexpr std::size_t max_profile_bytes = std::size_t{8} << 20;
constexpr std::string_view profile_file_name = "profile.json";

std::string profile_text(const Profile& profile);
// `text` is decoded already. Throws an InputError that names `file` and the member at fault.
Profile parse_profile(std::string_view text, const std::string& file);

// The camera, the date and the accuracy, as results record them.
Value profile_summary(const Profile& profile);
std::string_view name_of(ColourMethod method);

}  // namespace screenproof
