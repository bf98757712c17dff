// Times `displayhdr` on eighty XYZ maps of 12 megapixels, against reading the same files.

#include <fmt/core.h>
#include <sys/resource.h>
#include <tbb/parallel_for_each.h>
#include <tiffio.h>

#include <algorithm>
#include <functional>

#include "analysis/io/maps/map.hpp"
#include "analysis/photometry/displayhdr/displayhdr.hpp"
#include "analysis/standards/displayhdr/patterns.hpp"
#include "analysis/standards/displayhdr/revision.hpp"
#include "capture/clock.hpp"
#include "capture/simulated/simulated_meter.hpp"
#include "tests/support/paths.hpp"

namespace screenproof {
namespace {

constexpr int enlargement = 4;

// Drawn small and enlarged, which keeps this process's own memory out of the measurement.
void write_float_tiff(const Path& path, const LightMap& small) {
  TIFF* tiff = TIFFOpen(path.c_str(), "w");
  const int width = small.size().width * enlargement;
  const int height = small.size().height * enlargement;
  for (const auto& [tag, value] : std::vector<std::pair<int, int>>{{TIFFTAG_IMAGEWIDTH, width},
                                                                   {TIFFTAG_IMAGELENGTH, height},
                                                                   {TIFFTAG_SAMPLESPERPIXEL, 3},
                                                                   {TIFFTAG_BITSPERSAMPLE, 32},
                                                                   {TIFFTAG_SAMPLEFORMAT, SAMPLEFORMAT_IEEEFP},
                                                                   {TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_RGB},
                                                                   {TIFFTAG_PLANARCONFIG, PLANARCONFIG_CONTIG},
                                                                   {TIFFTAG_ROWSPERSTRIP, 4}}) {
    TIFFSetField(tiff, tag, value);
  }
  TIFFSetField(tiff, TIFFTAG_MAKE, "Simulated imaging colourimeter");
  std::vector<float> row;
  for (int y = 0; y < height; ++y) {
    row.clear();
    for (int x = 0; x < width; ++x) {
      for (const Plane* plane : {&small.x, &small.luminance, &small.z})
        row.push_back((*plane)(x / enlargement, y / enlargement));
    }
    TIFFWriteScanline(tiff, row.data(), y, 0);
  }
  TIFFClose(tiff);
}

// One file for each layout, linked under its other names, so that the disk holds 0.6 GB and not 11.5.
void write_folder(const ScratchFolder& folder) {
  std::vector<std::vector<std::string>> groups{{"flash", "screen", "full-red", "full-green", "full-blue"},
                                               {"white-patch", "patch-red", "patch-green", "patch-blue"},
                                               {"corner-box"},
                                               {"checker-50", "checker-5"}};
  for (int i = 1; i <= 30; ++i) {
    if (i < 5) groups[0].push_back(fmt::format("flash-{}", i));
    if (i < 30) groups[1].push_back(fmt::format("white-patch-{}", i));
    groups[0].push_back(fmt::format("full-white-{}", i));
  }
  for (const int code : {256, 340, 452, 520, 592}) groups[1].push_back(fmt::format("gray-{}", code));
  std::mt19937 random(1);
  for (const std::vector<std::string>& names : groups) {
    const PanelLight light(SimulatedPanel{}, *displayhdr_revision().pattern(names[0], {1920, 1080}, {}), Seconds(0));
    const Path first = folder / (names[0] + ".tif");
    write_float_tiff(first, simulated_map(light, {4000 / enlargement, 3000 / enlargement}, true, random));
    for (std::size_t i = 1; i < names.size(); ++i)
      std::filesystem::create_hard_link(first, folder / (names[i] + ".tif"));
  }
}

double seconds_for(const std::function<void()>& work) {
  const SteadyClock clock;
  work();
  return clock.now().count();
}

void run() {
  const ScratchFolder folder;
  write_folder(folder);
  const std::vector<Path> files = list_files(folder.path(), false);
  const double hashing =
      seconds_for([&] { tbb::parallel_for_each(files, [](const Path& file) { hash_input(file); }); });
  const double reading = seconds_for([&] { tbb::parallel_for_each(files, [](const Path& file) { read_map(file); }); });
  Result result;
  const double analysing = seconds_for([&] { result = displayhdr_result(folder.path()); });
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  fmt::print("{} simulated XYZ maps of 12 MP, float TIFF, from the page cache, on all cores\n", result.inputs.size());
  fmt::print("  bytes read and hashed  {:6.2f} s\n", hashing);
  fmt::print("  maps read              {:6.2f} s\n", reading);
  fmt::print(
      "  displayhdr             {:6.2f} s  = {:.2f} x reading the maps, {:.2f} x hashing the bytes; peak {} MB\n",
      analysing, analysing / reading, analysing / hashing, usage.ru_maxrss / 1024);
}

}  // namespace
}  // namespace screenproof

int main() { screenproof::run(); }
