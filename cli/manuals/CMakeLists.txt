# The man page and the bash completion. A program on the public API writes both from the verbs' own
# tables, so they cannot drift.

if(CMAKE_CROSSCOMPILING AND NOT CMAKE_CROSSCOMPILING_EMULATOR)
    message(STATUS "Without CMAKE_CROSSCOMPILING_EMULATOR, a cross build leaves out the man page "
                   "and the bash completion")
    return()
endif()

add_executable(vserdes_manuals main.c man.c bash.c)
target_compile_options(vserdes_manuals PRIVATE ${VSERDES_STRICT})
target_link_libraries(vserdes_manuals PRIVATE vserdes::static)
set_target_properties(vserdes_manuals PROPERTIES OUTPUT_NAME vserdes-manuals)

set(man_page ${PROJECT_BINARY_DIR}/vserdes.1)
set(completion ${PROJECT_BINARY_DIR}/vserdes.bash)
foreach(output ${man_page} ${completion})
    cmake_path(GET output FILENAME name)
    add_custom_command(
        OUTPUT ${output}
        COMMAND vserdes_manuals ${CMAKE_CURRENT_SOURCE_DIR}/${name}.in ${output}
        DEPENDS vserdes_manuals ${name}.in
        VERBATIM)
endforeach()
add_custom_target(vserdes_manual_files ALL DEPENDS ${man_page} ${completion})

install(FILES ${man_page} DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${completion} RENAME vserdes
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
