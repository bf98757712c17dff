// The simulated bench from the sensor on: noise, the camera's rendering, and the file.

#include "capture/simulated/photo_bench.hpp"

#include <algorithm>
#include <cmath>
#include <opencv2/imgproc.hpp>
#include <random>

#include "analysis/io/image_writer.hpp"
#include "analysis/io/photo/exif.hpp"
#include "analysis/photo/opencv.hpp"

namespace screenproof {
namespace {

constexpr int sensor_black = 1008;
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

Plane resized(const Plane& image, PixelSize size) {
  Plane result(size);
  cv::resize(as_matrix(image), as_matrix(result), {size.width, size.height}, 0, 0,
             size.width < image.width() ? cv::INTER_AREA : cv::INTER_LINEAR);
  return result;
}

Plane at_the_sensor(const PhotoBench& bench, const Plane& optical) {
  Plane light = resized(optical, bench.sensor.size);
  std::mt19937 random(bench.seed + 2);
  for (int i = 0; i < bench.sensor.hot_pixels; ++i) light.pixels()[random() % light.pixels().size()] = 2 * raw_headroom;
  return light;
}

double encoded(double light, BenchSensor::Curve curve) {
  const double gamma = std::pow(light, 1 / 2.2);
  switch (curve) {
    case BenchSensor::Curve::srgb:
      return light < 0.0031308 ? 12.92 * light : 1.055 * std::pow(light, 1 / 2.4) - 0.055;
    case BenchSensor::Curve::adobe_rgb:
      return std::pow(light, 256.0 / 563);
    case BenchSensor::Curve::camera:
      // More contrast in the middle, with a toe and a shoulder.
      return std::lerp(gamma, gamma * gamma * (3 - 2 * gamma), 0.35);
    default:
      return gamma;
  }
}

template <typename Pixel>
Image<Pixel> rendered(const Plane& light, const BenchSensor& sensor, SensorNoise& noise) {
  using Sample = decltype(Pixel::red);
  constexpr int steps = 2048;
  constexpr float white = std::numeric_limits<Sample>::max();
  // By the square root of light, in which every curve is nearly straight.
  Plane curve({steps + 1, 1});
  for (int i = 0; i <= steps; ++i)
    curve(i, 0) = static_cast<float>(encoded(std::pow(1.0 * i / steps, 2), sensor.curve));
  Plane codes(light.size());
  for (std::size_t i = 0; i < codes.pixels().size(); ++i) {
    codes.pixels()[i] = sample(curve, {steps * std::sqrt(std::max(0.0F, noise(light.pixels()[i]))), 0});
  }
  if (sensor.sharpening > 0) {
    cv::Mat soft;
    cv::GaussianBlur(as_matrix(codes), soft, {}, 1.2);
    cv::addWeighted(as_matrix(codes), 1 + sensor.sharpening, soft, -sensor.sharpening, 0, as_matrix(codes));
  }
  Image<Pixel> image(light.size());
  for (std::size_t i = 0; i < codes.pixels().size(); ++i) {
    const auto code = static_cast<Sample>(std::lrint(white * std::clamp(codes.pixels()[i], 0.0F, 1.0F)));
    image.pixels()[i] = {code, code, code};
  }
  return image;
}

std::string raw_file(const PhotoBench& bench, const Plane& optical, const CameraSettings& settings,
                     SensorNoise& noise) {
  const BenchSensor& sensor = bench.sensor;
  const int samples = sensor.layout == SensorLayout::linear_rgb ? 3 : 1;
  Dng dng{.counts = Image<std::uint16_t>({sensor.size.width * samples, sensor.size.height}),
          .layout = sensor.layout,
          .black_level = sensor_black,
          .white_level = sensor_white,
          .neutral = sensor_neutral,
          .settings = settings,
          .compressed = true};
  if (sensor.has_preview) {
    dng.preview = rendered<Rgb8>(resized(optical, {320, 320 * sensor.size.height / sensor.size.width}), sensor, noise);
  }
  const Plane light = at_the_sensor(bench, optical);
  constexpr int period = 6;
  for (int y = 0; y < dng.counts.height(); ++y) {
    std::array<float, period> response{};
    for (int x = 0; x < period; ++x) {
      response[x] = static_cast<float>(sensor_neutral[sensor_colour_at(sensor.layout, x, y)]) /
                    (sensor.has_preview ? raw_headroom : 1);
    }
    for (int x = 0; x < dng.counts.width(); ++x) {
      const float count =
          sensor_black + (sensor_white - sensor_black) * noise(light(x / samples, y) * response[x % period]);
      dng.counts(x, y) = static_cast<std::uint16_t>(std::clamp<long>(std::lrint(count), 0, sensor_white));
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
  }
  SensorNoise noise(bench, shot);
  const Plane optical = optical_image(bench, screen_light_s, shot);
  if (sensor.file == BenchSensor::File::dng) return raw_file(bench, optical, settings, noise);
  const Plane light = at_the_sensor(bench, optical);
  if (sensor.file == BenchSensor::File::tiff)
    return with_exif(encode_tiff(rendered<Rgb16>(light, sensor, noise)), settings);
  const Image<Rgb8> image = rendered<Rgb8>(light, sensor, noise);
  return with_exif(sensor.file == BenchSensor::File::png ? encode_png(image) : encode_jpeg(image, jpeg_quality),
                   settings);
}

}  // namespace screenproof
