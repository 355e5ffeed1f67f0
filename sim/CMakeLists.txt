file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
# Each of the two players is slow to compile, and tests link copies of their own in their place.
set(players replay/play_in_order.cpp replay/play_as_chosen.cpp)
list(FILTER sources EXCLUDE REGEX "/replay/play_(in_order|as_chosen)\\.cpp$")
# A folder stays apart to be optimised more, or so that no unit takes long to compile again.
poolscope_units(
    units
    SOURCES ${sources}
    APART sim/analysis/findings sim/import/logs sim/import/recording sim/output/story
          sim/output/trace sim/replay/machine sim/scenario/read sim/study/diagnose)

add_library(poolscope-sim STATIC ${players} ${units})
target_include_directories(poolscope-sim PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(poolscope-sim PUBLIC poolscope::executor poolscope-libraries)
target_precompile_headers(poolscope-sim REUSE_FROM poolscope-headers)

set(page ${PROJECT_SOURCE_DIR}/tools/viewer/src)
file(GLOB_RECURSE data CONFIGURE_DEPENDS *.json ${PROJECT_SOURCE_DIR}/scenarios/lessons/*.json
     ${page}/*.css ${page}/*.html ${page}/*.js)
include(${PROJECT_SOURCE_DIR}/tools/cmake/embed.cmake)
poolscope_embed(poolscope-files ${data})
target_link_libraries(poolscope-sim PRIVATE poolscope-files)

# Only the code that runs for each task, event or row of a log repays the time to optimise it fully.
foreach(unit IN LISTS units)
    if(unit MATCHES "/sim-(engine|output-trace|replay-machine|view|workload)\\.cpp$")
        poolscope_optimise(2 ${unit})
    elseif(unit MATCHES "/sim-(analysis|import-logs|import-recording|replay|support|text)\\.cpp$")
        poolscope_optimise(1 ${unit})
    else()
        poolscope_optimise(g ${unit})
    endif()
endforeach()
poolscope_optimise(3 replay/play_in_order.cpp)
poolscope_optimise(1 replay/play_as_chosen.cpp)

# The whole of a task's path is in this one file, which is more than g++ would inline unasked. Its
# vector stores would hold up the loads that follow them.
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    set_property(SOURCE replay/play_in_order.cpp APPEND
                 PROPERTY COMPILE_OPTIONS --param=inline-unit-growth=300 -fno-tree-vectorize)
endif()
