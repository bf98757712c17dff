#include "analysis/io/photo/exif.hpp"

#include <fmt/core.h>

#include <chrono>
#include <cmath>
#include <cstdio>
#include <exiv2/bmffimage.hpp>
#include <exiv2/error.hpp>
#include <exiv2/image.hpp>
#include <exiv2/preview.hpp>
#include <initializer_list>
#include <mutex>

#include "analysis/core/strings.hpp"
#include "analysis/io/photo/decoders.hpp"
#include "analysis/io/photo/maker_notes.hpp"
#include "analysis/io/text/text.hpp"

namespace screenproof {
namespace {

using Keys = std::initializer_list<std::string_view>;

// Exiv2 0.27 has global tables that are not safe to share between threads.
std::unique_lock<std::mutex> lock_exiv2() {
  static std::mutex mutex;
  static std::once_flag prepared;
  std::call_once(prepared, [] {
    Exiv2::LogMsg::setLevel(Exiv2::LogMsg::mute);
    Exiv2::XmpParser::initialize();
    // Without it a CR3 opens as a video with no tags.
    Exiv2::enableBMFF(true);
  });
  return std::unique_lock(mutex);
}

class Tags {
 public:
  explicit Tags(const Exiv2::ExifData& exif) : exif_(exif) {
    for (const Exiv2::Exifdatum& tag : exif) tags_.emplace(tag.key(), &tag);
  }

  std::optional<double> number(Keys keys) const {
    const Exiv2::Exifdatum* tag = find(keys);
    if (tag == nullptr) return std::nullopt;
    const auto value_of = [](auto fraction) {
      if (fraction.second == 0) return 0.0;
      return 1.0 * fraction.first / fraction.second;
    };
    // toRational() is signed, and would turn a part over 2^31 negative.
    if (const auto* fractions = dynamic_cast<const Exiv2::URationalValue*>(&tag->value())) {
      return value_of(fractions->value_.front());
    }
    if (tag->typeId() == Exiv2::signedRational) return value_of(tag->toRational());
    return tag->toFloat();
  }

  std::optional<double> positive(Keys keys) const {
    const std::optional<double> value = number(keys);
    if (value && *value > 0 && std::isfinite(*value)) return value;
    return std::nullopt;
  }

  std::string text(Keys keys) const {
    const Exiv2::Exifdatum* tag = find(keys);
    if (tag == nullptr) return {};
    return valid_utf8(std::string(trim(tag->toString())));
  }

  // The maker's own word for the value, in lower case.
  std::string meaning(Keys keys) const {
    const Exiv2::Exifdatum* tag = find(keys);
    if (tag == nullptr) return {};
    return lower_case(trim(tag->print(&exif_)));
  }

  // The first few values of a tag, by its number.
  std::vector<std::int64_t> integers(std::string_view group, std::uint16_t tag_number) const {
    constexpr long most_values = 4;
    std::vector<std::int64_t> values;
    const auto tag = std::find_if(exif_.begin(), exif_.end(), [&](const Exiv2::Exifdatum& candidate) {
      return candidate.tag() == tag_number && candidate.groupName() == group;
    });
    if (tag == exif_.end()) return values;
    for (long i = 0; i < std::min(most_values, tag->count()); ++i) values.push_back(tag->toLong(i));
    return values;
  }

 private:
  const Exiv2::Exifdatum* find(Keys keys) const {
    for (const std::string_view key : keys) {
      const auto found = tags_.find("Exif." + std::string(key));
      if (found != tags_.end() && found->second->count() > 0) return found->second;
    }
    return nullptr;
  }

  const Exiv2::ExifData& exif_;
  std::map<std::string, const Exiv2::Exifdatum*> tags_;
};

std::optional<double> sub_second_part(const Tags& tags) {
  const std::string digits = tags.text({"Photo.SubSecTimeOriginal"});
  if (digits.empty() || digits.find_first_not_of("0123456789") != std::string::npos) return std::nullopt;
  return parse_number("0." + digits + "0");
}

std::optional<Seconds> time_taken(const Tags& tags) {
  using namespace std::chrono;
  int y = 0;
  unsigned m = 0;
  unsigned d = 0;
  int hour = 0;
  int minute = 0;
  int second = 0;
  const std::string text = tags.text({"Photo.DateTimeOriginal", "Image.DateTimeOriginal"});
  if (std::sscanf(text.c_str(), "%4d:%2u:%2u %2d:%2d:%2d", &y, &m, &d, &hour, &minute, &second) != 6)
    return std::nullopt;
  const year_month_day date{year(y), month(m), day(d)};
  if (!date.ok()) return std::nullopt;
  const double fraction = sub_second_part(tags).value_or(0);
  return sys_days(date).time_since_epoch() + hours(hour) + minutes(minute) + Seconds(second + fraction);
}

CameraSettings settings_in(const Tags& tags) {
  CameraSettings settings{.make = tags.text({"Image.Make"}), .model = tags.text({"Image.Model"})};
  settings.serial_number = tags.text({"Photo.BodySerialNumber", "Nikon3.SerialNumber", "Image.CameraSerialNumber"});
  if (const auto exposure_s = tags.positive({"Photo.ExposureTime", "Image.ExposureTime"})) {
    settings.exposure = Seconds(*exposure_s);
  }
  settings.iso = tags.positive({"Photo.ISOSpeedRatings", "Image.ISOSpeedRatings", "Photo.RecommendedExposureIndex"});
  settings.f_number = tags.positive({"Photo.FNumber", "Image.FNumber"});
  settings.focal_length_mm = tags.positive({"Photo.FocalLength", "Image.FocalLength"});
  settings.taken_at = time_taken(tags);
  settings.has_sub_second_time = settings.taken_at && sub_second_part(tags);

  const MakerNoteLookup notes = [&](std::string_view group, std::uint16_t tag) { return tags.integers(group, tag); };
  settings.stabilisation = noted_stabilisation(notes);
  settings.autofocus = noted_autofocus(notes, settings.model);
  // Nikon writes its focus mode as text.
  const std::string focus = lower_case(tags.text({"Nikon3.Focus"}));
  if (focus.starts_with("af") || focus.starts_with("manual")) settings.autofocus = focus.starts_with("af");
  const std::string stabiliser = tags.meaning({"NikonVr.VibrationReduction"});
  if (stabiliser == "on" || stabiliser == "off") settings.stabilisation = stabiliser == "on";
  if (const std::string balance = tags.meaning({"Nikon3.WhiteBalance", "Photo.WhiteBalance"}); !balance.empty()) {
    settings.automatic_white_balance = contains(balance, "auto");
  }
  return settings;
}

std::string smallest_useful_preview(const Exiv2::Image& image) {
  constexpr unsigned least_width = 300;
  const Exiv2::PreviewManager previews(image);
  for (const Exiv2::PreviewProperties& preview : previews.getPreviewProperties()) {
    if (preview.mimeType_ != "image/jpeg" || preview.width_ < least_width) continue;
    const Exiv2::PreviewImage jpeg = previews.getPreviewImage(preview);
    return {reinterpret_cast<const char*>(jpeg.pData()), jpeg.size()};
  }
  return {};
}

}  // namespace

Metadata read_metadata(const Path& path, bool wants_preview) {
  const std::unique_lock lock = lock_exiv2();
  Metadata metadata;
  try {
    // Absolute, since Exiv2 would take a name such as "http://..." or "-" for something other than a file.
    const auto image = Exiv2::ImageFactory::open(std::filesystem::absolute(path).string(), false);
    image->readMetadata();
    const Tags tags(image->exifData());
    metadata.settings = settings_in(tags);
    metadata.says_no_exposure = tags.number({"Photo.ExposureTime", "Image.ExposureTime"}) == 0.0;
    const double orientation = tags.number({"Image.Orientation"}).value_or(1);
    metadata.orientation = 1;
    if (orientation >= 1 && orientation <= 8) metadata.orientation = static_cast<Orientation>(orientation);
    if (wants_preview) metadata.preview_jpeg = smallest_useful_preview(*image);
  } catch (const std::exception&) {
    // The pixels may still be good, and every check knows what to do without metadata.
  }
  return metadata;
}

std::string exif_time_text(Seconds since_1970) {
  using namespace std::chrono;
  const sys_seconds time(floor<seconds>(since_1970));
  const year_month_day date(floor<days>(time));
  const hh_mm_ss clock(time - floor<days>(time));
  return fmt::format("{:04}:{:02}:{:02} {:02}:{:02}:{:02}", static_cast<int>(date.year()),
                     static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()), clock.hours().count(),
                     clock.minutes().count(), clock.seconds().count());
}

std::string exif_sub_second_text(const CameraSettings& settings) {
  if (!settings.taken_at || !settings.has_sub_second_time) return {};
  const double fraction = settings.taken_at->count() - std::floor(settings.taken_at->count());
  return fmt::format("{:03}", std::min(999L, std::lround(1000 * fraction)));
}

std::string with_exif(std::string_view image_bytes, const CameraSettings& settings, int orientation) {
  const std::unique_lock lock = lock_exiv2();
  const auto image = Exiv2::ImageFactory::open(reinterpret_cast<const Exiv2::byte*>(image_bytes.data()),
                                               static_cast<long>(image_bytes.size()));
  image->readMetadata();
  Exiv2::ExifData& exif = image->exifData();
  const auto fraction = [](double value) { return Exiv2::URational(std::lround(value * 10000), 10000); };
  exif["Exif.Image.Make"] = settings.make;
  exif["Exif.Image.Model"] = settings.model;
  exif["Exif.Image.Orientation"] = static_cast<std::uint16_t>(orientation);
  if (settings.exposure) exif["Exif.Photo.ExposureTime"] = fraction(settings.exposure->count());
  if (settings.f_number) exif["Exif.Photo.FNumber"] = fraction(*settings.f_number);
  if (settings.iso) exif["Exif.Photo.ISOSpeedRatings"] = static_cast<std::uint16_t>(std::lround(*settings.iso));
  if (settings.taken_at) exif["Exif.Photo.DateTimeOriginal"] = exif_time_text(*settings.taken_at);
  if (const std::string digits = exif_sub_second_text(settings); !digits.empty()) {
    exif["Exif.Photo.SubSecTimeOriginal"] = digits;
  }
  if (settings.automatic_white_balance) {
    const bool is_manual = !*settings.automatic_white_balance;
    exif["Exif.Photo.WhiteBalance"] = static_cast<std::uint16_t>(is_manual);
  }
  image->writeMetadata();
  Exiv2::BasicIo& written = image->io();
  return {reinterpret_cast<const char*>(written.mmap()), written.size()};
}

}  // namespace screenproof
