#include "analysis/assess/assessment_result.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "analysis/assess/rows.hpp"
#include "analysis/assess/set_aside.hpp"
#include "analysis/core/strings.hpp"

namespace screenproof {
namespace {

bool is_gap(const MandateRow& row) {
  return row.outcome == MandateOutcome::missing || row.outcome == MandateOutcome::retake;
}

std::string shortfall(const LogoOutcome& logo) {
  constexpr std::size_t most_named = 4;
  std::vector<std::string> parts;
  for (const MandateOutcome outcome : {MandateOutcome::failed, MandateOutcome::retake, MandateOutcome::missing}) {
    std::vector<std::string> ids;
    for (const MandateRow& row : logo.rows) {
      if (row.outcome == outcome) ids.push_back(row.id);
    }
    if (ids.empty()) continue;
    std::string which = join(ids, ", ");
    if (ids.size() > most_named) which = counted(ids.size(), "mandate");
    parts.push_back(fmt::format("{}: {}", name_of(outcome), which));
  }
  return join(parts, "; ");
}

Check row_check(const MandateRow& row) {
  std::string message(name_of(row.outcome));
  if (row.basis != MandateRow::Basis::measured && row.outcome != MandateOutcome::missing)
    message += fmt::format(", as {}", name_of(row.basis));
  if (!row.finding.empty()) message += ": " + row.finding;
  if (is_gap(row)) message += ". Next: " + row.remedy;
  return {row.id, status_of(row.outcome), row.value, row.limit, row.unit, row.clause, message};
}

Figure rows_figure(const LogoOutcome& logo) {
  Table table{
      .columns = {"mandate", "outcome", "basis", "value", "limit", "unit", "finding", "what fills the gap", "clause"}};
  for (const MandateRow& row : logo.rows) {
    std::string outcome(name_of(status_of(row.outcome)));
    if (row.outcome != MandateOutcome::failed) outcome += fmt::format(" ({})", name_of(row.outcome));
    std::string remedy;
    if (is_gap(row)) remedy = row.remedy;
    table.rows.push_back(
        {row.id, outcome, name_of(row.basis), row.value, row.limit, row.unit, row.finding, remedy, row.clause});
  }
  return {.id = logo.claim,
          .title = logo.title + ", mandate by mandate",
          .caption =
              "A logo needs every row met. \"Reported\" comes from the display's own EDID, \"declared\" from a "
              "person, and \"stated\" from an option: none was measured.",
          .content = std::move(table)};
}

Value logo_fields(const LogoOutcome& logo) {
  Value::Array rows;
  for (const MandateRow& row : logo.rows) {
    Value remedy;
    if (is_gap(row)) remedy = row.remedy;
    rows.emplace_back(Value::Object{{"id", row.id},
                                    {"outcome", name_of(row.outcome)},
                                    {"basis", name_of(row.basis)},
                                    {"finding", row.finding},
                                    {"remedy", remedy}});
  }
  return Value::Object{{"id", logo.claim}, {"outcome", name_of(logo.outcome())}, {"rows", std::move(rows)}};
}

void state_claim(const LogoOutcome& logo, Result& result) {
  result.title = fmt::format("{} claim for {}", logo.title, result.title);
  for (const MandateRow& row : logo.rows) result.checks.push_back(row_check(row));
  if (logo.outcome() == MandateOutcome::met) {
    result.message = fmt::format("The evidence meets all {} mandates. Only VESA certifies.", logo.rows.size());
  } else {
    result.message = fmt::format("The evidence does not support the claim ({}).", shortfall(logo));
  }
}

// A logo that the display does not reach is no failure while another may be reached. One that was never tested for
// does not count as within reach.
void state_logos(const std::vector<LogoOutcome>& logos, const std::vector<std::string>& supported,
                 const DisplayEvidence& evidence, Result& result) {
  const auto distance = [](const LogoOutcome& logo) {
    const bool is_untested = std::all_of(logo.rows.begin(), logo.rows.end(), [](const MandateRow& row) {
      return row.basis != MandateRow::Basis::measured || row.outcome == MandateOutcome::missing;
    });
    return std::pair(is_untested, logo.outcome());
  };
  const LogoOutcome& nearest =
      *std::min_element(logos.begin(), logos.end(),
                        [&](const LogoOutcome& a, const LogoOutcome& b) { return distance(a) < distance(b); });
  result.title = "Logos for " + result.title;
  for (const LogoOutcome& logo : logos) {
    Check check{.id = logo.claim,
                .status = status_of(logo.outcome()),
                .clause = logo.clause,
                .message = "supported: every mandate is met"};
    if (logo.outcome() != MandateOutcome::met) {
      check.message = "not supported (" + shortfall(logo) + ")";
      if (&logo != &nearest) check.status = Status::skipped;
    }
    result.checks.push_back(check);
  }
  if (supported.empty()) {
    result.message = "The evidence supports no logo. For each mandate of the nearest: " +
                     evidence.words->assess_claim(nearest.claim, evidence.path_of());
  } else {
    result.message = fmt::format("The evidence supports: {}. Only VESA certifies.", join(supported, ", "));
  }
}

// In words and a figure only: a note that is put in the folder later must not make the stored result differ.
void name_files_set_aside(const DisplayEvidence& evidence, Result& result) {
  if (evidence.set_aside.empty()) return;
  result.message += fmt::format("\nNot used: {}.", set_aside_text(evidence, evidence.set_aside));
  Table table{.columns = {"file", "why", "could it change a verdict?"}};
  for (const SetAside& aside : evidence.set_aside) {
    std::string reason = aside.reason;
    if (reason.empty()) reason = "no evidence for the claim";
    table.rows.push_back({text_of(aside.file), reason, aside.could_decide ? "yes" : "no"});
  }
  result.figures.push_back({.id = "not-used", .title = "Files that serve no mandate", .content = std::move(table)});
}

void add_premises(const std::vector<LogoOutcome>& logos, Result& result) {
  Premise one_display{"one-display", Basis::stated, "All the evidence in the folder is of one display."};
  if (std::ranges::count(logos[0].rows, one_display.id, &MandateRow::id) > 0)
    one_display = {one_display.id, Basis::contradicted, "The folder holds the EDIDs of two makers' displays."};
  result.premises.push_back(std::move(one_display));
  const auto is_stated = [](const MandateRow& row) { return row.basis == MandateRow::Basis::stated; };
  if (std::ranges::any_of(logos[0].rows, is_stated))
    result.premises.push_back({"refresh-range", Basis::stated, "The refresh range is as given: no EDID reports it."});
}

void add_parts(DisplayEvidence evidence, Result& result) {
  result.inputs = inputs_of(evidence);
  if (!evidence.flicker.empty()) result.parts.push_back(judge_flicker_at(evidence.flicker, evidence.tested_range));
  if (evidence.gray_to_gray) result.parts.push_back(std::move(*evidence.gray_to_gray));
  if (evidence.photos) result.parts.push_back(std::move(evidence.photos->result));
  if (evidence.hdr_photos) result.parts.push_back(std::move(evidence.hdr_photos->result));
  if (evidence.displayhdr) result.parts.push_back(std::move(*evidence.displayhdr));
  result.simulated = evidence.declarations.simulated || (evidence.edid && evidence.edid->simulated()) ||
                     std::ranges::any_of(evidence.hdr_sweeps(), &FlickerMeasurement::simulated);
  for (Result& part : result.parts) {
    std::erase_if(part.inputs, [](const InputFile& input) { return input.sha256.empty(); });
    result.simulated |= part.simulated;
  }
}

}  // namespace

Result assessment_result(const std::vector<LogoOutcome>& logos, DisplayEvidence evidence) {
  Result result{.test = "assess", .title = text_of(evidence.folder), .parts_decide = false};
  std::vector<std::string> supported;
  Value::Array fields;
  for (const LogoOutcome& logo : logos) {
    if (logo.outcome() == MandateOutcome::met) supported.push_back(logo.claim);
    fields.push_back(logo_fields(logo));
    result.figures.push_back(rows_figure(logo));
  }
  Value claim;
  if (evidence.options.claim) {
    claim = logos[0].claim;
    state_claim(logos[0], result);
  } else {
    state_logos(logos, supported, evidence, result);
  }
  Value declared_by;
  if (!evidence.declarations.declared_by.empty()) {
    declared_by = evidence.declarations.declared_by;
    result.message += fmt::format("\nDeclarations are by {}.", evidence.declarations.declared_by);
  }
  result.fields = Value::Object{{"claim", claim},
                                {"supported", Value::list(supported)},
                                {"declared_by", declared_by},
                                {"logos", std::move(fields)}};
  name_files_set_aside(evidence, result);
  add_premises(logos, result);
  add_parts(std::move(evidence), result);
  return result;
}

}  // namespace screenproof
