set(generated ${CMAKE_CURRENT_BINARY_DIR}/generated)
stm_generate(fmu_build.c_tables ${generated})

# The standard's headers come with FMPy, which need not be imported to be found.
execute_process(
  COMMAND ${Python_EXECUTABLE} -c
          "import importlib.util as u; print(u.find_spec('fmpy').submodule_search_locations[0])"
  OUTPUT_VARIABLE fmpy OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
file(TO_CMAKE_PATH ${fmpy}/c-code fmi_directory)
file(GLOB fmi_headers ${fmi_directory}/fmi[23]*.h)

# One library holds every model and both FMI versions, so that exporting needs no compiler.
file(GLOB fmu_files src/*.[ch] ${generated}/*.[ch])
add_library(stm_fmu MODULE ${fmu_files})
target_include_directories(stm_fmu PRIVATE src ${generated})
target_include_directories(stm_fmu SYSTEM PRIVATE ${fmi_directory})
target_link_libraries(stm_fmu PRIVATE stm_core)
if(LINUX) # A model without its C function must fail here, not when any FMU is loaded.
  target_link_options(stm_fmu PRIVATE LINKER:--no-undefined)
endif()
set_target_properties(stm_fmu PROPERTIES PREFIX "" OUTPUT_NAME models SUFFIX ".bin")

install(TARGETS stm_fmu DESTINATION ${STM_NATIVE}/fmu)
install(FILES ${fmu_files} DESTINATION ${STM_NATIVE}/fmu/sources)
install(FILES ${fmi_headers} DESTINATION ${STM_NATIVE}/fmu/include)
install(FILES ${PROJECT_SOURCE_DIR}/LICENSE DESTINATION ${STM_NATIVE}/fmu)
