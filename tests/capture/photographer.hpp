#pragma once

#include <cstdio>
#include <fstream>
#include <map>

#include "analysis/core/strings.hpp"
#include "capture/simulated/simulated_camera.hpp"
#include "tests/capture/scripted_operator.hpp"
#include "tests/support/paths.hpp"

namespace screenproof {

// Someone who fires a camera when the run says so, and the maker's program that delivers its files to a folder.
// Things happen when their time has come on the clock, as the run waits.
class Photographer {
 public:
  Photographer(ScriptedOperator& person, Clock& clock) : person_(person), clock_(clock) {
    person.wants_to_stop = [this] {
      follow_instructions();
      while (!plans_.empty() && plans_.begin()->first <= clock_.now()) plans_.extract(plans_.begin()).mapped()();
      return false;
    };
  }

  void after(Seconds delay, std::function<void()> action) { plans_.emplace(clock_.now() + delay, std::move(action)); }
  // In place, as those programs write: not beside the file and then renamed.
  void deliver(Seconds delay, const std::string& name, const std::string& bytes) {
    after(delay, [=, this] {
      std::filesystem::create_directories((folder / name).parent_path());
      std::ofstream(folder / name, std::ios::binary) << bytes;
    });
  }
  void shoot(Seconds delay) {
    const SimulatedExposure exposure{clock_.now() + delay, Seconds(1), 5.6, iso_, true, ++shots};
    after(delay + exposure.duration, [=, this] { on_exposed(exposure); });
  }

  ScratchFolder folder;
  std::function<void(const SimulatedExposure&)> on_exposed = [](const SimulatedExposure&) {};
  Seconds reaction_to_test_shot{0.7};
  unsigned shots = 0;

 private:
  void follow_instructions() {
    constexpr Seconds between_shots{1.63};
    const std::string news = person_.heard.substr(heard_so_far_);
    heard_so_far_ = person_.heard.size();
    for (const std::string_view line : split(news, '\n')) {
      if (contains(line, "Take one test shot now") || contains(line, "Take one photo now"))
        shoot(reaction_to_test_shot);
      if (const std::size_t at = line.find("Set ISO "); at != std::string_view::npos) {
        std::sscanf(std::string(line.substr(at)).c_str(), "Set ISO %lf %*[^,], wait %*f s, then take %d", &iso_,
                    &owed_);
      }
      for (; line.starts_with("Shoot now") && owed_ > 0; --owed_) shoot(Seconds(0.3) + (owed_ - 1) * between_shots);
    }
  }

  ScriptedOperator& person_;
  Clock& clock_;
  std::multimap<Seconds, std::function<void()>> plans_;
  std::size_t heard_so_far_ = 0;
  double iso_ = 100;
  int owed_ = 0;
};

}  // namespace screenproof
