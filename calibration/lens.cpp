#include "calibration/lens.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/screen/screen.hpp"
#include "calibration/dark_frame.hpp"
#include "calibration/exposure.hpp"
#include "calibration/grid.hpp"
#include "calibration/retake.hpp"

namespace screenproof {
namespace {

// Along the frame's longer side: fine enough to follow the shading, and too coarse to take in dust or noise.
constexpr int flat_grid_cells = 40;
// Of the frame's shorter side: the middle, against which the response is stated.
constexpr double flat_middle_reach = 0.05;
// Of saturation. In a dimmer flat, an error of the black level would pass for shading.
constexpr double dimmest_flat_signal = 0.03;
// Relative. Sound pixels differ in gain by a few percent at most.
constexpr double dead_pixel_departure = 0.1;
// Both are relative to the middle. A lens only dims toward its corners, and smoothly, so more than this is the scene.
constexpr double brightest_flat_response = 1.2;
constexpr double widest_step_between_cells = 0.12;
// Of the pixels. A few stuck ones clip in any photo.
constexpr double most_flawed_part = 0.001;
// Well under the third of a stop between a camera's marks.
constexpr double same_aperture_stops = 0.05;

bool is_smooth(const Plane& response) {
  for (int y = 0; y < response.height(); ++y) {
    for (int x = 0; x < response.width(); ++x) {
      const double here = response(x, y);
      const double step =
          std::max(std::abs(here - response(std::max(x - 1, 0), y)), std::abs(here - response(x, std::max(y - 1, 0))));
      if (!(here > 2 * least_flat_response && here < brightest_flat_response && step < widest_step_between_cells))
        return false;
    }
  }
  return true;
}

FlatField flat_field_of(const Path& file, Profile& profile) {
  SensorImage image = read_corrected(file, profile);
  const std::string name = text_of(file.filename());
  const std::span<const std::uint8_t> flaws = image.flaws.pixels();
  const auto flawed = std::count_if(flaws.begin(), flaws.end(), [](std::uint8_t flaw) { return flaw != 0; });
  if (static_cast<double>(flawed) > most_flawed_part * static_cast<double>(flaws.size())) {
    throw RetakeNeeded(fmt::format("{} is overexposed. Retake it a stop or two darker", name));
  }
  const std::string uneven = fmt::format(
      "{} does not show an even light from corner to corner. Retake it with a diffuser held against the lens", name);

  FlatField flat{.f_number = image.settings.f_number};
  for (std::size_t c = 0; c < 3; ++c) {
    Plane& light = image.signal[c];
    const double middle_signal =
        mean_over(light, spot_around(middle_of(light.size()), light.size(), flat_middle_reach));
    if (middle_signal < dimmest_flat_signal) {
      throw RetakeNeeded(
          fmt::format("{} is too dark in one colour. Retake it in white light, at about half of the "
                      "sensor's range",
                      name));
    }
    const float middle = straightened(static_cast<float>(middle_signal), profile.exposure);
    for (float& pixel : light.pixels()) pixel = straightened(pixel, profile.exposure) / middle;
    flat.response[c] = cell_means(light, grid_size(light.size(), flat_grid_cells));
    if (!is_smooth(flat.response[c])) throw RetakeNeeded(uneven);

    const Plane smooth = expanded(flat.response[c], light.size());
    for (std::size_t i = 0; i < flaws.size(); ++i) light.pixels()[i] /= smooth.pixels()[i];
    add_outliers(light, dead_pixel_departure, profile.bad_pixels, uneven);
  }
  return flat;
}

double stops_apart(std::optional<double> first, std::optional<double> second) {
  return std::abs(2 * std::log2(first.value_or(1) / second.value_or(1)));
}

}  // namespace

void fit_flat_fields(const std::vector<Path>& files, Profile& profile) {
  std::vector<FlatField> means;
  std::vector<float> counts;
  for (const Path& file : files) {
    const FlatField flat = flat_field_of(file, profile);
    std::size_t k = 0;
    while (k < means.size() && stops_apart(means[k].f_number, flat.f_number) > same_aperture_stops) ++k;
    if (k == means.size()) {
      means.push_back(flat);
      counts.push_back(0);
    }
    ++counts[k];
    for (std::size_t c = 0; c < 3; ++c) {
      const std::span<float> cells = means[k].response[c].pixels();
      for (std::size_t i = 0; i < cells.size(); ++i) cells[i] += (flat.response[c].pixels()[i] - cells[i]) / counts[k];
    }
  }
  profile.flats = std::move(means);
}

void remove_shading(MergedLight& light, const Profile& profile) {
  if (profile.flats.empty()) return;
  const std::optional<double> aperture = light.image.settings.f_number;
  const FlatField& flat =
      *std::min_element(profile.flats.begin(), profile.flats.end(), [&](const auto& a, const auto& b) {
        return stops_apart(a.f_number, aperture) < stops_apart(b.f_number, aperture);
      });
  if (aperture && stops_apart(flat.f_number, aperture) > same_aperture_stops) {
    light.unmeasured.push_back(fmt::format("the lens's shading at f/{:.3g}", *aperture));
  }
  for (std::size_t c = 0; c < 3; ++c) {
    const Plane response = expanded(flat.response[c], light.image.size());
    const std::span<float> pixels = light.image.signal[c].pixels();
    for (std::size_t i = 0; i < pixels.size(); ++i) {
      pixels[i] /= std::max(response.pixels()[i], static_cast<float>(least_flat_response));
    }
  }
  const std::span<const float> green = flat.response[1].pixels();
  light.spot_noise /= *std::min_element(green.begin(), green.end());
}

ScreenSighting sight_screen(const SensorImage& light) {
  constexpr double least_part_of_frame = 0.6;  // Of its width or height. Edges nearer the middle hardly curve.
  const ScreenSearch search = find_screen(light.signal[1]);
  if (!search.view) throw RetakeNeeded(search.problem);
  const ScreenView& view = *search.view;
  const PixelSize size = light.size();
  const Point extent = view.extent_px();
  if (std::max(extent.x / size.width, extent.y / size.height) < least_part_of_frame) {
    throw RetakeNeeded(
        "the screen is too small in the frame to show the lens's distortion. Move closer, until it "
        "nearly fills the frame");
  }
  const double distortion = view.distortion * std::pow(length(middle_of(size)) / view.lens_radius_px, 2);
  if (!(std::abs(distortion) <= most_distortion)) {
    throw RetakeNeeded("the screen's edges curve too much to correct. Use a flat screen and a longer lens");
  }
  return {distortion, view.image_from_screen({0.5, 0.5}), search.edge_error_px};
}

Image<Point> distorted_positions(PixelSize size, double distortion) {
  // Undoing a barrel pushes the corners outward, so the result is shrunk until they are back in the frame.
  constexpr int iterations = 30;
  double zoom = 1;
  for (int i = 0; distortion < 0 && i < iterations; ++i) zoom = 1 / (1 + distortion * zoom * zoom);

  const Point middle = middle_of(size);
  const double corner_squared = std::max(dot(middle, middle), 1.0);
  Image<Point> positions(size);
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) {
      const Point offset = (Point{1.0 * x, 1.0 * y} - middle) * zoom;
      positions(x, y) = middle + offset * (1 + distortion * dot(offset, offset) / corner_squared);
    }
  }
  return positions;
}

}  // namespace screenproof
