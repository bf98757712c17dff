// Uses each layer as 0.1.0 offered it, in the folder of stored files. Never change it to make it build: mend compat/.

#include <analysis/core/statistics.hpp>
#include <analysis/io/json.hpp>
#include <analysis/io/result_json.hpp>
#include <analysis/photo/jitter.hpp>
#include <analysis/photo/survey.hpp>
#include <analysis/photometry/backlight.hpp>
#include <analysis/photometry/displayhdr.hpp>
#include <analysis/standards/temporal_limits.hpp>
#include <analysis/waveform/flicker.hpp>
#include <iostream>

namespace sp = screenproof;

namespace {

void print(const sp::Result& result) { std::cout << result.test << ' ' << name_of(result.verdict()) << '\n'; }

}  // namespace

int main() {
  std::cout << "rounded " << sp::round_to(1.26, 1) << '\n';

  const sp::VideoRate rate = sp::video_rates[1];
  std::cout << "delta " << sp::failing_delta(sp::typical_gray_level, rate) << '\n';
  std::cout << "weight " << sp::flicker_weight(60) << '\n';
  std::cout << sp::adaptive_sync_clause("Table 9-2") << '\n';

  const char* const first = "photos/jitter/24/a.jpg";
  const auto survey = &sp::survey_photo;
  const auto [photo, codes, screen, corners_given] = survey(sp::read_photo(first), {}, sp::ScreenPattern::mostly_lit);
  std::cout << name_of(photo.format) << " screen " << screen.view.has_value() << '\n';

  sp::JitterOptions options;
  options.rate = rate;
  const sp::Result jitter = sp::judge_jitter(first, "photos/jitter/24/b.jpg", options);
  print(sp::result_from_json(sp::parse_json(sp::json_text(sp::result_json(jitter, ".")), "memory"), "memory"));
  print(sp::judge_flicker({sp::measure_flicker(sp::read_waveform("flicker/flicker-24.wav"))}));
  print(sp::analyse_displayhdr("displayhdr"));
  print(sp::analyse_backlight("backlight"));
}
