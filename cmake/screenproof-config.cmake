# find_package(screenproof) gives the target screenproof::analysis.
include(${CMAKE_CURRENT_LIST_DIR}/Dependencies.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/screenproof-targets.cmake)

# Version 0.1.0 had a target for each layer. Definitions have moved between layers since, so each is now the whole.
foreach(screenproof_layer core standards io photo photometry waveform)
  if(NOT TARGET screenproof::${screenproof_layer})
    add_library(screenproof::${screenproof_layer} INTERFACE IMPORTED)
    target_link_libraries(screenproof::${screenproof_layer} INTERFACE screenproof::analysis)
  endif()
endforeach()
