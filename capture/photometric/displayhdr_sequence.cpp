#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/io/declarations/declarations.hpp"
#include "analysis/photometry/colour_metrics.hpp"
#include "analysis/standards/displayhdr/layout.hpp"
#include "capture/photometric/sequences.hpp"

namespace screenproof {
namespace {

constexpr Seconds reading_time{3};  // For the estimate of the time left.
// What a camera's longest exposure should resolve, in cd/m2.
constexpr double darkest_plain_black = 0.02;
constexpr double darkest_true_black = 0.0005;

// Setting a checkerboard's white. The ratios are over its target.
constexpr double white_aim_ratio = 1.002;     // Keeps noise from taking the reading for the record under the target.
constexpr double white_aim_step = 0.004;      // More room in each round that follows a miss.
constexpr double highest_white_ratio = 1.04;  // About three PQ codes, and well inside what the analysis accepts.
constexpr int most_white_rounds = 4;          // Each costs a cool-down for every white.

struct CheckerTest {
  std::string name;
  double target = 0;  // The white's luminance.
  std::size_t black_readings = 1;
};

// The tests at the centre come first, so that a spot meter can be left alone for the first hour and a half.
class DisplayHdrSequence {
 public:
  DisplayHdrSequence(PhotometricSession& session, const Path& folder, const DisplayHdrRevision& revision,
                     const DisplayHdrRun& run)
      : session_(session), folder_(folder), revision_(revision), method_(revision.method), run_(run) {}

  Stimulus stimulus(const std::string& name, std::optional<int> code = std::nullopt) const {
    Pattern pattern = revision_.pattern(name, session_.bench().display.info().size, run_.declared, code).value();
    // The flash is held until the meter has its reading, as clause 5.1.2 allows.
    if (name == "flash") {
      pattern.frame = [lit = pattern.frame(0)](std::size_t) { return lit; };
      pattern.frame_count = 1;
    }
    double brightest = run_.declared.max_luminance;
    if (const std::optional<int> gray = gray_patch_code(name)) brightest = luminance_of_pq_code(*gray);
    if (code) brightest = luminance_of_pq_code(*code);
    if (name == "warm-up") brightest = revision_.patterns.warm_up_luminance;
    return {.pattern = std::move(pattern), .brightest = brightest, .code = code};
  }

  std::vector<RunStep> plan() {
    const Seconds long_test = method_.cool_down + method_.long_test_interval * (method_.long_test_readings - 1);
    std::vector<std::string> grays;
    for (const int code : revision_.gray_codes) grays.push_back(fmt::format("gray-{}", code));
    const std::vector<std::string> primaries{"patch-red", "patch-green", "patch-blue",
                                             "full-red",  "full-green",  "full-blue"};
    std::vector<RunStep> steps{{.name = "warm-up", .duration = warm_up_time(), .run = [this] { warm_up(); }},
                               {.name = "white-patch",
                                .patterns = {"white-patch"},
                                .duration = long_test,
                                .run = [this] { long_series("white-patch"); }},
                               {.name = "flash",
                                .patterns = {"flash"},
                                .duration = (method_.flash_rest + reading_time) * method_.flash_readings,
                                .run = [this] { flashes(); }},
                               {.name = "full-white",
                                .patterns = {"full-white"},
                                .duration = long_test,
                                .run = [this] { long_series("full-white"); }},
                               patch_step("primaries", primaries),
                               patch_step("grays", grays),
                               {.name = "corner-box",
                                .patterns = {"corner-box"},
                                .duration = (method_.cool_down + reading_time) * visits_to("corner-box"),
                                .moves_probe = true,
                                .run = [this] { corner_box(); }}};
    for (const CheckerTest& board : boards()) {
      const std::size_t rests = visits_to(board.name);
      steps.push_back({.name = board.name,
                       .patterns = {board.name},
                       .duration = (method_.cool_down + reading_time * (board.black_readings + 1)) * rests,
                       .moves_probe = true,
                       .run = [this, board] { checkerboard(board); }});
    }
    if (run_.ask_bit_depth)
      steps.push_back({.name = "bit-depth", .needs_operator = true, .run = [this] { bit_depth(); }});
    return steps;
  }

 private:
  Seconds warm_up_time() const { return run_.warm_up.value_or(method_.warm_up); }

  // How often the probe is aimed, each time with a cool-down.
  std::size_t visits_to(const std::string& pattern) const {
    if (session_.imaging()) return 1;
    return session_.spots_of(pattern).size();
  }

  std::vector<CheckerTest> boards() const {
    std::vector<CheckerTest> boards;
    for (const int target : method_.dimming_white_luminances) {
      if (run_.plain_tiers) boards.push_back({fmt::format("checker-{}", target), static_cast<double>(target)});
    }
    if (!run_.true_black_tiers) return boards;
    std::vector<std::string> names{"checker-full"};
    if (run_.cropped_checkers) names = {"checker-4x3", "checker-4x3-mirrored"};
    for (const std::string& name : names) {
      boards.push_back({name, method_.true_black_checker_luminance, method_.true_black_readings});
    }
    return boards;
  }

  RunStep patch_step(std::string name, const std::vector<std::string>& patterns) {
    const auto measure_each = [this, patterns] {
      session_.aim_at_centre(method_.cool_down + reading_time * patterns.size());
      session_.rest(method_.cool_down);
      for (const std::string& pattern : patterns) {
        session_.show(stimulus(pattern));
        session_.keep(session_.measure());
      }
    };
    return {.name = std::move(name),
            .patterns = patterns,
            .duration = method_.cool_down + reading_time * patterns.size(),
            .run = measure_each};
  }

  void warm_up() {
    session_.show(stimulus("warm-up"));
    session_.wait_since_shown(warm_up_time());
  }

  void after_cool_down(Stimulus next) {
    session_.rest(method_.cool_down);
    session_.show(std::move(next));
  }

  void long_series(const std::string& pattern) {
    // The series is as long as the shortest calibration, which need only hold until the last reading but one.
    session_.aim_at_centre(method_.cool_down + method_.long_test_interval * (method_.long_test_readings - 2) +
                           reading_time);
    after_cool_down(stimulus(pattern));
    const Seconds first = session_.since_shown();
    for (std::size_t minute = 0; minute < method_.long_test_readings; ++minute) {
      session_.wait_since_shown(first + method_.long_test_interval * minute);
      session_.keep(session_.measure());
    }
  }

  void flashes() {
    session_.aim_at_centre((method_.flash_rest + reading_time) * method_.flash_readings);
    for (std::size_t flash = 0; flash < method_.flash_readings; ++flash) {
      const Stimulus white = stimulus("flash");
      session_.rest(method_.flash_rest);
      session_.show(white);
      session_.keep(session_.measure());
      session_.wait_since_shown(method_.flash_on);
    }
  }

  // An image holds every spot, so an imaging meter needs only one visit.
  void measure_spots(Stimulus shown, std::vector<LayoutSpot> spots, std::size_t black_readings) {
    shown.darkest = darkest_plain_black;
    if (black_readings > 1) shown.darkest = darkest_true_black;
    if (session_.imaging()) spots.resize(1);
    for (const LayoutSpot& spot : spots) {
      session_.aim(spot);
      after_cool_down(shown);
      session_.keep(session_.measure());
      if (spot.lit) continue;
      for (std::size_t repeat = 1; repeat < black_readings; ++repeat) {
        // Ten slow readings of a black can outlast a calibration.
        if (session_.aim(spot)) after_cool_down(shown);
        session_.keep(session_.measure());
      }
    }
  }

  void corner_box() {
    std::size_t black_readings = 1;
    if (run_.true_black_tiers) black_readings = method_.true_black_readings;
    measure_spots(stimulus("corner-box"), session_.spots_of("corner-box"), black_readings);
  }

  double white_at(const CheckerTest& board, int code) {
    session_.show(stimulus(board.name, code));
    return PhotometricSession::luminance_at(session_.measure(), "white");
  }

  // Table 5-9 adjusts the mean of two whites, and one probe sees one. So the search runs at the first white, and is
  // repeated with an allowance if the mean of the readings for the record then misses.
  int set_white(const CheckerTest& board) {
    double wanted = board.target * white_aim_ratio;
    const int full_code = nearest_pq_code(run_.declared.max_luminance);
    const std::vector<LayoutSpot> whites = session_.spots_of(board.name, "white");
    for (int round = 1, code = nearest_pq_code(board.target);; ++round) {
      session_.aim(whites[0]);
      code = lowest_code_reaching(wanted, code, full_code, [&](int tried) { return white_at(board, tried); });
      if (code == full_code && board.target < method_.true_black_checker_luminance) {
        throw DeviceError(
            fmt::format("the white of {} never reaches {} cd/m2. Check that the probe is on a white "
                        "check, and run again to carry on",
                        board.name, board.target));
      }
      if (session_.imaging()) return code;
      std::vector<Measurement> readings;
      double mean = 0;
      for (const LayoutSpot& spot : whites) {
        session_.aim(spot);
        after_cool_down(stimulus(board.name, code));
        readings.push_back(session_.measure());
        mean += PhotometricSession::luminance_at(readings.back(), "white") / static_cast<double>(whites.size());
      }
      const bool on_target = (mean >= board.target || code == full_code) && mean <= highest_white_ratio * board.target;
      if (on_target || round == most_white_rounds) {
        for (const Measurement& reading : readings) session_.keep(reading);
        return code;
      }
      wanted =
          board.target * (1 + white_aim_step * round) * PhotometricSession::luminance_at(readings[0], "white") / mean;
    }
  }

  void checkerboard(const CheckerTest& board) {
    const int code = set_white(board);
    session_.bench().person.tell(fmt::format("The white of {} is set to code {}.", board.name, code));
    measure_spots(stimulus(board.name, code), session_.spots_of(board.name, "black"), board.black_readings);
  }

  void bit_depth() {
    session_.show(stimulus("bit-depth"));
    std::string answer;
    while (answer != "6" && answer != "8" && answer != "10") {
      answer = session_.bench().person.ask(
          "Bars 1, 3 and 5 have 6, 8 and 10 bits. Which is the finest that looks smoother than the one before it, and "
          "like bars 2 and 4? Type 6, 8 or 10");
    }
    const Path path = folder_ / declarations_file_name;
    refuse_to_overwrite(path);
    write_file(path, declarations_text({.bit_depth_seen = std::stod(answer)}));
  }

  PhotometricSession& session_;
  const Path& folder_;
  const DisplayHdrRevision& revision_;
  const DisplayHdrMethod& method_;
  const DisplayHdrRun& run_;
};

}  // namespace

int lowest_code_reaching(double target, int first_code, int highest_code,
                         const std::function<double(int)>& luminance_of) {
  constexpr int guided_tries = 5;
  int too_dark = -1;
  int enough = highest_code + 1;
  int code = std::min(first_code, highest_code);
  for (int tries = 1; enough - too_dark > 1; ++tries) {
    const double luminance = luminance_of(code);
    if (luminance >= target) {
      enough = code;
    } else {
      too_dark = code;
    }
    if (enough - too_dark == 1) break;
    // A display that follows the PQ curve is hit at once; for any other, halving is sure to end.
    const double along_curve = highest_pq_code * (pq_from_luminance(target) - pq_from_luminance(luminance));
    int next = (too_dark + enough) / 2;
    if (tries < guided_tries) next = code + static_cast<int>(std::ceil(along_curve));
    code = std::clamp(next, too_dark + 1, enough - 1);
  }
  return std::min(enough, highest_code);
}

void run_displayhdr_sequence(PhotometricBench bench, const Path& folder, const DisplayHdrRevision& revision,
                             const DisplayHdrRun& run) {
  const Primaries& primaries = run.declared.primaries;
  std::string settings =
      fmt::format("displayhdr, MaxLuminance {:.0f}, primaries {:.3f} {:.3f} {:.3f} {:.3f} {:.3f} {:.3f}",
                  run.declared.max_luminance, primaries.red.x, primaries.red.y, primaries.green.x, primaries.green.y,
                  primaries.blue.x, primaries.blue.y);
  if (run.true_black_tiers) settings += ", True Black";
  RunFolder files(folder, FolderPatterns(revision), settings, bench.display.info().simulated);
  PhotometricSession session(std::move(bench), files, FolderPatterns(revision));
  DisplayHdrSequence sequence(session, folder, revision, run);
  session.run([&] { return sequence.plan(); }, sequence.stimulus("warm-up"));
}

}  // namespace screenproof
