include(CMakePackageConfigHelpers)

# The program writes its own manual page and completion, so that they cannot fall behind its --help.
add_custom_command(OUTPUT screenproof.1.gz screenproof.bash
  COMMAND ${CMAKE_COMMAND} -DPROGRAM=$<TARGET_FILE:screenproof> -P ${PROJECT_SOURCE_DIR}/cmake/WriteManual.cmake
  DEPENDS screenproof COMMENT "Writing the manual page and the shell completion" VERBATIM)
add_custom_target(manual ALL DEPENDS screenproof.1.gz screenproof.bash)

install(TARGETS screenproof)
install(FILES ${PROJECT_BINARY_DIR}/screenproof.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${PROJECT_BINARY_DIR}/screenproof.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions
        RENAME screenproof)
install(FILES README.md LICENSE TYPE DOC)
install(DIRECTORY docs examples TYPE DOC)
install(DIRECTORY samples DESTINATION ${CMAKE_INSTALL_DATADIR}/screenproof)

# Every layer below capture/ is in the library.
set(library_targets "")
get_directory_property(layer_folders SUBDIRECTORIES)
foreach(folder IN LISTS layer_folders)
  cmake_path(GET folder FILENAME layer)
  if(NOT layer MATCHES "^(capture|src)$")
    list(APPEND library_targets screenproof_${layer})
    # The package gives the plain names to 0.1.0's targets.
    set_target_properties(screenproof_${layer} PROPERTIES EXPORT_NAME ${layer}_layer)
  endif()
endforeach()
include(cmake/Headers.cmake)
add_subdirectory(compat)

add_library(screenproof_analysis INTERFACE)
add_library(screenproof::analysis ALIAS screenproof_analysis)
set_target_properties(screenproof_analysis PROPERTIES EXPORT_NAME analysis)
target_link_libraries(screenproof_analysis INTERFACE screenproof_compat)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/screenproof)
install(TARGETS screenproof_analysis screenproof_compat ${library_targets} EXPORT screenproof-targets
        ARCHIVE DESTINATION ${CMAKE_INSTALL_LIBDIR}/screenproof)
install(EXPORT screenproof-targets NAMESPACE screenproof:: DESTINATION ${package_folder})
install(DIRECTORY ${installed_headers_folder}/ DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/screenproof)
write_basic_package_version_file(screenproof-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES cmake/screenproof-config.cmake cmake/Dependencies.cmake
              ${PROJECT_BINARY_DIR}/screenproof-config-version.cmake DESTINATION ${package_folder})

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The screenproof maintainers")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "mesa-vulkan-drivers | vulkan-icd, libheif1")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "argyll, ffmpeg")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "Judges photographs and light measurements of a display by the VESA\n\
Adaptive-Sync Display and DisplayHDR test specifications and IEC 61747-30-4,\n\
and shows their patterns and those of ITU-R BT.814.")
include(CPack)
