# find_package(screenproof) gives the target screenproof::analysis.
include(${CMAKE_CURRENT_LIST_DIR}/Dependencies.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/screenproof-targets.cmake)
