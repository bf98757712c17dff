cmake_minimum_required(VERSION 3.25)
project(screenproof VERSION 0.2.0 LANGUAGES C CXX
        DESCRIPTION "Display test verdicts from photographs and light measurements")

option(SCREENPROOF_DEVICES "Build the pattern window and the camera tether" ON)
option(SCREENPROOF_TESTS "Build the tests and benchmarks" ${PROJECT_IS_TOP_LEVEL})
option(SCREENPROOF_FUZZ "Build the libFuzzer targets (needs Clang)" OFF)

option(SCREENPROOF_UNITY "Compile each folder as one unit: a clean build is three times as quick, an edit slower" ON)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

include(GNUInstallDirs)
include(cmake/Dependencies.cmake)
include(cmake/Targets.cmake)

foreach(layer analysis/core analysis/standards analysis/io analysis/screen analysis/photo analysis/waveform
              analysis/photometry analysis/batch analysis/assess calibration capture src)
  add_subdirectory(${layer})
endforeach()

if(NOT SCREENPROOF_FUZZ)
  include(cmake/Install.cmake)
endif()

if(SCREENPROOF_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
