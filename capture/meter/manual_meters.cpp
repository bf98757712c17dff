// The meters that a person works. When they measured is not known, so their answers have no time.

#include <fmt/core.h>

#include <map>

#include "analysis/io/text/text.hpp"
#include "analysis/photometry/samples/folder_contents.hpp"
#include "capture/meter/meters.hpp"

namespace screenproof {
namespace {

namespace fs = std::filesystem;

class TypedMeter final : public LightMeter {
 public:
  explicit TypedMeter(Operator& person) : person_(person) {}

  MeterAnswer measure(const MeterRequest& request) override {
    std::string question = fmt::format("Measure {} ({}) now, and type: Y x y", request.pattern, request.point);
    while (true) {
      if (const std::optional<Reading> reading = parse_typed_reading(person_.ask(question)))
        return {.reading = reading};
      question =
          "Type the luminance in cd/m2, then x and y, as in 612.5 0.3127 0.3290. Or Y alone, <0.001, or XYZ: X Y Z";
    }
  }

  bool follows_requests() const override { return true; }

 private:
  Operator& person_;
};

class WatchedFolderMeter final : public LightMeter {
 public:
  WatchedFolderMeter(Path folder, Operator& person, Clock& clock)
      : folder_(std::move(folder)), person_(person), clock_(clock), known_(look()) {}

  // What was saved before the pattern appeared cannot be a measurement of it.
  MeterAnswer measure(const MeterRequest& request) override {
    known_ = look();
    person_.tell(fmt::format("Measure {} now, and save the result in {}.", request.pattern, text_of(folder_)));
    const Path saved = wait_for_file();
    constexpr std::size_t sampled_bytes = 1 << 16;
    if (starts_like_readings(decode_text(read_head(saved, sampled_bytes)), ReadingsHint::none)) {
      const Readings readings = read_readings(saved).value_or(Readings{});
      if (readings.rows.empty() || !readings.rows.back().luminance || !readings.absolute) {
        throw InputError(text_of(saved), "does not end with a reading in cd/m2");
      }
      return {.reading = readings.rows.back()};
    }
    const Path copy = request.scratch / saved.filename();
    std::error_code failure;
    fs::copy_file(saved, copy, failure);
    if (failure) throw OutputError(text_of(copy), failure.message());
    return {.files = {copy}};
  }

 private:
  using Listing = std::map<Path, std::pair<std::uintmax_t, fs::file_time_type>>;

  Listing look() const {
    Listing listing;
    for (const Path& path : list_files(folder_, false)) {
      std::error_code vanished;
      const std::uintmax_t size = fs::file_size(path, vanished);
      if (!vanished && size > 0 && may_hold_light(path)) listing[path] = {size, fs::last_write_time(path, vanished)};
    }
    return listing;
  }

  // A new or changed file, once the folder has stopped changing.
  Path wait_for_file() {
    constexpr Seconds poll_interval{0.1};
    constexpr Seconds quiet_time{1};
    Listing previous = known_;
    for (Seconds last_change = clock_.now();; clock_.sleep_for(poll_interval)) {
      person_.stop_if_interrupted();
      if (Listing current = look(); current != previous) {
        previous = std::move(current);
        last_change = clock_.now();
      }
      if (clock_.now() - last_change < quiet_time) continue;
      for (const auto& [path, state] : previous) {
        if (!known_.contains(path) || known_.at(path) != state) return path;
      }
    }
  }

  Path folder_;
  Operator& person_;
  Clock& clock_;
  Listing known_;
};

}  // namespace

std::unique_ptr<LightMeter> typed_meter(Operator& person) { return std::make_unique<TypedMeter>(person); }

std::unique_ptr<LightMeter> watched_folder_meter(Path folder, Operator& person, Clock& clock) {
  return std::make_unique<WatchedFolderMeter>(std::move(folder), person, clock);
}

}  // namespace screenproof
