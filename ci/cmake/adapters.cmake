# What adapters need of the build: a TOML parser, and the files in adapters/ as text inside the library, so that
# the shipped adapters work wherever the library or the command is copied.
find_package(tomlplusplus REQUIRED)

function(lockstep_add_adapters target)
  set(folder "${PROJECT_SOURCE_DIR}/adapters")
  file(GLOB names CONFIGURE_DEPENDS RELATIVE "${folder}" "${folder}/*.toml" "${folder}/*.scm" "${folder}/*.rkt")
  set(rows "")
  foreach(name IN LISTS names)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${folder}/${name}")
    file(READ "${folder}/${name}" text)
    string(APPEND rows "      {\"${name}\", R\"lockstep(${text})lockstep\"},\n")
  endforeach()
  set(source "${CMAKE_CURRENT_BINARY_DIR}/shipped_files.cpp")
  configure_file("${CMAKE_CURRENT_FUNCTION_LIST_DIR}/shipped_files.cpp.in" "${source}" @ONLY)
  target_sources(${target} PRIVATE "${source}")
  target_link_libraries(${target} PRIVATE tomlplusplus::tomlplusplus)
endfunction()
