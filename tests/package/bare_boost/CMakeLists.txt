# A user whose Boost is the folder HEADERS. FINDER is `sard` or `parent`, and HOW is `package` or
# `source`. It is only configured.
cmake_minimum_required(VERSION 3.21)
project(with_bare_boost CXX)

if(FINDER STREQUAL parent)
  find_path(Boost_INCLUDE_DIR boost/version.hpp PATHS ${HEADERS} NO_DEFAULT_PATH)
else()
  set(Boost_ROOT ${HEADERS})
endif()
if(HOW STREQUAL package)
  find_package(sard REQUIRED)
  get_target_property(folders Boost::headers INTERFACE_INCLUDE_DIRECTORIES)
else()
  add_subdirectory(../../.. sard)
  # An imported target is seen only in the directory that made it.
  get_directory_property(folders DIRECTORY ../../.. DEFINITION Boost_INCLUDE_DIR)
endif()

if(NOT folders STREQUAL HEADERS)
  message(FATAL_ERROR "sard chose another Boost: ${folders}")
endif()
