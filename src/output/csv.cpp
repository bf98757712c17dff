#include "src/output/csv.hpp"

#include "analysis/batch/job_text.hpp"
#include "analysis/core/strings.hpp"
#include "analysis/io/text/table.hpp"
#include "src/output/result_tree.hpp"
#include "src/output/wording.hpp"

namespace screenproof {
namespace {

std::string files_cell(const std::vector<InputFile>& inputs) {
  constexpr std::size_t most_named = 3;  // A pair and its flat.
  if (inputs.size() > most_named) return counted(inputs.size(), "file");
  std::vector<std::string> paths;
  for (const InputFile& input : inputs) paths.push_back(input.path);
  return join(paths, " | ");
}

}  // namespace

std::string table_csv(const Table& table) {
  std::string text = csv_line({table.columns.begin(), table.columns.end()});
  for (const std::vector<Value>& row : table.rows) text += csv_line(row);
  return text;
}

std::string summary_csv(const Result& result) {
  Table table{.columns = {"display", "test", "rate", "verdict", "simulated", "difference", "difference_limit",
                          "cadence_ms", "gray_level", "dropped_frames", "reasons", "files"}};
  for (const Result* test : all_results(result)) {
    if (!test->parts.empty() && test->parts_decide) continue;
    const auto figure = [&](std::string_view id, std::optional<double> Check::*member = &Check::value) {
      const Check* check = test->find_check(id);
      if (check == nullptr) return Value();
      return Value(check->*member);
    };
    table.rows.push_back({test->fields["display"], test->test, test->fields["rate"], name_of(test->verdict()),
                          test->simulated, figure("difference"), figure("difference", &Check::limit), figure("cadence"),
                          figure("gray-level"), figure("dropped-frames"), reasons_text(*test),
                          files_cell(test->inputs)});
  }
  return table_csv(table);
}

std::string checks_csv(const Result& result) {
  Table table{.columns = {"display", "test", "rate", "check", "status", "value", "limit", "unit", "clause", "message",
                          "simulated"}};
  for (const Result* test : all_results(result)) {
    for (const Check& check : test->checks) {
      table.rows.push_back({test->fields["display"], test->test, test->fields["rate"], check.id, name_of(check.status),
                            check.value, check.limit, check.unit, check.clause, check.message, test->simulated});
    }
  }
  return table_csv(table);
}

}  // namespace screenproof
