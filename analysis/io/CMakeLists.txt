screenproof_library(io LAYERS core standards
  LIBRARIES JPEG::JPEG LibRaw::raw_r nlohmann_json::nlohmann_json OpenSSL::Crypto PkgConfig::Exiv2
            PkgConfig::LittleCms PkgConfig::SndFile PNG::PNG TIFF::TIFF ZLIB::ZLIB ${CMAKE_DL_LIBS})
target_compile_definitions(screenproof_io PRIVATE OPENSSL_SUPPRESS_DEPRECATED)
# GCC vectorises the passes over sensor data only from -O3.
set_source_files_properties(photo/binning.cpp PROPERTIES COMPILE_OPTIONS $<$<CXX_COMPILER_ID:GNU,Clang>:-O3>)
# Every pixel of a map passes through loops that GCC vectorises only at -O3.
set_source_files_properties(maps/map_builder.cpp PROPERTIES COMPILE_OPTIONS $<$<CXX_COMPILER_ID:GNU>:-O3>)

# Only libheif's header is used here: the library is loaded when the first HEIF file is read.
option(SCREENPROOF_HEIF "Read HEIF photos, if libheif is found" ON)
if(SCREENPROOF_HEIF AND UNIX)
  pkg_check_modules(Heif libheif>=1.15)
endif()
if(SCREENPROOF_HEIF AND Heif_FOUND)
  set(heif_library libheif.so.1)
  if(APPLE)
    set(heif_library ${Heif_LIBDIR}/libheif.1.dylib)
  endif()
  target_include_directories(screenproof_io SYSTEM PRIVATE ${Heif_INCLUDE_DIRS})
  target_compile_definitions(screenproof_io PRIVATE SCREENPROOF_HEIF_LIBRARY="${heif_library}")
else()
  message(STATUS "Building without libheif: HEIF photos will be refused")
endif()
