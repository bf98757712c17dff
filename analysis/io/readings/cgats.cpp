#include "analysis/io/readings/cgats.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "analysis/core/error.hpp"
#include "analysis/core/strings.hpp"
#include "analysis/io/text/table.hpp"
#include "analysis/io/text/text.hpp"

namespace screenproof {
namespace {

constexpr std::size_t max_fields = 2000;

std::vector<std::string> words_of(std::string_view line) {
  std::vector<std::string> words;
  for (line = trim(line); !line.empty() && line[0] != '#' && words.size() <= max_fields; line = trim(line)) {
    std::string_view word_ends = " \t";
    if (line[0] == '"') {
      line.remove_prefix(1);
      word_ends = "\"";
    }
    const std::size_t end = std::min(line.find_first_of(word_ends), line.size());
    words.emplace_back(line.substr(0, end));
    line.remove_prefix(std::min(end + 1, line.size()));
  }
  return words;
}

// Keywords and field names are kept in lower case.
struct Cgats {
  std::map<std::string, std::string> keywords;
  std::vector<std::string> fields;
  TextTable data;

  std::string keyword(const std::string& name) const {
    if (!keywords.contains(name)) return {};
    return keywords.at(name);
  }

  std::optional<std::size_t> column(std::string_view name) const {
    const auto found = std::find(fields.begin(), fields.end(), name);
    if (found == fields.end()) return std::nullopt;
    return found - fields.begin();
  }

  std::optional<Vector3> triple(const TextTable::Row& row, const std::array<std::string_view, 3>& names) const {
    Vector3 values{};
    for (std::size_t i = 0; i < names.size(); ++i) {
      const std::optional<std::size_t> found = column(names[i]);
      if (!found) return std::nullopt;
      values[i] = data.number(row, *found);
    }
    return values;
  }

  Vector3 xyz(const TextTable::Row& row) const {
    const std::optional<Vector3> values = triple(row, {"xyz_x", "xyz_y", "xyz_z"});
    if (!values) throw InputError(data.file, "has no XYZ_X, XYZ_Y and XYZ_Z fields");
    return *values;
  }

  void add_row(std::size_t line, std::vector<std::string> words) {
    if (words.size() != fields.size()) {
      throw InputError(data.file,
                       fmt::format("line {} has {} values for {} fields", line, words.size(), fields.size()));
    }
    if (data.rows.size() == max_readings) {
      throw InputError(data.file, fmt::format("has more than the limit of {} readings", max_readings));
    }
    data.rows.push_back({line, std::move(words)});
  }
};

Cgats parse_cgats(std::string_view text, const std::string& file) {
  enum class Section { keywords, format, data };
  Cgats cgats{.data = {.file = file}};
  Section section = Section::keywords;
  for (std::size_t line = 1; !text.empty(); ++line) {
    const std::size_t end = std::min(text.find('\n'), text.size());
    std::vector<std::string> words = words_of(text.substr(0, end));
    text.remove_prefix(std::min(end + 1, text.size()));
    if (words.empty()) continue;
    const std::string first = lower_case(words[0]);
    if (first == "end_data") {
      const std::optional<double> declared = parse_number(cgats.keyword("number_of_sets"));
      if (declared && *declared != static_cast<double>(cgats.data.rows.size())) {
        throw InputError(file, fmt::format("declares {} sets and holds {}", *declared, cgats.data.rows.size()));
      }
      return cgats;
    }
    if (first == "begin_data_format") {
      section = Section::format;
    } else if (first == "end_data_format") {
      section = Section::keywords;
    } else if (first == "begin_data") {
      section = Section::data;
    } else if (section == Section::data) {
      cgats.add_row(line, std::move(words));
    } else if (section == Section::format) {
      for (const std::string& word : words) cgats.fields.push_back(lower_case(word));
      if (cgats.fields.size() > max_fields) throw InputError(file, fmt::format("has over {} fields", max_fields));
    } else if (words.size() > 1 && cgats.keywords.size() < max_fields) {
      cgats.keywords[first] = words[1];
    }
  }
  throw InputError(file, "is cut short: it has no END_DATA");
}

// Nothing if the file is relative to a white whose luminance it does not give.
std::optional<double> luminance_scale(const Cgats& cgats) {
  // Argyll scales to 100 unless it says otherwise.
  if (lower_case(cgats.keyword("normalized_to_y_100")) == "no") return 1;
  const std::vector<std::string> white = words_of(cgats.keyword("luminance_xyz_cdm2"));
  if (white.empty()) return std::nullopt;
  std::optional<double> luminance;
  if (white.size() == 3) luminance = parse_number(white[1]);
  if (!luminance || *luminance <= 0) throw InputError(cgats.data.file, "LUMINANCE_XYZ_CDM2 must be three numbers");
  return *luminance / 100;
}

}  // namespace

std::string cgats_kind(std::string_view text) {
  const std::string_view start = trim(text.substr(0, 64));
  return lower_case(start.substr(0, start.find_first_of(" \t\n")));
}

Readings parse_ti3(std::string_view text, const std::string& file) {
  const Cgats cgats = parse_cgats(text, file);
  const std::optional<double> scale = luminance_scale(cgats);
  const std::optional<std::size_t> name_column = cgats.column("sample_name");
  Readings readings{
      .format = "ArgyllCMS .ti3", .names_patterns = name_column.has_value(), .absolute = scale.has_value()};
  readings.instrument = cgats.keyword("target_instrument");
  for (const TextTable::Row& row : cgats.data.rows) {
    const Vector3 xyz = cgats.xyz(row);
    Reading reading{.luminance = xyz[1] * scale.value_or(1),
                    .signal = cgats.triple(row, {"rgb_r", "rgb_g", "rgb_b"}),
                    .line = row.line};
    if (xyz[1] > 0 && xyz[0] + xyz[1] + xyz[2] > 0) reading.colour = to_chromaticity({xyz[0], xyz[1], xyz[2]});
    if (reading.signal) {
      for (double& percent : *reading.signal) percent /= 100;
    }
    if (name_column) {
      const std::vector<std::string_view> parts = split(row.cell(*name_column), '/');
      reading.pattern = canonical_name(parts[0]);
      if (parts.size() > 1) reading.point = canonical_name(parts[1]);
    }
    readings.rows.push_back(std::move(reading));
  }
  return readings;
}

std::optional<MeterCorrection> parse_meter_correction(std::string_view text, const std::string& file) {
  if (cgats_kind(text) != "ccmx") return std::nullopt;
  const Cgats cgats = parse_cgats(text, file);
  MeterCorrection correction{.instrument = cgats.keyword("instrument"), .display = cgats.keyword("display")};
  if (cgats.data.rows.size() != correction.matrix.size()) throw InputError(file, "must hold a matrix of three rows");
  for (std::size_t i = 0; i < correction.matrix.size(); ++i) correction.matrix[i] = cgats.xyz(cgats.data.rows[i]);
  if (!std::isfinite(inverse(correction.matrix)[0][0])) throw InputError(file, "holds a singular matrix");
  return correction;
}

MeterCorrection read_meter_correction(const Path& path) {
  std::optional<MeterCorrection> correction =
      parse_meter_correction(read_text(path, max_readings_bytes), text_of(path));
  if (!correction) throw InputError(text_of(path), "is not an ArgyllCMS .ccmx file");
  correction->file = hash_input(path);
  return *correction;
}

}  // namespace screenproof
