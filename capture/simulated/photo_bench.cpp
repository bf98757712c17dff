// The simulated bench from the sensor on: noise, the camera's rendering, and the file.

#include "capture/simulated/photo_bench.hpp"

#include <algorithm>
#include <cmath>
#include <opencv2/imgproc.hpp>
#include <random>

#include "analysis/io/images/image_writer.hpp"
#include "analysis/io/photo/exif.hpp"
#include "analysis/screen/opencv.hpp"

namespace screenproof {
namespace {

constexpr int sensor_white = 16383;
constexpr std::array<double, 3> sensor_neutral{0.5, 1, 0.7};
// Cameras keep this much room above their rendering's white.
constexpr float raw_headroom = 2.4F;

// Shot and read noise, and hot pixels.
class SensorNoise {
 public:
  SensorNoise(const PhotoBench& bench, const BenchShot& shot)
      : state_(0x9E3779B97F4A7C15ULL * (shot.seed + (std::uint64_t{bench.seed} << 32U) + 1)),
        light_per_electron_(static_cast<float>(std::min(shot.iso, 400.0) / 100 / bench.sensor.full_well_electrons)) {}

  float operator()(float light) {
    constexpr float read_noise_electrons = 3;
    const float variance =
        light_per_electron_ * (light + read_noise_electrons * read_noise_electrons * light_per_electron_);
    return light + std::sqrt(std::max(0.0F, variance)) * normal();
  }

 private:
  // The sum of four uniform numbers: near enough to normal, and quick enough for 45 megapixels.
  float normal() {
    state_ ^= state_ << 13U;
    state_ ^= state_ >> 7U;
    state_ ^= state_ << 17U;
    const std::uint64_t sum =
        (state_ & 0xFFFFU) + (state_ >> 16U & 0xFFFFU) + (state_ >> 32U & 0xFFFFU) + (state_ >> 48U);
    return (static_cast<float>(sum) - 131070.0F) / 37837.0F;
  }

  std::uint64_t state_;
  float light_per_electron_;
};

std::vector<Plane> resized(std::vector<Plane> planes, PixelSize size) {
  for (Plane& plane : planes) {
    if (plane.size() == size) continue;
    Plane result(size);
    cv::resize(as_matrix(plane), as_matrix(result), {size.width, size.height}, 0, 0,
               size.width < plane.width() ? cv::INTER_AREA : cv::INTER_LINEAR);
    plane = std::move(result);
  }
  return planes;
}

std::vector<Plane> at_the_sensor(const PhotoBench& bench, std::vector<Plane> optical) {
  std::vector<Plane> planes = resized(std::move(optical), bench.sensor.size);
  for (Plane& light : planes) {
    std::mt19937 random(bench.seed + 2);
    for (int i = 0; i < bench.sensor.hot_pixels; ++i)
      light.pixels()[random() % light.pixels().size()] = 2 * raw_headroom;
  }
  return planes;
}

double encoded(double light, BenchSensor::Curve curve) {
  const double gamma = std::pow(light, 1 / 2.2);
  switch (curve) {
    case BenchSensor::Curve::srgb:
      if (light < 0.0031308) return 12.92 * light;
      return 1.055 * std::pow(light, 1 / 2.4) - 0.055;
    case BenchSensor::Curve::adobe_rgb:
      return std::pow(light, 256.0 / 563);
    case BenchSensor::Curve::camera:
      // More contrast in the middle, with a toe and a shoulder.
      return std::lerp(gamma, gamma * gamma * (3 - 2 * gamma), 0.35);
    default:
      return gamma;
  }
}

// What cameras and editors do to make a picture look better, each pixel by its surroundings.
void enhance(Plane& codes, const BenchSensor& sensor) {
  constexpr double middle_code = 0.6;
  cv::Mat matrix = as_matrix(codes);
  if (sensor.local_tone > 0) {
    const Plane around = widely_blurred(codes, 0.05);
    cv::multiply(matrix, 1 + sensor.local_tone * (1 - as_matrix(around) / middle_code), matrix);
  }
  if (sensor.clarity > 0)
    cv::addWeighted(matrix, 1 + sensor.clarity, as_matrix(widely_blurred(codes, 0.015)), -sensor.clarity, 0, matrix);
  if (sensor.sharpening > 0) {
    cv::Mat soft;
    cv::GaussianBlur(matrix, soft, {}, 1.2);
    cv::addWeighted(matrix, 1 + sensor.sharpening, soft, -sensor.sharpening, 0, matrix);
  }
}

template <typename Pixel>
Image<Pixel> rendered(std::vector<Plane> planes, const BenchSensor& sensor, SensorNoise& noise) {
  using Sample = decltype(Pixel::red);
  constexpr int steps = 2048;
  constexpr float white = std::numeric_limits<Sample>::max();
  // By the square root of light, in which every curve is nearly straight.
  Plane curve({steps + 2, 1});
  for (int i = 0; i <= steps; ++i)
    curve(i, 0) = static_cast<float>(encoded(std::pow(1.0 * i / steps, 2), sensor.curve));
  for (Plane& plane : planes) {
    for (float& value : plane.pixels()) {
      const float place = steps * std::sqrt(std::clamp(noise(value), 0.0F, 1.0F));
      const int step = static_cast<int>(place);
      value = curve(step, 0) + (curve(step + 1, 0) - curve(step, 0)) * (place - static_cast<float>(step));
    }
    enhance(plane, sensor);
  }
  Image<Pixel> image(planes.front().size());
  for (std::size_t i = 0; i < image.pixels().size(); ++i) {
    const auto code = [&](const Plane& codes) {
      return static_cast<Sample>(cvRound(white * std::clamp(codes.pixels()[i], 0.0F, 1.0F)));
    };
    image.pixels()[i] = {code(planes.front()), code(planes[planes.size() / 2]), code(planes.back())};
  }
  return image;
}

std::string raw_file(const PhotoBench& bench, std::vector<Plane> optical, const CameraSettings& settings,
                     SensorNoise& noise) {
  const BenchSensor& sensor = bench.sensor;
  int samples = 1;
  if (sensor.layout == SensorLayout::linear_rgb) samples = 3;
  Dng dng{.counts = Image<std::uint16_t>({(sensor.masked_columns + sensor.size.width) * samples, sensor.size.height}),
          .layout = sensor.layout,
          .black_level = bench_black_level + sensor.black_level_error,
          .white_level = sensor_white,
          .neutral = sensor_neutral,
          .settings = settings,
          .compressed = true};
  dng.border_columns = sensor.masked_columns;
  if (sensor.has_preview) {
    dng.preview = rendered<Rgb8>(resized(optical, {320, 320 * sensor.size.height / sensor.size.width}), sensor, noise);
  }
  const std::vector<Plane> planes = at_the_sensor(bench, std::move(optical));
  const int highest_count = cvRound(sensor.clips_at * sensor_white);
  constexpr int period = 6;
  for (int y = 0; y < dng.counts.height(); ++y) {
    std::array<float, period> response{};
    std::array<const float*, period> light{};
    for (int x = 0; x < period; ++x) {
      light[x] = planes[sensor_colour_at(sensor.layout, x, y) % planes.size()].row(y);
      response[x] = static_cast<float>(sensor_neutral[sensor_colour_at(sensor.layout, x, y)]);
      if (sensor.has_preview) response[x] /= raw_headroom;
    }
    for (int x = 0; x < dng.counts.width(); ++x) {
      const int column = x / samples - sensor.masked_columns;
      const float signal = column < 0 ? 0 : light[x % period][column] * response[x % period];
      const float count = bench_black_level + (sensor_white - bench_black_level) * noise(signal);
      dng.counts(x, y) = static_cast<std::uint16_t>(std::clamp(cvRound(count), 0, highest_count));
    }
  }
  return encode_dng(dng);
}

}  // namespace

std::string file_extension(const BenchSensor& sensor) {
  constexpr std::array<const char*, 4> extensions{".dng", ".jpg", ".png", ".tif"};
  return extensions.at(static_cast<std::size_t>(sensor.file));
}

std::string photograph(const PhotoBench& bench, const Plane& screen_light_s, const BenchShot& shot) {
  constexpr int jpeg_quality = 95;
  const BenchSensor& sensor = bench.sensor;
  CameraSettings settings{.make = "Simulated", .model = "screenproof bench"};
  if (sensor.has_exif) {
    settings.exposure = shot.exposure;
    settings.iso = shot.iso;
    settings.f_number = shot.f_number;
    settings.taken_at = shot.taken_at;
    settings.has_sub_second_time = sensor.has_sub_second_time;
  }
  SensorNoise noise(bench, shot);
  std::vector<Plane> optical = optical_colours(bench, screen_light_s, shot);
  if (sensor.file == BenchSensor::File::dng) return raw_file(bench, std::move(optical), settings, noise);
  std::vector<Plane> light = at_the_sensor(bench, std::move(optical));
  if (sensor.file == BenchSensor::File::tiff)
    return with_exif(encode_tiff(rendered<Rgb16>(std::move(light), sensor, noise)), settings);
  const Image<Rgb8> image = rendered<Rgb8>(std::move(light), sensor, noise);
  if (sensor.file == BenchSensor::File::png) return with_exif(encode_png(image), settings);
  return with_exif(encode_jpeg(image, jpeg_quality), settings);
}

}  // namespace screenproof
