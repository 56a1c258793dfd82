# What the JUnit and HTML reports add to the library: an XML writer, and the page's style sheet and script as
# text, each with the digest by which the page's content-security policy allows it.
find_package(pugixml REQUIRED)
target_link_libraries(lockstep_library PRIVATE pugixml::pugixml)

block()
  set(style_sheet_file "${PROJECT_SOURCE_DIR}/reports/html/report.css")
  set(script_file "${PROJECT_SOURCE_DIR}/reports/html/stepper.js")
  foreach(asset IN ITEMS style_sheet script)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${${asset}_file}")
    file(READ "${${asset}_file}" ${asset})
    string(SHA256 ${asset}_sha256 "${${asset}}")
  endforeach()
  configure_file("${CMAKE_CURRENT_LIST_DIR}/html_assets.cpp.in" "${PROJECT_BINARY_DIR}/html_assets.cpp" @ONLY)
  target_sources(lockstep_library PRIVATE "${PROJECT_BINARY_DIR}/html_assets.cpp")
endblock()
