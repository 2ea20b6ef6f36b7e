# The tests again under the sanitizers, without a second build: only some folders are compiled
# again, and the linker takes their objects before those of the libraries. So each folder must
# be a whole unity group, or several.

# Adds the program salvo_NAME, and the tests that `filter` selects with "NAME." before their names.
function(salvo_add_sanitized name)
  cmake_parse_arguments(PARSE_ARGV 1 "" "" "SANITIZE;FILTER" "FOLDERS;KERNEL_OPTIONS")
  add_library(salvo_${name}_settings INTERFACE)
  target_compile_definitions(salvo_${name}_settings INTERFACE SALVO_SMALL_CODE)
  # tests/fuzz/CMakeLists.txt says why one check is off.
  target_compile_options(salvo_${name}_settings INTERFACE -fsanitize=${_SANITIZE}
                         -fno-sanitize=unreachable -fno-sanitize-recover=all -O0 -w)

  # An unoptimised kernel would run for longer than an optimised one compiles.
  add_library(salvo_${name}_kernels OBJECT ${cpu_sources})
  foreach(entry IN LISTS entries)
    salvo_compile_for(salvo_${name}_kernels ${entry} scalar)
  endforeach()
  add_library(salvo_${name}_fast INTERFACE)
  target_compile_options(salvo_${name}_fast INTERFACE -Og ${_KERNEL_OPTIONS})
  target_link_libraries(salvo_${name}_kernels PRIVATE salvo_settings Threads::Threads
                        salvo_${name}_settings salvo_${name}_fast)

  set(sources "")
  foreach(folder IN LISTS _FOLDERS)
    set(found ${host_sources} ${bench_sources})
    list(FILTER found INCLUDE REGEX "/${folder}/")
    if(NOT found)
      message(FATAL_ERROR "salvo: ${folder} has no sources for the ${name} sanitizer")
    endif()
    list(APPEND sources ${found})
  endforeach()
  list(REMOVE_DUPLICATES sources)
  add_library(salvo_${name}_host OBJECT ${sources})
  salvo_compile_by_folder(salvo_${name}_host)
  target_link_libraries(salvo_${name}_host PRIVATE salvo_settings salvo_libraries
                        salvo_${name}_settings)

  set(objects $<TARGET_OBJECTS:salvo_${name}_kernels> $<TARGET_OBJECTS:salvo_${name}_host>)
  add_executable(salvo_${name} ${objects} $<TARGET_OBJECTS:salvo_cli>
                 $<TARGET_OBJECTS:salvo_commands>)
  add_executable(salvo_${name}_tests ${objects} $<TARGET_OBJECTS:salvo_tests>)
  foreach(program salvo_${name} salvo_${name}_tests)
    target_link_options(${program} PRIVATE -fsanitize=${_SANITIZE})
    set_target_properties(${program} PROPERTIES LINKER_LANGUAGE CXX)
  endforeach()
  target_link_libraries(salvo_${name} PRIVATE salvo_bench)
  target_link_libraries(salvo_${name}_tests PRIVATE salvo_bench GTest::gtest_main ZLIB::ZLIB)
  add_dependencies(salvo_${name} salvo_cli)
  add_dependencies(salvo_${name}_tests salvo_tests salvo_${name})
  gtest_discover_tests(salvo_${name}_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60
      TEST_PREFIX ${name}. TEST_FILTER ${_FILTER}
      PROPERTIES TIMEOUT 300
                 ENVIRONMENT_MODIFICATION SALVO_PROGRAM=set:${PROJECT_BINARY_DIR}/salvo_${name})
endfunction()

find_package(GTest CONFIG REQUIRED)

# These run the same code as other tests, only longer; or they mostly wait for other programs.
set(long *Slurm* *Killed* *Kills* HostileReport.The* Conventions.Irace* Conventions.Downloads*
    *LargeInstance* Reference/*/15 Reference/*/3? Reference/*/65
    *Selftest* *_best *_first *EachImproves* *SeedRule* *EveryEnd* *TabuList* *DivesTake*
    RoutePool.* *Optimum/1 *Optimum/2 *Optimum/3 *Bound/ils *Bound/ga *Bound/sa *Bound/dive
    Emulated.*Barrier* *FillsAGrid* *EveryAlgorithmTakesOnePath/ga* *GainsMoreFromItsTrials*
    *GpuFails/buses* *GpuFails/freight* *GpuFails/pool* *GpuFails/rich* *NeedsMoreWork*
    *BranchingProves* *NeedsFewerSweeps* *LiesBetween* *CutsShortReplays/sa
    *CutsShortReplays/ga *CutsShortReplays/ils Threads.*TimeLimited* Threads/*/ga_multiple
    Emulated.TheOrderOfThreads* *tabu_multiple *SingleMovesAlone* *AndNoBoundPassesIt *CountsItsTime*
    *Invariance* Faults/*/? Faults/*/1? Faults/*/4? OneEngine/* OneEngine.Latitudes* *OutOfMinutes*
    Baselines.TakeOnePath* Baselines.*HalfTheSweeps Plan.ThePage* Warnings.* Acceptance.Each*
    Outputs.ASignalEndsEvery* Counts.NamesAndBits* Traces.HaveARow* WorkingDay.RegionsServe* VehiclesFirst.Removing*
    *TinyInstancesOfEveryKind* *StatesLiveInShared* *TooLargeForAMatrix* BusNetworks.Links*
    *AboveAValidBound/ga *AboveAValidBound/memetic *AboveAValidBound/rvnd *AboveAValidBound/sa)
list(JOIN long : long)
salvo_add_sanitized(address SANITIZE address,undefined FILTER -${long}
                    FOLDERS host bench)
# Without vectors the cpu backend runs the scalar kernels, which are the ones that are watched.
salvo_add_sanitized(thread SANITIZE thread FILTER Threads*-*_best:*_first
                    FOLDERS host/api host/engine host/support/lp host/problems/mdvsp
                    KERNEL_OPTIONS -USALVO_WITH_VECTORS)
