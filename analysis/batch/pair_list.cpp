#include "analysis/batch/pair_list.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "analysis/batch/corner_columns.hpp"
#include "analysis/batch/flats.hpp"
#include "analysis/batch/names.hpp"
#include "analysis/batch/notation.hpp"
#include "analysis/batch/shots.hpp"
#include "analysis/core/error.hpp"
#include "analysis/core/strings.hpp"
#include "analysis/io/text/table.hpp"

namespace screenproof {
namespace {

struct PairListColumns {
  std::optional<std::size_t> display;
  std::optional<std::size_t> rate;
  std::optional<std::size_t> flat;
  CornerColumns corners;  // The others are counted without these.
};

// Text that was pasted from a page or a document has no-break spaces.
std::string with_plain_spaces(std::string text) {
  for (const std::string_view space : {"\u00A0", "\u202F"}) {
    for (std::size_t at = text.find(space); at != std::string::npos; at = text.find(space, at))
      text.replace(at, space.size(), " ");
  }
  return text;
}

bool says_none(const std::string& cell) {
  const std::set<std::string> words{"", "-", "no", "none", "n/a", "auto"};
  return words.contains(lower_case(cell));
}

PairListColumns columns_named_in(TextTable::Row row) {
  PairListColumns columns{.corners = CornerColumns(row)};
  for (std::size_t i = 0; i < row.cells.size(); ++i) {
    const std::string name = lower_case(row.cells[i]);
    if (name.starts_with("display") || name.starts_with("monitor")) columns.display = i;
    if (contains(name, "rate") || name == "fps" || name == "hz") columns.rate = i;
    if (name.starts_with("flat") && !contains(name, "panel")) columns.flat = i;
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
      for (const auto& entry : std::filesystem::directory_iterator(dot_if_empty(found), failure)) {
        if (lower_case(text_of(entry.path().filename())) == lower_case(text_of(part)))
          next = found / entry.path().filename();
      }
    }
    found = next;
  }
  return found;
}

void read_rate(const std::string& text, Job& job) {
  const NameReading name = read_name(with_plain_spaces(text));
  if (name.says_framedrop) {
    const std::vector<double>& rates_hz = name.refresh_rates_hz;
    job.test = Job::Test::framedrop;
    if (!rates_hz.empty()) job.rate_hz = *std::max_element(rates_hz.begin(), rates_hz.end());
    if (name.says_random) job.random_min_hz = usual_min_rate_hz;
    if (name.says_random && rates_hz.size() > 1)
      job.random_min_hz = *std::min_element(rates_hz.begin(), rates_hz.end());
  } else if (const std::optional<VideoRate> rate = parse_video_rate(text)) {
    job.rate_hz = rate->hz();
  }
}

// Without a column for it, a flat is known by its name among three photos.
void separate_flat(Job& job) {
  const auto flat = std::find_if(job.files.begin(), job.files.end(), is_named_flat);
  if (job.flat || job.files.size() != 3 || flat == job.files.end()) return;
  job.flat = *flat;
  job.files.erase(flat);
}

Job job_of(TextTable::Row row, const PairListColumns& columns, const Path& list, const std::string& usual_display) {
  const std::string corners = with_plain_spaces(columns.corners.take_from(row));
  Job job{.corners = parse_corners(corners)};
  if (columns.display) job.display = row.cell(*columns.display);
  std::vector<std::string> others;
  for (std::size_t i = 0; i < row.cells.size(); ++i) {
    const std::string& cell = row.cells[i];
    if (i == columns.flat) {
      if (!says_none(cell)) job.flat = listed_path(list.parent_path(), cell);
    } else if (photo_rank(path_from(cell))) {
      job.files.push_back(listed_path(list.parent_path(), cell));
    } else if (!cell.empty() && i != columns.display) {
      others.push_back(cell);
    }
  }
  if (columns.rate) {
    const bool says_framedrop = std::any_of(others.begin(), others.end(), [](const std::string& cell) {
      return read_name(with_plain_spaces(cell)).says_framedrop;
    });
    // "framedrop" and its rates may stand in different columns.
    if (says_framedrop) {
      read_rate(join(others, " "), job);
    } else {
      read_rate(row.cell(*columns.rate), job);
    }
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
  separate_flat(job);
  std::size_t needed = 2;
  if (job.test == Job::Test::framedrop) {
    job.flat.reset();
    needed = 1;
  }
  if (!job.rate_hz) {
    job.problem = fmt::format("{}: line {} gives none of the standard's rates in \"{}\"", text_of(list), row.line,
                              join(others, ", "));
  } else if (job.files.size() != needed) {
    job.problem = fmt::format("{}: line {} names {}, not {}", text_of(list), row.line,
                              counted(job.files.size(), "photo"), needed);
  } else if (!says_none(corners) && !job.corners) {
    job.problem =
        fmt::format("{}: line {} needs eight numbers as its corners, not \"{}\"", text_of(list), row.line, corners);
  }
  return job;
}

// A cell of corners may have more separators of another kind than the list has of its own, so the header decides.
TextTable read_list(const Path& list) {
  const std::string text = read_text(list);
  for (const std::string_view line : split(text, '\n')) {
    const std::string header = lower_case(line);
    if (header.starts_with("sep=")) break;
    if (!contains(header, "corner") || std::count(line.begin(), line.end(), '"') % 2 != 0) continue;
    const char separator = detect_separator(line);
    const TextTable alone = parse_table(line, text_of(list));
    if (separator == ' ' || alone.rows.empty() || !columns_named_in(alone.rows[0]).rate) continue;
    TextTable table = parse_table(fmt::format("sep={}\n{}", separator, text), text_of(list));
    for (TextTable::Row& row : table.rows) --row.line;
    return table;
  }
  return parse_table(text, text_of(list));
}

}  // namespace

std::vector<Job> listed_jobs(const Path& list, const std::string& usual_display) {
  const TextTable table = read_list(list);
  PairListColumns columns;
  std::vector<Job> jobs;
  for (const TextTable::Row& row : table.rows) {
    Job job = job_of(row, columns, list, usual_display);
    // "#1" may name a display.
    if (row.cell(0).starts_with('#') && !job.problem.empty() && !columns_named_in(row).rate) continue;
    const PairListColumns named = columns_named_in(row);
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
