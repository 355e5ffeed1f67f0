# poolscope_embed(TARGET FILE...) makes a library of the files as constant data, which
# sim/support/embedded.hpp looks up by their paths from the project's root.
function(poolscope_embed target)
    set(script ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/write_embedded.cmake)
    set(output ${CMAKE_CURRENT_BINARY_DIR}/embedded_files.cpp)
    set(list_file ${CMAKE_CURRENT_BINARY_DIR}/embedded_files.txt)

    # The list is rewritten only when it changes, so removing a file also regenerates the source.
    list(SORT ARGN)
    list(JOIN ARGN "\n" lines)
    file(CONFIGURE OUTPUT ${list_file} CONTENT "${lines}\n")

    add_custom_command(
        OUTPUT ${output}
        COMMAND ${CMAKE_COMMAND} -DROOT=${PROJECT_SOURCE_DIR} -DLIST=${list_file} -DOUTPUT=${output}
                -P ${script}
        DEPENDS ${ARGN} ${list_file} ${script}
        COMMENT "Embedding files"
        VERBATIM)
    add_library(${target} STATIC ${output})
    target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR})
    target_compile_options(${target} PRIVATE -Wno-overlength-strings)
endfunction()
