#include "analysis/photometry/backlight/backlight.hpp"

#include "analysis/core/error.hpp"
#include "analysis/photometry/backlight/report.hpp"
#include "analysis/photometry/samples/folder_contents.hpp"

namespace screenproof {
namespace {

void report_waveforms(const Path& folder, const JudderOptions& judder, BacklightReport& report) {
  const std::vector<Path> flicker = files_named(folder, "flicker");
  if (flicker.size() > 1) {
    throw InputError(text_of(flicker[1]), "is a second flicker recording. The standard takes one: keep that one here");
  }
  if (flicker.empty()) {
    report.not_measured.push_back({"flicker-amplitude", "a light probe's recording, flicker.csv or flicker.wav"});
  } else {
    merge_into(report.result, judge_iec_flicker(measure_iec_flicker(read_waveform(flicker[0]))));
  }
  std::vector<Path> recordings;
  for (const char* name : {"judder", "judder-white", "judder-black"}) {
    for (Path& path : files_named(folder, name)) recordings.push_back(std::move(path));
  }
  if (recordings.empty()) {
    report.not_measured.push_back({"judder", "two-probe recordings, judder-white.csv and judder-black.csv"});
  } else {
    merge_into(report.result, judge_judder(measure_judder(recordings, judder), judder));
  }
}

void list_not_measured(BacklightReport& report) {
  Table table{.columns = {"result", "needs"}};
  Value::Array ids;
  for (const BacklightReport::Gap& gap : report.not_measured) {
    table.rows.push_back({gap.id, gap.needs});
    ids.emplace_back(gap.id);
  }
  report.result.fields.set("not_measured", std::move(ids));
  if (table.rows.empty()) return;
  report.result.figures.push_back({.id = "not-measured",
                                   .title = "Not measured",
                                   .caption = "The folder holds no input for these results of the standard.",
                                   .content = std::move(table),
                                   .in_terminal = true});
}

}  // namespace

Result analyse_backlight(const Path& folder, const BacklightOptions& options) {
  FolderMeasurements found = measure_folder(folder, PatternSet::iec, options.instrument);
  BacklightReport report{.result = {.test = "backlight", .title = "Dynamic backlight, IEC 61747-30-4"}};
  report.result.fields.set("revision", "IEC 61747-30-4:2016");
  report_warm_up(found.samples, report);
  report_dark_room(found.samples, report);
  report_checkerboards(found.samples, report);
  report_chromaticity(found.samples, report);
  report_windows(found.samples, report);
  report_waveforms(folder, options.judder, report);
  report_power(folder, found.samples, report);
  if (report.result.checks.empty()) require_measurements(folder, found, "checker-3x3-white.tif");
  list_not_measured(report);
  merge_into(report.result, std::move(found.record));
  return std::move(report.result);
}

}  // namespace screenproof
