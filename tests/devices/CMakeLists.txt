# These tests run the real window under Xvfb, and the real libgphoto2 against a responder on loopback.
pkg_check_modules(Xlib REQUIRED IMPORTED_TARGET x11)
screenproof_tests(devices screenproof::capture PkgConfig::Xlib)
add_dependencies(devices_tests screenproof)
# Beside the program, where the device modules are found.
set_target_properties(devices_tests PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
