find_package(CLI11 2.1 REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS cli/*.cpp)
list(FILTER sources EXCLUDE REGEX "/command_line.cpp$")
poolscope_units(units ${sources})
add_executable(poolscope-cli ${units} cli/command_line.cpp)
target_link_libraries(poolscope-cli PRIVATE poolscope-sim CLI11::CLI11)
set_target_properties(poolscope-cli PROPERTIES OUTPUT_NAME poolscope
                                               RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
set_source_files_properties(cli/command_line.cpp
                            PROPERTIES COMPILE_DEFINITIONS POOLSCOPE_VERSION="${PROJECT_VERSION}")

# A tool with targets of its own has its own CMakeLists.txt.
file(GLOB tool_lists CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(tool_list IN LISTS tool_lists)
    cmake_path(GET tool_list PARENT_PATH tool)
    add_subdirectory(${tool})
endforeach()
