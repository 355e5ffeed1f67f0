# The libraries for WebAssembly. tools/wasm/fetch-libraries lays them out in POOLSCOPE_LIBRARIES.
set(POOLSCOPE_LIBRARIES "" CACHE PATH "The folder that tools/wasm/fetch-libraries filled")
set(from ${POOLSCOPE_LIBRARIES})
if(NOT EXISTS ${from}/complete)
    message(FATAL_ERROR "Build for WebAssembly with tools/wasm/build.")
endif()

enable_language(C)
add_compile_options(-fexceptions)
# Where size_t has 32 bits, this is a warning like the other conversions.
add_compile_options(-Wno-error=c++11-narrowing)

file(GLOB yaml ${from}/yaml-cpp/src/*.cpp)
list(TRANSFORM yaml REPLACE "(.+)" "#include \"\\1\"\n")
list(JOIN yaml "" yaml)
file(CONFIGURE OUTPUT yaml_cpp.cpp CONTENT "${yaml}")

set(zlib adler32 crc32 inffast inflate inftrees zutil)
list(TRANSFORM zlib REPLACE "(.+)" "${from}/zlib/\\1.c")

add_library(wasm-libraries STATIC ${PROJECT_SOURCE_DIR}/tools/cmake/fmt_9.cpp
                                  ${PROJECT_BINARY_DIR}/yaml_cpp.cpp ${from}/utf8proc/utf8proc.c ${zlib})
target_compile_options(wasm-libraries PRIVATE -w)
target_include_directories(wasm-libraries SYSTEM PUBLIC ${from}/include ${from}/yaml-cpp/include
                                                        ${from}/utf8proc ${from}/zlib)
target_link_libraries(poolscope-libraries INTERFACE wasm-libraries)
target_compile_options(poolscope-libraries
                       INTERFACE "SHELL:-include ${CMAKE_CURRENT_LIST_DIR}/libcxx_13.hpp")
add_library(CLI11::CLI11 INTERFACE IMPORTED)
