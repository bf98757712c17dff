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

struct Board {
  std::string name;
  double target = 0;  // The white's luminance.
  std::size_t black_readings = 1;
};

// The tests at the centre come first, so that a spot meter can be left alone for the first hour and a half.
class DisplayHdrSequence {
 public:
  DisplayHdrSequence(PhotometricSession& session, const Path& folder, const DisplayHdrRun& run)
      : session_(session), folder_(folder), run_(run) {}

  Stimulus stimulus(const std::string& name, std::optional<int> code = std::nullopt) const {
    Pattern pattern = displayhdr_pattern(name, session_.bench().display.info().size, run_.declared, code).value();
    // The flash is held until the meter has its reading, as clause 5.1.2 allows.
    if (name == "flash") {
      pattern.frame = [lit = pattern.frame(0)](std::size_t) { return lit; };
      pattern.frame_count = 1;
    }
    const std::optional<int> level = code ? code : gray_patch_code(name);
    const double brightest = name == "warm-up" ? warm_up_white_luminance
                             : level           ? luminance_of_pq_code(*level)
                                               : run_.declared.max_luminance;
    return {.pattern = std::move(pattern), .brightest = brightest, .code = code};
  }

  std::vector<RunStep> plan() {
    const Seconds long_test =
        displayhdr_revision().method.cool_down +
        displayhdr_revision().method.long_test_interval * (displayhdr_revision().method.long_test_readings - 1);
    std::vector<std::string> grays;
    for (const int code : displayhdr_revision().gray_codes) grays.push_back(fmt::format("gray-{}", code));
    const std::vector<std::string> primaries{"patch-red", "patch-green", "patch-blue",
                                             "full-red",  "full-green",  "full-blue"};
    std::vector<RunStep> steps{
        {.name = "warm-up", .duration = run_.warm_up, .run = [this] { warm_up(); }},
        {.name = "white-patch",
         .patterns = {"white-patch"},
         .duration = long_test,
         .run = [this] { long_series("white-patch"); }},
        {.name = "flash",
         .patterns = {"flash"},
         .duration =
             (displayhdr_revision().method.cool_down + reading_time) * displayhdr_revision().method.flash_readings,
         .run = [this] { flashes(); }},
        {.name = "full-white",
         .patterns = {"full-white"},
         .duration = long_test,
         .run = [this] { long_series("full-white"); }},
        patch_step("primaries", primaries),
        patch_step("grays", grays),
        {.name = "corner-box",
         .patterns = {"corner-box"},
         .duration = (displayhdr_revision().method.cool_down + reading_time) * (session_.imaging() ? 1 : 3),
         .moves_probe = true,
         .run = [this] { corner_box(); }}};
    for (const Board& board : boards()) {
      const std::size_t rests = session_.imaging() ? 1 : session_.spots_of(board.name).size();
      steps.push_back(
          {.name = board.name,
           .patterns = {board.name},
           .duration = (displayhdr_revision().method.cool_down + reading_time * (board.black_readings + 1)) * rests,
           .moves_probe = true,
           .run = [this, board] { checkerboard(board); }});
    }
    if (run_.ask_bit_depth)
      steps.push_back({.name = "bit-depth", .needs_operator = true, .run = [this] { bit_depth(); }});
    return steps;
  }

 private:
  std::vector<Board> boards() const {
    std::vector<Board> boards;
    for (const int target : displayhdr_revision().method.dimming_white_luminances) {
      if (run_.plain_tiers) boards.push_back({fmt::format("checker-{}", target), static_cast<double>(target)});
    }
    if (!run_.true_black_tiers) return boards;
    for (const char* name :
         run_.cropped_checkers ? std::vector{"checker-4x3", "checker-4x3-mirrored"} : std::vector{"checker-full"}) {
      boards.push_back({name, displayhdr_revision().method.true_black_checker_luminance,
                        displayhdr_revision().method.true_black_readings});
    }
    return boards;
  }

  RunStep patch_step(std::string name, const std::vector<std::string>& patterns) {
    const auto measure_each = [this, patterns] {
      session_.aim_at_centre();
      session_.rest(displayhdr_revision().method.cool_down);
      for (const std::string& pattern : patterns) {
        session_.show(stimulus(pattern));
        session_.keep(session_.measure());
      }
    };
    return {.name = std::move(name),
            .patterns = patterns,
            .duration = displayhdr_revision().method.cool_down + reading_time * patterns.size(),
            .run = measure_each};
  }

  void warm_up() {
    session_.show(stimulus("warm-up"));
    session_.wait_since_shown(run_.warm_up);
  }

  void after_cool_down(Stimulus next) {
    session_.rest(displayhdr_revision().method.cool_down);
    session_.show(std::move(next));
  }

  void long_series(const std::string& pattern) {
    session_.aim_at_centre();
    after_cool_down(stimulus(pattern));
    const Seconds first = session_.since_shown();
    for (std::size_t minute = 0; minute < displayhdr_revision().method.long_test_readings; ++minute) {
      session_.wait_since_shown(first + displayhdr_revision().method.long_test_interval * minute);
      session_.keep(session_.measure());
    }
  }

  void flashes() {
    session_.aim_at_centre();
    for (std::size_t flash = 0; flash < displayhdr_revision().method.flash_readings; ++flash) {
      after_cool_down(stimulus("flash"));
      session_.keep(session_.measure());
      session_.wait_since_shown(displayhdr_revision().method.flash_on);
    }
  }

  // An image holds every spot, so an imaging meter needs only one visit.
  void measure_spots(Stimulus shown, std::vector<LayoutSpot> spots, std::size_t black_readings) {
    shown.darkest = black_readings > 1 ? darkest_true_black : darkest_plain_black;
    if (session_.imaging()) spots.resize(1);
    for (const LayoutSpot& spot : spots) {
      session_.aim(spot);
      after_cool_down(shown);
      for (std::size_t i = 0; i < (spot.lit ? 1 : black_readings); ++i) session_.keep(session_.measure());
    }
  }

  void corner_box() {
    measure_spots(stimulus("corner-box"), session_.spots_of("corner-box"),
                  run_.true_black_tiers ? displayhdr_revision().method.true_black_readings : 1);
  }

  double white_at(const Board& board, int code) {
    session_.show(stimulus(board.name, code));
    return PhotometricSession::luminance_at(session_.measure(), "white");
  }

  // Table 5-9 adjusts the mean of two whites, and one probe sees one. So the search runs at the first white, and is
  // repeated with an allowance if the mean of the readings for the record then misses.
  int set_white(const Board& board) {
    constexpr int most_rounds = 4;
    constexpr double close_enough = 1.04;
    // Keeps noise from taking the reading for the record under the target.
    double wanted = board.target * 1.002;
    const int full_code = nearest_pq_code(run_.declared.max_luminance);
    const std::vector<LayoutSpot> whites = session_.spots_of(board.name, "white");
    for (int round = 1, code = nearest_pq_code(board.target);; ++round) {
      session_.aim(whites[0]);
      code = lowest_code_reaching(wanted, code, full_code, [&](int tried) { return white_at(board, tried); });
      if (code == full_code && board.target < displayhdr_revision().method.true_black_checker_luminance) {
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
      const bool on_target = (mean >= board.target || code == full_code) && mean <= close_enough * board.target;
      if (on_target || round == most_rounds) {
        for (const Measurement& reading : readings) session_.keep(reading);
        return code;
      }
      wanted = board.target * (1 + 0.004 * round) * PhotometricSession::luminance_at(readings[0], "white") / mean;
    }
  }

  void checkerboard(const Board& board) {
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
    (luminance >= target ? enough : too_dark) = code;
    if (enough - too_dark == 1) break;
    // A display that follows the PQ curve is hit at once; for any other, halving is sure to end.
    const double along_curve = highest_pq_code * (pq_from_luminance(target) - pq_from_luminance(luminance));
    const int next = tries < guided_tries ? code + static_cast<int>(std::ceil(along_curve)) : (too_dark + enough) / 2;
    code = std::clamp(next, too_dark + 1, enough - 1);
  }
  return std::min(enough, highest_code);
}

void run_displayhdr_sequence(PhotometricBench bench, const Path& folder, const DisplayHdrRun& run) {
  const Primaries& primaries = run.declared.primaries;
  RunFolder files(
      folder, PatternSet::displayhdr,
      fmt::format("displayhdr, MaxLuminance {:.0f}, primaries {:.3f} {:.3f} {:.3f} {:.3f} {:.3f} {:.3f}{}",
                  run.declared.max_luminance, primaries.red.x, primaries.red.y, primaries.green.x, primaries.green.y,
                  primaries.blue.x, primaries.blue.y, run.true_black_tiers ? ", True Black" : ""),
      bench.display.info().simulated);
  PhotometricSession session(std::move(bench), files, PatternSet::displayhdr);
  DisplayHdrSequence sequence(session, folder, run);
  session.run([&] { return sequence.plan(); }, sequence.stimulus("warm-up"));
}

}  // namespace screenproof
