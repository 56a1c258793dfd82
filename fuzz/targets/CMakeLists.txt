# The libFuzzer targets. They need a build of their own, by clang: the preset `fuzz`, or build.sh.
set(LOCKSTEP_FUZZING_ENGINE "" CACHE STRING "What to link the fuzz targets with; empty to leave them out")
option(LOCKSTEP_INSTALL_BUILDS_FUZZER "When installing, build the fuzz targets too if clang is there" OFF)

# Declared in every build, so that the linter reads them.
add_library(lockstep_subjects OBJECT EXCLUDE_FROM_ALL
  bytes.cpp driver.cpp machines.cpp reader.cpp supervised.cpp suspension.cpp)
target_link_libraries(lockstep_subjects PUBLIC lockstep_internals)

set(LOCKSTEP_BUILT_FUZZER "")
if(LOCKSTEP_FUZZING_ENGINE)
  # Counters on edges only: tracing comparisons is slow, and tells a mutator of trees nothing.
  target_compile_options(lockstep_library PRIVATE -fsanitize-coverage=inline-8bit-counters,pc-table
                         -fsanitize-coverage-ignorelist=${CMAKE_CURRENT_SOURCE_DIR}/no-coverage.txt)
  # The command's own code is seldom run, and optimising it under the sanitizers takes long.
  target_compile_options(lockstep PRIVATE -O0)
  target_compile_options(lockstep_commands PRIVATE -O0)
  # Where $CXXFLAGS asks for counters everywhere, the compiler's names for their ends would clash with ours.
  target_compile_options(lockstep_subjects PRIVATE -fno-sanitize=fuzzer,fuzzer-no-link)
  separate_arguments(engine UNIX_COMMAND "${LOCKSTEP_FUZZING_ENGINE}")

  add_executable(lockstep-fuzzer unchanged.cpp)
  add_executable(lockstep-fuzzer-planted EXCLUDE_FROM_ALL testing/planted.cpp)
  target_link_libraries(lockstep-fuzzer PRIVATE lockstep_subjects ${engine})
  target_link_libraries(lockstep-fuzzer-planted PRIVATE lockstep_subjects ${engine})
  add_custom_command(TARGET lockstep-fuzzer POST_BUILD VERBATIM
    COMMAND ${CMAKE_COMMAND} -DFUZZER=$<TARGET_FILE:lockstep-fuzzer> -P ${CMAKE_CURRENT_SOURCE_DIR}/name_targets.cmake)
  set(LOCKSTEP_BUILT_FUZZER ${CMAKE_CURRENT_BINARY_DIR}/lockstep-fuzzer)
endif()

if(LOCKSTEP_INSTALL)
  # The command looks for it from its own folder.
  cmake_path(GET CMAKE_INSTALL_BINDIR PARENT_PATH above_commands)
  cmake_path(APPEND above_commands libexec lockstep OUTPUT_VARIABLE LOCKSTEP_FUZZER_DESTINATION)
  configure_file(install.cmake.in install.cmake @ONLY)
  install(SCRIPT ${CMAKE_CURRENT_BINARY_DIR}/install.cmake)
endif()
