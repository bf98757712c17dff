# Lays out the headers as they are installed, in `installed_headers_folder`: those for users, those that 0.1.0
# released, and whatever they include. It runs when CMake does, so that lint finds them without a build.

# docs/install.md describes each. A header that has been released here must keep its path and its declarations.
set(user_headers
  analysis/assess/assessment.hpp
  analysis/batch/batch.hpp
  analysis/core/error.hpp
  analysis/core/result.hpp
  analysis/core/setting.hpp
  analysis/core/version.hpp
  analysis/io/edid/edid.hpp
  analysis/io/json/json.hpp
  analysis/io/json/result_json.hpp
  analysis/io/maps/map.hpp
  analysis/io/photo/photo.hpp
  analysis/io/readings/readings.hpp
  analysis/io/waveform/waveform.hpp
  analysis/photo/framedrop/framedrop.hpp
  analysis/photo/jitter/jitter.hpp
  analysis/photo/jitter/jitter_set.hpp
  analysis/photometry/backlight/backlight.hpp
  analysis/photometry/displayhdr/displayhdr.hpp
  analysis/photometry/samples/measurement_folder.hpp
  analysis/standards/adaptive_sync/revision.hpp
  analysis/standards/displayhdr/revision.hpp
  analysis/standards/pattern/catalogue.hpp
  analysis/waveform/flicker/flicker.hpp
  analysis/waveform/gray_to_gray/gray_to_gray.hpp
  analysis/waveform/iec/iec_temporal.hpp
  analysis/waveform/rise_time/rise_time.hpp
  calibration/apply.hpp
  calibration/calibrate.hpp
  calibration/profile_file.hpp)

set(installed_headers_folder ${PROJECT_BINARY_DIR}/include)

# Gives nothing for a file that does not exist. CMake runs again when the file changes.
function(screenproof_read_watched file out)
  set(text "")
  if(EXISTS ${file})
    file(READ ${file} text)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${file})
  endif()
  set(${out} "${text}" PARENT_SCOPE)
endfunction()

# The product's header, then what 0.1.0's header at that path included, then compat's header.
function(screenproof_installed_text header released_table out)
  screenproof_read_watched(${PROJECT_SOURCE_DIR}/${header} text)
  screenproof_read_watched(${PROJECT_SOURCE_DIR}/compat/${header} kept)
  if(text STREQUAL "" AND kept STREQUAL "")
    message(FATAL_ERROR "${header} is to be installed, but is neither in the product nor in compat/")
  endif()
  if(text STREQUAL "")
    set(text "#pragma once\n")
  endif()
  set(includes "")
  if(released_table MATCHES "\n${header}:([^\n]*)")
    string(REGEX MATCHALL "[^ ]+" names "${CMAKE_MATCH_1}")
    if(kept MATCHES "SCREENPROOF_DEPRECATED")
      list(APPEND names analysis/deprecated.hpp)
    endif()
    list(TRANSFORM names REPLACE "^(analysis/.*)" "\"\\1\"")
    foreach(name IN LISTS names)
      string(FIND "${text}" "#include ${name}" place)
      if(place EQUAL -1)
        string(APPEND includes "#include ${name}\n")
      endif()
    endforeach()
  endif()
  if(includes)
    string(APPEND text "\n// For programs written against 0.1.0.\n${includes}")
  endif()
  string(REPLACE "#pragma once\n" "" kept "${kept}")
  set(${out} "${text}${kept}" PARENT_SCOPE)
endfunction()

function(screenproof_lay_out_headers)
  # Only so that CMake runs again when compat/ gains a header.
  file(GLOB_RECURSE watched CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/compat/*.hpp)
  screenproof_read_watched(${PROJECT_SOURCE_DIR}/compat/released_headers.txt released_table)
  string(REGEX MATCHALL "\nanalysis/[^:]+" released "${released_table}")
  list(TRANSFORM released STRIP)

  set(waiting ${user_headers} ${released})
  set(done "")
  while(waiting)
    list(POP_FRONT waiting header)
    if(header IN_LIST done)
      continue()
    endif()
    list(APPEND done ${header})
    screenproof_installed_text(${header} "${released_table}" text)
    string(REGEX MATCHALL "#include \"[^\"]+" included "${text}")
    list(TRANSFORM included REPLACE "#include \"" "")
    list(APPEND waiting ${included})
    # Written only when it differs, so that nothing is compiled again for nothing.
    file(CONFIGURE OUTPUT ${installed_headers_folder}/${header} CONTENT "@text@" @ONLY)
  endwhile()

  file(GLOB_RECURSE stale RELATIVE ${installed_headers_folder} ${installed_headers_folder}/*)
  list(REMOVE_ITEM stale ${done})
  foreach(header IN LISTS stale)
    file(REMOVE ${installed_headers_folder}/${header})
  endforeach()
  list(JOIN user_headers "\n" lines)
  file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/user_headers.txt CONTENT "@lines@\n" @ONLY)
endfunction()

screenproof_lay_out_headers()
