#include "src/batch/pair_list.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "analysis/core/error.hpp"
#include "analysis/core/strings.hpp"
#include "analysis/io/table.hpp"
#include "src/batch/names.hpp"
#include "src/cli/photo_options.hpp"

namespace screenproof {
namespace {

struct Columns {
  std::optional<std::size_t> display;
  std::optional<std::size_t> rate;
};

Columns columns_named_in(const TextTable::Row& row) {
  Columns columns;
  for (std::size_t i = 0; i < row.cells.size(); ++i) {
    const std::string name = lower_case(row.cells[i]);
    if (name.starts_with("display") || name.starts_with("monitor")) columns.display = i;
    if (contains(name, "rate") || name == "fps" || name == "hz") columns.rate = i;
  }
  return columns;
}

// Lists made on Windows have backslashes, and letter case that Windows never checked.
Path listed_path(const Path& folder, std::string cell) {
  std::replace(cell.begin(), cell.end(), '\\', '/');
  Path found = folder;
  for (const Path& part : path_from(cell)) {
    std::error_code failure;
    Path next = found / part;
    if (!std::filesystem::exists(next, failure)) {
      for (const auto& entry : std::filesystem::directory_iterator(found.empty() ? "." : found, failure)) {
        if (lower_case(text_of(entry.path().filename())) == lower_case(text_of(part)))
          next = found / entry.path().filename();
      }
    }
    found = next;
  }
  return found;
}

void read_rate(const std::string& text, Job& job) {
  const NameReading name = read_name(text);
  if (name.says_framedrop) {
    const std::vector<double>& rates_hz = name.refresh_rates_hz;
    job.test = Job::Test::framedrop;
    if (!rates_hz.empty()) job.rate_hz = *std::max_element(rates_hz.begin(), rates_hz.end());
    if (name.says_random)
      job.random_min_hz = rates_hz.size() > 1 ? *std::min_element(rates_hz.begin(), rates_hz.end()) : usual_min_rate_hz;
  } else if (const std::optional<VideoRate> rate = parse_video_rate(text)) {
    job.rate_hz = rate->hz();
  }
}

Job job_of(const TextTable::Row& row, const Columns& columns, const Path& list, const std::string& usual_display) {
  Job job{.display = columns.display ? row.cell(*columns.display) : ""};
  std::vector<std::string> others;
  for (std::size_t i = 0; i < row.cells.size(); ++i) {
    const std::string& cell = row.cells[i];
    if (photo_rank(path_from(cell))) {
      job.files.push_back(listed_path(list.parent_path(), cell));
    } else if (!cell.empty() && i != columns.display) {
      others.push_back(cell);
    }
  }
  if (columns.rate) {
    const bool says_framedrop = std::any_of(others.begin(), others.end(),
                                            [](const std::string& cell) { return read_name(cell).says_framedrop; });
    read_rate(says_framedrop ? join(others, " ") : row.cell(*columns.rate), job);
    // Under a heading in another language, the display is the text before the rate.
    const std::string& before = row.cell(*columns.rate - 1);
    if (!columns.display && !says_framedrop && !parse_number(before) && !photo_rank(path_from(before)))
      job.display = before;
  } else if (!others.empty() && others.size() <= 2) {
    read_rate(others.back(), job);
    if (job.rate_hz && others.size() == 2) job.display = others.front();
    if (!job.rate_hz && others.size() == 2 && !parse_number(others.back())) {
      read_rate(others.front(), job);
      job.display = others.back();
    }
  }
  if (job.display.empty()) job.display = usual_display;
  const std::size_t needed = job.test == Job::Test::jitter ? 2 : 1;
  if (!job.rate_hz) {
    job.problem = fmt::format("{}: line {} gives none of the standard's rates in \"{}\"", text_of(list), row.line,
                              join(others, ", "));
  } else if (job.files.size() != needed) {
    job.problem = fmt::format("{}: line {} names {}, not {}", text_of(list), row.line,
                              counted(job.files.size(), "photo"), needed);
  }
  return job;
}

}  // namespace

std::vector<Job> listed_jobs(const Path& list, const std::string& usual_display) {
  const TextTable table = read_table(list);
  Columns columns;
  std::vector<Job> jobs;
  for (const TextTable::Row& row : table.rows) {
    Job job = job_of(row, columns, list, usual_display);
    // "#1" may name a display.
    if (row.cell(0).starts_with('#') && !job.problem.empty() && !columns_named_in(row).rate) continue;
    const Columns named = columns_named_in(row);
    if (job.files.empty() && !job.rate_hz) {
      if (named.rate && row.cells.size() > 2) columns = named;
      continue;
    }
    jobs.push_back(std::move(job));
  }
  if (jobs.empty())
    throw InputError(text_of(list), "lists no photos. Each row needs a rate and two files, as in: 24,a.nef,b.nef");
  return jobs;
}

}  // namespace screenproof
