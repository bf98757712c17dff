#include "src/batch/summary.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "analysis/core/statistics.hpp"
#include "analysis/core/strings.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"
#include "src/batch/runner.hpp"
#include "src/output/wording.hpp"

namespace screenproof {
namespace {

constexpr std::size_t fixed_drop_column = adaptive_sync_cts.jitter.rates.size();
constexpr std::size_t column_count = fixed_drop_column + 2;

struct DisplaySummary {
  std::string name;
  Verdict verdict = Verdict::pass;
  std::array<std::optional<Verdict>, column_count> cells;

  std::vector<VideoRate> missing_rates() const {
    std::vector<VideoRate> missing;
    for (std::size_t i = 0; i < adaptive_sync_cts.jitter.rates.size(); ++i) {
      if (!cells[i]) missing.push_back(adaptive_sync_cts.jitter.rates[i]);
    }
    return missing;
  }
};

std::optional<std::size_t> column_of(const Job& job) {
  if (job.test == Job::Test::framedrop) return fixed_drop_column + (job.random_min_hz ? 1 : 0);
  if (!job.rate_hz) return std::nullopt;
  return std::find(adaptive_sync_cts.jitter.rates.begin(), adaptive_sync_cts.jitter.rates.end(),
                   *video_rate_near(*job.rate_hz)) -
         adaptive_sync_cts.jitter.rates.begin();
}

std::vector<DisplaySummary> summaries_of(const std::vector<Job>& jobs, const std::vector<Result>& parts) {
  std::vector<DisplaySummary> displays;
  for (std::size_t i = 0; i < jobs.size(); ++i) {
    if (displays.empty() || displays.back().name != jobs[i].display) displays.push_back({jobs[i].display});
    DisplaySummary& display = displays.back();
    const Verdict verdict = parts[i].verdict();
    display.verdict = std::max(display.verdict, verdict);
    if (const std::optional<std::size_t> column = column_of(jobs[i])) {
      display.cells[*column] = std::max(display.cells[*column].value_or(verdict), verdict);
    }
  }
  return displays;
}

Figure displays_figure(const std::vector<DisplaySummary>& displays) {
  Table table{.columns = {"Display"}};
  for (const VideoRate& rate : adaptive_sync_cts.jitter.rates) table.columns.emplace_back(rate.name);
  table.columns.insert(table.columns.end(), {"Drop", "Random drop"});
  for (const DisplaySummary& display : displays) {
    table.rows.push_back({display.name});
    for (const std::optional<Verdict>& cell : display.cells)
      table.rows.back().emplace_back(cell ? name_of(*cell) : "missing");
  }
  return {
      .id = "displays",
      .title = "Jitter at each video rate (fps), and frame drop",
      .caption = "Where a rate has several pairs, the worst counts. \"Invalid\" means that the photos must be retaken.",
      .content = std::move(table),
      .in_terminal = true};
}

void add_findings(Result& result) {
  Table table{.columns = {"Verdict", "Test", "Why"}};
  for (const Result& part : result.parts) {
    if (exit_status(part.verdict()) != 0)
      table.rows.push_back({name_of(part.verdict()), heading_of(part), reasons_text(part)});
  }
  if (!table.rows.empty())
    result.figures.push_back(
        {.id = "findings", .title = "What did not pass", .content = std::move(table), .in_terminal = true});
}

void warn_of_reuse(Result& result) {
  const std::vector<std::pair<std::size_t, std::size_t>> reuses = tests_sharing_photos(result.parts);
  if (reuses.empty()) return;
  result.checks.push_back(
      {.id = "reused-photos",
       .status = Status::warn,
       .message = fmt::format("{} the photos of another; the first are \"{}\" and \"{}\"",
                              reuses.size() == 1 ? "1 test has" : fmt::format("{} tests have", reuses.size()),
                              heading_of(result.parts[reuses[0].first]), heading_of(result.parts[reuses[0].second]))});
}

void add_warnings(const Plan& plan, const std::vector<DisplaySummary>& displays, Result& result) {
  constexpr std::size_t most_named = 5;
  for (const DisplaySummary& display : displays) {
    std::vector<std::string> names;
    for (const VideoRate& rate : display.missing_rates()) names.emplace_back(rate.name);
    if (names.empty()) continue;
    result.checks.push_back({.id = "missing-rates",
                             .status = Status::warn,
                             .clause = adaptive_sync_cts.clause("clause 9.3"),
                             .message = fmt::format("{} has no jitter pair at {} fps; a logo needs all ten",
                                                    display.name, join(names, ", "))});
  }
  for (const Path& list : plan.lists_in_a_code_page) {
    result.checks.push_back(
        {.id = "encoding",
         .status = Status::warn,
         .message =
             text_of(list) + " was read as Western European text. If names look wrong, save it as \"CSV UTF-8\""});
  }
  if (plan.unused_photos.empty()) return;
  std::vector<std::string> names;
  for (const Path& photo : plan.unused_photos) names.push_back(text_of(photo));
  if (names.size() > most_named) names.erase(names.begin() + most_named, names.end());
  result.checks.push_back(
      {.id = "unused-photos",
       .status = Status::warn,
       .message = fmt::format("{} passed over, with no rate in a name or list, or no pair to be the flat of: {}",
                              counted(plan.unused_photos.size(), "photo"), join(names, ", "))});
}

}  // namespace

std::vector<InputFile> own_photos(const Result& part) {
  std::vector<InputFile> photos = part.inputs;
  if (part.invocation.command.empty()) return photos;
  const Arguments arguments(part.invocation.arguments);
  std::erase_if(photos, [&](const InputFile& input) {
    return input.path != arguments.text("a") && input.path != arguments.text("b") &&
           input.path != arguments.text("photo");
  });
  return photos;
}

std::vector<std::pair<std::size_t, std::size_t>> tests_sharing_photos(const std::vector<Result>& parts) {
  std::map<std::string, std::size_t> first_use;
  std::vector<std::pair<std::size_t, std::size_t>> reuses;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    std::optional<std::size_t> earlier;
    for (const InputFile& input : own_photos(parts[i])) {
      const std::size_t first = first_use.emplace(input.sha256, i).first->second;
      // Successive pairs of one test share a photo by design.
      if (heading_of(parts[first]) != heading_of(parts[i])) earlier = first;
    }
    if (earlier) reuses.emplace_back(*earlier, i);
  }
  return reuses;
}

Result batch_result(const Plan& plan, std::vector<Result> parts) {
  const std::vector<DisplaySummary> displays = summaries_of(plan.jobs, parts);
  Result result{
      .test = "batch", .inputs = plan.lists, .figures = {displays_figure(displays)}, .parts = std::move(parts)};
  result.title =
      "Jitter and frame drop of " + (displays.size() == 1 ? displays[0].name : counted(displays.size(), "display"));
  std::set<std::string> listed;
  std::map<Verdict, int> counts;
  for (const Result& part : result.parts) {
    ++counts[part.verdict()];
    result.simulated = result.simulated || part.simulated;
    for (const InputFile& input : part.inputs) {
      if (listed.insert(input.path).second) result.inputs.push_back(input);
    }
  }
  std::vector<std::string> tally;
  for (const auto& [verdict, count] : counts) tally.push_back(fmt::format("{} {}", count, name_of(verdict)));
  result.message = fmt::format("{}: {}.", counted(result.parts.size(), "test"), join(tally, ", "));

  Value::Array summaries;
  for (const DisplaySummary& display : displays) {
    Value::Array missing;
    for (const VideoRate& rate : display.missing_rates()) missing.emplace_back(round_to(rate.hz(), 3));
    summaries.emplace_back(Value::Object{
        {"name", display.name}, {"verdict", name_of(display.verdict)}, {"missing_rates", std::move(missing)}});
  }
  result.fields.set("displays", std::move(summaries));
  add_findings(result);
  warn_of_reuse(result);
  add_warnings(plan, displays, result);
  return result;
}

Result dry_run_result(const Plan& plan) {
  Result result{.test = "batch", .title = "Pairing (nothing was judged)", .inputs = plan.lists};
  Table table{.columns = {"Display", "Test", "Rate", "Photos"}};
  const bool has_flats =
      std::any_of(plan.jobs.begin(), plan.jobs.end(), [](const Job& job) { return job.flat.has_value(); });
  if (has_flats) table.columns.emplace_back("Flat");
  for (const Job& job : plan.jobs) {
    const Result& part = result.parts.emplace_back(planned_result(job));
    const std::string rate =
        (job.random_min_hz ? fmt::format("{} to ", *job.random_min_hz) : "") + display_text(part.fields["rate"]);
    table.rows.push_back(
        {job.display, part.test, rate, job.problem.empty() ? part.fields["files"] : Value("error " + job.problem)});
    if (has_flats) table.rows.back().emplace_back(text_of(job.flat.value_or("")));
  }
  result.figures.push_back({.id = "pairing", .content = std::move(table), .in_terminal = true});
  add_warnings(plan, summaries_of(plan.jobs, result.parts), result);
  return result;
}

}  // namespace screenproof
