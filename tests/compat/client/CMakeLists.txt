# A program as it could have been written against 0.1.0. It is built against an installation, by library_test.cpp.
cmake_minimum_required(VERSION 3.25)
project(client C CXX)
find_package(screenproof 0.1 REQUIRED)
add_compile_options(-Wall -Wextra -Werror)

file(GLOB declarations declarations/*.cpp)
add_library(released OBJECT main.cpp ${declarations})
set_target_properties(released PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
target_link_libraries(released PRIVATE screenproof::analysis OpenCV::core)

# Any one of 0.1.0's targets must be enough to link.
foreach(layer analysis core standards io photo photometry waveform)
  add_executable(client_${layer} $<TARGET_OBJECTS:released>)
  target_link_libraries(client_${layer} PRIVATE screenproof::${layer})
endforeach()
