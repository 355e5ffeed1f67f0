set(Boost_USE_STATIC_LIBS ON)
find_package(Boost 1.74 CONFIG REQUIRED COMPONENTS context)
find_package(fmt 8 REQUIRED)
find_package(nlohmann_json 3.10 REQUIRED)
find_package(yaml-cpp REQUIRED)
find_package(ZLIB REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/replay/play_")
poolscope_units(units ${sources})
# Each of the two players is slow to compile, and tests link copies of their own in their place.
add_library(poolscope-sim STATIC ${units} replay/play_in_order.cpp replay/play_as_chosen.cpp)
target_include_directories(poolscope-sim PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(poolscope-sim PUBLIC poolscope::executor Boost::context fmt::fmt
                                           nlohmann_json::nlohmann_json yaml-cpp ZLIB::ZLIB)

set(page ${PROJECT_SOURCE_DIR}/tools/viewer/src)
file(GLOB_RECURSE data CONFIGURE_DEPENDS *.json ${PROJECT_SOURCE_DIR}/scenarios/lessons/*.json
     ${page}/*.css ${page}/*.html ${page}/*.js)
include(${PROJECT_SOURCE_DIR}/tools/cmake/embed.cmake)
poolscope_embed(poolscope-sim ${data})

# The whole of a task's path is in this one file, which is more than g++ would inline unasked.
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    set_source_files_properties(replay/play_in_order.cpp PROPERTIES COMPILE_OPTIONS
                                                                    --param=inline-unit-growth=300)
endif()
