find_package(benchmark CONFIG REQUIRED)

add_executable(salvo_sweeps sweeps.cpp)
target_link_libraries(salvo_sweeps PRIVATE salvo salvo_warnings benchmark::benchmark)

add_executable(salvo_whole_model whole_model.cpp)
target_link_libraries(salvo_whole_model PRIVATE salvo salvo_warnings)
