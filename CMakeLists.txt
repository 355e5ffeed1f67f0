cmake_minimum_required(VERSION 3.21)

project(
    poolscope
    VERSION 1.2.0
    DESCRIPTION "Deterministic simulator of Java-style thread pools"
    LANGUAGES CXX)

include(GNUInstallDirs)

option(POOLSCOPE_BUILD_PROGRAM "Build the simulator, and not just the executor library"
       ${PROJECT_IS_TOP_LEVEL})
option(POOLSCOPE_INSTALL "Add install rules" ${PROJECT_IS_TOP_LEVEL})

add_subdirectory(model)

if(POOLSCOPE_BUILD_PROGRAM)
    include(tools/cmake/build_settings.cmake)
    include(tools/cmake/libraries.cmake)
    include(tools/cmake/units.cmake)
    # Ninja starts on targets in this order, and the last of sim's units are the quickest.
    add_subdirectory(tools)
    add_subdirectory(sim)

    option(BUILD_TESTING "Build the tests" ${PROJECT_IS_TOP_LEVEL})
    if(BUILD_TESTING)
        enable_testing()
        add_subdirectory(tests)
    endif()
endif()

if(POOLSCOPE_INSTALL)
    include(tools/cmake/install.cmake)
endif()
