#pragma once

#include <optional>
#include <string>
#include <vector>

#include "analysis/core/geometry.hpp"
#include "analysis/io/readings/readings.hpp"

namespace screenproof {

class DarkCalibration;

struct MeterRequest {
  std::string pattern;
  std::string point;  // Where a spot meter is aimed. An imaging meter ignores it, and the next.
  Point position{0.5, 0.5};
  // In cd/m2, roughly, for a meter that must choose its exposure. For a colour, that of the white that it is part of.
  double brightest = 0;
  double darkest = 0;
  Path scratch;  // An empty folder, for the image.
  // For a meter that a program works. A spectroradiometer may take four minutes over a True Black display's black.
  Seconds timeout = std::chrono::minutes(10);
};

// A reading, or else the files of one image, in the scratch folder.
struct MeterAnswer {
  std::optional<Reading> reading;
  std::vector<Path> files;
  bool raw = false;
  std::optional<Seconds> began;  // On the run's clock. Unknown when a person works the meter.
};

// A spot meter or an imaging one: its first answer tells which. Failures are DeviceErrors.
class LightMeter {
 public:
  virtual ~LightMeter() = default;

  // Called before the pattern appears, so that setting up takes none of the seconds allowed for the reading.
  virtual void prepare(const MeterRequest& /*request*/) {}
  virtual MeterAnswer measure(const MeterRequest& request) = 0;
  // False for a probe that stays where it is unless the operator is asked to move it.
  virtual bool follows_requests() const { return false; }
  // Null for a meter whose calibration is not ours to look after.
  virtual DarkCalibration* dark_calibration() { return nullptr; }
};

// From "Y", "Y x y" or "XYZ: X Y Z", with spaces, semicolons or commas between. A "<" before Y marks an upper bound.
std::optional<Reading> parse_typed_reading(std::string_view text);

}  // namespace screenproof
