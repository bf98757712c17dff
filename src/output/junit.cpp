#include "src/output/junit.hpp"

#include <fmt/core.h>

#include <map>

#include "analysis/batch/job_text.hpp"
#include "analysis/core/error.hpp"
#include "analysis/core/strings.hpp"
#include "src/output/result_tree.hpp"
#include "src/output/wording.hpp"

namespace screenproof {
namespace {

// JUnit has no retake. It counts as an error, so that a rig never takes it for a pass, which has no element.
std::string junit_element(std::string_view outcome) {
  if (outcome == "fail") return "failure";
  if (outcome == "error" || outcome == "invalid" || outcome == "incomplete") return "error";
  if (outcome == "skipped") return "skipped";
  return "";
}

class JunitSuite {
 public:
  void add(std::string_view group, std::string_view name, std::string_view outcome, std::string_view message) {
    const std::string element = junit_element(outcome);
    ++tests_;
    ++counts_[element];
    cases_ += fmt::format(R"(    <testcase classname="{}" name="{}">)", escaped(group), escaped(name));
    if (!element.empty()) cases_ += fmt::format(R"(<{} type="{}" message="{}"/>)", element, outcome, escaped(message));
    cases_ += "</testcase>\n";
  }

  std::string xml(std::string_view name) {
    const std::string counts =
        fmt::format(R"(tests="{}" failures="{}" errors="{}")", tests_, counts_["failure"], counts_["error"]);
    return fmt::format(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {0}>\n  <testsuite name=\"{1}\" {0} "
        "skipped=\"{2}\">\n{3}  </testsuite>\n</testsuites>\n",
        counts, escaped(name), counts_["skipped"], cases_);
  }

 private:
  std::string cases_;
  int tests_ = 0;
  std::map<std::string, int> counts_;
};

}  // namespace

void write_junit(const Result& result, const Path& path) {
  std::error_code ignored;
  const bool replaces_something =
      std::filesystem::is_regular_file(path, ignored) && std::filesystem::file_size(path, ignored) > 0;
  if (is_input_of(result, path) || (replaces_something && !contains(read_head(path, 512), "<testsuite"))) {
    throw OutputError(text_of(path), "it exists, and is no JUnit file. Choose another name for --junit");
  }
  JunitSuite suite;
  if (result.is_error) suite.add(result.test, "input", name_of(Verdict::error), result.message);
  if (result.parts.empty() || !result.parts_decide) {
    for (const Check& check : result.checks) suite.add(result.test, check.id, name_of(check.status), check.message);
  } else {
    for (const Result& part : result.parts)
      suite.add(part.test, heading_of(part), name_of(part.verdict()), reasons_text(part));
  }
  std::string name = heading_of(result);
  if (result.simulated) name += " (simulated data)";
  write_file(path, suite.xml(name));
}

}  // namespace screenproof
