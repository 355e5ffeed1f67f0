# Only the tests and the packages need the agent, so the program still builds without a JDK.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.java launch/*)
set(jar ${PROJECT_BINARY_DIR}/poolscope-agent.jar)
add_custom_command(OUTPUT ${jar} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/build ${jar}
                   DEPENDS build ${sources} COMMENT "Building the Java agent")
add_custom_target(poolscope-agent DEPENDS ${jar})
