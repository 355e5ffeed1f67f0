# libFuzzer targets for the readers. They need clang; tools/fuzz/run builds and runs them.
foreach(check Scenario Time Log Yaml Properties Metrics Recording)
    string(TOLOWER fuzz-${check} target)
    add_executable(${target} EXCLUDE_FROM_ALL fuzz_target.cpp)
    target_compile_definitions(${target} PRIVATE POOLSCOPE_CHECK=check${check})
    target_link_libraries(${target} PRIVATE poolscope-sim)
    target_link_options(${target} PRIVATE -fsanitize=fuzzer)
endforeach()
