#include "src/output/report_folder.hpp"

#include "analysis/io/json.hpp"
#include "analysis/io/result_json.hpp"

namespace screenproof {

Path write_report_folder(const Result& result, const Path& folder) {
  write_file(folder / "result.json", json_text(result_json(result, folder)));
  return folder / "result.json";
}

}  // namespace screenproof
