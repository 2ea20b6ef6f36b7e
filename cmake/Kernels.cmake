# Finds what each backend needs, and compiles kernel sources once per target.

include(${CMAKE_CURRENT_LIST_DIR}/Targets.cmake)
set(SALVO_TARGETS scalar)

if(SALVO_VECTORS AND CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  find_package(hwy CONFIG REQUIRED)
  list(APPEND SALVO_TARGETS avx2 avx512)
  target_compile_definitions(salvo_settings INTERFACE SALVO_WITH_VECTORS)
  target_link_libraries(salvo_settings INTERFACE hwy::hwy)
else()
  message(NOTICE "salvo: leaving out vector instructions; the cpu backend runs scalar code")
endif()

if(SALVO_CUDA OR SALVO_EMULATED)
  find_package(CUDAToolkit 12 QUIET)
  if(NOT CUDAToolkit_FOUND)
    message(NOTICE "salvo: no CUDA toolkit 12 or later; leaving out the backends cuda and emulated")
  endif()
endif()

if(SALVO_CUDA AND CUDAToolkit_FOUND)
  salvo_enable_cuda()
  if(SALVO_WERROR)
    list(APPEND SALVO_FLAGS_cuda -Werror=all-warnings)
  endif()
  list(APPEND SALVO_TARGETS cuda)
  target_compile_definitions(salvo_settings INTERFACE SALVO_WITH_CUDA)
  target_link_libraries(salvo_settings INTERFACE $<LINK_ONLY:CUDA::cudart_static>)
endif()

if(SALVO_EMULATED AND CUDAToolkit_FOUND)
  find_package(Boost CONFIG REQUIRED COMPONENTS context)
  find_path(SALVO_THRUST_DIR thrust/version.h REQUIRED
            HINTS ${CUDAToolkit_INCLUDE_DIRS} PATH_SUFFIXES cccl)
  list(APPEND SALVO_FLAGS_emulated -isystem${SALVO_THRUST_DIR})
  list(APPEND SALVO_TARGETS emulated)
  target_compile_definitions(salvo_settings INTERFACE SALVO_WITH_EMULATED)
  target_link_libraries(salvo_settings INTERFACE Boost::context)
endif()

# Adds a source to a library once for each of these targets that the build has.
function(salvo_compile_for library source)
  string(MAKE_C_IDENTIFIER ${source} stem)
  foreach(target IN LISTS ARGN)
    if(NOT target IN_LIST SALVO_TARGETS)
      continue()
    endif()
    salvo_add_target_source(${library} ${stem} ${target}
                            "#include \"${source}\"  // NOLINT(bugprone-suspicious-include)\n")
    # A spill costs only speed, so by default it does not fail a user's build for some other card.
    if(SALVO_FATAL_SPILLS AND target STREQUAL cuda AND NOT source MATCHES "(large|day|factory|blocks)_entry")
      set_property(SOURCE ${salvo_source} APPEND PROPERTY COMPILE_OPTIONS
                   -Xptxas=--warn-on-spills,--warning-as-error)
    endif()
    # Emulated kernels are never timed, and compile in half the time so.
    if(target STREQUAL emulated)
      set_property(SOURCE ${salvo_source} APPEND PROPERTY COMPILE_OPTIONS -O1)
    endif()
    if(source MATCHES ^kernels/backends/emulated/)
      # The emulator's own loops would dominate the tests of a sanitized build.
      set_property(SOURCE ${salvo_source} APPEND PROPERTY COMPILE_OPTIONS -O2 -fno-sanitize=all)
    endif()
  endforeach()
endfunction()
