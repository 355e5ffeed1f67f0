# poolscope_units(VARIABLE SOURCE...) sets VARIABLE to one generated file for each folder, which
# includes that folder's sources. Nearly all the time that a small source takes goes to its headers,
# and this way they are read once. So file-local names must differ within a folder.
function(poolscope_units variable)
    set(units "")
    foreach(source IN LISTS ARGN)
        cmake_path(RELATIVE_PATH source BASE_DIRECTORY ${PROJECT_SOURCE_DIR})
        cmake_path(GET source PARENT_PATH folder)
        string(REPLACE "/" "-" unit ${folder})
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

# A compiler cache cannot keep what was compiled with a precompiled header.
if(CMAKE_CXX_COMPILER_LAUNCHER)
    set(CMAKE_DISABLE_PRECOMPILE_HEADERS ON)
endif()
