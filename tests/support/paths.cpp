#include "tests/support/paths.hpp"

#include <cstdlib>

#include "analysis/core/error.hpp"

namespace screenproof {

Path program_path() { return SCREENPROOF_PROGRAM; }
Path source_folder() { return SCREENPROOF_SOURCE; }

ScratchFolder::ScratchFolder() {
  std::string name = (std::filesystem::temp_directory_path() / "screenproof-XXXXXX").string();
  if (mkdtemp(name.data()) == nullptr) throw OutputError(name, "no scratch folder");
  path_ = name;
}

ScratchFolder::~ScratchFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

Path ScratchFolder::write(std::string_view name, std::string_view bytes) const {
  write_file(*this / name, bytes);
  return *this / name;
}

}  // namespace screenproof
