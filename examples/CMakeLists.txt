install(DIRECTORY ./ DESTINATION ${CMAKE_INSTALL_DOCDIR}/examples
        FILES_MATCHING REGEX "(\\.(c|v|sv|vhd)|/Makefile)$" PATTERN obj_dir EXCLUDE)

# Each C example is a program on the public API. It checks itself, so it is also a test.
if(NOT VSERDES_TESTS)
    return()
endif()
add_custom_target(vserdes_examples)
file(GLOB sources CONFIGURE_DEPENDS *.c)
foreach(source IN LISTS sources)
    get_filename_component(name ${source} NAME_WE)
    add_executable(example_${name} ${source})
    target_compile_options(example_${name} PRIVATE ${VSERDES_STRICT})
    target_link_libraries(example_${name} PRIVATE vserdes::vserdes)
    add_dependencies(vserdes_examples example_${name})
    add_test(NAME examples/${name} COMMAND example_${name})
endforeach()
