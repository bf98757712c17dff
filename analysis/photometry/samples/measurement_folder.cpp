#include "analysis/photometry/samples/measurement_folder.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>
#include <map>
#include <set>

#include "analysis/core/error.hpp"
#include "analysis/core/parallel.hpp"
#include "analysis/core/strings.hpp"
#include "analysis/io/maps/map.hpp"
#include "analysis/photometry/photometric_figures.hpp"
#include "analysis/photometry/samples/copies.hpp"
#include "analysis/photometry/samples/folder_contents.hpp"
#include "analysis/photometry/samples/folder_record.hpp"
#include "analysis/photometry/samples/instrument_settings.hpp"
#include "analysis/photometry/samples/map_spots.hpp"
#include "analysis/photometry/samples/reading_samples.hpp"
#include "analysis/standards/displayhdr/layout.hpp"
#include "analysis/standards/iec_61747/conditions.hpp"

namespace screenproof {
namespace {

// Keeps the memory under 1 GB even for the largest maps in text.
constexpr int most_images_at_once = 3;
constexpr std::size_t most_pictures = 60;

struct ImageOutcome {
  LightMap description;  // Without pixels.
  Samples samples;
  std::optional<Figure> picture;
  bool is_image = false;
  std::string fingerprint;
  Samples with_stray_pixels;
  int stray_pixels = 0;
};

template <typename Item>
void append(std::vector<Item>& whole, std::vector<Item> part) {
  whole.insert(whole.end(), std::make_move_iterator(part.begin()), std::make_move_iterator(part.end()));
}

class FolderReader {
 public:
  FolderReader(const Path& folder, FolderPatterns set, const InstrumentOptions& instrument, std::vector<InputFile> used)
      : contents_(sort_folder_files(folder, set)), set_(set), instrument_(instrument) {
    if (contents_.measurements.size() + contents_.strays.size() > max_folder_images) {
      throw InputError(text_of(folder), fmt::format("holds more than the limit of {} images", max_folder_images));
    }
    if (instrument.correction) used.push_back(instrument.correction->file);
    for (const InputFile& file : used) {
      const std::string listed = text_of(path_from(file.path).filename()) + " (";
      std::erase_if(contents_.unused, [&](const std::string& entry) { return entry.starts_with(listed); });
    }
  }

  FolderMeasurements read() {
    find_the_screen();
    std::vector<ImageOutcome> outcomes = measure_images();
    for (std::size_t i = 0; i < outcomes.size(); ++i) {
      if (!outcomes[i].is_image) contents_.readings.push_back(contents_.measurements[i].files[0]);
    }
    for (const Path& path : contents_.readings) add_readings(path);
    warn_about_images(outcomes);
    for (std::size_t i = 0; i < outcomes.size(); ++i) add_image(contents_.measurements[i], std::move(outcomes[i]));
    append(contents_.unused, settle_copies(sources_, set_));
    for (SampleSource& source : sources_) append(found_.samples, std::move(source.samples));
    for (const PatternFiles& stray : contents_.strays) add_stray(stray);
    record_instrument();
    record_unused();
    return std::move(found_);
  }

 private:
  bool corrects_maps() const { return instrument_.camera && instrument_.camera->corrects_maps; }

  std::optional<LightMap> load(const PatternFiles& measurement) const {
    if (!measurement.raw) {
      std::optional<LightMap> map = read_map(measurement.files[0]);
      if (map && corrects_maps()) return instrument_.camera->load(measurement.files);
      return map;
    }
    if (!instrument_.camera) {
      throw InputError(text_of(measurement.files[0]),
                       "is a camera's RAW file, which holds no luminances by itself. "
                       "Make a profile with `screenproof calibrate`, and give " +
                           name_of(instrument_profile_setting));
    }
    return instrument_.camera->load(measurement.files);
  }

  // Lower is better; nothing for a pattern that does not light the whole screen.
  std::optional<int> locator_rank(const std::string& pattern) const {
    if (layouts_accepted_for(set_, pattern).at(0).lit_fraction() < 1) return std::nullopt;
    if (pattern == locator_pattern) return 0;
    if (pattern == "full-white") return 1;
    if (pattern.ends_with("pct")) return 3;  // Dim, so its edges are the least clear.
    return 2;
  }

  void find_the_screen() {
    std::vector<std::pair<int, std::size_t>> candidates;
    for (std::size_t i = 0; i < contents_.measurements.size(); ++i) {
      const std::optional<int> rank = locator_rank(contents_.measurements[i].pattern);
      if (rank && is_first_of_pattern(i)) candidates.emplace_back(*rank, i);
    }
    std::sort(candidates.begin(), candidates.end());
    std::string problem;
    for (const auto& candidate : candidates) {
      const PatternFiles& measurement = contents_.measurements[candidate.second];
      locator_ = load(measurement);
      locator_index_ = candidate.second;
      if (!locator_) continue;
      screen_ = locate_screen(*locator_);
      if (screen_.view) return;
      if (problem.empty()) {
        problem = fmt::format("the screen was not found in {}: {}", text_of(measurement.files[0].filename()),
                              screen_.problem);
      }
    }
    if (problem.empty()) {
      problem =
          "nothing shows where the screen is. Add an image of a lit full screen from the same position, named screen";
    }
    screen_.problem = problem;
  }

  bool is_first_of_pattern(std::size_t index) const {
    return index == 0 || contents_.measurements[index - 1].pattern != contents_.measurements[index].pattern;
  }

  ImageOutcome measure_image(std::size_t index) {
    const PatternFiles& measurement = contents_.measurements[index];
    std::optional<LightMap> map;
    if (index == locator_index_) {
      map = std::move(locator_);
    } else {
      map = load(measurement);
    }
    if (!map) return {};
    MeasuredMap measured = measure_map_spots(*map, screen_, set_, measurement.pattern, instrument_.black_floor);
    ImageOutcome outcome{.is_image = true,
                         .fingerprint = fingerprint_of_map(*map),
                         .with_stray_pixels = std::move(measured.with_stray_pixels),
                         .stray_pixels = measured.stray_pixels};
    const bool worth_seeing =
        is_first_of_pattern(index) || (index < 4 * most_pictures && !first_problem(measured.samples).empty());
    if (worth_seeing && !measured.rectified.empty()) outcome.picture = luminance_map_figure(measurement.name, measured);
    outcome.samples = std::move(measured.samples);
    for (Plane* plane : {&map->luminance, &map->x, &map->z}) *plane = Plane();
    map->saturated = Mask();
    outcome.description = std::move(*map);
    return outcome;
  }

  std::vector<ImageOutcome> measure_images() {
    std::vector<ImageOutcome> outcomes(contents_.measurements.size());
    for_each_in_pipeline(outcomes.size(), most_images_at_once,
                         [&](std::size_t index) { outcomes[index] = measure_image(index); });
    return outcomes;
  }

  void add_readings(const Path& path) {
    const std::optional<Readings> readings = read_readings(path);
    if (!readings) {
      throw InputError(text_of(path),
                       "is neither a luminance map nor a table of readings. A map is a float TIFF, LMK "
                       "or Radiance file or a matrix in text; readings have the columns pattern, "
                       "point, Y, x, y");
    }
    ReadingSamples rows = samples_of_readings(*readings, path, set_, instrument_.black_floor, instrument_.correction);
    sources_.push_back({text_of(path.filename()), fingerprint_of_readings(*readings), std::move(rows.samples)});
    append(found_.doubtful, std::move(rows.doubtful));
    append(contents_.unused, std::move(rows.unused));
    for (const auto& [image, time] : rows.image_times) note_image_time(image_times_, image, time);
    meters_.push_back(readings->instrument);
    found_.running_clock = found_.running_clock || rows.running_clock;
    found_.record.simulated = found_.record.simulated || readings->simulated;
    found_.record.inputs.push_back(hash_input(path));
  }

  void add_image(const PatternFiles& measurement, ImageOutcome outcome) {
    const std::string file = text_of(measurement.files[0].filename());
    for (Samples* samples : {&outcome.samples, &outcome.with_stray_pixels}) {
      for (Sample& sample : *samples) {
        sample.source = file;
        if (image_times_.contains(measurement.name)) sample.time = image_times_.at(measurement.name);
      }
    }
    for (Sample& sample : outcome.with_stray_pixels) sample.source = "the hot or dead pixels of " + file;
    if (outcome.stray_pixels > 0) {
      stray_pixels_.push_back(fmt::format("{} of {}", counted(outcome.stray_pixels, "hot or dead pixel"), file));
    }
    Result& record = found_.record;
    append(found_.doubtful, std::move(outcome.with_stray_pixels));
    sources_.push_back({file, std::move(outcome.fingerprint), std::move(outcome.samples)});
    append(record.inputs, std::move(outcome.description.files));
    record.simulated = record.simulated || outcome.description.simulated;
    if (outcome.picture && record.figures.size() < most_pictures) record.figures.push_back(std::move(*outcome.picture));
  }

  // It is listed as left out already, so one that cannot be read needs no second word.
  void add_stray(const PatternFiles& stray) {
    if (set_.displayhdr == nullptr) return;
    const Path& path = stray.files[0];
    try {
      std::optional<LightMap> map;
      if (!stray.pattern.empty()) map = load(stray);
      if (map) {
        Samples spots = measure_map_spots(*map, screen_, set_, stray.pattern, instrument_.black_floor).samples;
        for (Sample& sample : spots) sample.source = text_of(path.filename());
        append(found_.doubtful, std::move(spots));
      } else if (const std::optional<Readings> readings = read_readings(path)) {
        ReadingSamples rows =
            samples_of_readings(*readings, path, set_, instrument_.black_floor, instrument_.correction);
        append(found_.doubtful, std::move(rows.samples));
        append(found_.doubtful, std::move(rows.doubtful));
      }
    } catch (const InputError&) {
      return;
    }
  }

  void warn(std::string id, std::string message, std::string clause = "") {
    found_.record.checks.push_back(
        {.id = std::move(id), .status = Status::warn, .clause = std::move(clause), .message = std::move(message)});
  }

  std::string resolution_shortfall(const std::vector<ImageOutcome>& outcomes) const {
    constexpr PixelSize common_display{1920, 1080};
    constexpr double subpixels = 3;
    const PixelSize display = instrument_.display_resolution.value_or(common_display);
    const LightMap& locator = outcomes.at(*locator_index_).description;
    const Point extent = screen_.view->extent_px() * locator.binning;
    const double per_subpixel = extent.x * extent.y / (subpixels * display.width * display.height);
    std::vector<std::string> shortfalls;
    if (per_subpixel < iec_2016::detector_pixels_per_subpixel) {
      std::string assumed;
      if (!instrument_.display_resolution)
        assumed = fmt::format(" (assumed: see {})", name_of(instrument_resolution_setting));
      shortfalls.push_back(
          fmt::format("{:.2g} pixels for each subpixel of a {}x{} display{}, where the IEC asks for {}", per_subpixel,
                      display.width, display.height, assumed, iec_2016::detector_pixels_per_subpixel));
    }
    const auto coarse = std::find_if(outcomes.begin(), outcomes.end(), [](const ImageOutcome& outcome) {
      return outcome.description.bits.value_or(iec_2016::detector_bits) < iec_2016::detector_bits;
    });
    if (coarse != outcomes.end()) {
      shortfalls.push_back(
          fmt::format("{} bits, where the IEC asks for {}", *coarse->description.bits, iec_2016::detector_bits));
    }
    return join(shortfalls, ", and ");
  }

  void warn_about_images(const std::vector<ImageOutcome>& outcomes) {
    if (!screen_.view) return;
    if (const std::string shortfall = resolution_shortfall(outcomes); !shortfall.empty()) {
      warn("resolution", "the images have " + shortfall, iec_2016::clause("4"));
    }
    if (screen_.fills_image) {
      warn("framing",
           "no edge of the screen shows, so the images are taken to be cropped to it. If they are not, "
           "retake them from further back");
    }
    std::set<std::string> digests;
    std::vector<std::string> copies;
    std::set<std::string> doubts;
    bool counts = false;
    for (const ImageOutcome& outcome : outcomes) {
      if (outcome.samples.empty()) continue;
      const InputFile& file = outcome.description.files.at(0);
      if (!digests.insert(file.sha256).second) copies.push_back(outcome.samples[0].pattern);
      counts = counts || outcome.description.may_be_counts;
      doubts.insert(outcome.description.warnings.begin(), outcome.description.warnings.end());
    }
    if (!doubts.empty()) warn("profile", join({doubts.begin(), doubts.end()}, "; "));
    if (!copies.empty()) {
      std::string_view which = "several images repeat";
      if (copies.size() == 1) which = "one image repeats";
      warn("distinct-images",
           fmt::format("{} another byte for byte, the first of them of {}. Take each one anew", which, copies[0]));
    }
    if (counts) {
      warn("units",
           "LMK text of the type ushort is read as cd/m2, but usually holds a camera's counts. Export the "
           "luminance image, whose type is float");
    }
  }

  void record_instrument() {
    Result& record = found_.record;
    const bool used_camera =
        std::any_of(contents_.measurements.begin(), contents_.measurements.end(),
                    [&](const PatternFiles& measurement) { return measurement.raw || corrects_maps(); });
    const std::optional<MeterCorrection>& correction = instrument_.correction;
    const bool corrected = correction && !contents_.readings.empty();
    if (used_camera) record.inputs.push_back(instrument_.camera->profile_file);
    if (corrected) {
      record.inputs.push_back(correction->file);
      record_meter_correction(*correction, meters_, record);
    }
    if (instrument_.camera && !used_camera) {
      contents_.unused.push_back(name_of(instrument_profile_setting) + " (there are no RAW files)");
    }
    if (correction && !corrected) {
      contents_.unused.push_back(name_of(instrument_correction_setting) + " (there are no spot readings)");
    }
    Value profile;
    if (used_camera) profile = instrument_.camera->profile;
    Value meter_correction;
    if (corrected)
      meter_correction = Value::Object{{"instrument", correction->instrument}, {"display", correction->display}};
    record.fields.set("profile", std::move(profile));
    record.fields.set("meter_correction", std::move(meter_correction));
    record.fields.set("black_floor", instrument_.black_floor);
    if (!found_.samples.empty()) record.figures.push_back(samples_figure(found_.samples));
  }

  void record_unused() {
    std::vector<std::string>& unused = contents_.unused;
    for (const Sample& sample : found_.samples) {
      const std::optional<int> code = gray_patch_code(sample.pattern);
      if (!code || std::ranges::count(set_.displayhdr->gray_codes, *code) > 0) continue;
      unused.push_back(fmt::format("{} ({} is not a level of Table 9-1)", sample.source, sample.pattern));
    }
    for (const auto& timed : image_times_) {
      if (std::ranges::count(contents_.measurements, timed.first, &PatternFiles::name) > 0) continue;
      unused.push_back(fmt::format("the time of {} (there is no such image)", timed.first));
    }
    Result& record = found_.record;
    if (!stray_pixels_.empty()) {
      record.checks.push_back(left_out_warning("hot-pixels", stray_pixels_));
      record.checks.back().message += ". To avoid them, take a dark frame or move the instrument a little";
    }
    if (!unused.empty()) record.checks.push_back(left_out_warning("unused", unused));
    if (!unused.empty()) record.fields.set("unused", Value::list(unused));
  }

  FolderContents contents_;
  FolderPatterns set_;
  const InstrumentOptions& instrument_;
  LocatedScreen screen_;
  std::optional<std::size_t> locator_index_;
  std::optional<LightMap> locator_;  // Kept until it is measured, so that no file is read twice.
  std::map<std::string, Seconds> image_times_;
  std::vector<SampleSource> sources_;
  std::vector<std::string> meters_;        // That the files of readings name.
  std::vector<std::string> stray_pixels_;  // How many, in which image.
  FolderMeasurements found_;
};

}  // namespace

FolderMeasurements measure_folder_samples(const Path& folder, FolderPatterns set, const InstrumentOptions& instrument) {
  return measure_folder_beside(folder, set, instrument, {});
}

FolderMeasurements measure_folder_beside(const Path& folder, FolderPatterns set, const InstrumentOptions& instrument,
                                         const std::vector<InputFile>& other_inputs) {
  return FolderReader(folder, set, instrument, other_inputs).read();
}

void require_measurements(const Path& folder, const FolderMeasurements& found, std::string_view example) {
  if (!found.samples.empty()) return;
  std::string message =
      fmt::format("holds no measurements: a readings.csv, or images named for their patterns, such as {}", example);
  if (const Check* unused = found.record.find_check("unused")) message += "; " + unused->message;
  throw InputError(text_of(folder), message);
}

void merge_into(Result& whole, Result part) {
  append(whole.checks, std::move(part.checks));
  append(whole.figures, std::move(part.figures));
  append(whole.inputs, std::move(part.inputs));
  append(whole.premises, std::move(part.premises));
  whole.simulated = whole.simulated || part.simulated;
  if (!part.fields.is_object()) return;
  for (const Value::Member& member : part.fields.object()) whole.fields.set(member.name, member.value);
}

}  // namespace screenproof
