file(GLOB bench_sources CONFIGURE_DEPENDS *.cpp)
foreach(source IN LISTS bench_sources)
  cmake_path(GET source STEM name)
  add_executable(bench_${name} ${source})
  target_compile_definitions(bench_${name} PRIVATE LOCKSTEP_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  target_link_libraries(bench_${name} PRIVATE
    lockstep::lockstep fmt::fmt nlohmann_json::nlohmann_json)
endforeach()
