# Every C++ block of the manual is compiled and run, one program a page, and must print what the
# page shows.
file(GLOB pages CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/README.md ${PROJECT_SOURCE_DIR}/docs/*.md)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${pages})

add_custom_target(snippets)
foreach(page ${pages})
  file(STRINGS ${page} has_code REGEX "^```cpp")
  if(NOT has_code)
    continue()
  endif()
  get_filename_component(name ${page} NAME_WE)
  add_custom_command(OUTPUT ${name}.cpp DEPENDS ${page} snippets.py
    COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/snippets.py cpp ${page} ${name}.cpp)
  add_executable(docs_${name} ${name}.cpp)
  target_link_libraries(docs_${name} PRIVATE sard::odeint sard::eigen sard_warnings)
  target_compile_options(docs_${name} PRIVATE -O0)
  add_test(NAME docs_${name} COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/snippets.py
    text ${page} ${CMAKE_CROSSCOMPILING_EMULATOR} $<TARGET_FILE:docs_${name}>)
  set_tests_properties(docs_${name} PROPERTIES LABELS docs)
  add_dependencies(snippets docs_${name})
endforeach()
