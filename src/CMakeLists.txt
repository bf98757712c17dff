find_package(Boost 1.74 REQUIRED COMPONENTS program_options)

screenproof_library(program LAYERS core standards io screen photo photometry waveform batch assess calibration capture
  LIBRARIES Boost::program_options OpenCV::imgproc OpenCV::core EXCLUDE "^main\\.cpp$")

# Each commands/NAME.cpp defines NAME_command(). The table of them is generated, so that none is forgotten.
file(GLOB command_files CONFIGURE_DEPENDS commands/*.cpp)
foreach(file IN LISTS command_files)
  cmake_path(GET file STEM name)
  string(APPEND COMMAND_DECLARATIONS "Command ${name}_command();\n")
  string(APPEND COMMAND_CALLS "${name}_command(), ")
endforeach()
configure_file(cli/command_table.cpp.in command_table.cpp)
target_sources(screenproof_program PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/command_table.cpp)

add_executable(screenproof main.cpp)
target_link_libraries(screenproof PRIVATE screenproof::program)
set_target_properties(screenproof PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
screenproof_strict_warnings(screenproof)
