# What `cmake --install` and CPack deliver: the executor library, and the program if it is built.
include(CMakePackageConfigHelpers)

set(package_dir ${CMAKE_INSTALL_DATADIR}/cmake/poolscope)

install(DIRECTORY model/ DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/poolscope
        FILES_MATCHING PATTERN "*.hpp")
install(TARGETS poolscope-executor EXPORT poolscope-targets)
install(EXPORT poolscope-targets NAMESPACE poolscope:: DESTINATION ${package_dir})
write_basic_package_version_file(poolscope-config-version.cmake
                                 COMPATIBILITY SameMajorVersion ARCH_INDEPENDENT)
install(FILES tools/cmake/poolscope-config.cmake
              ${PROJECT_BINARY_DIR}/poolscope-config-version.cmake DESTINATION ${package_dir})

if(POOLSCOPE_BUILD_PROGRAM)
    install(TARGETS poolscope-cli)
    set(agent ${PROJECT_BINARY_DIR}/poolscope-agent.jar)
    install(FILES ${agent} DESTINATION ${CMAKE_INSTALL_DATADIR}/poolscope OPTIONAL)
    install(CODE "if(NOT EXISTS \"${agent}\")
                      message(WARNING \"The Java agent is left out; run tools/agent/build first.\")
                  endif()")
    install(DIRECTORY docs scenarios DESTINATION ${CMAKE_INSTALL_DOCDIR} OPTIONAL)
    install(FILES README.md DESTINATION ${CMAKE_INSTALL_DOCDIR} OPTIONAL)
    # The notices of the libraries that are linked in, where the system has them.
    foreach(name libcli11 libfmt libutf8proc libyaml-cpp nlohmann-json3 zlib1g)
        if(EXISTS /usr/share/doc/${name}-dev/copyright)
            file(REAL_PATH /usr/share/doc/${name}-dev/copyright notice)
            install(FILES ${notice} DESTINATION ${CMAKE_INSTALL_DOCDIR}/notices RENAME ${name})
        endif()
    endforeach()
endif()

if(POOLSCOPE_BUILD_PROGRAM AND PROJECT_IS_TOP_LEVEL)
    set(CPACK_GENERATOR TGZ)
    find_program(POOLSCOPE_DPKG_SHLIBDEPS dpkg-shlibdeps)
    if(POOLSCOPE_DPKG_SHLIBDEPS)
        list(APPEND CPACK_GENERATOR DEB)
    endif()
    set(CPACK_PACKAGE_CONTACT "The poolscope project")
    set(CPACK_PACKAGE_DESCRIPTION
        "Replays workloads through an executor with the behaviour of Java's
ThreadPoolExecutor, on a virtual clock. Includes the executor as a
header-only C++ library.")
    set(CPACK_STRIP_FILES ON)
    set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
    set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
    include(CPack)
endif()
