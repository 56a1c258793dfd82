# Sources are found by pattern, so that a new machine takes its own file and a line in the catalogue.
file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS lockstep/*.cpp)
list(FILTER library_sources EXCLUDE REGEX "/src/lockstep/cli/[^/]*$")
file(GLOB cli_sources CONFIGURE_DEPENDS lockstep/cli/*.cpp)
list(FILTER cli_sources EXCLUDE REGEX "/main.cpp$")

add_library(lockstep_library STATIC ${library_sources})
add_library(lockstep::lockstep ALIAS lockstep_library)
set_target_properties(lockstep_library PROPERTIES OUTPUT_NAME lockstep EXPORT_NAME lockstep)
target_compile_features(lockstep_library PUBLIC cxx_std_20)
target_compile_options(lockstep_library PRIVATE ${LOCKSTEP_TUNING})
target_include_directories(lockstep_library PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}>)
target_link_libraries(lockstep_library
  PUBLIC rapidcheck
  PRIVATE Threads::Threads fmt::fmt spdlog::spdlog nlohmann_json::nlohmann_json)

include(${PROJECT_SOURCE_DIR}/cmake/adapters.cmake)
lockstep_add_adapters(lockstep_library)

# Apart from main, so that the man page can be made from the commands too.
add_library(lockstep_commands STATIC ${cli_sources})
target_compile_definitions(lockstep_commands PUBLIC LOCKSTEP_VERSION="${PROJECT_VERSION}")
target_link_libraries(lockstep_commands PUBLIC lockstep::lockstep fmt::fmt spdlog::spdlog)

add_executable(lockstep lockstep/cli/main.cpp)
set_target_properties(lockstep PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR} UNITY_BUILD OFF)
target_link_libraries(lockstep PRIVATE lockstep_commands CLI11::CLI11)

# This machine's steps are so short that one shared indirect jump is much of their cost.
set_source_files_properties(lockstep/machines/shift/bytecode.cpp PROPERTIES COMPILE_OPTIONS -fno-jump-tables)
