# How the project's own code is compiled. None of this reaches users of the executor library.

option(POOLSCOPE_WARNINGS_AS_ERRORS "Turn the compiler's warnings on, and fail on any" OFF)
set(POOLSCOPE_SANITIZERS "" CACHE STRING "A value for -fsanitize, such as address,undefined")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Debug, Release, RelWithDebInfo or MinSizeRel" FORCE)
endif()

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

# A fused multiply-add rounds once and not twice, so results would depend on the processor.
add_compile_options(-ffp-contract=off)

if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    # Collecting its own garbage less often saves the compiler some time.
    add_compile_options(--param=ggc-min-heapsize=1000000)
    # It takes a source that a unit includes for a header.
    add_compile_options(-Wno-subobject-linkage)
endif()

# Looking for warnings takes a sixth of the compiler's time, so only the presets ask for it.
if(POOLSCOPE_WARNINGS_AS_ERRORS)
    add_compile_options(
        -Werror -Wall -Wextra -Wpedantic -Wconversion -Wno-sign-conversion -Wimplicit-fallthrough
        -Wnon-virtual-dtor -Wold-style-cast -Woverloaded-virtual -Wno-missing-field-initializers)
    if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
        # g++ 12 sees overlaps that do not exist in std::string's operator+, and misses that a
        # waiter on the stack leaves its list before it ends.
        add_compile_options(-Wshadow=local -Wno-restrict -Wno-dangling-pointer)
    endif()
endif()

if(POOLSCOPE_SANITIZERS)
    add_compile_options(-fsanitize=${POOLSCOPE_SANITIZERS} -fno-sanitize-recover=all
                        -fno-omit-frame-pointer)
    add_link_options(-fsanitize=${POOLSCOPE_SANITIZERS})
endif()

# It drops what the program does not use of the C++ library.
if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
    add_link_options(LINKER:--gc-sections)
endif()
