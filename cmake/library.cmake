# libvserdes, static and shared, from one set of objects.

find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
set(VSERDES_PKG_DEPS libpng libjpeg libwebp libtiff-4 zlib yaml-0.1 libzip kissfft-float)
pkg_check_modules(VSERDES_DEPS REQUIRED IMPORTED_TARGET GLOBAL ${VSERDES_PKG_DEPS})
# Debian's libfdt has no pkg-config file.
set(VSERDES_LINK PkgConfig::VSERDES_DEPS fdt Threads::Threads m)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/src/*.c)
if(VSERDES_HOST)
    list(FILTER sources EXCLUDE REGEX "/src/host/none\\.c$")
else()
    list(FILTER sources EXCLUDE REGEX "/src/host/")
    list(APPEND sources ${PROJECT_SOURCE_DIR}/src/host/none.c)
endif()
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
    add_compile_options(-mprfchw) # for VS_FETCH_AHEAD. Processors without it pass over it
else()
    list(FILTER sources EXCLUDE REGEX "_avx2\\.c$")
endif()
if(NOT CMAKE_SYSTEM_PROCESSOR MATCHES "aarch64|arm64")
    list(FILTER sources EXCLUDE REGEX "_neon\\.c$")
endif()
set(avx2_sources ${sources})
list(FILTER avx2_sources INCLUDE REGEX "_avx2\\.c$")
set_source_files_properties(${avx2_sources} PROPERTIES
                            COMPILE_OPTIONS "-mavx2;-mbmi;-mbmi2;-mfma;-mpopcnt")

# A line's figures are finite and of modest size, so their complex arithmetic needs no guards.
set_source_files_properties(src/analog/twoport.c src/analog/channel.c src/analog/tones.c
                            PROPERTIES COMPILE_OPTIONS
                            "-fno-math-errno;$<$<C_COMPILER_ID:GNU>:-fcx-limited-range>")

file(GLOB embedded CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}
     data/parts/*.yaml data/cables/*.yaml data/registers/*.yaml data/boards/*.yaml
     src/page/assets/* src/families/*/page.js)
add_custom_command(
    OUTPUT embedded.c
    COMMAND ${CMAKE_COMMAND} "-DFILES=${embedded}" -DOUTPUT=${PROJECT_BINARY_DIR}/embedded.c
            -P cmake/embed.cmake
    DEPENDS ${embedded} cmake/embed.cmake
    WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
    VERBATIM)

add_library(vserdes_objects OBJECT ${sources} embedded.c)
target_include_directories(vserdes_objects PUBLIC include src)
target_compile_options(vserdes_objects PRIVATE ${VSERDES_STRICT})
target_compile_definitions(vserdes_objects PRIVATE VS_VERSION="${PROJECT_VERSION}")
target_link_libraries(vserdes_objects PUBLIC ${VSERDES_LINK})

# With every symbol in reach, for the tests and benchmarks.
add_library(vserdes_internal STATIC EXCLUDE_FROM_ALL $<TARGET_OBJECTS:vserdes_objects>)
target_include_directories(vserdes_internal PUBLIC include src)
target_link_libraries(vserdes_internal PUBLIC ${VSERDES_LINK})

add_library(vserdes_shared SHARED $<TARGET_OBJECTS:vserdes_objects>)
set_target_properties(vserdes_shared PROPERTIES EXPORT_NAME vserdes
                      VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})

# An archive knows nothing of visibility, so its objects are merged and their hidden symbols made
# local. Then it too offers only vserdes_*.
add_custom_command(
    OUTPUT vserdes.o
    COMMAND ${CMAKE_LINKER} -r -o vserdes.o $<TARGET_OBJECTS:vserdes_objects>
    COMMAND ${CMAKE_OBJCOPY} --localize-hidden vserdes.o
    DEPENDS vserdes_objects $<TARGET_OBJECTS:vserdes_objects>
    COMMAND_EXPAND_LISTS VERBATIM)
add_library(vserdes_static STATIC vserdes.o)
set_target_properties(vserdes_static PROPERTIES EXPORT_NAME static LINKER_LANGUAGE C)

foreach(library vserdes_shared vserdes_static)
    set_target_properties(${library} PROPERTIES OUTPUT_NAME vserdes)
    target_link_libraries(${library} PRIVATE ${VSERDES_LINK})
    target_include_directories(${library} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                               $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
endforeach()
add_library(vserdes::vserdes ALIAS vserdes_shared)
add_library(vserdes::static ALIAS vserdes_static)
