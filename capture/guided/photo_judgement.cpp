#include "capture/guided/photo_judgement.hpp"

#include <fmt/core.h>

#include "analysis/core/error.hpp"

namespace screenproof {
namespace {

void add_cause(const Check& check, std::string& causes) {
  if (!causes.empty()) causes += "; ";
  causes += fmt::format("{}: {}", check.id, check.message);
}

Judgement judgement_of(const PhotoFindings& findings, bool was_given_flat) {
  Judgement judgement{.verdict = findings.verdict(), .has_flat = was_given_flat};
  if (const Check* flat = findings.find_check("flat");
      was_given_flat && flat != nullptr && flat->status >= Status::warn) {
    judgement.has_flat = false;
    judgement.flat_problem = flat->message;
  }
  if (judgement.verdict != Verdict::invalid) return judgement;
  bool blames_backlight = false;
  for (const Check& check : findings.checks) {
    if (check.status != Status::invalid || check.id == "flat") continue;
    const bool lasts = check.id == "cadence" || check.id == "difference" || check.id == "backlight";
    if (lasts) {
      add_cause(check, judgement.lasting_problem);
    } else {
      add_cause(check, judgement.problem);
    }
    blames_backlight = blames_backlight || check.id == "backlight";
  }
  judgement.wants_flat = !judgement.lasting_problem.empty() && !blames_backlight && !judgement.has_flat;
  judgement.recommended_iso = findings.recommended_iso;
  return judgement;
}

}  // namespace

Judgement judge_photo_test(const PhotoTest& test, const std::vector<Path>& photos, const PhotoAids& aids) {
  try {
    return judgement_of(test.judge(photos, aids), aids.flat.has_value());
  } catch (const InputError& failure) {
    if (!aids.flat) return {.problem = failure.what()};
    // Sound photos must not be retaken for an unreadable flat.
    Judgement without = judge_photo_test(test, photos, {.aspect = aids.aspect});
    without.flat_problem = failure.what();
    return without;
  }
}

}  // namespace screenproof
