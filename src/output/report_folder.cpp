#include "src/output/report_folder.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <list>
#include <vector>

#include "analysis/core/error.hpp"
#include "analysis/core/parallel.hpp"
#include "analysis/core/strings.hpp"
#include "analysis/io/images/image_writer.hpp"
#include "src/output/csv.hpp"
#include "src/output/html/report_page.hpp"
#include "src/output/marked_picture.hpp"
#include "src/output/result_text.hpp"
#include "src/output/result_tree.hpp"

namespace screenproof {
namespace {

namespace fs = std::filesystem;

struct PlannedFile {
  std::string name;
  std::function<std::string()> make;
};

// result.json is last, so that a folder which has it has the rest.
std::vector<PlannedFile> planned_files(const Result& result, const Path& folder) {
  std::vector<PlannedFile> files{{std::string(report_file_name), [&] { return report_page(result, folder); }},
                                 {"summary.csv", [&] { return summary_csv(result); }},
                                 {"checks.csv", [&] { return checks_csv(result); }}};
  for (const Figure& figure : result.figures) {
    if (const auto* table = std::get_if<Table>(&figure.content)) {
      files.push_back({figure.id + ".csv", [table] { return table_csv(*table); }});
    } else if (const auto* picture = std::get_if<Picture>(&figure.content);
               picture != nullptr && !picture->pixels.empty()) {
      files.push_back({figure.id + ".png", [picture] { return encode_png(marked_picture(*picture)); }});
    }
  }
  files.push_back({std::string(result_file_name), [&] { return result_json_text(result, folder); }});
  return files;
}

void step_around_users_files(const Result& result, const Path& folder, const std::set<std::string>& ours,
                             std::vector<PlannedFile>& files) {
  std::set<std::string> taken;
  for (PlannedFile& file : files) {
    if (file.name == result_file_name || file.name == report_file_name) {
      if (is_input_of(result, folder / file.name))
        throw OutputError(text_of(folder / file.name), "it is an input. Choose another --out");
      continue;
    }
    const auto is_free = [&](const std::string& name) {
      std::error_code ignored;
      const bool exists = fs::exists(fs::symlink_status(folder / name, ignored));
      return !taken.contains(name) && (!exists || (ours.contains(name) && !is_input_of(result, folder / name)));
    };
    const Path wanted = path_from(file.name);
    for (int number = 2; !is_free(file.name); ++number) {
      file.name = fmt::format("{}-{}{}", text_of(wanted.stem()), number, text_of(wanted.extension()));
    }
    taken.insert(file.name);
  }
}

void write_list(const Path& folder, const std::set<std::string>& names) {
  write_file(folder / own_files_list_name, join({names.begin(), names.end()}, "\n") + "\n");
}

}  // namespace

Path write_report_folder(const Result& result, const Path& folder) {
  std::set<std::string> earlier = own_files_in(folder);
  std::vector<PlannedFile> files = planned_files(result, folder);
  step_around_users_files(result, folder, earlier, files);

  std::vector<std::string> contents(files.size());
  for_each_in_parallel(files.size(), [&](std::size_t i) { contents[i] = files[i].make(); });
  std::list<OutputFile> outputs;
  std::set<std::string> names;
  for (std::size_t i = 0; i < files.size(); ++i) {
    outputs.emplace_back(folder / path_from(files[i].name)).write(contents[i]);
    outputs.back().close();
    names.insert(files[i].name);
  }

  earlier.insert(names.begin(), names.end());
  write_list(folder, earlier);
  for (OutputFile& output : outputs) output.commit();
  if (earlier == names) return folder / report_file_name;
  // A picture of an earlier run would pass for one of this.
  for (const std::string& name : earlier) {
    std::error_code ignored;
    if (!names.contains(name) && !is_input_of(result, folder / path_from(name)))
      fs::remove(folder / path_from(name), ignored);
  }
  write_list(folder, names);
  return folder / report_file_name;
}

}  // namespace screenproof
