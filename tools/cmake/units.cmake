# poolscope_units(VARIABLE SOURCES FILE... [APART FOLDER...]) sets VARIABLE to generated files that
# include the sources: one for each folder such as sim/study, with all that lies below it, and one
# for each folder that is to stay APART.
#
# Nearly all the time that a small source takes goes to its headers and their templates, and this
# way those are compiled once. So file-local names must differ within a unit.
function(poolscope_units variable)
    cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;APART")
    list(JOIN arg_APART "|" apart)
    set(units "")
    foreach(source IN LISTS arg_SOURCES)
        cmake_path(RELATIVE_PATH source BASE_DIRECTORY ${PROJECT_SOURCE_DIR})
        if(NOT apart OR NOT source MATCHES "^(${apart})/")
            string(REGEX MATCH "^([^/]+/[^/]+)/" matched ${source})
        endif()
        string(REPLACE "/" "-" unit ${CMAKE_MATCH_1})
        list(APPEND units ${unit})
        string(APPEND text_${unit} "#include \"${source}\"  // NOLINT(bugprone-suspicious-include)\n")
    endforeach()
    list(REMOVE_DUPLICATES units)

    set(files "")
    foreach(unit IN LISTS units)
        set(file ${CMAKE_CURRENT_BINARY_DIR}/units/${unit}.cpp)
        file(CONFIGURE OUTPUT ${file} CONTENT "${text_${unit}}")
        list(APPEND files ${file})
    endforeach()
    set(${variable} ${files} PARENT_SCOPE)
endfunction()

# poolscope_optimise(LEVEL SOURCE...) gives the sources this -O level in a Release build. Under
# a sanitizer, all but those at level g get -O1, since the tests would run for many minutes without.
function(poolscope_optimise level)
    if(POOLSCOPE_SANITIZERS AND NOT level STREQUAL "g")
        set_property(SOURCE ${ARGN} APPEND PROPERTY COMPILE_OPTIONS -O1)
        set_property(SOURCE ${ARGN} PROPERTY SKIP_PRECOMPILE_HEADERS ON)
        return()
    endif()
    if(EMSCRIPTEN AND level STREQUAL "g")
        set(level 1)  # The same to clang, but Emscripten's driver does not know the name.
    endif()
    set_property(SOURCE ${ARGN} APPEND PROPERTY COMPILE_OPTIONS $<$<CONFIG:Release>:-O${level}>)
endfunction()

# A compiler cache cannot keep what was compiled with a precompiled header.
if(CMAKE_CXX_COMPILER_LAUNCHER)
    set(CMAKE_DISABLE_PRECOMPILE_HEADERS ON)
endif()

# Other targets take its precompiled header with REUSE_FROM.
file(CONFIGURE OUTPUT empty.cpp CONTENT "")
add_library(poolscope-headers OBJECT ${CMAKE_CURRENT_BINARY_DIR}/empty.cpp)
target_link_libraries(poolscope-headers PRIVATE poolscope::executor poolscope-libraries)
target_precompile_headers(poolscope-headers PRIVATE ${CMAKE_CURRENT_LIST_DIR}/precompiled.hpp)
set_target_properties(poolscope-headers PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
