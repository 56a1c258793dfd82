cmake_minimum_required(VERSION 3.25)
project(own_machine LANGUAGES CXX)

set(LOCKSTEP_GIT_URL "" CACHE STRING "Fetch and build Lockstep from here, in place of an installed copy")
set(LOCKSTEP_GIT_TAG main CACHE STRING "The branch, tag or commit to fetch")

if(LOCKSTEP_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(lockstep GIT_REPOSITORY ${LOCKSTEP_GIT_URL} GIT_TAG ${LOCKSTEP_GIT_TAG})
  FetchContent_MakeAvailable(lockstep)
else()
  find_package(lockstep REQUIRED)
endif()
find_package(Catch2 REQUIRED)

add_executable(marked_stack_test marked_stack_test.cpp)
target_link_libraries(marked_stack_test PRIVATE lockstep::lockstep Catch2::Catch2WithMain)

enable_testing()
add_test(NAME marked_stack COMMAND marked_stack_test)
set_tests_properties(marked_stack PROPERTIES ENVIRONMENT "RC_PARAMS=seed=1 max_success=1000")
