# The toolchain of the presets that need clang. -DCMAKE_CXX_COMPILER names another.
if(NOT CMAKE_CXX_COMPILER)
  execute_process(COMMAND ${CMAKE_CURRENT_LIST_DIR}/../find-clang OUTPUT_VARIABLE clang OUTPUT_STRIP_TRAILING_WHITESPACE)
  if(NOT clang)
    message(FATAL_ERROR "This preset needs clang 16 or later, with libFuzzer and the sanitizers' libraries")
  endif()
  set(CMAKE_CXX_COMPILER ${clang} CACHE FILEPATH "The C++ compiler")
endif()
