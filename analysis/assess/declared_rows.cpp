// The rows that rest on what a person attests, and DisplayHDR's.

#include <fmt/core.h>

#include <limits>

#include "analysis/assess/rows.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"
#include "analysis/standards/displayhdr/revision.hpp"

namespace screenproof {
namespace {

constexpr double no_upper_limit = std::numeric_limits<double>::infinity();

std::string displayhdr_clause_named(std::string_view part) { return fmt::format("DisplayHDR CTS r1.1 {}", part); }

MandateRow undeclared(const Evidence& evidence, const std::string& entry, std::string clause) {
  return {.id = entry,
          .clause = std::move(clause),
          .basis = MandateRow::Basis::declared,
          .finding = "not declared",
          .remedy = evidence.declarations.file.path.empty()
                        ? fmt::format("run `screenproof declarations {}`, and fill in the file", evidence.path_of())
                        : fmt::format("fill it in, in {}", evidence.declarations.file.path)};
}

// Tests that were made under the wrong conditions say nothing against the display.
MandateRow condition(MandateRow row, std::optional<double> declared, double lowest, double highest, const char* unit) {
  if (!declared) return row;
  row.value = declared;
  row.unit = unit;
  row.outcome = *declared >= lowest && *declared <= highest ? Outcome::met : Outcome::retake;
  row.finding = highest == no_upper_limit ? fmt::format("at least {:g} are needed", lowest)
                                          : fmt::format("{:g} to {:g} is needed", lowest, highest);
  row.remedy = "repeat the tests under that condition";
  return row;
}

MandateRow attested(MandateRow row, std::optional<Answer> answer, Outcome if_no) {
  if (!answer) return row;
  row.outcome = answer == Answer::no ? if_no : Outcome::met;
  row.finding = name_of(*answer);
  row.remedy = "repeat the tests under that condition";
  return row;
}

// Clause 5.1 of the Adaptive-Sync CTS exempts internal interfaces.
std::optional<Answer> displayport_answer(const Declarations& declared) {
  return !declared.displayport_certified && declared.integrated_panel == Answer::yes ? Answer::not_applicable
                                                                                     : declared.displayport_certified;
}

MandateRows room_rows(const Evidence& evidence, const TestRoom& room, const std::string& temperature_clause,
                      const std::string& warm_up_clause) {
  const Declarations& declared = evidence.declarations;
  return {condition(undeclared(evidence, "room-temperature-c", temperature_clause), declared.room_temperature_c,
                    room.lowest_c, room.highest_c, "°C"),
          condition(undeclared(evidence, "warm-up-minutes", warm_up_clause), declared.warm_up_minutes,
                    room.warm_up_minutes, no_upper_limit, "minutes")};
}

MandateRow displayhdr_row(const Evidence& evidence, const Check& check) {
  MandateRow row{.id = check.id.empty() ? "displayhdr" : check.id,
                 .clause = check.clause,
                 .remedy = "screenproof capture displayhdr --out " + evidence.path_of("displayhdr")};
  decide_by(row, {check});
  if (check.id == "rise-time")
    row.remedy = "record 55 s of `screenproof pattern rise-time` as " + evidence.path_of("displayhdr/rise-time.csv");
  if (check.id == "edid") {
    row.basis = MandateRow::Basis::reported;
    row.remedy = "copy /sys/class/drm/CONNECTOR/edid to " + evidence.path_of("edid.bin");
  }
  if (check.id == "bit-depth") {
    row.basis = MandateRow::Basis::declared;
    row.remedy = undeclared(evidence, "bit-depth-seen", "").remedy;
  }
  return row;
}

}  // namespace

MandateRows declared_adaptive_sync_rows(const Evidence& evidence) {
  const Declarations& declared = evidence.declarations;
  const auto entry = [&](const char* name, const char* clause) {
    return undeclared(evidence, name, adaptive_sync_cts.clause(clause));
  };
  MandateRows rows = room_rows(evidence, adaptive_sync_cts.conditions.room, adaptive_sync_cts.clause("3.2"),
                               adaptive_sync_cts.clause("3.4.1"));
  if (evidence.edid && evidence.edid->max_luminance &&
      evidence.edid->max_luminance->value >= adaptive_sync_cts.conditions.high_luminance) {
    rows.push_back(condition(entry("high-luminance-warm-up-minutes", "3.4.2 and 5.3"),
                             declared.high_luminance_warm_up_minutes,
                             adaptive_sync_cts.conditions.high_luminance_warm_up_minutes, no_upper_limit, "minutes"));
  }
  rows.push_back(
      condition(entry("gray-127-luminance", "6.3.1 and 7.1"), declared.gray_127_luminance,
                adaptive_sync_cts.gray_to_gray.reference_luminance - adaptive_sync_cts.gray_to_gray.reference_tolerance,
                adaptive_sync_cts.gray_to_gray.reference_luminance + adaptive_sync_cts.gray_to_gray.reference_tolerance,
                "cd/m2"));
  rows.push_back(attested(entry("factory-defaults", "4.2"), declared.factory_defaults, Outcome::retake));
  rows.push_back(
      attested(entry("osd-labels-adaptive-sync", "4.2.2"), declared.osd_labels_adaptive_sync, Outcome::failed));
  rows.push_back(attested(entry("displayport-certified", "5.2"), displayport_answer(declared), Outcome::failed));
  return rows;
}

MandateRows displayhdr_rows(const Evidence& evidence) {
  const Declarations& declared = evidence.declarations;
  const auto entry = [&](const char* name, const char* clause) {
    return undeclared(evidence, name, displayhdr_clause_named(clause));
  };
  const Check nothing{
      .status = Status::incomplete, .clause = displayhdr_clause_named("Table 2-1"), .message = "no light measurements"};
  MandateRows rows;
  for (const Check& check : evidence.displayhdr ? checks_of(*evidence.displayhdr) : std::vector{nothing})
    rows.push_back(displayhdr_row(evidence, check));
  for (const MandateRow& row :
       room_rows(evidence, displayhdr_revision().room, displayhdr_clause_named("3.1"), displayhdr_clause_named("3.3")))
    rows.push_back(row);
  rows.push_back(attested(entry("osd-labels-displayhdr", "3.9"), declared.osd_labels_displayhdr, Outcome::failed));
  rows.push_back(attested(entry("displayport-certified", "3.10"), displayport_answer(declared), Outcome::failed));
  rows.push_back(attested(entry("no-pattern-recognition", "4.4"), declared.no_pattern_recognition, Outcome::failed));
  rows.push_back(attested(entry("bit-depth-pipeline", "7.1"), declared.bit_depth_pipeline, Outcome::failed));
  return rows;
}

}  // namespace screenproof
