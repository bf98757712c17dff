#include "analysis/photometry/samples/folder_record.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "analysis/core/strings.hpp"

namespace screenproof {
namespace {

// ArgyllCMS lists the names that one meter is sold under: "X-Rite i1 DisplayPro, ColorMunki Display". People leave the
// maker out, and space the model as they like.
std::set<std::string> meter_models_in(const std::string& name) {
  const std::string lower = lower_case(name);
  std::set<std::string> models;
  for (const std::string_view part : split(lower, ',')) {
    std::string model(part);
    std::erase_if(model, [](char c) { return (c < 'a' || c > 'z') && (c < '0' || c > '9'); });
    for (const std::string_view maker :
         {"xrite", "gretagmacbeth", "calibrite", "datacolor", "colorvision", "konica", "minolta", "klein", "hughski"}) {
      if (model.starts_with(maker)) model.erase(0, maker.size());
    }
    if (!model.empty()) models.insert(model);
  }
  return models;
}

bool are_different_meters(const std::string& first, const std::string& second) {
  const std::set<std::string> ours = meter_models_in(first);
  const std::set<std::string> theirs = meter_models_in(second);
  return !ours.empty() && !theirs.empty() &&
         std::ranges::none_of(ours, [&](const std::string& model) { return theirs.contains(model); });
}

}  // namespace

Check left_out_warning(std::string id, const std::vector<std::string>& entries) {
  constexpr std::size_t most_named = 4;
  std::vector<std::string> named = entries;
  named.resize(std::min(entries.size(), most_named));
  std::string message = "left out: " + join(named, ", ");
  if (entries.size() > named.size()) message += fmt::format(" and {} more", entries.size() - named.size());
  return {.id = std::move(id), .status = Status::warn, .value = entries.size(), .message = std::move(message)};
}

void record_meter_correction(const MeterCorrection& correction, const std::vector<std::string>& meters,
                             Result& record) {
  const std::string file = text_of(path_from(correction.file.path).filename());
  std::string made_for;
  if (!correction.instrument.empty()) made_for += " for " + correction.instrument;
  if (!correction.display.empty()) made_for += " on " + correction.display;
  Premise premise{"meter-correction", Basis::stated,
                  fmt::format("The correction {}{} is applied to every spot reading.", file, made_for)};
  const auto other = std::ranges::find_if(
      meters, [&](const std::string& meter) { return are_different_meters(meter, correction.instrument); });
  if (other != meters.end()) {
    premise.basis = Basis::unknown;
    record.checks.push_back(
        {.id = premise.id,
         .status = Status::warn,
         .message = fmt::format("{} was made for another meter ({}) than the one that took the readings ({}). Use that "
                                "meter's own correction, or none",
                                file, correction.instrument, *other)});
  }
  record.premises.push_back(std::move(premise));
}

}  // namespace screenproof
