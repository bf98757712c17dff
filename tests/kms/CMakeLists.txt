# These tests run the real KMS module against a stand-in for libdrm, which is linked before it or preloaded.
pkg_check_modules(Drm REQUIRED libdrm)
add_library(drm_stand_in SHARED stand_in/libdrm.cpp stand_in/kernel.cpp)
target_include_directories(drm_stand_in PUBLIC ${PROJECT_SOURCE_DIR})
target_include_directories(drm_stand_in SYSTEM PUBLIC ${Drm_INCLUDE_DIRS})
target_compile_features(drm_stand_in PUBLIC cxx_std_20)
set_target_properties(drm_stand_in PROPERTIES CXX_VISIBILITY_PRESET default)
screenproof_unite_folders(drm_stand_in)
set(test_properties ENVIRONMENT ASAN_OPTIONS=verify_asan_link_order=0)
screenproof_tests(kms screenproof::capture drm_stand_in)
target_compile_definitions(kms_tests PRIVATE DRM_STAND_IN="$<TARGET_FILE:drm_stand_in>")
add_dependencies(kms_tests screenproof)
# Beside the program, where the device modules are found.
set_target_properties(kms_tests PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
