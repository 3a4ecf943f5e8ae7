# The targets that a host links. The installed package and the source tree both define them here.

# The host may have older policies. These hold for this file alone, and for its functions wherever they are called.
cmake_policy(VERSION 3.10...3.21)

# A library of one source, which the host's own compiler builds when a target needs it: a .mod file belongs to one
# compiler. Further arguments are what it links.
function(_hss_add_layer name source)
  set(modules "${CMAKE_CURRENT_BINARY_DIR}/hss_${name}_modules")
  file(MAKE_DIRECTORY "${modules}")
  add_library(hss_${name} STATIC EXCLUDE_FROM_ALL "${source}")
  set_target_properties(hss_${name} PROPERTIES Fortran_MODULE_DIRECTORY "${modules}" POSITION_INDEPENDENT_CODE ON)
  target_include_directories(hss_${name} INTERFACE "${modules}")
  target_link_libraries(hss_${name} PUBLIC ${ARGN})
  # A host's install(EXPORT) can name an imported target, but would have to install the one behind an alias.
  add_library(hss::${name} INTERFACE IMPORTED GLOBAL)
  target_link_libraries(hss::${name} INTERFACE hss_${name})
endfunction()

# LIBRARIES, HEADERS and FORTRAN are directories. GLOBAL shows the targets to parent directories.
function(_hss_add_targets)
  cmake_parse_arguments(PARSE_ARGV 0 arg GLOBAL "VERSION;LIBRARIES;HEADERS;FORTRAN" "")
  if(NOT TARGET hss::hss)
    string(REGEX MATCH "^[0-9]+" major ${arg_VERSION})
    add_library(hss::hss SHARED IMPORTED)
    set_target_properties(hss::hss PROPERTIES
      IMPORTED_LOCATION "${arg_LIBRARIES}/libhss.so.${arg_VERSION}"
      IMPORTED_SONAME libhss.so.${major})
    add_library(hss::hss_static STATIC IMPORTED)
    set_target_properties(hss::hss_static PROPERTIES
      IMPORTED_LOCATION "${arg_LIBRARIES}/libhss.a"
      INTERFACE_LINK_LIBRARIES "util;rt;pthread;m;dl")
    set_property(TARGET hss::hss hss::hss_static PROPERTY INTERFACE_INCLUDE_DIRECTORIES "${arg_HEADERS}")
    if(arg_GLOBAL)
      set_property(TARGET hss::hss hss::hss_static PROPERTY IMPORTED_GLOBAL ON)
    endif()
  endif()
  if(CMAKE_Fortran_COMPILER_LOADED AND NOT TARGET hss::fortran)
    _hss_add_layer(fortran "${arg_FORTRAN}/hss.f90" hss::hss)
    _hss_add_layer(fortran_static "${arg_FORTRAN}/hss.f90" hss::hss_static)
  endif()
endfunction()

# MPI libraries differ in their binary interfaces, so the host's own compiles the thin layer in `sources`. Further
# arguments go to find_package(MPI). If no target can be defined, `obstacle` is set to the reason.
function(_hss_add_mpi sources obstacle)
  if(CMAKE_C_COMPILER_LOADED)
    set(language C)
  elseif(CMAKE_CXX_COMPILER_LOADED)
    set(language CXX)
  else()
    set(${obstacle} "hss::mpi has a file in C: add C or CXX to the languages of the project." PARENT_SCOPE)
    return()
  endif()
  find_package(MPI ${ARGN} COMPONENTS ${language})
  if(NOT MPI_${language}_FOUND)
    set(${obstacle} "hss::mpi needs an MPI, and CMake finds none for ${language}." PARENT_SCOPE)
    return()
  endif()

  if(NOT TARGET hss::mpi)
    set(libraries MPI::MPI_${language})
    # Read as C++, mpi.h declares MPI's bindings for C++, which are in a library of their own.
    if(CMAKE_C_COMPILER_LOADED AND CMAKE_CXX_COMPILER_LOADED)
      find_package(MPI QUIET COMPONENTS CXX)
      if(MPI_CXX_FOUND)
        list(APPEND libraries MPI::MPI_CXX)
      endif()
    endif()
    set_source_files_properties("${sources}/hss_mpi.c" PROPERTIES LANGUAGE ${language})
    _hss_add_layer(mpi "${sources}/hss_mpi.c" hss::hss ${libraries})
    _hss_add_layer(mpi_static "${sources}/hss_mpi.c" hss::hss_static ${libraries})
  endif()
  if(TARGET hss::fortran AND NOT TARGET hss::mpi_fortran)
    find_package(MPI QUIET COMPONENTS Fortran)
    if(MPI_Fortran_FOUND)
      _hss_add_layer(mpi_fortran "${sources}/hss_mpi.f90" hss::fortran hss::mpi MPI::MPI_Fortran)
      _hss_add_layer(mpi_fortran_static "${sources}/hss_mpi.f90" hss::fortran_static hss::mpi_static MPI::MPI_Fortran)
    endif()
  endif()
endfunction()
