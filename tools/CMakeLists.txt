file(GLOB_RECURSE sources CONFIGURE_DEPENDS cli/*.cpp)
# The one file that reads CLI11 stays apart, so that a change to a command does not wait for it.
list(FILTER sources EXCLUDE REGEX "/command_line.cpp$")
poolscope_units(units SOURCES ${sources})
add_executable(poolscope-cli cli/command_line.cpp ${units})
target_link_libraries(poolscope-cli PRIVATE poolscope-sim CLI11::CLI11)
poolscope_optimise(g cli/command_line.cpp ${units})
target_precompile_headers(poolscope-cli REUSE_FROM poolscope-headers)
set_source_files_properties(cli/command_line.cpp PROPERTIES SKIP_PRECOMPILE_HEADERS ON)
set_target_properties(poolscope-cli PROPERTIES OUTPUT_NAME poolscope
                                               RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
set_source_files_properties(cli/command_line.cpp
                            PROPERTIES COMPILE_DEFINITIONS POOLSCOPE_VERSION="${PROJECT_VERSION}")

if(EMSCRIPTEN)
    include(wasm/program.cmake)
    return()
endif()

# The program is to run on a machine that has no C++ library, or an older one.
if(CMAKE_SYSTEM_NAME STREQUAL "Linux" AND NOT POOLSCOPE_SANITIZERS)
    include(CheckLinkerFlag)
    check_linker_flag(CXX "-static-libstdc++;-static-libgcc" POOLSCOPE_HAS_STATIC_RUNTIME)
    if(POOLSCOPE_HAS_STATIC_RUNTIME)
        target_link_options(poolscope-cli PRIVATE -static-libstdc++ -static-libgcc)
    endif()
endif()

# A tool with targets of its own has its own CMakeLists.txt.
file(GLOB tool_lists CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(tool_list IN LISTS tool_lists)
    cmake_path(GET tool_list PARENT_PATH tool)
    add_subdirectory(${tool})
endforeach()
