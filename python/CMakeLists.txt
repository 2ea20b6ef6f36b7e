# What a wheel holds besides the Python sources: the module, the program and their libraries.
# pyproject.toml has this folder built, and installs only its component.

set(SALVO_OLDER_PYTHONS "" CACHE STRING "Interpreters before 3.12 that get a module of their own")

find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module
             OPTIONAL_COMPONENTS Development.SABIModule)
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir OUTPUT_VARIABLE nanobind_ROOT
                OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
find_package(nanobind CONFIG REQUIRED)

# The domain keeps it from sharing state with other modules, whose C++ runtime may be another.
nanobind_add_module(_core STABLE_ABI NB_DOMAIN salvo NB_SUPPRESS_WARNINGS module/module.cpp)
set(modules _core)

# nanobind's stable ABI begins with 3.12. An older interpreter prefers the file with its own suffix.
foreach(interpreter IN LISTS SALVO_OLDER_PYTHONS)
  execute_process(COMMAND ${interpreter} -I -c "import sysconfig as s; print(
    s.get_config_var('EXT_SUFFIX'), s.get_path('include'), sep=';', end='')"
                  OUTPUT_VARIABLE answer COMMAND_ERROR_IS_FATAL ANY)
  list(POP_FRONT answer suffix headers)
  string(MAKE_C_IDENTIFIER _core${suffix} module)
  add_library(${module} MODULE module/module.cpp ${NB_DIR}/src/nb_combined.cpp)
  set_target_properties(${module} PROPERTIES PREFIX "" OUTPUT_NAME _core SUFFIX ${suffix}
                        CXX_VISIBILITY_PRESET hidden)
  target_include_directories(${module} SYSTEM PRIVATE ${headers} ${NB_DIR}/include
                             ${NB_DIR}/ext/robin_map/include)
  target_compile_definitions(${module} PRIVATE NB_DOMAIN=salvo)
  target_compile_options(${module} PRIVATE -Os -fno-strict-aliasing)
  list(APPEND modules ${module})
endforeach()
set_source_files_properties(module/module.cpp PROPERTIES COMPILE_OPTIONS "${warnings}")

set(private ${CMAKE_INSTALL_LIBDIR}/salvo)
foreach(module IN LISTS modules)
  target_link_libraries(${module} PRIVATE salvo_shared_commands salvo_settings Threads::Threads)
  target_link_options(${module} PRIVATE LINKER:--as-needed
                      LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/module/exports.map)
  set_target_properties(${module} PROPERTIES INSTALL_RPATH $ORIGIN/${private}
                        BUILD_WITH_INSTALL_RPATH ON)
endforeach()
add_custom_target(salvo_wheel)
add_dependencies(salvo_wheel salvo_program ${modules})

install(TARGETS ${modules} LIBRARY DESTINATION . COMPONENT wheel)
install(TARGETS salvo_program COMPONENT wheel)
install(TARGETS salvo_shared_kernels salvo_shared_commands LIBRARY DESTINATION ${private} COMPONENT wheel)
if(SALVO_BUNDLES)
  find_program(SALVO_PATCHELF patchelf REQUIRED)
  install(CODE "${salvo_bundle_code}
                execute_process(COMMAND \"${CMAKE_CURRENT_SOURCE_DIR}/isolate\" \"\${CMAKE_INSTALL_PREFIX}\"
                                \"${SALVO_PATCHELF}\" \"${CMAKE_NM}\" COMMAND_ERROR_IS_FATAL ANY)"
          COMPONENT wheel)
endif()

set(solver "no HiGHS, and so no columns, exact, hybrid or pool of routes")
if(SALVO_HIGHS AND highs_FOUND)
  set(solver "HiGHS ${highs_VERSION}, and so every algorithm")
endif()
list(JOIN SALVO_TARGETS ", " targets)
message(NOTICE "salvo: this build has kernels for ${targets}; it has ${solver}")
