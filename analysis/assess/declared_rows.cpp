// The rows that rest on what a person attests, and DisplayHDR's.

#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <map>

#include "analysis/assess/rows.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"
#include "analysis/standards/displayhdr/revision.hpp"

namespace screenproof {
namespace {

constexpr double no_upper_limit = std::numeric_limits<double>::infinity();

std::string how_to_declare(const DisplayEvidence& evidence) {
  if (evidence.declarations.file.path.empty()) return evidence.words->start_declarations(evidence.path_of());
  return "fill it in, in " + evidence.declarations.file.path;
}

MandateRow undeclared(const DisplayEvidence& evidence, const std::string& entry, std::string clause) {
  return {.id = entry,
          .clause = std::move(clause),
          .basis = MandateRow::Basis::declared,
          .finding = "not declared",
          .remedy = how_to_declare(evidence)};
}

// Tests that were made under the wrong conditions say nothing against the display.
MandateRow condition(MandateRow row, std::optional<double> declared, double lowest, double highest, const char* unit) {
  if (!declared) return row;
  row.value = declared;
  row.unit = unit;
  row.outcome = MandateOutcome::retake;
  if (*declared >= lowest && *declared <= highest) row.outcome = MandateOutcome::met;
  if (highest == no_upper_limit) {
    row.finding = fmt::format("at least {:g} are needed", lowest);
  } else {
    row.finding = fmt::format("{:g} to {:g} is needed", lowest, highest);
  }
  row.remedy = "repeat the tests under that condition";
  return row;
}

MandateRow attested(MandateRow row, std::optional<Answer> answer, MandateOutcome if_no) {
  if (!answer) return row;
  row.outcome = MandateOutcome::met;
  if (answer == Answer::no) row.outcome = if_no;
  row.finding = name_of(*answer);
  row.remedy = "repeat the tests under that condition";
  return row;
}

MandateRows room_rows(const DisplayEvidence& evidence, const Declarations& declared, const TestRoom& room,
                      const std::string& temperature_clause, const std::string& warm_up_clause) {
  return {condition(undeclared(evidence, "room-temperature-c", temperature_clause), declared.room_temperature_c,
                    room.lowest_c, room.highest_c, "°C"),
          condition(undeclared(evidence, "warm-up-minutes", warm_up_clause), declared.warm_up_minutes,
                    room.warm_up_minutes, no_upper_limit, "minutes")};
}

MandateRow displayhdr_row(const DisplayEvidence& evidence, const Check& check) {
  MandateRow row{.id = check.id,
                 .clause = check.clause,
                 .remedy = evidence.words->take_displayhdr_readings(evidence.path_of("displayhdr"))};
  if (check.id.empty()) row.id = "displayhdr";
  decide_by(row, {check});
  if (evidence.displayhdr && evidence.displayhdr->is_error)
    row.remedy = "correct that, and assess again. Measure anew only if the file cannot be mended";
  if (check.id == "timing") row.outcome = MandateOutcome::missing;
  if (row.outcome == MandateOutcome::met && std::ranges::count(evidence.displayhdr_untimed, check.id) > 0) {
    row.outcome = MandateOutcome::missing;
    row.finding = "its value is within the limit, but nothing shows that it was read on time";
  }
  if (check.id == "timing" || (row.outcome == MandateOutcome::missing && check.status <= Status::warn))
    row.remedy = "give each reading its time_s, counted from when its pattern appeared";
  if (check.id == "rise-time")
    row.remedy = fmt::format("record 55 s of {} as {}", evidence.words->pattern("rise-time"),
                             evidence.path_of("displayhdr/rise-time.csv"));
  if (check.id == "edid") {
    row.basis = MandateRow::Basis::reported;
    row.remedy = "copy /sys/class/drm/CONNECTOR/edid to " + evidence.path_of("edid.bin");
  }
  if (check.id == "bit-depth") {
    row.basis = MandateRow::Basis::declared;
    row.remedy = how_to_declare(evidence);
  }
  return row;
}

MandateRows adaptive_sync_declarations(const DisplayEvidence& evidence, const Declarations& declared) {
  const auto entry = [&](const char* name, const char* clause) {
    return undeclared(evidence, name, adaptive_sync_cts.clause(clause));
  };
  MandateRows rows = room_rows(evidence, declared, adaptive_sync_cts.conditions.room, adaptive_sync_cts.clause("3.2"),
                               adaptive_sync_cts.clause("3.4.1"));
  if (is_high_luminance_display(evidence)) {
    rows.push_back(condition(entry("high-luminance-warm-up-minutes", "3.4.2 and 5.3"),
                             declared.high_luminance_warm_up_minutes,
                             adaptive_sync_cts.conditions.high_luminance_warm_up_minutes, no_upper_limit, "minutes"));
  }
  rows.push_back(
      condition(entry("gray-127-luminance", "6.3.1 and 7.1"), declared.gray_127_luminance,
                adaptive_sync_cts.gray_to_gray.reference_luminance - adaptive_sync_cts.gray_to_gray.reference_tolerance,
                adaptive_sync_cts.gray_to_gray.reference_luminance + adaptive_sync_cts.gray_to_gray.reference_tolerance,
                "cd/m2"));
  rows.push_back(attested(entry("factory-defaults", "4.2"), declared.factory_defaults, MandateOutcome::retake));
  rows.push_back(
      attested(entry("osd-labels-adaptive-sync", "4.2.2"), declared.osd_labels_adaptive_sync, MandateOutcome::failed));
  rows.push_back(
      attested(entry("displayport-certified", "5.2"), declared.displayport_certified, MandateOutcome::failed));
  return rows;
}

MandateRows displayhdr_declarations(const DisplayEvidence& evidence, const Declarations& declared) {
  const auto entry = [&](const char* name, const char* clause, std::optional<Answer> answer) {
    return attested(undeclared(evidence, name, displayhdr_revision().clause(clause)), answer, MandateOutcome::failed);
  };
  MandateRows rows = room_rows(evidence, declared, displayhdr_revision().room, displayhdr_revision().clause("3.1"),
                               displayhdr_revision().clause("3.3"));
  rows.push_back(entry("osd-labels-displayhdr", "3.9", declared.osd_labels_displayhdr));
  rows.push_back(entry("displayport-certified", "3.10", declared.displayport_certified));
  rows.push_back(entry("no-pattern-recognition", "4.4", declared.no_pattern_recognition));
  rows.push_back(entry("bit-depth-pipeline", "7.1", declared.bit_depth_pipeline));
  return rows;
}

// Two measurements never agree to the byte.
std::optional<Check> copied_measurements(const DisplayEvidence& evidence) {
  if (!evidence.displayhdr) return std::nullopt;
  std::map<std::string, std::string> first_paths;
  for (const InputFile& input : evidence.displayhdr->inputs) {
    const std::string& first = first_paths.emplace(input.sha256, input.path).first->second;
    if (first == input.path) continue;
    return Check{.id = "reused-files",
                 .status = Status::invalid,
                 .clause = displayhdr_revision().clause("Table 2-1"),
                 .message = fmt::format("{} is a copy of {}. Each needs a measurement of its own", input.path, first)};
  }
  return std::nullopt;
}

}  // namespace

MandateRows declared_adaptive_sync_rows(const DisplayEvidence& evidence) {
  MandateRows rows = adaptive_sync_declarations(evidence, evidence.declarations);
  for (const Declarations& other : evidence.other_declarations) {
    if (!evidence.is_only_for_displayhdr(other.file))
      count_also(rows, adaptive_sync_declarations(evidence, other), other.file);
  }
  return rows;
}

MandateRows displayhdr_rows(const DisplayEvidence& evidence) {
  const Check nothing{.status = Status::incomplete,
                      .clause = displayhdr_revision().clause("Table 2-1"),
                      .message = "no light measurements"};
  std::vector<Check> checks{nothing};
  if (evidence.displayhdr) checks = checks_of(*evidence.displayhdr);
  MandateRows rows;
  for (const Check& check : checks) rows.push_back(displayhdr_row(evidence, check));
  if (const std::optional<Check> copied = copied_measurements(evidence))
    rows.push_back(displayhdr_row(evidence, *copied));
  MandateRows declared = displayhdr_declarations(evidence, evidence.declarations);
  for (const Declarations& other : evidence.other_declarations)
    count_also(declared, displayhdr_declarations(evidence, other), other.file);
  rows.insert(rows.end(), declared.begin(), declared.end());
  return rows;
}

}  // namespace screenproof
