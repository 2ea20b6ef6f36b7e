cmake_minimum_required(VERSION 3.25)
project(salvo VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "Metaheuristic engine for routing and scheduling")

option(SALVO_VECTORS "Build the AVX2 and AVX-512 kernels" ON)
option(SALVO_CUDA "Build the cuda backend, if there is a toolkit" ON)
option(SALVO_EMULATED "Build the emulated backend, if there is a toolkit" ON)
option(SALVO_HIGHS "Build the methods that need HiGHS, if it is there" ON)
option(SALVO_TESTS "Build the tests and benchmarks" ON)
option(SALVO_SANITIZED_TESTS "Also build and run the tests under the sanitizers" OFF)
option(SALVO_UNITY "Compile each folder as one unit: faster from nothing, slower to change" ON)
option(SALVO_WERROR "Treat warnings in the source as errors" OFF)
option(SALVO_FATAL_SPILLS "Fail if a CUDA kernel spills registers" OFF)
set(SALVO_SANITIZE "" CACHE STRING "Sanitizers for the whole build, as -fsanitize takes them")

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

find_program(SALVO_CCACHE ccache)
if(SALVO_CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  # With a base folder, checkouts in different places share their objects.
  set(CMAKE_CXX_COMPILER_LAUNCHER ${CMAKE_COMMAND} -E env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR}
      ${SALVO_CCACHE})
  set(CMAKE_CUDA_COMPILER_LAUNCHER ${CMAKE_CXX_COMPILER_LAUNCHER})
endif()

find_package(CLI11 CONFIG REQUIRED)
find_package(fmt CONFIG REQUIRED)
find_package(nlohmann_json CONFIG REQUIRED)
find_package(OpenSSL REQUIRED COMPONENTS Crypto)
find_package(Threads REQUIRED)
find_package(tomlplusplus CONFIG REQUIRED)
find_package(ZLIB REQUIRED)
# Debian's CMake package for libzip insists on programs that are not installed with it.
find_path(SALVO_ZIP_DIR zip.h REQUIRED)
find_library(SALVO_ZIP_LIBRARY zip REQUIRED)
# Debian has no CMake package for uchardet or utf8proc.
find_path(SALVO_UCHARDET_DIR uchardet/uchardet.h REQUIRED)
find_library(SALVO_UCHARDET_LIBRARY uchardet REQUIRED)
find_path(SALVO_UTF8PROC_DIR utf8proc.h REQUIRED)
find_library(SALVO_UTF8PROC_LIBRARY utf8proc REQUIRED)
# iconv is a library of its own in conda's environment, and part of the C library elsewhere.
find_library(SALVO_ICONV_LIBRARY iconv HINTS ${SALVO_UCHARDET_DIR}/../lib NO_DEFAULT_PATH)

# What all code shares. Fused multiply-adds would make results differ between processors.
add_library(salvo_settings INTERFACE)
target_include_directories(salvo_settings INTERFACE ${PROJECT_SOURCE_DIR} include)
target_compile_options(salvo_settings INTERFACE
                       "$<$<COMPILE_LANGUAGE:CXX>:-ffp-contract=off;-fno-math-errno>")
target_link_libraries(salvo_settings INTERFACE fmt::fmt nlohmann_json::nlohmann_json)
if(SALVO_SANITIZE)
  target_compile_definitions(salvo_settings INTERFACE SALVO_SMALL_CODE)
  target_compile_options(salvo_settings INTERFACE
                         -fsanitize=${SALVO_SANITIZE} -fno-sanitize-recover=all)
  target_link_options(salvo_settings INTERFACE -fsanitize=${SALVO_SANITIZE})
endif()

set(warnings -Wall -Wextra -Wconversion -Wshadow $<$<BOOL:${SALVO_WERROR}>:-Werror>)
add_library(salvo_warnings INTERFACE)
target_compile_options(salvo_warnings INTERFACE "$<$<COMPILE_LANGUAGE:CXX>:${warnings}>")

# Most of a source's compile time goes to the libraries' headers, so a folder is one unit. A problem
# is two: what reads and writes its files, and the rest.
function(salvo_compile_by_folder target)
  get_target_property(sources ${target} SOURCES)
  list(FILTER sources EXCLUDE REGEX "/version.cpp$")
  foreach(source IN LISTS sources)
    cmake_path(GET source PARENT_PATH folder)
    file(RELATIVE_PATH folder ${PROJECT_SOURCE_DIR} ${folder})
    string(REGEX REPLACE "^(host/problems/[^/]+)$" "\\1/formats" folder ${folder})
    string(REGEX REPLACE "^(host/problems/[^/]+)/(model|check|search)$" "\\1" folder ${folder})
    string(MAKE_C_IDENTIFIER ${folder} group)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${SALVO_UNITY} UNITY_BUILD_MODE GROUP)
endfunction()

include(cmake/Kernels.cmake)

string(REPLACE GNU g++ compiler "${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}")
if(CMAKE_CUDA_COMPILER_VERSION)
  string(APPEND compiler ", nvcc ${CMAKE_CUDA_COMPILER_VERSION}")
endif()
add_custom_target(salvo_commit BYPRODUCTS version.cpp VERBATIM COMMENT "Noting the commit"
  COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR} -DVERSION=${PROJECT_VERSION}
          -DCOMPILER=${compiler}
          -DOUTPUT=${PROJECT_BINARY_DIR}/version.cpp -P ${PROJECT_SOURCE_DIR}/cmake/Commit.cmake)

set(cpu_sources kernels/backends/cpu/fork_join.cpp kernels/backends/cpu/thread_phases.cpp
                kernels/backends/cpu/thread_population.cpp)
add_library(salvo_kernels STATIC ${cpu_sources} kernels/engine/changes.cpp)
target_link_libraries(salvo_kernels PUBLIC salvo_settings PRIVATE salvo_warnings Threads::Threads)
salvo_compile_for(salvo_kernels kernels/backends/cuda/device_population.cu cuda emulated)
salvo_compile_for(salvo_kernels kernels/backends/emulated/block.cpp emulated)
salvo_compile_for(salvo_kernels kernels/backends/emulated/runtime.cpp emulated)
file(GLOB entries RELATIVE ${PROJECT_SOURCE_DIR} CONFIGURE_DEPENDS
     kernels/problems/*/*entry.cpp)
foreach(entry IN LISTS entries)
  salvo_compile_for(salvo_kernels ${entry} ${SALVO_TARGETS})
endforeach()

file(GLOB_RECURSE host_sources CONFIGURE_DEPENDS host/*.cpp)
file(GLOB bench_sources CONFIGURE_DEPENDS bench/*/*.cpp)
file(GLOB_RECURSE cli_sources CONFIGURE_DEPENDS host/cli/*.cpp)
list(REMOVE_ITEM host_sources ${cli_sources})
if(SALVO_HIGHS)
  find_package(highs 1.15 CONFIG QUIET)
endif()
if(SALVO_HIGHS AND highs_FOUND)
  list(FILTER host_sources EXCLUDE REGEX host/support/lp/no_solver.cpp$)
else()
  message(NOTICE "salvo: no HiGHS; leaving out columns, exact and set partitioning")
  list(FILTER host_sources EXCLUDE REGEX host/support/lp/highs.cpp$)
endif()

# What the host uses, and keeps to itself.
add_library(salvo_libraries INTERFACE)
target_link_libraries(salvo_libraries INTERFACE Threads::Threads OpenSSL::Crypto
                      tomlplusplus::tomlplusplus ZLIB::ZLIB ${SALVO_ZIP_LIBRARY} ${CMAKE_DL_LIBS}
                      ${SALVO_UCHARDET_LIBRARY} ${SALVO_UTF8PROC_LIBRARY})
if(SALVO_ICONV_LIBRARY)
  target_link_libraries(salvo_libraries INTERFACE ${SALVO_ICONV_LIBRARY})
endif()
target_include_directories(salvo_libraries SYSTEM INTERFACE ${SALVO_ZIP_DIR} ${SALVO_UCHARDET_DIR}
                           ${SALVO_UTF8PROC_DIR})
if(SALVO_HIGHS AND highs_FOUND)
  target_link_libraries(salvo_libraries INTERFACE highs::highs)
endif()

add_library(salvo STATIC ${host_sources} ${PROJECT_BINARY_DIR}/version.cpp)
add_dependencies(salvo salvo_commit)
salvo_compile_by_folder(salvo)
target_link_libraries(salvo PUBLIC salvo_kernels PRIVATE salvo_warnings salvo_libraries)

# Campaigns, speedup studies and reports.
add_library(salvo_bench STATIC ${bench_sources})
salvo_compile_by_folder(salvo_bench)
target_link_libraries(salvo_bench PUBLIC salvo PRIVATE salvo_warnings tomlplusplus::tomlplusplus)

# The command line without its main(), so that a program with problems of its own can link it too.
list(FILTER cli_sources EXCLUDE REGEX host/cli/main.cpp$)
add_library(salvo_commands OBJECT ${cli_sources})
target_link_libraries(salvo_commands PUBLIC salvo_bench CLI11::CLI11 PRIVATE salvo_warnings)
salvo_compile_by_folder(salvo_commands)

add_executable(salvo_cli host/cli/main.cpp)
set_target_properties(salvo_cli PROPERTIES OUTPUT_NAME salvo)
target_link_libraries(salvo_cli PRIVATE salvo_commands salvo_warnings)

# These are in shared libraries too, whose functions nothing replaces.
foreach(target salvo salvo_kernels salvo_bench salvo_commands)
  set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON)
  target_compile_options(${target} PRIVATE
      $<$<AND:$<CONFIG:Release>,$<COMPILE_LANGUAGE:CXX>>:-fno-semantic-interposition>)
endforeach()
# No search spends its time in these, and they compile far sooner so.
foreach(target salvo_bench salvo_commands)
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O1>)
endforeach()

include(cmake/Install.cmake)
if(SKBUILD)
  add_subdirectory(python)
endif()

if(SALVO_TESTS)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(bench)
  if(SALVO_SANITIZED_TESTS)
    include(cmake/Sanitized.cmake)
  endif()
endif()
