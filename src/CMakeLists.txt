# Sources are found by pattern, so that a new machine takes its own file and a line in the catalogue.
file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS lockstep/*.cpp)
list(FILTER library_sources EXCLUDE REGEX "/src/lockstep/cli/[^/]*$")
file(GLOB cli_sources CONFIGURE_DEPENDS lockstep/cli/*.cpp)

add_library(lockstep_library STATIC ${library_sources})
add_library(lockstep::lockstep ALIAS lockstep_library)
set_target_properties(lockstep_library PROPERTIES OUTPUT_NAME lockstep EXPORT_NAME lockstep)
target_compile_features(lockstep_library PUBLIC cxx_std_20)
target_include_directories(lockstep_library PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}>)
target_link_libraries(lockstep_library
  PUBLIC rapidcheck
  PRIVATE Threads::Threads fmt::fmt spdlog::spdlog nlohmann_json::nlohmann_json)

include(${PROJECT_SOURCE_DIR}/cmake/Adapters.cmake)
lockstep_add_adapters(lockstep_library)

add_executable(lockstep ${cli_sources})
set_target_properties(lockstep PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_compile_definitions(lockstep PRIVATE LOCKSTEP_VERSION="${PROJECT_VERSION}")
target_link_libraries(lockstep PRIVATE lockstep::lockstep CLI11::CLI11 fmt::fmt spdlog::spdlog)
install(TARGETS lockstep)
