# What is installed and packaged: the program, the shared library with its CMake package, shell
# completion, the manual page and the docs.

set(CMAKE_INSTALL_LIBDIR lib CACHE PATH "Libraries, under the prefix")
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(staged ${PROJECT_BINARY_DIR}/staged)
file(MAKE_DIRECTORY ${staged})

file(CONFIGURE OUTPUT ${staged}/empty.cpp CONTENT "")

# The kernels are most of salvo's size, so the installed program and library share one copy. Where
# it is linked before their static library, nothing is taken from that.
set(exports ${PROJECT_SOURCE_DIR}/cmake/kernel_exports.map)
add_library(salvo_shared_kernels SHARED ${staged}/empty.cpp)
set_target_properties(salvo_shared_kernels PROPERTIES OUTPUT_NAME salvo-kernels-${PROJECT_VERSION}
                      LINK_DEPENDS ${exports})
target_link_libraries(salvo_shared_kernels PRIVATE $<LINK_LIBRARY:WHOLE_ARCHIVE,salvo_kernels>)
target_link_options(salvo_shared_kernels PRIVATE LINKER:--version-script=${exports})

# The commands, which the installed program shares with those that add problems of their own.
add_library(salvo_shared_commands SHARED $<TARGET_OBJECTS:salvo_commands>)
set_target_properties(salvo_shared_commands PROPERTIES OUTPUT_NAME salvo-commands-${PROJECT_VERSION}
                      LINK_DEPENDS ${exports} LINKER_LANGUAGE CXX)
target_link_libraries(salvo_shared_commands PRIVATE salvo_bench $<LINK_LIBRARY:WHOLE_ARCHIVE,salvo>
                      $<TARGET_LINKER_FILE:salvo_shared_kernels> CLI11::CLI11)
set_property(TARGET salvo_shared_commands PROPERTY LINK_LIBRARY_OVERRIDE_salvo WHOLE_ARCHIVE)
add_dependencies(salvo_shared_commands salvo_shared_kernels)
target_link_options(salvo_shared_commands PRIVATE LINKER:--version-script=${exports})

add_executable(salvo_program $<TARGET_OBJECTS:salvo_cli>)
set_target_properties(salvo_program PROPERTIES OUTPUT_NAME salvo LINKER_LANGUAGE CXX)
target_link_libraries(salvo_program PRIVATE salvo_shared_commands)
add_dependencies(salvo_program salvo_cli)

# Holds the rest of salvo that solves, and exports only include/salvo.
set(exports ${PROJECT_SOURCE_DIR}/cmake/exports.map)
add_library(salvo_shared SHARED ${staged}/empty.cpp)
add_library(salvo::salvo ALIAS salvo_shared)
# The SOVERSION rises whenever a struct of include/salvo changes. Options has grown since 0.1.
set_target_properties(salvo_shared PROPERTIES OUTPUT_NAME salvo EXPORT_NAME salvo
                      SOVERSION 0.2 LINK_DEPENDS ${exports})
# The kernels are named as a file, since a target would have to be part of the CMake package.
target_link_libraries(salvo_shared PRIVATE $<LINK_LIBRARY:WHOLE_ARCHIVE,salvo>
                      $<TARGET_LINKER_FILE:salvo_shared_kernels>)
add_dependencies(salvo_shared salvo_shared_kernels)
target_link_options(salvo_shared PRIVATE LINKER:--version-script=${exports})
target_compile_features(salvo_shared INTERFACE cxx_std_20)
target_sources(salvo_shared INTERFACE FILE_SET HEADERS BASE_DIRS include
               FILES include/salvo/error.h include/salvo/input.h include/salvo/outputs.h
                     include/salvo/routing.h include/salvo/solve.h include/salvo/verify.h)

install(TARGETS salvo_program)
install(TARGETS salvo_shared_kernels salvo_shared_commands
        LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR}/salvo)
install(TARGETS salvo_shared EXPORT salvo FILE_SET HEADERS)
# A problem from outside compiles the engine's kernels with its own, so it needs their headers.
set(engine_headers ${CMAKE_INSTALL_INCLUDEDIR}/salvo/extend/engine)
install(DIRECTORY include/salvo/extend DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/salvo)
install(DIRECTORY kernels DESTINATION ${engine_headers} FILES_MATCHING PATTERN *.h)
if(avx2 IN_LIST SALVO_TARGETS)
  find_path(SALVO_HIGHWAY_DIR hwy/highway.h REQUIRED)
  install(DIRECTORY ${SALVO_HIGHWAY_DIR}/hwy DESTINATION ${engine_headers}
          REGEX "/(contrib|tests|ops/(arm|loongarch|ppc|rvv|wasm)[^/]*)$" EXCLUDE)
endif()
install(FILES README.md LICENSE TYPE DOC)
install(FILES LICENSE TYPE DOC RENAME copyright)
install(DIRECTORY docs examples TYPE DOC)
install(DIRECTORY instances TYPE DOC PATTERN public EXCLUDE)

add_custom_target(salvo_installed ALL)
add_dependencies(salvo_installed salvo_program salvo_shared)

# Installs what the program prints when it is given the further arguments.
function(salvo_install_printed name destination)
  add_custom_command(OUTPUT ${staged}/${name} COMMAND salvo_cli ${ARGN} > ${staged}/${name}
                     DEPENDS salvo_cli COMMENT "Writing ${name}")
  target_sources(salvo_installed PRIVATE ${staged}/${name})
  install(FILES ${staged}/${name} DESTINATION ${destination})
endfunction()
salvo_install_printed(salvo.1 ${CMAKE_INSTALL_MANDIR}/man1 manual)
salvo_install_printed(salvo.bash ${CMAKE_INSTALL_DATADIR}/bash-completion/completions completion bash)
salvo_install_printed(salvo.fish ${CMAKE_INSTALL_DATADIR}/fish/vendor_completions.d completion fish)
# Debian's zsh reads only the second folder under /usr, and every other zsh only the first.
salvo_install_printed(_salvo ${CMAKE_INSTALL_DATADIR}/zsh/site-functions completion zsh)
install(FILES ${staged}/_salvo DESTINATION ${CMAKE_INSTALL_DATADIR}/zsh/vendor-completions)

# A conda environment is a cache that may go, so what salvo takes from it is installed too.
cmake_path(GET CMAKE_CXX_COMPILER PARENT_PATH toolchain)
cmake_path(GET toolchain PARENT_PATH toolchain)
set(binaries salvo_program salvo_shared salvo_shared_kernels salvo_shared_commands)
file(RELATIVE_PATH to_libraries ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
set(program_rpath "$ORIGIN/${to_libraries}/salvo:$ORIGIN/${to_libraries}/salvo/runtime")
set(library_rpath "$ORIGIN/salvo:$ORIGIN/salvo/runtime")
set(kernels_rpath "$ORIGIN:$ORIGIN/runtime")
set_target_properties(salvo_program PROPERTIES INSTALL_RPATH ${program_rpath})
set_target_properties(salvo_shared PROPERTIES INSTALL_RPATH ${library_rpath})
set_target_properties(salvo_shared_kernels salvo_shared_commands
                      PROPERTIES INSTALL_RPATH ${kernels_rpath})
foreach(target IN LISTS binaries)
  target_link_options(${target} PRIVATE LINKER:--as-needed)
endforeach()
# To change a search path on installing, CMake would pad it with empty entries, which mean the
# current folder. So these are built with their final paths, and laid out as they will be installed.
set_target_properties(${binaries} PROPERTIES BUILD_WITH_INSTALL_RPATH ON
                      RUNTIME_OUTPUT_DIRECTORY ${staged}/${CMAKE_INSTALL_BINDIR}
                      LIBRARY_OUTPUT_DIRECTORY ${staged}/${CMAKE_INSTALL_LIBDIR})
set_target_properties(salvo_shared_kernels salvo_shared_commands
                      PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${staged}/${CMAKE_INSTALL_LIBDIR}/salvo)
if(IS_DIRECTORY ${toolchain}/conda-meta)
  set(SALVO_BUNDLES ON)
  target_link_options(salvo_program PRIVATE LINKER:-rpath-link,${toolchain}/lib)
  # Unlike RUNPATH, RPATH outranks the LD_LIBRARY_PATH of a cluster's modules.
  foreach(target salvo_cli ${binaries})
    target_link_options(${target} PRIVATE LINKER:--disable-new-dtags)
  endforeach()
  file(REAL_PATH ${toolchain}/lib/libstdc++.so.6 runtime)
  string(REGEX REPLACE ".*\\.so\\." "" SALVO_RUNTIME_VERSION ${runtime})
  configure_file(cmake/Bundle.cmake.in ${staged}/Bundle.cmake @ONLY)
  set(salvo_bundle_code "set(program $<TARGET_FILE_NAME:salvo_program>)
                         set(kernels $<TARGET_FILE_NAME:salvo_shared_kernels>)
                         set(commands $<TARGET_FILE_NAME:salvo_shared_commands>)
                         include(\"${staged}/Bundle.cmake\")")
  install(CODE "set(library $<TARGET_FILE_NAME:salvo_shared>)
                ${salvo_bundle_code}")
else()
  set(SALVO_BUNDLES OFF)
  set_target_properties(${binaries} PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
  # These are compiled in, so no package that salvo depends on brings their licences.
  foreach(package libcli11-dev libhwy-dev libtomlplusplus-dev nlohmann-json3-dev)
    install(FILES /usr/share/doc/${package}/copyright OPTIONAL
            DESTINATION ${CMAKE_INSTALL_DOCDIR}/licences/${package})
  endforeach()
  if(cuda IN_LIST SALVO_TARGETS)
    install(FILES ${CUDAToolkit_BIN_DIR}/../EULA.txt OPTIONAL
            DESTINATION ${CMAKE_INSTALL_DOCDIR}/licences/cuda)
  endif()
endif()

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/salvo)
file(RELATIVE_PATH to_headers ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(cmake/salvoConfig.cmake.in ${staged}/salvoConfig.cmake @ONLY)
write_basic_package_version_file(${staged}/salvoConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(EXPORT salvo NAMESPACE salvo:: FILE salvoTargets.cmake DESTINATION ${package_folder})
install(FILES ${staged}/salvoConfig.cmake ${staged}/salvoConfigVersion.cmake cmake/Extend.cmake
              cmake/Targets.cmake DESTINATION ${package_folder})

if(NOT PROJECT_IS_TOP_LEVEL)
  return()
endif()
set(CPACK_GENERATOR TGZ DEB)
set(CPACK_PACKAGE_CONTACT "The salvo project" CACHE STRING "The Debian package's maintainer")
set(CPACK_PACKAGE_FILE_NAME salvo-${PROJECT_VERSION}-linux-${CMAKE_SYSTEM_PROCESSOR})
set(CPACK_PACKAGE_DESCRIPTION
    "Solves vehicle routing, machine scheduling, bus scheduling and freight allocation,
with the same result on a GPU and on a CPU. With the library and its CMake package.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
if(SALVO_BUNDLES)
  # As the sysroot of environment.yml.
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "libc6 (>= 2.28)")
else()
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
endif()
include(CPack)
