# Each folder here gives
#   - one doctest program, tests-FOLDER, from its C++ files, if some are named *_test.cpp;
#   - one test for each *_test.sh, which is called with the program's path and the source root;
#   - whatever its tests.cmake adds.
# Tests are labelled `doctest` or `script`. Those that tools/test leaves to .ci/run are also `slow`,
# or `wasm` if they need the WebAssembly build.
find_package(doctest 2.4 REQUIRED)
option(POOLSCOPE_TEST_UNITS "Compile each folder of tests as one unit" ON)

add_library(test-main OBJECT support/main.cpp)
target_link_libraries(test-main PUBLIC doctest::doctest)
target_compile_definitions(test-main PUBLIC DOCTEST_CONFIG_SUPER_FAST_ASSERTS)

file(GLOB_RECURSE helpers CONFIGURE_DEPENDS support/*.cpp)
list(FILTER helpers EXCLUDE REGEX "(_test|/main)\\.cpp$")
add_library(test-support STATIC ${helpers})
target_link_libraries(test-support PUBLIC poolscope-sim doctest::doctest)
# Test code takes far longer to optimise than to run.
target_compile_options(test-support PUBLIC -O0)
target_compile_definitions(test-support PUBLIC DOCTEST_CONFIG_SUPER_FAST_ASSERTS)
target_precompile_headers(test-support PRIVATE ${PROJECT_SOURCE_DIR}/tools/cmake/precompiled.hpp
                          <doctest/doctest.h>)
set_source_files_properties(
    support/paths.cpp
    PROPERTIES COMPILE_DEFINITIONS
               "POOLSCOPE_SOURCE_ROOT=\"${PROJECT_SOURCE_DIR}\";POOLSCOPE_PROGRAM=\"${PROJECT_BINARY_DIR}/poolscope\"")

function(add_doctest_program folder)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
    # A subfolder with its own CMakeLists.txt is a separate project that a script builds.
    file(GLOB_RECURSE projects ${folder}/*/CMakeLists.txt)
    foreach(project IN LISTS projects)
        cmake_path(GET project PARENT_PATH project_folder)
        file(GLOB_RECURSE foreign ${project_folder}/*.cpp)
        list(REMOVE_ITEM sources ${foreign})
    endforeach()
    list(REMOVE_ITEM sources ${helpers} ${CMAKE_CURRENT_SOURCE_DIR}/support/main.cpp)
    if(NOT sources MATCHES "_test\\.cpp")
        return()
    endif()

    if(POOLSCOPE_TEST_UNITS)
        poolscope_units(sources SOURCES ${sources})
    endif()
    add_executable(tests-${folder} ${sources})
    target_link_libraries(tests-${folder} PRIVATE test-main)
    if(folder STREQUAL "model")
        # The executor needs no simulator, so it can be tested alone under ThreadSanitizer.
        target_link_libraries(tests-model PRIVATE poolscope::executor)
        target_include_directories(tests-model PRIVATE ${PROJECT_SOURCE_DIR})
    else()
        target_link_libraries(tests-${folder} PRIVATE test-support)
        target_precompile_headers(tests-${folder} REUSE_FROM test-support)
    endif()
    # These make thousands of runs through code that the other cases also reach.
    if(POOLSCOPE_SANITIZERS AND folder STREQUAL "diagnose")
        set(skipped "--test-case-exclude=a planted fault*,the incidents of*,on random services*")
    endif()
    add_test(NAME ${folder} COMMAND tests-${folder} ${skipped})
    set_tests_properties(${folder} PROPERTIES LABELS doctest TIMEOUT 600)
endfunction()

function(add_script_tests folder)
    file(GLOB_RECURSE scripts CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}
         ${folder}/*_test.sh)
    foreach(script IN LISTS scripts)
        string(REGEX REPLACE "_test\\.sh$" "" name ${script})
        add_test(NAME ${name} COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/${script}
                                      $<TARGET_FILE:poolscope-cli> ${PROJECT_SOURCE_DIR})
        set_tests_properties(${name} PROPERTIES LABELS script TIMEOUT 900 SKIP_RETURN_CODE 77)
    endforeach()
endfunction()

file(GLOB folders CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *)
foreach(folder IN LISTS folders)
    if(IS_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/${folder})
        add_doctest_program(${folder})
        add_script_tests(${folder})
        file(GLOB extras CONFIGURE_DEPENDS ${folder}/tests.cmake)
        if(extras)
            include(${extras})
        endif()
    endif()
endforeach()

get_directory_property(tests TESTS)
foreach(test IN LISTS tests)
    if(test MATCHES "^(mutants/|packaging/git$|jdk/(random|limits|postgres|shipped_load)|explore/coverage|diagnose/shipped)")
        set_property(TEST ${test} APPEND PROPERTY LABELS slow)
    elseif(test MATCHES "^playground/")
        set_property(TEST ${test} APPEND PROPERTY LABELS wasm)
    endif()
endforeach()

# All that the other tests need.
get_directory_property(targets BUILDSYSTEM_TARGETS)
list(FILTER targets EXCLUDE REGEX "^(mutant-|covered-)")
add_custom_target(quick-tests)
add_dependencies(quick-tests poolscope-cli ${targets})
