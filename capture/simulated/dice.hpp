#pragma once

#include <cmath>
#include <initializer_list>
#include <random>

namespace screenproof {

// Seeded draws, named so that each reads as what it is.
class Dice {
 public:
  explicit Dice(unsigned seed) : random_(seed) {}
  double between(double low, double high) {
    return std::lerp(low, high, static_cast<double>(random_()) / std::mt19937::max());
  }
  double within(double limit) { return between(-limit, limit); }
  int below(int count) { return static_cast<int>(random_() % count); }
  bool one_in(unsigned count) { return random_() % count == 0; }
  // Zero, except one time in `count`.
  double sometimes_between(unsigned count, double low, double high) {
    if (!one_in(count)) return 0;
    return between(low, high);
  }
  template <typename T>
  T one_of(std::initializer_list<T> choices) {
    return *(choices.begin() + random_() % choices.size());
  }

 private:
  std::mt19937 random_;
};

}  // namespace screenproof
