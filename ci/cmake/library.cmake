# The library, which is everything but the command and the fuzz targets.

# Sources are found by pattern, so that a new machine takes its own file and a line in the catalogue.
file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS
  support/*.cpp language/*.cpp machines/*.cpp generators/*.cpp oracles/*.cpp adapters/*.cpp reports/*.cpp
  fuzz/campaign/*.cpp fuzz/equiv/*.cpp fuzz/findings/*.cpp)
file(GLOB job_sources CONFIGURE_DEPENDS fuzz/*.cpp)

add_library(lockstep_library STATIC ${library_sources} ${job_sources})
add_library(lockstep::lockstep ALIAS lockstep_library)
set_target_properties(lockstep_library PROPERTIES OUTPUT_NAME lockstep EXPORT_NAME lockstep)
target_compile_features(lockstep_library PUBLIC cxx_std_20)
target_compile_options(lockstep_library PRIVATE ${LOCKSTEP_TUNING})
target_link_libraries(lockstep_library
  PUBLIC rapidcheck
  PRIVATE Threads::Threads fmt::fmt spdlog::spdlog nlohmann_json::nlohmann_json)

# This machine's steps are so short that one shared indirect jump is much of their cost.
set_source_files_properties(machines/shift/bytecode.cpp PROPERTIES COMPILE_OPTIONS -fno-jump-tables)

include(${CMAKE_CURRENT_LIST_DIR}/adapters.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/reports.cmake)
lockstep_unity_by_folder(lockstep_library)
lockstep_optimise_less(lockstep_library adapters adapters_languages fuzz_campaign fuzz_findings reports reports_html)

# Another project sees one header, whether it installs Lockstep or fetches it. Folders with names as common as
# support/ must not reach its include path.
set(public_header ${PROJECT_BINARY_DIR}/include/lockstep/lockstep.hpp)
file(GLOB_RECURSE headers CONFIGURE_DEPENDS
  include/*.hpp support/*.hpp language/*.hpp machines/*.hpp generators/*.hpp oracles/*.hpp fuzz/*.hpp)
add_custom_command(OUTPUT ${public_header} DEPENDS ${headers} VERBATIM
  COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR} -DOUTPUT=${public_header}
          -P ${CMAKE_CURRENT_LIST_DIR}/join_headers.cmake)
add_custom_target(lockstep_header DEPENDS ${public_header})
add_dependencies(lockstep_library lockstep_header)
target_include_directories(lockstep_library
  PRIVATE ${PROJECT_SOURCE_DIR}
  INTERFACE $<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/include>)

# What Lockstep's own programs link: the library with all its headers.
add_library(lockstep_internals INTERFACE)
target_include_directories(lockstep_internals INTERFACE ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/include)
target_link_libraries(lockstep_internals INTERFACE lockstep_library fmt::fmt)
