#pragma once

#include <fmt/core.h>
#include <gmock/gmock.h>

#include <map>
#include <string>

#include "analysis/core/colour.hpp"
#include "analysis/core/result.hpp"
#include "tests/support/paths.hpp"

namespace screenproof {

// A readings.csv, built up by hand. Setting a pattern's point again replaces its rows.
class ReadingsSheet {
 public:
  struct Rows {
    int count = 1;
    Chromaticity colour = d65_white;
    std::optional<double> first_time_s;
    double interval_s = 0;
  };

  void set(const std::string& pattern, const std::string& point, double luminance, const Rows& rows) {
    rows_.erase({pattern, point});
    add(pattern, point, luminance, rows);
  }
  void set(const std::string& pattern, const std::string& point, double luminance) {
    set(pattern, point, luminance, Rows());
  }

  void add(const std::string& pattern, const std::string& point, double luminance, const Rows& rows) {
    for (int i = 0; i < rows.count; ++i) {
      const std::string time = rows.first_time_s ? fmt::format("{}", *rows.first_time_s + i * rows.interval_s) : "";
      rows_[{pattern, point}] +=
          fmt::format("{},{},{},{},{},{}\n", pattern, point, luminance, rows.colour.x, rows.colour.y, time);
    }
  }

  void remove(const std::string& pattern) {
    std::erase_if(rows_, [&](const auto& entry) { return entry.first.first == pattern; });
  }

  const Path& save(const ScratchFolder& folder) const {
    std::string text = "pattern,point,Y,x,y,time_s\n";
    for (const auto& entry : rows_) text += entry.second;
    folder.write("readings.csv", text);
    return folder.path();
  }

 private:
  std::map<std::pair<std::string, std::string>, std::string> rows_;
};

inline Check check_of(const Result& result, std::string_view id) {
  const Check* check = result.find_check(id);
  EXPECT_NE(check, nullptr) << id;
  return check != nullptr ? *check : Check{};
}

// "pass", or "invalid: " and the message.
inline std::string outcome_of(const Result& result, std::string_view id) {
  const Check check = check_of(result, id);
  return std::string(name_of(check.status)) + (check.status >= Status::warn ? ": " + check.message : "");
}

}  // namespace screenproof
