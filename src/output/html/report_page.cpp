#include "src/output/html/report_page.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <set>

#include "analysis/core/strings.hpp"
#include "analysis/core/version.hpp"
#include "src/output/html/figure_html.hpp"
#include "src/output/html/page_text.hpp"
#include "src/output/premises.hpp"
#include "src/output/result_tree.hpp"
#include "src/output/wording.hpp"

namespace screenproof {
namespace {

constexpr std::string_view body_start = "<!-- details -->\n";
constexpr std::string_view body_end = "<!-- end of details -->\n";
// A page of this size still opens quickly, and can be mailed. Beyond it, tests are linked to instead.
constexpr std::size_t most_copied_bytes = 30'000'000;

Path details_report(const Result& part) { return path_from(part.details_folder) / report_file_name; }

// The worst verdicts first, since those are what a reader looks for.
std::set<const Result*> parts_to_copy(std::vector<const Result*> parts) {
  std::stable_sort(parts.begin(), parts.end(),
                   [](const Result* a, const Result* b) { return a->verdict() > b->verdict(); });
  std::set<const Result*> chosen;
  std::size_t bytes = 0;
  for (const Result* part : parts) {
    if (part->details_folder.empty()) continue;
    bytes += input_size(details_report(*part));
    if (bytes > most_copied_bytes) break;
    chosen.insert(part);
  }
  return chosen;
}

std::string copied_details(const Result& part) {
  const std::string page = read_file(details_report(part), most_copied_bytes);
  const std::size_t start = page.find(body_start);
  const std::size_t end = page.rfind(body_end);
  if (start >= end || end == std::string::npos) return "";
  return page.substr(start + body_start.size(), end - start - body_start.size());
}

std::string link_to(const Path& file, const Path& folder) {
  std::string link;
  for (const unsigned char c : text_of(file.lexically_relative(folder))) {
    if (std::isalnum(c) != 0 || c == '/' || c == '.' || c == '-') {
      link += static_cast<char>(c);
    } else {
      link += fmt::format("%{:02X}", c);
    }
  }
  return link;
}

std::string header_html(const Result& result, std::string_view heading_tag) {
  const Verdict verdict = result.verdict();
  std::string html = fmt::format("<header><{0}>{1}</{0}>{2}</header>\n<p><b>{3}</b> {4}</p>\n", heading_tag,
                                 escaped(heading_of(result)), status_html(name_of(verdict)), about_verdict(verdict),
                                 escaped(result.message));
  constexpr std::size_t most_reasons = 6;
  std::vector<std::string> reasons;
  for (const Check& check : result.checks) {
    if (check.status < Status::incomplete || name_of(check.status) != name_of(verdict) ||
        reasons.size() == most_reasons)
      continue;
    std::string reason = check.message;
    if (reason.empty()) reason = amount_text(check);
    reasons.push_back(fmt::format("<li><b>{}</b>: {}</li>", escaped(check.id), escaped(reason)));
  }
  if (reasons.empty()) return html;
  return html + "<ul>" + join(reasons, "") + "</ul>\n";
}

std::string checks_html(const std::vector<Check>& checks) {
  if (checks.empty()) return "";
  Table table{.columns = {"Status", "Check", "Measured", "Finding", "Standard"}};
  for (const Check& check : checks)
    table.rows.push_back({name_of(check.status), check.id, amount_text(check), check.message, check.clause});
  return R"(<figure class="whole long checks"><h3>Checks</h3>)" + table_html(table) + "</figure>\n";
}

std::string inputs_html(const Result& result) {
  constexpr std::size_t most_repeated_from_parts = 20;
  if (result.inputs.empty() || (!result.parts.empty() && result.inputs.size() > most_repeated_from_parts)) return "";
  Table table{.columns = {"File", "SHA-256"}};
  for (const InputFile& input : result.inputs) table.rows.push_back({input.path, input.sha256});
  return R"(<figure class="whole long inputs"><h3>Inputs</h3>)" + table_html(table) + "</figure>\n";
}

// A few pictures and plots come before the checks, and tables to look things up in after them. Many would bury the
// checks, so then only the summary tables come first.
std::string details_html(const Result& result) {
  constexpr std::size_t most_figures_first = 10;
  std::string before;
  std::string after;
  std::string reference;
  for (const Figure& figure : result.figures) {
    const bool is_reference = std::holds_alternative<Table>(figure.content) && !figure.in_terminal;
    const bool leads =
        result.figures.size() <= most_figures_first || (figure.in_terminal && figure.id != "not-measured");
    if (is_reference) {
      reference += figure_html(figure);
    } else if (leads) {
      before += figure_html(figure);
    } else {
      after += figure_html(figure);
    }
  }
  return R"(<div class="figures">)" + before + checks_html(result.checks) + after + reference + inputs_html(result) +
         "</div>\n";
}

// For the whole page, parts included, so it lies outside what a batch's page copies from each of its tests.
std::string premises_html(const Result& result) {
  Table table{.columns = {"Basis", "Premise", "Grounds"}};
  for (const Premise& premise : premise_summary(result))
    table.rows.push_back({name_of(premise.basis), premise.id, premise.message});
  if (table.rows.empty()) return "";
  return R"(<figure class="whole long premises"><h3>What was measured, and what was taken on trust</h3>)" +
         table_html(table) +
         "<p>Measured: the evidence itself shows it. Stated: a name, an option or a tag says so, and nothing "
         "contradicts it. Unknown: nothing says. Contradicted: the evidence says otherwise.</p></figure>\n";
}

std::string about_html(const Result& result) {
  const std::string_view about = about_test(result.test);
  if (about.empty()) return "";
  return fmt::format("<p class=\"about\">{}</p>\n", about);
}

// A part whose figures were not kept has them in its own report.
std::string part_details_html(const Result& part) {
  if (part.details_folder.empty()) return details_html(part);
  return copied_details(part);
}

std::string parts_html(const Result& result, const Path& folder) {
  std::vector<const Result*> parts = all_results(result);
  parts.erase(parts.begin());
  if (parts.empty()) return "";
  const std::set<const Result*> copied = parts_to_copy(parts);
  std::string contents;
  std::string sections;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const Result& part = *parts[i];
    const bool is_linked = !part.details_folder.empty() && !copied.contains(&part);
    std::string link = fmt::format("#test-{}", i + 1);
    if (is_linked) link = link_to(details_report(part), folder);
    contents += fmt::format("<li>{} <a href=\"{}\">{}</a></li>\n", status_html(name_of(part.verdict())), link,
                            escaped(heading_of(part)));
    if (is_linked) continue;
    sections += fmt::format("<section id=\"test-{}\">{}{}{}</section>\n", i + 1, header_html(part, "h2"),
                            about_html(part), part_details_html(part));
  }
  return "<nav><h3>Each test</h3><ul>" + contents + "</ul></nav>\n" + sections;
}

}  // namespace

std::string report_page(const Result& result, const Path& folder) {
  std::string page = fmt::format(
      "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">"
      "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; img-src data:; style-src "
      "'unsafe-inline'\">"
      "<meta name=\"viewport\" content=\"width=device-width,initial-scale=1\"><title>{}: "
      "{}</title><style>{}</style></head><body>\n",
      escaped(heading_of(result)), name_of(result.verdict()), style_sheet());
  page += header_html(result, "h1");
  if (result.simulated)
    page += "<p class=\"simulated\">Simulated data: this report is not evidence about a real display.</p>\n";
  page += about_html(result) + std::string(body_start) + details_html(result) + std::string(body_end) +
          premises_html(result) + parts_html(result, folder);
  return page +
         fmt::format(
             "<footer>Made by screenproof {}. It reports measurements; only VESA certifies. Anyone with the input "
             "files can repeat this result with <code>screenproof verify result.json</code>.</footer></body></html>\n",
             program_version());
}

}  // namespace screenproof
