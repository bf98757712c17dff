#include "capture/temporary_folder.hpp"

#include <cstdlib>
#include <cstring>

#include "analysis/core/error.hpp"

namespace screenproof {

TemporaryFolder::TemporaryFolder() {
  std::string name = (std::filesystem::temp_directory_path() / "screenproof-XXXXXX").string();
  if (mkdtemp(name.data()) == nullptr) throw OutputError(name, std::strerror(errno));
  path_ = name;
}

TemporaryFolder::~TemporaryFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

}  // namespace screenproof
