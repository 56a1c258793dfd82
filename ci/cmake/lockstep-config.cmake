include(CMakeFindDependencyMacro)

# The library is static, so whoever links it links these too.
find_dependency(Threads)
find_dependency(fmt)
find_dependency(nlohmann_json)
find_dependency(pugixml)
find_dependency(rapidcheck)
find_dependency(spdlog)
find_dependency(tomlplusplus)

include(${CMAKE_CURRENT_LIST_DIR}/lockstep-targets.cmake)
