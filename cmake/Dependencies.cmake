# What the analysis library needs. The installed CMake package includes this file too.
find_package(PkgConfig REQUIRED)
find_package(Eigen3 REQUIRED NO_MODULE)
find_package(fmt REQUIRED)
find_package(JPEG REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(OpenSSL REQUIRED COMPONENTS Crypto)
find_package(PNG REQUIRED)
find_package(TBB REQUIRED)
find_package(TIFF REQUIRED)
find_package(ZLIB REQUIRED)
pkg_check_modules(Exiv2 REQUIRED IMPORTED_TARGET exiv2)
pkg_check_modules(LittleCms REQUIRED IMPORTED_TARGET lcms2)
pkg_check_modules(SndFile REQUIRED IMPORTED_TARGET sndfile)

# Found by hand: Debian ships OpenCV's CMake package only with every module, and LibRaw's pkg-config file
# would compile our own code with OpenMP.
function(screenproof_import_library target library header)
  if(NOT TARGET ${target})
    find_library(${library}_LIBRARY ${library} REQUIRED)
    find_path(${library}_INCLUDE_DIR ${header} PATH_SUFFIXES opencv4 REQUIRED)
    add_library(${target} UNKNOWN IMPORTED)
    set_target_properties(${target} PROPERTIES IMPORTED_LOCATION "${${library}_LIBRARY}"
                                               INTERFACE_INCLUDE_DIRECTORIES "${${library}_INCLUDE_DIR}")
  endif()
endfunction()
screenproof_import_library(LibRaw::raw_r raw_r libraw/libraw.h)
screenproof_import_library(OpenCV::core opencv_core opencv2/core.hpp)
screenproof_import_library(OpenCV::imgproc opencv_imgproc opencv2/imgproc.hpp)
