# The product's own build never sees this folder. See README.md.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(screenproof_compat STATIC ${sources})
set_target_properties(screenproof_compat PROPERTIES EXPORT_NAME compat_layer)
target_include_directories(screenproof_compat PUBLIC $<BUILD_INTERFACE:${installed_headers_folder}>)
target_link_libraries(screenproof_compat PUBLIC ${library_targets}
                      PRIVATE Eigen3::Eigen OpenCV::imgproc OpenCV::core)
screenproof_strict_warnings(screenproof_compat)
screenproof_unite_folders(screenproof_compat)
# With -Wextra, each member that we add to a struct would otherwise be a warning in the client's initialisers.
target_compile_options(screenproof_compat INTERFACE
  $<$<COMPILE_LANG_AND_ID:CXX,GNU,Clang,AppleClang>:-Wno-missing-field-initializers>)
