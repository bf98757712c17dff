screenproof_library(capture LAYERS core standards io screen photo photometry waveform calibration
  LIBRARIES Eigen3::Eigen OpenCV::imgproc OpenCV::core PkgConfig::SndFile TIFF::TIFF ${CMAKE_DL_LIBS}
  EXCLUDE "^modules/(kms|tether|window)/")

set(module_folder ${CMAKE_INSTALL_LIBDIR}/screenproof)
file(RELATIVE_PATH module_folder_from_program ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR}/screenproof)
set_source_files_properties(modules/loader.cpp PROPERTIES COMPILE_DEFINITIONS
  "SCREENPROOF_DEVICES=$<BOOL:${SCREENPROOF_DEVICES}>;SCREENPROOF_MODULE_FOLDER=\"${module_folder_from_program}\"")
if(NOT SCREENPROOF_DEVICES)
  return()
endif()

# The device libraries are loaded on first use, so that no analysis waits for them or needs them installed.
# screenproof_module(NAME libraries...) builds modules/NAME.
function(screenproof_module name)
  set(target screenproof_${name})
  file(GLOB sources CONFIGURE_DEPENDS modules/${name}/*.cpp)
  add_library(${target} MODULE ${sources})
  set_target_properties(${target} PROPERTIES PREFIX "" LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR})
  target_link_libraries(${target} PRIVATE fmt::fmt ${ARGN})
  screenproof_strict_warnings(${target})
  screenproof_unite_folders(${target})
  add_dependencies(screenproof_capture ${target})
  install(TARGETS ${target} LIBRARY DESTINATION ${module_folder})
endfunction()

pkg_check_modules(Drm REQUIRED IMPORTED_TARGET libdrm>=2.4.114)
pkg_check_modules(Gphoto2 REQUIRED IMPORTED_TARGET libgphoto2)
pkg_check_modules(Sdl2 REQUIRED IMPORTED_TARGET sdl2)
pkg_check_modules(Vulkan REQUIRED IMPORTED_TARGET vulkan)
pkg_check_modules(Wayland REQUIRED IMPORTED_TARGET wayland-client>=1.20)
screenproof_module(kms PkgConfig::Drm)
screenproof_module(window PkgConfig::Sdl2 PkgConfig::Vulkan PkgConfig::Wayland)
screenproof_module(tether PkgConfig::Gphoto2)
target_sources(screenproof_tether PRIVATE camera/camera.cpp)
