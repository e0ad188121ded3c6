file(GLOB sources CONFIGURE_DEPENDS *.c)
add_executable(vserdes_cli ${sources})
target_compile_options(vserdes_cli PRIVATE ${VSERDES_STRICT})
target_link_libraries(vserdes_cli PRIVATE vserdes::static m)
set_target_properties(vserdes_cli PROPERTIES OUTPUT_NAME vserdes
                      RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
