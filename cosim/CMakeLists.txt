# The Verilog modules, and their C side: by DPI-C for Verilator, and by VPI for Icarus. Each of the
# two libraries holds all of libvserdes, so that a simulation needs no library path.

set(home ${CMAKE_INSTALL_LIBDIR}/vserdes)

add_library(vserdes_cosim OBJECT chips.c instance.c video.c)
target_compile_options(vserdes_cosim PRIVATE ${VSERDES_STRICT})
target_link_libraries(vserdes_cosim PUBLIC vserdes::static m)

# With no soname, a program that is linked to it remembers its whole path.
add_library(vserdes_dpi MODULE)
target_link_libraries(vserdes_dpi PRIVATE vserdes_cosim)
set_target_properties(vserdes_dpi PROPERTIES PREFIX "" OUTPUT_NAME vserdes-dpi)
install(TARGETS vserdes_dpi DESTINATION ${home})
set(simulators verilator)

find_path(VSERDES_ICARUS_INCLUDE iverilog/vpi_user.h)
if(VSERDES_ICARUS_INCLUDE)
    add_library(vserdes_vpi MODULE vpi.c)
    target_include_directories(vserdes_vpi SYSTEM PRIVATE ${VSERDES_ICARUS_INCLUDE}/iverilog)
    target_compile_options(vserdes_vpi PRIVATE ${VSERDES_STRICT})
    target_link_libraries(vserdes_vpi PRIVATE vserdes_cosim)
    set_target_properties(vserdes_vpi PROPERTIES PREFIX "" OUTPUT_NAME vserdes SUFFIX .vpi)
    install(TARGETS vserdes_vpi DESTINATION ${home})
    list(APPEND simulators icarus)
else()
    message(STATUS "Icarus Verilog is not installed, so its module is left out")
endif()

install(DIRECTORY hdl DESTINATION ${home})

# One pkg-config file for each simulator as installed, and one for use from the build folder.
foreach(simulator IN LISTS simulators)
    set(libraries "\${pcfiledir}/../vserdes")
    set(modules "\${libraries}/hdl")
    configure_file(vserdes-${simulator}.pc.in installed/vserdes-${simulator}.pc @ONLY)
    install(FILES ${CMAKE_CURRENT_BINARY_DIR}/installed/vserdes-${simulator}.pc
            DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

    set(libraries ${CMAKE_CURRENT_BINARY_DIR})
    set(modules ${CMAKE_CURRENT_SOURCE_DIR}/hdl)
    configure_file(vserdes-${simulator}.pc.in vserdes-${simulator}.pc @ONLY)
endforeach()
