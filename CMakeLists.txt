# Builds hss through cargo and installs it as a C library. Everything is written into the build tree.
cmake_minimum_required(VERSION 3.21)

file(STRINGS Cargo.toml hss_version REGEX "^version = " LIMIT_COUNT 1)
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" hss_version "${hss_version}")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS Cargo.toml)
project(hss VERSION ${hss_version} LANGUAGES C
  DESCRIPTION "Seifert surfaces, cuts and vector potentials on finite-element meshes")

if(NOT CMAKE_SYSTEM_NAME STREQUAL "Linux")
  message(FATAL_ERROR "hss's CMake build supports Linux only. Use `cargo build --release` and include/hss.h.")
endif()

include(CMakePackageConfigHelpers)
include(GNUInstallDirs)
include(scripts/cmake/Cargo.cmake)
include(scripts/cmake/hssTargets.cmake)

# The interface only grows, so the SONAME follows the major version alone.
set(hss_soname libhss.so.${PROJECT_VERSION_MAJOR})
set(hss_shared libhss.so.${PROJECT_VERSION})
set(hss_lib "${PROJECT_BINARY_DIR}/lib")
set(hss_built "${PROJECT_BINARY_DIR}/cargo/${hss_cargo_output}")

# Cargo knows what is stale, so it runs on every build.
add_custom_target(hss_libraries ALL
  COMMAND ${hss_cargo} rustc ${hss_cargo_flags} --target-dir "${PROJECT_BINARY_DIR}/cargo" --package hss --lib
    --crate-type cdylib,staticlib -- -Clink-arg=-Wl,-soname,${hss_soname}
  COMMAND "${CMAKE_COMMAND}" -E make_directory "${hss_lib}"
  COMMAND "${CMAKE_COMMAND}" -E copy_if_different "${hss_built}/libhss.so" "${hss_lib}/${hss_shared}"
  COMMAND "${CMAKE_COMMAND}" -E create_symlink ${hss_shared} "${hss_lib}/${hss_soname}"
  COMMAND "${CMAKE_COMMAND}" -E create_symlink ${hss_soname} "${hss_lib}/libhss.so"
  COMMAND "${CMAKE_COMMAND}" "-DRAW=${hss_built}/libhss.a"
    "-DSHARED=${hss_lib}/${hss_shared}"
    "-DSEALED=${hss_lib}/libhss.a" "-DNM=${CMAKE_NM}" "-DLINKER=${CMAKE_LINKER}"
    "-DOBJCOPY=${CMAKE_OBJCOPY}" "-DAR=${CMAKE_AR}" -P "${PROJECT_SOURCE_DIR}/scripts/cmake/SealArchive.cmake"
  BYPRODUCTS "${hss_lib}/${hss_shared}" "${hss_lib}/libhss.a"
  COMMENT "Building libhss with cargo"
  WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}" USES_TERMINAL VERBATIM)

_hss_add_targets(GLOBAL VERSION ${PROJECT_VERSION} LIBRARIES "${hss_lib}"
  HEADERS "${PROJECT_SOURCE_DIR}/include" FORTRAN "${PROJECT_SOURCE_DIR}/fortran")
option(HSS_MPI "Define hss::mpi, which is built with the MPI that CMake finds" OFF)
if(HSS_MPI)
  _hss_add_mpi("${PROJECT_SOURCE_DIR}/mpi" hss_mpi_obstacle REQUIRED)
endif()
add_dependencies(hss::hss hss_libraries)
add_dependencies(hss::hss_static hss_libraries)

# Cargo's archive of the library leaves the command out.
if(EXISTS "${PROJECT_SOURCE_DIR}/cli/Cargo.toml")
  option(HSS_BUILD_COMMAND "Build and install the hss command" ${PROJECT_IS_TOP_LEVEL})
endif()
if(HSS_BUILD_COMMAND)
  # In the libraries' target directory, this build would overwrite them with others.
  add_custom_target(hss_command ALL
    COMMAND ${hss_cargo} build ${hss_cargo_flags} --target-dir "${PROJECT_BINARY_DIR}/cargo-command"
      --package hss-cli
    COMMENT "Building the hss command with cargo"
    WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}" USES_TERMINAL VERBATIM)
  install(PROGRAMS "${PROJECT_BINARY_DIR}/cargo-command/${hss_cargo_output}/hss" TYPE BIN)
endif()

# The installed files find each other by relative paths, so that the tree can be moved.
set(hss_package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/hss")
configure_package_config_file(scripts/cmake/hssConfig.cmake.in hssConfig.cmake
  INSTALL_DESTINATION "${hss_package_dir}" PATH_VARS CMAKE_INSTALL_LIBDIR CMAKE_INSTALL_INCLUDEDIR
  NO_CHECK_REQUIRED_COMPONENTS_MACRO)
write_basic_package_version_file(hssConfigVersion.cmake COMPATIBILITY SameMajorVersion)

file(RELATIVE_PATH hss_pc_prefix "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig" "${CMAKE_INSTALL_PREFIX}")
string(REGEX REPLACE "/$" "" hss_pc_prefix "${hss_pc_prefix}")
file(RELATIVE_PATH hss_pc_libdir "${CMAKE_INSTALL_PREFIX}" "${CMAKE_INSTALL_FULL_LIBDIR}")
file(RELATIVE_PATH hss_pc_includedir "${CMAKE_INSTALL_PREFIX}" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
get_target_property(hss_pc_private hss::hss_static INTERFACE_LINK_LIBRARIES)
list(JOIN hss_pc_private " -l" hss_pc_private)
configure_file(scripts/cmake/hss.pc.in hss.pc @ONLY)

install(FILES include/hss.h include/hss.hpp include/hss_mpi.h TYPE INCLUDE)
install(FILES mpi/hss_mpi.c mpi/hss_mpi.f90 mpi/hss_mpi_arguments.inc TYPE INCLUDE)
file(GLOB hss_fortran_files CONFIGURE_DEPENDS fortran/*.f90 fortran/*.inc)
install(FILES ${hss_fortran_files} TYPE INCLUDE)
install(FILES "${hss_lib}/libhss.a" "${hss_lib}/${hss_shared}" "${hss_lib}/${hss_soname}" "${hss_lib}/libhss.so"
  TYPE LIB)
install(FILES "${PROJECT_BINARY_DIR}/hssConfig.cmake" "${PROJECT_BINARY_DIR}/hssConfigVersion.cmake"
  scripts/cmake/hssTargets.cmake DESTINATION "${hss_package_dir}")
install(FILES "${PROJECT_BINARY_DIR}/hss.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
