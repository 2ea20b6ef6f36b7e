find_package(benchmark CONFIG REQUIRED)

add_executable(salvo_sweeps sweeps.cpp)
target_link_libraries(salvo_sweeps PRIVATE salvo salvo_warnings benchmark::benchmark)
