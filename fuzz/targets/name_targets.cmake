# Gives the fuzzer a name for each of its targets, which come from the catalogue of machines.
execute_process(COMMAND ${FUZZER} --list-targets OUTPUT_VARIABLE targets COMMAND_ERROR_IS_FATAL ANY)
string(REGEX MATCHALL "[^\n]+" targets "${targets}")
cmake_path(GET FUZZER PARENT_PATH folder)
foreach(target IN LISTS targets)
  file(CREATE_LINK lockstep-fuzzer ${folder}/lockstep-fuzz-${target} SYMBOLIC)
endforeach()
