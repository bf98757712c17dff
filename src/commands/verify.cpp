#include "src/cli/command.hpp"
#include "src/output/report_folder.hpp"
#include "src/verify/verification.hpp"

namespace screenproof {
namespace {

Result run_verify_command(const Arguments& arguments) {
  Path report = *arguments.path("report");
  std::error_code ignored;
  if (report.extension() == ".html") report.replace_filename(result_file_name);
  if (std::filesystem::is_directory(report, ignored)) report /= result_file_name;
  return verify_result(report);
}

}  // namespace

Command verify_command() {
  return {.name = "verify",
          .summary = "Compute a saved result again from its inputs, and say what differs",
          .details =
              "It exits 0 when the inputs' hashes and every figure agree, whatever the saved verdict is, and 1 when "
              "they do not. For a result of an earlier version, figures that differ only warn, and the verdicts must "
              "agree. The folder that holds both the result and its inputs may have moved.",
          .example = "screenproof verify results/result.json",
          .options = {{.name = "report",
                       .kind = Option::Kind::path,
                       .value_name = "REPORT",
                       .help = "a result.json, or the folder that holds it",
                       .required = true,
                       .positional = true}},
          .run = run_verify_command};
}

}  // namespace screenproof
