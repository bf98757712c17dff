#include "analysis/batch/summary.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "analysis/batch/job_text.hpp"
#include "analysis/core/statistics.hpp"
#include "analysis/core/strings.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"

namespace screenproof {
namespace {

std::string job_heading(const Job& job, const Result& result) { return job.display + ": " + result.title; }

void keep_worst(std::optional<Verdict>& so_far, Verdict verdict) {
  so_far = std::max(so_far.value_or(verdict), verdict);
}

// A plan's jobs are sorted by display.
std::vector<DisplaySummary> summaries_of(const std::vector<Job>& jobs, const std::vector<Result>& parts) {
  const auto& rates = adaptive_sync_cts.jitter.rates;
  std::vector<DisplaySummary> displays;
  for (std::size_t i = 0; i < jobs.size(); ++i) {
    const Job& job = jobs[i];
    if (displays.empty() || displays.back().name != job.display)
      displays.push_back({.name = job.display, .jitter = std::vector<std::optional<Verdict>>(rates.size())});
    DisplaySummary& display = displays.back();
    const Verdict verdict = parts[i].verdict();
    display.verdict = std::max(display.verdict, verdict);
    if (job.test == Job::Test::framedrop && job.random_min_hz) {
      keep_worst(display.random_framedrop, verdict);
    } else if (job.test == Job::Test::framedrop) {
      keep_worst(display.fixed_framedrop, verdict);
    } else if (job.rate_hz) {
      const auto place = std::find(rates.begin(), rates.end(), *video_rate_near(*job.rate_hz)) - rates.begin();
      keep_worst(display.jitter[place], verdict);
    }
  }
  return displays;
}

Value verdict_cell(const std::optional<Verdict>& verdict) {
  if (!verdict) return "missing";
  return name_of(*verdict);
}

Figure displays_figure(const std::vector<DisplaySummary>& displays) {
  Table table{.columns = {"Display"}};
  for (const VideoRate& rate : adaptive_sync_cts.jitter.rates) table.columns.emplace_back(rate.name);
  table.columns.insert(table.columns.end(), {"Drop", "Random drop"});
  for (const DisplaySummary& display : displays) {
    std::vector<Value>& row = table.rows.emplace_back();
    row.emplace_back(display.name);
    for (const std::optional<Verdict>& verdict : display.jitter) row.push_back(verdict_cell(verdict));
    row.push_back(verdict_cell(display.fixed_framedrop));
    row.push_back(verdict_cell(display.random_framedrop));
  }
  return {
      .id = "displays",
      .title = "Jitter at each video rate (fps), and frame drop",
      .caption = "Where a rate has several pairs, the worst counts. \"Invalid\" means that the photos must be retaken.",
      .content = std::move(table),
      .in_terminal = true};
}

void add_findings(const std::vector<Job>& jobs, Result& result) {
  Table table{.columns = {"Verdict", "Test", "Why"}};
  for (std::size_t i = 0; i < jobs.size(); ++i) {
    const Result& part = result.parts[i];
    if (exit_status(part.verdict()) != 0)
      table.rows.push_back({name_of(part.verdict()), job_heading(jobs[i], part), reasons_text(part)});
  }
  if (!table.rows.empty())
    result.figures.push_back(
        {.id = "findings", .title = "What did not pass", .content = std::move(table), .in_terminal = true});
}

void warn_of_reuse(const std::vector<Job>& jobs, Result& result) {
  std::vector<PhotosOfTest> tests;
  for (std::size_t i = 0; i < jobs.size(); ++i)
    tests.push_back({job_heading(jobs[i], result.parts[i]), own_photos(jobs[i], result.parts[i])});
  const std::vector<std::pair<std::size_t, std::size_t>> reuses = tests_sharing_photos(tests);
  if (reuses.empty()) return;
  std::string subject = "1 test has";
  if (reuses.size() > 1) subject = fmt::format("{} tests have", reuses.size());
  result.checks.push_back({.id = "reused-photos",
                           .status = Status::warn,
                           .message = fmt::format("{} the photos of another; the first are \"{}\" and \"{}\"", subject,
                                                  tests[reuses[0].first].test, tests[reuses[0].second].test)});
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

std::string displays_text(const std::vector<DisplaySummary>& displays) {
  if (displays.size() == 1) return displays[0].name;
  return counted(displays.size(), "display");
}

std::vector<Value> pairing_row(const Job& job) {
  std::string rate;
  if (job.random_min_hz) rate = fmt::format("{} to ", *job.random_min_hz);
  if (job.rate_hz) rate += display_text(round_to(*job.rate_hz, rate_decimals));
  if (!job.problem.empty()) return {job.display, test_name_of(job), rate, "error " + job.problem};
  Value::Array files;
  for (const Path& file : job.files) files.emplace_back(text_of(file));
  return {job.display, test_name_of(job), rate, std::move(files)};
}

}  // namespace

std::vector<VideoRate> DisplaySummary::missing_rates() const {
  std::vector<VideoRate> missing;
  for (std::size_t i = 0; i < jitter.size(); ++i) {
    if (!jitter[i]) missing.push_back(adaptive_sync_cts.jitter.rates.at(i));
  }
  return missing;
}

std::vector<InputFile> own_photos(const Job& job, const Result& result) {
  std::vector<InputFile> photos = result.inputs;
  std::erase_if(photos, [&](const InputFile& input) {
    return std::none_of(job.files.begin(), job.files.end(),
                        [&](const Path& file) { return text_of(file) == input.path; });
  });
  return photos;
}

std::vector<std::pair<std::size_t, std::size_t>> tests_sharing_photos(const std::vector<PhotosOfTest>& tests) {
  std::map<std::string, std::size_t> first_use;
  std::vector<std::pair<std::size_t, std::size_t>> reuses;
  for (std::size_t i = 0; i < tests.size(); ++i) {
    std::optional<std::size_t> earlier;
    for (const InputFile& photo : tests[i].photos) {
      const std::size_t first = first_use.emplace(photo.sha256, i).first->second;
      if (tests[first].test != tests[i].test) earlier = first;
    }
    if (earlier) reuses.emplace_back(*earlier, i);
  }
  return reuses;
}

BatchOutcome batch_outcome(const Plan& plan, std::vector<Result> parts) {
  std::vector<DisplaySummary> displays = summaries_of(plan.jobs, parts);
  Result result{.test = "batch",
                .title = "Jitter and frame drop of " + displays_text(displays),
                .inputs = plan.lists,
                .figures = {displays_figure(displays)},
                .parts = std::move(parts)};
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
    for (const VideoRate& rate : display.missing_rates()) missing.emplace_back(round_to(rate.hz(), rate_decimals));
    summaries.emplace_back(Value::Object{
        {"name", display.name}, {"verdict", name_of(display.verdict)}, {"missing_rates", std::move(missing)}});
  }
  result.fields.set("displays", std::move(summaries));
  add_findings(plan.jobs, result);
  warn_of_reuse(plan.jobs, result);
  add_warnings(plan, displays, result);
  return {plan.jobs, std::move(displays), std::move(result)};
}

Result dry_run_result(const Plan& plan) {
  Result result{.test = "batch", .title = "Pairing (nothing was judged)", .inputs = plan.lists};
  Table table{.columns = {"Display", "Test", "Rate", "Photos"}};
  const bool has_flats =
      std::any_of(plan.jobs.begin(), plan.jobs.end(), [](const Job& job) { return job.flat.has_value(); });
  if (has_flats) table.columns.emplace_back("Flat");
  for (const Job& job : plan.jobs) {
    result.parts.push_back(planned_result(job));
    table.rows.push_back(pairing_row(job));
    if (has_flats) table.rows.back().emplace_back(text_of(job.flat.value_or("")));
  }
  result.figures.push_back({.id = "pairing", .content = std::move(table), .in_terminal = true});
  add_warnings(plan, summaries_of(plan.jobs, result.parts), result);
  return result;
}

}  // namespace screenproof
