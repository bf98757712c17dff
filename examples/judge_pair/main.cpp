#include <analysis/photo/jitter.hpp>
#include <iostream>

int main(int argc, char** argv) {
  if (argc != 3) return 2;
  const screenproof::VideoRate rate = *screenproof::video_rate_near(24);
  const screenproof::Result result = screenproof::judge_jitter(argv[1], argv[2], {.rate = rate});
  std::cout << name_of(result.verdict()) << '\n';
  return exit_status(result.verdict());
}
