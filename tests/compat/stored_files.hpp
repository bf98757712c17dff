#pragma once

#include <gtest/gtest.h>

#include "tests/support/process.hpp"

namespace screenproof {

// Unpacks the simulated inputs, results, profile and capture folders that the program of version 0.1.0 wrote.
// README.md lists them.
inline void unpack_stored_files(const ScratchFolder& folder) {
  const Path archive = source_folder() / "tests/compat/stored-0.1.0.tar.xz";
  const ProcessOutcome outcome = run_process({SCREENPROOF_CMAKE, "-E", "tar", "xf", text_of(archive)}, {folder.path()});
  ASSERT_EQ(outcome.exit_status, 0) << outcome.errors;
}

}  // namespace screenproof
