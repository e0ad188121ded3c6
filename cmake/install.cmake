# What `cmake --install` gives: the command, libraries, headers, pkg-config file and CMake package.

include(CMakePackageConfigHelpers)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/vserdes)

install(TARGETS vserdes_cli)
install(TARGETS vserdes_shared vserdes_static EXPORT vserdes)
install(DIRECTORY include/vserdes TYPE INCLUDE)
install(FILES LICENSE README.md TYPE DOC)
install(DIRECTORY docs TYPE DOC)

install(EXPORT vserdes NAMESPACE vserdes:: FILE vserdes-targets.cmake DESTINATION ${package_dir})
configure_file(cmake/vserdes-config.cmake.in vserdes-config.cmake @ONLY)
write_basic_package_version_file(vserdes-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/vserdes-config.cmake
              ${PROJECT_BINARY_DIR}/vserdes-config-version.cmake DESTINATION ${package_dir})

# Relative to the file itself, so that `--prefix` at install time works.
file(RELATIVE_PATH pc_to_prefix ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_PREFIX})
string(REGEX REPLACE "/$" "" pc_to_prefix ${pc_to_prefix})
# As plain flags, not Requires.private, so that users of the shared library need no -dev packages.
list(JOIN VSERDES_DEPS_LDFLAGS " " pc_private_libs)
configure_file(cmake/vserdes.pc.in vserdes.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/vserdes.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
