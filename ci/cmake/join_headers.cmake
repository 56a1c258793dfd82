# cmake -DSOURCE=CHECKOUT -DOUTPUT=FILE -P join_headers.cmake
# Writes lockstep.hpp with the project's headers in place of their includes. Only that one file is exported,
# so nobody comes to depend on how the source is laid out.
cmake_minimum_required(VERSION 3.25)

function(append_header header)
  get_property(seen GLOBAL PROPERTY seen_headers)
  if(header IN_LIST seen)
    return()
  endif()
  set_property(GLOBAL APPEND PROPERTY seen_headers ${header})
  file(READ ${SOURCE}/${header} text)
  set(own_include "#include \"([^\"]+)\"\n")
  string(REGEX MATCHALL ${own_include} includes "${text}")
  foreach(line IN LISTS includes)
    string(REGEX REPLACE ${own_include} "\\1" included "${line}")
    append_header(${included})
  endforeach()
  string(REGEX REPLACE "${own_include}|#pragma once\n" "" text "${text}")
  file(APPEND ${OUTPUT} "${text}")
endfunction()

file(WRITE ${OUTPUT} "#pragma once\n")
append_header(include/lockstep/lockstep.hpp)
