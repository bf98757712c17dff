#include "calibration/profile_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/core/error.hpp"
#include "analysis/core/statistics.hpp"
#include "analysis/io/json/json.hpp"
#include "calibration/lens.hpp"
#include "calibration/sensor_image.hpp"

namespace screenproof {
namespace {

constexpr std::string_view format_name = "screenproof-profile";
constexpr std::array<std::string_view, 3> method_names{"luminance-only", "four-colour", "least-squares"};
constexpr int most_grid_cells_a_side = 256;
constexpr int longest_side_px = 100'000;
constexpr double largest_number = 1e12;
constexpr double smallest_setting = 1e-7;

// One member of the file, which knows its own name.
class Member {
 public:
  Member(const Value& value, std::string name, const std::string& file)
      : value_(&value), name_(std::move(name)), file_(&file) {}

  Member operator[](std::string_view name) const {
    std::string path = name_;
    if (!path.empty()) path += '.';
    path += name;
    return {(*value_)[name], path, *file_};
  }
  bool is_null() const { return value_->is_null(); }

  void expect(bool holds, std::string_view what) const {
    if (!holds) throw InputError(*file_, fmt::format("is a damaged profile: \"{}\" must be {}", name_, what));
  }

  double number(double lowest, double highest) const {
    if (!value_->is_number() || value_->number() < lowest || value_->number() > highest) {
      expect(false, fmt::format("a number from {:g} to {:g}", lowest, highest));
    }
    return value_->number();
  }

  std::optional<double> number_or_null(double lowest, double highest) const {
    if (is_null()) return std::nullopt;
    return number(lowest, highest);
  }

  int integer(int lowest, int highest) const {
    expect(value_->is_integer(), "a whole number");
    return static_cast<int>(number(lowest, highest));
  }

  bool flag() const {
    expect(value_->is_flag(), "true or false");
    return value_->flag();
  }

  const std::string& text() const {
    expect(value_->is_text(), "text");
    return value_->text();
  }

  std::vector<Member> items(std::optional<std::size_t> count = std::nullopt) const {
    std::string wanted = "a list";
    if (count) wanted += fmt::format(" of {}", *count);
    expect(value_->is_array() && (!count || value_->array().size() == *count), wanted);
    std::vector<Member> members;
    for (const Value& item : value_->array()) members.emplace_back(item, name_, *file_);
    return members;
  }

  PixelSize size(int longest) const {
    const std::vector<Member> sides = items(2);
    return {sides[0].integer(1, longest), sides[1].integer(1, longest)};
  }

 private:
  const Value* value_;
  std::string name_;
  const std::string* file_;
};

Value size_value(PixelSize size) { return Value::Array{size.width, size.height}; }

Value grid_value(const Channels& grid, int decimals) {
  if (grid[0].empty()) return {};
  Value::Array channels;
  for (const Plane& plane : grid) {
    Value::Array cells;
    for (const float cell : plane.pixels()) cells.emplace_back(round_to(cell, decimals));
    channels.emplace_back(std::move(cells));
  }
  return Value::Object{{"size", size_value(grid[0].size())}, {"channels", std::move(channels)}};
}

Channels parse_grid(const Member& member, double lowest, double highest) {
  const PixelSize size = member["size"].size(most_grid_cells_a_side);
  const std::vector<Member> channels = member["channels"].items(3);
  Channels grid;
  for (std::size_t c = 0; c < grid.size(); ++c) {
    grid[c] = Plane(size);
    const std::vector<Member> cells = channels[c].items(grid[c].pixels().size());
    std::transform(cells.begin(), cells.end(), grid[c].pixels().begin(),
                   [&](const Member& cell) { return static_cast<float>(cell.number(lowest, highest)); });
  }
  return grid;
}

Value factors_value(const std::vector<SettingFactor>& factors) {
  Value::Array pairs;
  for (const SettingFactor& setting : factors)
    pairs.emplace_back(Value::Array{setting.mark, round_to(setting.factor, 6)});
  return pairs;
}

std::vector<SettingFactor> parse_factors(const Member& member) {
  std::vector<SettingFactor> factors;
  for (const Member& item : member.items()) {
    const std::vector<Member> pair = item.items(2);
    factors.push_back({pair[0].number(smallest_setting, largest_number), pair[1].number(0.25, 4)});
  }
  return factors;
}

Value instrument_value(const Instrument& instrument) {
  return Value::Object{{"kind", instrument.is_camera ? "camera" : "colourimeter"},
                       {"make", instrument.make},
                       {"model", instrument.model},
                       {"serial_number", instrument.serial_number},
                       {"focal_length_mm", instrument.focal_length_mm},
                       {"size", size_value(instrument.full_size)},
                       {"working_size", size_value(instrument.working_size)},
                       {"simulated", instrument.simulated}};
}

Instrument parse_instrument(const Member& member) {
  const std::string& kind = member["kind"].text();
  member["kind"].expect(kind == "camera" || kind == "colourimeter", "camera or colourimeter");
  return {.is_camera = kind == "camera",
          .make = member["make"].text(),
          .model = member["model"].text(),
          .serial_number = member["serial_number"].text(),
          .focal_length_mm = member["focal_length_mm"].number_or_null(smallest_setting, largest_number),
          .full_size = member["size"].size(longest_side_px),
          .working_size = member["working_size"].size(40'000),
          .simulated = member["simulated"].flag()};
}

Value accuracy_value(const Accuracy& accuracy) {
  Value xy_error;
  if (accuracy.xy_error) xy_error = round_to(*accuracy.xy_error, 5);
  return Value::Object{{"patches", accuracy.patches},
                       {"luminance_error", round_to(accuracy.luminance_error, 5)},
                       {"xy_error", xy_error},
                       {"meets_displayhdr", accuracy.meets_displayhdr},
                       {"meets_iec", accuracy.meets_iec}};
}

Accuracy parse_accuracy(const Member& member) {
  return {.patches = member["patches"].integer(1, 1'000'000),
          .luminance_error = member["luminance_error"].number(0, largest_number),
          .xy_error = member["xy_error"].number_or_null(0, largest_number),
          .meets_displayhdr = member["meets_displayhdr"].flag(),
          .meets_iec = member["meets_iec"].flag()};
}

DarkModel parse_dark(const Member& member) {
  DarkModel dark{.iso = member["iso"].number(smallest_setting, largest_number),
                 .spot_noise = member["spot_noise"].number(0, largest_number)};
  if (!member["offset"].is_null()) {
    dark.offset = parse_grid(member["offset"], -largest_number, largest_number);
    dark.per_second = parse_grid(member["per_second"], -largest_number, largest_number);
    member["per_second"].expect(dark.per_second[0].size() == dark.offset[0].size(), "of the offset's size");
  }
  return dark;
}

ExposureModel parse_exposure(const Member& member) {
  const std::vector<Member> curve = member["curve"].items(2);
  return {.curve = {curve[0].number(-1, 1), curve[1].number(-1, 1)},
          .shutter_in_stops = member["shutter_in_stops"].flag(),
          .shutter_s = parse_factors(member["shutter_s"]),
          .iso = parse_factors(member["iso"]),
          .f_number = parse_factors(member["f_number"]),
          .clipping_signal = member["clipping_signal"].number_or_null(lowest_clipping_signal, 1).value_or(1)};
}

Value exposure_value(const ExposureModel& exposure) {
  Value value = Value::Object{{"curve", Value::list(exposure.curve)},
                              {"shutter_in_stops", exposure.shutter_in_stops},
                              {"shutter_s", factors_value(exposure.shutter_s)},
                              {"iso", factors_value(exposure.iso)},
                              {"f_number", factors_value(exposure.f_number)}};
  if (exposure.clipping_signal < 1) value.set("clipping_signal", exposure.clipping_signal);
  return value;
}

void parse_colour(const Member& member, Profile& profile) {
  const auto method = std::find(method_names.begin(), method_names.end(), member["method"].text());
  member["method"].expect(method != method_names.end(), "luminance-only, four-colour or least-squares");
  profile.colour_method = static_cast<ColourMethod>(method - method_names.begin());
  const std::vector<Member> rows = member["matrix"].items(3);
  for (std::size_t row = 0; row < 3; ++row) {
    const std::vector<Member> cells = rows[row].items(3);
    for (std::size_t c = 0; c < 3; ++c)
      profile.xyz_from_light[row][c] = cells[c].number(-largest_number, largest_number);
  }
  // A row of zeros would read every black as a perfect one.
  const Vector3& luminance = profile.xyz_from_light[1];
  member["matrix"].expect(luminance[0] + luminance[1] + luminance[2] > 0, "positive in its second row");
}

}  // namespace

std::string Instrument::name() const {
  if (!is_camera) return fmt::format("an imaging colourimeter that writes {} maps", model);
  // Some makers repeat their name in the model's.
  std::string body = model;
  if (!model.starts_with(make.substr(0, make.find(' ')))) body = make + " " + model;
  if (serial_number.empty()) return body;
  return fmt::format("{} (serial number {})", body, serial_number);
}

std::string_view name_of(ColourMethod method) { return method_names.at(static_cast<std::size_t>(method)); }

std::string profile_text(const Profile& profile) {
  constexpr int dark_decimals = 9;
  constexpr int flat_decimals = 4;
  Value::Array flats;
  for (const FlatField& flat : profile.flats) {
    flats.emplace_back(
        Value::Object{{"f_number", flat.f_number}, {"response", grid_value(flat.response, flat_decimals)}});
  }
  Value::Array matrix;
  for (const Vector3& row : profile.xyz_from_light) matrix.push_back(Value::list(row));
  const DarkModel& dark = profile.dark;
  return json_text(Value::Object{
      {"format", format_name},
      {"version", profile_version},
      {"date", profile.date},
      {"instrument", instrument_value(profile.instrument)},
      {"accuracy", accuracy_value(profile.accuracy)},
      {"missing_steps", Value::list(profile.missing_steps)},
      {"colour", Value::Object{{"method", name_of(profile.colour_method)}, {"matrix", std::move(matrix)}}},
      {"distortion", profile.distortion},
      {"stray_light", profile.stray_light},
      {"exposure", exposure_value(profile.exposure)},
      {"bad_pixels", Value::list(profile.bad_pixels)},
      {"dark", Value::Object{{"iso", dark.iso},
                             {"spot_noise", dark.spot_noise},
                             {"offset", grid_value(dark.offset, dark_decimals)},
                             {"per_second", grid_value(dark.per_second, dark_decimals)}}},
      {"flats", std::move(flats)}});
}

Profile parse_profile(std::string_view text, const std::string& file) {
  const Value json = parse_json(text, file);
  if (!json["format"].is_text() || json["format"].text() != format_name) {
    throw InputError(
        file, fmt::format("is not a profile. Give the {} that `screenproof calibrate` wrote", profile_file_name));
  }
  const Member root(json, "", file);
  if (const int version = root["version"].integer(1, 1'000'000); version > profile_version) {
    throw InputError(file, fmt::format("is a profile of version {}, and this program reads up to version {}. Update "
                                       "screenproof, or calibrate again",
                                       version, profile_version));
  }
  Profile profile{.instrument = parse_instrument(root["instrument"]),
                  .date = root["date"].text(),
                  .dark = parse_dark(root["dark"]),
                  .exposure = parse_exposure(root["exposure"]),
                  .distortion = root["distortion"].number(-most_distortion, most_distortion),
                  .stray_light = root["stray_light"].number(0, most_stray_light),
                  .accuracy = parse_accuracy(root["accuracy"])};
  parse_colour(root["colour"], profile);
  const PixelSize working = profile.instrument.working_size;
  for (const Member& pixel : root["bad_pixels"].items()) {
    int first_allowed = 0;  // The list must rise.
    if (!profile.bad_pixels.empty()) first_allowed = profile.bad_pixels.back() + 1;
    profile.bad_pixels.push_back(pixel.integer(first_allowed, working.width * working.height - 1));
  }
  for (const Member& flat : root["flats"].items()) {
    profile.flats.push_back({flat["f_number"].number_or_null(smallest_setting, largest_number),
                             parse_grid(flat["response"], least_flat_response, 1 / least_flat_response)});
  }
  for (const Member& step : root["missing_steps"].items()) profile.missing_steps.push_back(step.text());
  return profile;
}

Value profile_summary(const Profile& profile) {
  return Value::Object{{"camera", profile.instrument.name()},
                       {"date", profile.date},
                       {"colour_method", name_of(profile.colour_method)},
                       {"accuracy", accuracy_value(profile.accuracy)},
                       {"stray_light", round_to(profile.stray_light, 6)},
                       {"missing_steps", Value::list(profile.missing_steps)}};
}

}  // namespace screenproof
