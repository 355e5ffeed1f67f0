# Makes the program into poolscope.wasm and its loader poolscope.mjs, which program.js runs.
target_sources(poolscope-cli PRIVATE ${CMAKE_CURRENT_LIST_DIR}/entry.cpp)
set_target_properties(poolscope-cli PROPERTIES SUFFIX .mjs)
target_link_options(
    poolscope-cli
    PRIVATE
    # A higher level would rename the imports that system_calls.js provides.
    $<$<CONFIG:Release>:-O2>
    -fexceptions
    --no-entry
    -sASYNCIFY
    -sALLOW_MEMORY_GROWTH
    -sINITIAL_MEMORY=16MB
    -sTOTAL_STACK=2MB
    -sFILESYSTEM=0
    -sENVIRONMENT=web
    -sUSE_ES6_IMPORT_META=0
    -sEXPORTED_FUNCTIONS=_commandLine,_applySettings,_malloc)
