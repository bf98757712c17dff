#pragma once

#include "analysis/photometry/samples/folder_contents.hpp"

namespace screenproof {

inline FolderContents sort_folder(const Path& folder, PatternSet set) {
  return sort_folder(folder, FolderPatterns(set));
}

}  // namespace screenproof
