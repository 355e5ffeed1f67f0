# Copies of the program, each with one bug planted in a copy of the core. Only the file that
# instantiates the core is compiled again. A sanitizer would add time and nothing else.
if(POOLSCOPE_SANITIZERS)
    return()
endif()

file(GLOB_RECURSE core CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}
     ${PROJECT_SOURCE_DIR}/model/*.hpp)

# bugs/NAME.txt holds a file's path, then pairs of a line "- TEXT" and a line "+ REPLACEMENT".
function(add_mutant name player judge)
    set(bug ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/bugs/${name}.txt)
    set(copy ${CMAKE_CURRENT_BINARY_DIR}/mutants/${name})
    list(TRANSFORM core PREPEND ${PROJECT_SOURCE_DIR}/ OUTPUT_VARIABLE originals)
    add_custom_command(
        OUTPUT ${copy}/planted
        COMMAND ${CMAKE_COMMAND} -DROOT=${PROJECT_SOURCE_DIR} -DCOPY=${copy} -DBUG=${bug} -P
                ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/plant.cmake
        DEPENDS ${originals} ${bug} ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/plant.cmake
        COMMENT "Planting ${name}")
    add_executable(mutant-${name} ${copy}/planted ${PROJECT_SOURCE_DIR}/sim/replay/${player}.cpp
                                  $<TARGET_OBJECTS:poolscope-cli>)
    add_dependencies(mutant-${name} poolscope-cli)
    target_include_directories(mutant-${name} BEFORE PRIVATE ${copy})
    target_compile_options(mutant-${name} PRIVATE -Og -w)
    target_precompile_headers(mutant-${name} REUSE_FROM poolscope-headers)
    target_link_libraries(mutant-${name} PRIVATE poolscope-sim)
    # The linter is to see the player once, with the real core.
    set_target_properties(mutant-${name} PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
    add_test(NAME mutants/${name}
             COMMAND bash ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/${judge}.sh $<TARGET_FILE:poolscope-cli>
                     $<TARGET_FILE:mutant-${name}> ${ARGN}
             WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
    set_tests_properties(mutants/${name} PROPERTIES LABELS script TIMEOUT 600)
endfunction()

add_mutant(no-recheck play_as_chosen explorer_catches lesson:28 "is stranded")
add_mutant(no-rescue play_as_chosen explorer_catches tests/mutants/scenarios/last-worker.json
           "is stranded")
add_mutant(no-compare-and-swap play_as_chosen explorer_catches lesson:30 "above the maximum")
add_mutant(reentrant-worker-lock play_as_chosen explorer_catches
           tests/mutants/scenarios/own-pool.json "interrupted as idle")
add_mutant(no-interrupt-chain play_as_chosen explorer_catches
           tests/mutants/scenarios/two-for-one.json "never terminates")
add_mutant(grow-before-queueing play_in_order jdk_check_catches scenarios/seven-tasks.json)
