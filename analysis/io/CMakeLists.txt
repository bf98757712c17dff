screenproof_library(io LAYERS core standards
  LIBRARIES JPEG::JPEG LibRaw::raw_r nlohmann_json::nlohmann_json OpenSSL::Crypto PkgConfig::Exiv2
            PkgConfig::SndFile PNG::PNG TIFF::TIFF)
target_compile_definitions(screenproof_io PRIVATE OPENSSL_SUPPRESS_DEPRECATED)
# GCC vectorises the passes over sensor data only from -O3.
set_source_files_properties(photo/binning.cpp PROPERTIES COMPILE_OPTIONS $<$<CXX_COMPILER_ID:GNU,Clang>:-O3>)
# Every pixel of a map passes through loops that GCC vectorises only at -O3.
set_source_files_properties(maps/map_builder.cpp PROPERTIES COMPILE_OPTIONS $<$<CXX_COMPILER_ID:GNU>:-O3>)
