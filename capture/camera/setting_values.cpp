#include "capture/camera/setting_values.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "analysis/core/strings.hpp"
#include "analysis/io/text/text.hpp"

namespace screenproof {

std::optional<double> setting_number(std::string_view spelling) {
  std::string lower = lower_case(trim(spelling));
  std::replace(lower.begin(), lower.end(), ',', '.');
  std::string_view text = lower;
  for (const std::string_view prefix : {"f/", "f", "iso"}) {
    if (text.starts_with(prefix)) text.remove_prefix(prefix.size());
  }
  for (const std::string_view unit : {"s", "\"", "k"}) {
    if (text.ends_with(unit)) text.remove_suffix(unit.size());
  }
  const std::vector<std::string_view> parts = split(text, '/');
  if (parts.empty() || parts.size() > 2) return std::nullopt;
  const double numerator = parse_number(trim(parts.front()), DecimalMark::point).value_or(0);
  double denominator = 1;
  if (parts.size() == 2) denominator = parse_number(trim(parts.back()), DecimalMark::point).value_or(0);
  if (numerator <= 0 || denominator <= 0) return std::nullopt;
  return numerator / denominator;
}

std::optional<std::string> nearest_choice(const std::vector<std::string>& choices, double wanted) {
  std::optional<std::string> nearest;
  double least_distance = 0;
  for (const std::string& choice : choices) {
    const std::optional<double> number = setting_number(choice);
    if (!number) continue;
    const double distance = std::abs(std::log(*number / wanted));
    if (!nearest || distance < least_distance) {
      nearest = choice;
      least_distance = distance;
    }
  }
  return nearest;
}

bool includes_raw(std::string_view quality) {
  const std::string lower = lower_case(quality);
  // Canon's mRAW and sRAW are developed already.
  if (lower.starts_with("mraw") || lower.starts_with("sraw")) return false;
  return contains(lower, "raw") || contains(lower, "nef") || contains(lower, "dng");
}

std::optional<std::string> raw_choice(const std::vector<std::string>& choices) {
  const auto drawback = [](const std::string& choice) {
    const bool lossy = lower_case(choice).starts_with("craw");
    // The lowest wins: RAW above all, then RAW alone, then lossless.
    return std::tuple(!includes_raw(choice), contains(choice, "+"), lossy);
  };
  const auto best = std::min_element(choices.begin(), choices.end(), [&](const std::string& a, const std::string& b) {
    return drawback(a) < drawback(b);
  });
  if (best == choices.end() || !includes_raw(*best)) return std::nullopt;
  return *best;
}

}  // namespace screenproof
