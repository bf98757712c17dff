// One spotread process serves the whole run. Its option for a single reading, -O, answers every prompt by itself, and
// so calibrates against the screen. Here a prompt to calibrate gets its key only after the operator has confirmed it.

#include <fmt/core.h>

#include <algorithm>

#include "capture/meter/child_process.hpp"
#include "capture/meter/dark_calibration.hpp"
#include "capture/meter/meters.hpp"
#include "capture/meter/spotread_dialogue.hpp"

namespace screenproof {
namespace {

// The shortest that ArgyllCMS allows any meter: the SpyderX and the first i1Pro. The others that expire get an hour.
constexpr Seconds calibration_life = std::chrono::minutes(30);
// spotread looks at the calibration's age before it prompts, not when it reads. A reading after which it asks for a
// new one still counts if the prompt before was this recent, as in a series of one a minute.
constexpr Seconds longest_since_age_checked{90};
constexpr Seconds spotread_start_timeout{30};  // It waits up to 15 s for the meter to answer.
constexpr Seconds calibration_timeout = std::chrono::minutes(2);
constexpr int most_spotread_tries = 3;
constexpr char any_key = ' ';  // Letters are commands.

std::vector<std::string> spotread_words(std::vector<std::string> words, bool attended) {
  if (std::any_of(words.begin(), words.end(), [](const std::string& word) { return word.starts_with("-O"); })) {
    throw UsageError("with -O, spotread calibrates the meter against the screen. Leave -O out of --command");
  }
  // -N takes a stored calibration, of an age that spotread does not tell, so the run could not plan for its end.
  if (attended) std::erase(words, "-N");
  // The last mode given wins. Both of these are in cd/m2, and -p is for a meter that stands back from the screen.
  std::string mode = "-e";
  if (std::count(words.begin(), words.end(), "-p") > 0) mode = "-p";
  words.push_back(mode);
  return words;
}

class SpotreadMeter final : public LightMeter, public DarkCalibration {
 public:
  SpotreadMeter(std::vector<std::string> words, Operator& person, Clock& clock)
      : words_(spotread_words(std::move(words), person.attended())), person_(person), clock_(clock) {}

  DarkCalibration* dark_calibration() override { return this; }

  MeterAnswer measure(const MeterRequest& request) override {
    const MeterAnswer answer = read(request.timeout);
    if (!answer.reading) throw MeterNeedsOperator("the meter's dial is not at its measuring position. Turn it there");
    return answer;
  }

  bool sees_light() override {
    const std::optional<Reading> reading = read(calibration_timeout).reading;
    return reading && *reading->luminance >= dark_reading_luminance;
  }

  std::optional<Seconds> time_left() override {
    catch_up();
    if (turn_.prompt == SpotreadPrompt::calibrate) return Seconds(0);
    if (!calibrated_at_) return std::nullopt;
    return std::max(Seconds(0), *calibrated_at_ + calibration_life - clock_.now());
  }

  void calibrate() override {
    catch_up();
    if (!person_.attended()) {
      throw DeviceError(
          "the meter needs a calibration in the dark, and with --yes nobody is there to cover it. Run the same "
          "command without --yes to carry on");
    }
    if (turn_.prompt != SpotreadPrompt::calibrate) press('k', calibration_timeout);
    calibrated_at_ = clock_.now();
    while (turn_.prompt == SpotreadPrompt::calibrate) {
      person_.confirm(fmt::format("The meter says: \"{}\". Leave it covered until you are asked to put it back.",
                                  turn_.instruction));
      calibrated_at_ = clock_.now();
      press(any_key, calibration_timeout);
    }
  }

 private:
  // No reading if the meter's dial is in the wrong position.
  MeterAnswer read(Seconds timeout) {
    for (int tries = 1;; ++tries) {
      catch_up();
      if (turn_.prompt == SpotreadPrompt::calibrate) throw calibration_due();
      const Seconds began = clock_.now();
      const bool age_is_checked = began - prompted_at_ <= longest_since_age_checked;
      press(any_key, timeout);
      const bool has_expired = turn_.prompt == SpotreadPrompt::calibrate;
      if (turn_.reading && (age_is_checked || !has_expired)) return {.reading = turn_.reading, .began = began};
      if (has_expired) throw calibration_due();
      if (turn_.wrong_position) return {};
      if (tries == most_spotread_tries) {
        throw DeviceError(
            fmt::format("{} gave no reading in {} tries: \"{}\". Check the meter, and run again to carry on", words_[0],
                        tries, turn_.failure));
      }
      person_.tell(fmt::format("The meter says: \"{}\". Trying again.", turn_.failure));
    }
  }

  static MeterNeedsOperator calibration_due() {
    return MeterNeedsOperator("the meter needs a new calibration in the dark");
  }

  // Brings spotread to a prompt to read or to calibrate, with nothing unheard before it.
  void catch_up() {
    if (!program_) {
      program_.emplace(words_, std::vector<std::string>{"ARGYLL_NOT_INTERACTIVE=1"});
      listen(spotread_start_timeout);
    }
    // The button on a meter takes a reading too, of whatever was on the screen then.
    if (program_->has_spoken()) listen(calibration_timeout);
    if (turn_.prompt == SpotreadPrompt::retry) press(any_key, spotread_start_timeout);
    if (turn_.prompt == SpotreadPrompt::retry) {
      throw DeviceError(
          fmt::format("{} says: \"{}\". Check the meter, and run again to carry on", words_[0], turn_.failure));
    }
    if (turn_.relative) {
      throw UsageError("spotread is set to read relative to a white, not in cd/m2. Leave that option out of --command");
    }
  }

  void press(char key, Seconds timeout) {
    program_->press(key);
    listen(timeout);
  }

  void listen(Seconds timeout) {
    const std::string output = program_->listen(
        [](std::string_view heard) { return parse_spotread_turn(heard).has_value(); }, timeout, person_);
    const std::optional<SpotreadTurn> turn = parse_spotread_turn(output);
    if (!turn) {
      program_.reset();
      const std::string last_words(spotread_last_words(output));
      std::string how = fmt::format(": \"{}\"", last_words);
      if (last_words.empty()) how = " without a message";
      throw DeviceError(fmt::format("{} has stopped{}. Check the meter, and run again to carry on", words_[0], how));
    }
    turn_ = *turn;
    prompted_at_ = clock_.now();
  }

  std::vector<std::string> words_;
  Operator& person_;
  Clock& clock_;
  std::optional<InteractiveProgram> program_;
  SpotreadTurn turn_;
  Seconds prompted_at_{};
  std::optional<Seconds> calibrated_at_;
};

}  // namespace

std::unique_ptr<LightMeter> spotread_meter(std::vector<std::string> words, Operator& person, Clock& clock) {
  return std::make_unique<SpotreadMeter>(std::move(words), person, clock);
}

}  // namespace screenproof
