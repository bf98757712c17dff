# These tests run the real window under Xvfb, and the real libgphoto2 against a responder on loopback.
pkg_check_modules(Xlib REQUIRED IMPORTED_TARGET x11)
# libgphoto2's and Mesa's drivers leak, and are unloaded before a suppression could name them.
set(test_properties ENVIRONMENT ASAN_OPTIONS=detect_leaks=0)
screenproof_tests(devices screenproof::capture PkgConfig::Xlib)
add_dependencies(devices_tests screenproof)
# Beside the program, where the device modules are found.
set_target_properties(devices_tests PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
