# Every installed file finds the others by a relative path, so the prefix may be moved.
include(CMakePackageConfigHelpers)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/sard)

install(TARGETS sard_sard sard_odeint sard_eigen EXPORT sard-targets)
install(DIRECTORY include/sard integration/sard DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(EXPORT sard-targets NAMESPACE sard:: DESTINATION ${package_dir})

write_basic_package_version_file(sard-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/sard-config.cmake cmake/find_boost.cmake
              ${PROJECT_BINARY_DIR}/sard-config-version.cmake
        DESTINATION ${package_dir})

file(RELATIVE_PATH include_from_pkgconfig
     ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(cmake/sard.pc.in sard.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/sard.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR TGZ)
  set(CPACK_SOURCE_IGNORE_FILES /build/ /\\\\.git/)
  include(CPack)
endif()
