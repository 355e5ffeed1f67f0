# The target poolscope-libraries: all that the simulator takes from others. Where a library comes as
# an archive, that is linked, so that the program runs on a machine that has none of them.
add_library(poolscope-libraries INTERFACE)

if(EMSCRIPTEN)
    include(${PROJECT_SOURCE_DIR}/tools/wasm/libraries.cmake)
    return()
endif()

set(Boost_USE_STATIC_LIBS ON)
find_package(Boost 1.74 CONFIG REQUIRED COMPONENTS context)
find_package(fmt 8 REQUIRED)
find_package(nlohmann_json 3.10 REQUIRED)
find_package(CLI11 2.1 REQUIRED)
target_link_libraries(poolscope-libraries INTERFACE Boost::context nlohmann_json::nlohmann_json)

# Debian has no archive of {fmt}. Its header-only form adds seconds to every unit, so the version
# that is tested here is compiled once from its headers.
if(fmt_VERSION MATCHES "^9\\.")
    add_library(poolscope-fmt STATIC ${CMAKE_CURRENT_LIST_DIR}/fmt_9.cpp)
    target_include_directories(poolscope-fmt SYSTEM
                               PUBLIC $<TARGET_PROPERTY:fmt::fmt,INTERFACE_INCLUDE_DIRECTORIES>)
    target_compile_options(poolscope-fmt PRIVATE $<$<CONFIG:Release>:-O1>)
    target_link_libraries(poolscope-libraries INTERFACE poolscope-fmt)
else()
    target_link_libraries(poolscope-libraries INTERFACE fmt::fmt-header-only)
endif()

function(poolscope_link_archive name header)
    find_path(POOLSCOPE_${name}_HEADERS ${header} REQUIRED)
    find_library(POOLSCOPE_${name}_LIBRARY NAMES lib${name}.a ${name} REQUIRED)
    target_include_directories(poolscope-libraries SYSTEM INTERFACE ${POOLSCOPE_${name}_HEADERS})
    target_link_libraries(poolscope-libraries INTERFACE ${POOLSCOPE_${name}_LIBRARY})
endfunction()

poolscope_link_archive(utf8proc utf8proc.h)
poolscope_link_archive(yaml-cpp yaml-cpp/yaml.h)
poolscope_link_archive(z zlib.h)
