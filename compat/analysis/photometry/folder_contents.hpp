#pragma once

#include "analysis/photometry/samples/folder_contents.hpp"

namespace screenproof {

SCREENPROOF_DEPRECATED("use sort_folder_files")
inline FolderContents sort_folder(const Path& folder, PatternSet set) {
  return sort_folder_files(folder, FolderPatterns(set));
}

}  // namespace screenproof
