screenproof_library(core LIBRARIES Eigen3::Eigen TBB::tbb)
set_source_files_properties(version.cpp PROPERTIES COMPILE_DEFINITIONS SCREENPROOF_VERSION="${PROJECT_VERSION}")
