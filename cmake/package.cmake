# What a release ships. In the build folder, `cpack` makes the .deb, and
# `cpack --config CPackSourceConfig.cmake` the source archive.

# A project that takes us in through FetchContent has packages of its own.
if(NOT PROJECT_IS_TOP_LEVEL)
    return()
endif()

add_subdirectory(cli/manuals)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The vserdes project" CACHE STRING "The .deb's maintainer")
set(CPACK_PACKAGE_DESCRIPTION
    "Sends pictures through models of real chips and cables, checks a panel against a
transmitter, decodes captures, and names the cause of a wrong picture. This
package has the command, the C library with its headers, and the manual.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION electronics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")

set(CPACK_SOURCE_GENERATOR TGZ)
set(CPACK_SOURCE_PACKAGE_FILE_NAME vserdes-${PROJECT_VERSION})
# These are matched against whole paths, so each starts at the top of the tree.
string(REGEX REPLACE "[][+.*?^$()|\\]" "\\\\\\0" top ${PROJECT_SOURCE_DIR})
set(CPACK_SOURCE_IGNORE_FILES "^${top}/build" "^${top}/\\.git(/|$)" "^${top}/\\.[a-z_]*cache"
                              "/__pycache__" "/_CPack_Packages")
set(CPACK_VERBATIM_VARIABLES ON)
include(CPack)
