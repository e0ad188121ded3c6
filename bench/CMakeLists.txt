# Our side of scripts/bench. These are built only when asked for by name.
file(GLOB sources CONFIGURE_DEPENDS *.c)
foreach(source IN LISTS sources)
    get_filename_component(name ${source} NAME_WE)
    add_executable(bench_${name} EXCLUDE_FROM_ALL ${source})
    target_compile_options(bench_${name} PRIVATE ${VSERDES_STRICT})
    target_link_libraries(bench_${name} PRIVATE vserdes_internal)
endforeach()
