#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace screenproof {

// Also removes NULs and no-break spaces, which EXIF and spreadsheets pad with.
std::string_view trim(std::string_view text);
// ASCII letters only, whatever the locale.
std::string lower_case(std::string_view text);
bool contains(std::string_view text, std::string_view part);
std::vector<std::string_view> split(std::string_view text, char separator);
std::string join(const std::vector<std::string>& parts, std::string_view separator);
// "1 zone", "3 zones".
std::string counted(std::size_t count, std::string_view noun);

}  // namespace screenproof
