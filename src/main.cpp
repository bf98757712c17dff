#include <csignal>

#include "src/cli/program.hpp"

int main(int argc, char** argv) {
#ifdef SIGPIPE
  // A closed pipe or a dropped camera connection must be an error that we can report, and a full quota too.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
#endif
  return screenproof::run_program({argv + 1, argv + argc});
}
