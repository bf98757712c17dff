function(screenproof_strict_warnings target)
  if(MSVC)
    target_compile_options(${target} PRIVATE /W4 /WX /utf-8)
  else()
    target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion
      -Wold-style-cast -Wnon-virtual-dtor -Woverloaded-virtual -Wimplicit-fallthrough -Werror
      # Designated initialisers may leave out members that have defaults.
      -Wno-missing-field-initializers
      # GCC 12 reports these falsely inside std::string and std::variant (GCC bugs 105329 and 80635).
      $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict -Wno-maybe-uninitialized>)
  endif()
endfunction()

# Most of a small file's compile time goes on the same standard headers and templates, so the sources of a folder
# are compiled, and linted, together. Their file-local names must therefore differ.
function(screenproof_unite_folders target)
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    cmake_path(ABSOLUTE_PATH source OUTPUT_VARIABLE folder)
    cmake_path(GET folder PARENT_PATH folder)
    cmake_path(RELATIVE_PATH folder BASE_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
    string(MAKE_C_IDENTIFIER "${folder}" folder)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${folder})
  endforeach()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${SCREENPROOF_UNITY} UNITY_BUILD_MODE GROUP)
endfunction()

# screenproof_library(NAME [LAYERS lower...] [LIBRARIES external...] [EXCLUDE regex])
# Builds every source below the current folder. Including a header of a layer outside LAYERS fails the build.
function(screenproof_library name)
  cmake_parse_arguments(arg "" "EXCLUDE" "LAYERS;LIBRARIES" ${ARGN})
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp *.hpp)
  if(arg_EXCLUDE)
    list(FILTER sources EXCLUDE REGEX "${arg_EXCLUDE}")
  endif()
  set(target screenproof_${name})
  add_library(${target} STATIC ${sources})
  add_library(screenproof::${name} ALIAS ${target})
  set_target_properties(${target} PROPERTIES EXPORT_NAME ${name} LINKER_LANGUAGE CXX)
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>
                                              $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/screenproof>)
  list(TRANSFORM arg_LAYERS PREPEND screenproof:: OUTPUT_VARIABLE lower_targets)
  target_link_libraries(${target} PUBLIC ${lower_targets} fmt::fmt PRIVATE ${arg_LIBRARIES})
  screenproof_strict_warnings(${target})
  screenproof_unite_folders(${target})

  cmake_path(GET CMAKE_CURRENT_SOURCE_DIR FILENAME folder)
  string(JOIN "," allowed ${folder} ${arg_LAYERS})
  add_custom_command(OUTPUT includes-checked
    COMMAND ${CMAKE_COMMAND} -DFOLDER=${CMAKE_CURRENT_SOURCE_DIR} -DALLOWED=${allowed}
            -P ${PROJECT_SOURCE_DIR}/cmake/CheckIncludes.cmake
    COMMAND ${CMAKE_COMMAND} -E touch includes-checked
    DEPENDS ${sources} COMMENT "Checking the includes of ${folder}" VERBATIM)
  target_sources(${target} PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/includes-checked)
endfunction()

# screenproof_tests(FOLDER libraries...) builds tests/FOLDER into one program, with CTest names FOLDER/Suite.Test.
# The tests get the caller's `test_properties`.
function(screenproof_tests folder)
  file(GLOB sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/tests/${folder}/*.cpp)
  if(NOT sources)
    return()
  endif()
  add_executable(${folder}_tests ${sources})
  target_link_libraries(${folder}_tests PRIVATE screenproof_test_support GTest::gmock_main ${ARGN})
  target_compile_options(${folder}_tests PRIVATE $<$<NOT:$<CXX_COMPILER_ID:MSVC>>:-O0 -Wall>)
  screenproof_unite_folders(${folder}_tests)
  gtest_discover_tests(${folder}_tests TEST_PREFIX "${folder}/" DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60
                       PROPERTIES ${test_properties})
endfunction()
