# The library that `vserdes i2c` preloads into its command, and its copy inside libvserdes.

add_library(vserdes_preload MODULE client.c interpose.c)
target_include_directories(vserdes_preload PRIVATE ${PROJECT_SOURCE_DIR}/src)
target_compile_definitions(vserdes_preload PRIVATE _GNU_SOURCE)
# It goes into other people's programs, which have no sanitizer's runtime. And it defines both open
# and open64, so the C library's headers must not rename or wrap either.
target_compile_options(vserdes_preload PRIVATE ${VSERDES_STRICT} -fno-sanitize=all
                       -U_FILE_OFFSET_BITS -U_TIME_BITS -U_FORTIFY_SOURCE)
target_link_options(vserdes_preload PRIVATE -fno-sanitize=all -s)
target_link_libraries(vserdes_preload PRIVATE ${CMAKE_DL_LIBS})

set(copy ${CMAKE_CURRENT_BINARY_DIR}/preload_bytes.c)
add_custom_command(
    OUTPUT ${copy}
    COMMAND ${CMAKE_COMMAND} -DLIBRARY=$<TARGET_FILE:vserdes_preload> -DOUTPUT=${copy}
            -P ${CMAKE_CURRENT_SOURCE_DIR}/embed.cmake
    DEPENDS vserdes_preload embed.cmake
    VERBATIM)
add_custom_target(vserdes_preload_bytes DEPENDS ${copy})
add_dependencies(vserdes_objects vserdes_preload_bytes)
target_sources(vserdes_objects PRIVATE ${copy})
