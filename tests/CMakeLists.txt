# The command needs no Catch2, so its absence must not stop the first build.
find_package(Catch2 QUIET)
if(NOT Catch2_FOUND OR Catch2_VERSION VERSION_LESS 2.13)
  message(STATUS "Leaving out the tests, which need Catch2 2.13 or later")
  return()
endif()

file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS *.cpp)
add_executable(lockstep_tests ${test_sources})
target_link_libraries(lockstep_tests PRIVATE lockstep_internals Catch2::Catch2WithMain nlohmann_json::nlohmann_json)
set_source_files_properties(helpers/workspace.cpp PROPERTIES COMPILE_DEFINITIONS
  "LOCKSTEP_SOURCE_DIR=\"${PROJECT_SOURCE_DIR}\";LOCKSTEP_BINARY_DIR=\"${PROJECT_BINARY_DIR}\"")
# The work is in the library; optimising the tests themselves only slows the build.
target_compile_options(lockstep_tests PRIVATE -O0)
lockstep_unity_by_folder(lockstep_tests)
add_dependencies(lockstep_tests lockstep bench_faulty_server)

include(Catch)
# helpers/skip.cpp prints this. Catch2 3 takes SKIP_RETURN_CODE for itself.
set(skipped SKIP_REGULAR_EXPRESSION "not all that was asked for has passed")
# A test that hangs must not take the whole run with it.
set(bounded TIMEOUT 600)
catch_discover_tests(lockstep_tests PROPERTIES ${skipped} ${bounded})
# These take minutes and a second build, so the test presets leave them to ci/test-campaigns.
catch_discover_tests(lockstep_tests TEST_SPEC [fuzzer] TEST_LIST campaign_tests
                     PROPERTIES ${skipped} ${bounded} LABELS campaigns)
