find_package(GTest CONFIG REQUIRED)
include(GoogleTest)

file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS *.cpp)
if(NOT emulated IN_LIST SALVO_TARGETS)
  list(FILTER test_sources EXCLUDE REGEX "/emulated_")
endif()

list(FILTER test_sources EXCLUDE REGEX "/tests/(driver|programs)/")
add_library(salvo_broken_driver SHARED driver/broken_driver.cpp)
set_target_properties(salvo_broken_driver PROPERTIES OUTPUT_NAME cuda SOVERSION 1
                      LIBRARY_OUTPUT_DIRECTORY driver)

add_executable(salvo_extended programs/extended.cpp)
target_link_libraries(salvo_extended PRIVATE salvo_commands)

add_executable(salvo_tests ${test_sources})
salvo_compile_by_folder(salvo_tests)
# Optimising the tests themselves would take longer than running them.
target_compile_options(salvo_tests PRIVATE -O0)
target_precompile_headers(salvo_tests PRIVATE <gtest/gtest.h> <nlohmann/json.hpp> <fmt/format.h>)
target_link_libraries(salvo_tests PRIVATE salvo_bench GTest::gtest_main ZLIB::ZLIB)
target_compile_definitions(salvo_tests PRIVATE SALVO_PROGRAM="$<TARGET_FILE:salvo_cli>"
                                               SALVO_SOURCE="${PROJECT_SOURCE_DIR}"
                           SALVO_EXTENDED="$<TARGET_FILE:salvo_extended>"
                           SALVO_BROKEN_DRIVER="$<TARGET_FILE_DIR:salvo_broken_driver>")
find_program(SALVO_HIGHS_PROGRAM highs)
if(SALVO_HIGHS AND highs_FOUND AND SALVO_HIGHS_PROGRAM)
  target_compile_definitions(salvo_tests PRIVATE SALVO_HIGHS_PROGRAM="${SALVO_HIGHS_PROGRAM}")
endif()
add_dependencies(salvo_tests salvo_cli salvo_extended salvo_broken_driver)
gtest_discover_tests(salvo_tests DISCOVERY_MODE PRE_TEST PROPERTIES TIMEOUT 300)

# Tests that are scripts. One that ends with 77 has said why it cannot run here.
function(salvo_add_script_test name script)
  add_test(NAME ${name} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/${script} ${ARGN})
  set_tests_properties(${name} PROPERTIES TIMEOUT 300 SKIP_RETURN_CODE 77)
endfunction()
if(NOT SALVO_SANITIZE)
  find_program(SALVO_USERS_COMPILER c++ PATHS /usr/bin NO_DEFAULT_PATH)
  set(users_compiler $<IF:$<BOOL:${SALVO_USERS_COMPILER}>,${SALVO_USERS_COMPILER},${CMAKE_CXX_COMPILER}>)
  foreach(kind prefix archive debian)
    salvo_add_script_test(Installed.${kind} install/packages.sh ${PROJECT_BINARY_DIR} ${kind}
                          ${CMAKE_COMMAND} ${users_compiler})
    # Each installation writes to the build's folder.
    set_tests_properties(Installed.${kind} PROPERTIES RESOURCE_LOCK installation)
  endforeach()
  # The change to a built-in problem compiles all its presets again, so it takes fewer targets.
  set(one_target scalar)
  if(emulated IN_LIST SALVO_TARGETS)
    set(one_target emulated)
  endif()
  salvo_add_script_test(Installed.latency install/extensions.sh ${PROJECT_BINARY_DIR} latency
                        ${CMAKE_COMMAND} ${users_compiler} -DCMAKE_CUDA_ARCHITECTURES=90-real)
  salvo_add_script_test(Installed.own_search install/extensions.sh ${PROJECT_BINARY_DIR} own_search
                        ${CMAKE_COMMAND} ${users_compiler} -DSALVO_KERNEL_TARGETS=${one_target})
  set_tests_properties(Installed.latency Installed.own_search
                       PROPERTIES RESOURCE_LOCK installation TIMEOUT 600)
  salvo_add_script_test(Installed.python python/run.sh $<TARGET_FILE:salvo_cli>)
  # It builds the wheel, which without ccache's objects takes as long as a first build.
  set_tests_properties(Installed.python PROPERTIES TIMEOUT 1800 COST 1000)
  salvo_add_script_test(Guide.ShowsOnlyCompiledCode guide.sh)
  salvo_add_script_test(Guide.EveryCommandRuns documented.sh $<TARGET_FILE:salvo_cli>)
  salvo_add_script_test(Scripts.CompileForTheGpusThatAreThere install/architectures.sh)
  salvo_add_script_test(Layers.IncludesPointOneWay layers.sh)
  foreach(shell bash zsh fish groff)
    salvo_add_script_test(Described.${shell} install/shells.sh $<TARGET_FILE:salvo_cli> ${shell})
  endforeach()
endif()
