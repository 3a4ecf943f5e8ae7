# The targets that a host links. The installed package and the source tree both define them here.

# A .mod file belongs to one compiler, so the host's own compiles the module, when a target needs it.
function(_hss_add_fortran name library sources)
  set(modules "${CMAKE_CURRENT_BINARY_DIR}/hss_${name}_modules")
  file(MAKE_DIRECTORY "${modules}")
  add_library(hss_${name} STATIC EXCLUDE_FROM_ALL "${sources}/hss.f90")
  set_target_properties(hss_${name} PROPERTIES Fortran_MODULE_DIRECTORY "${modules}" POSITION_INDEPENDENT_CODE ON)
  target_include_directories(hss_${name} INTERFACE "${modules}")
  target_link_libraries(hss_${name} PUBLIC ${library})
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
    _hss_add_fortran(fortran hss::hss "${arg_FORTRAN}")
    _hss_add_fortran(fortran_static hss::hss_static "${arg_FORTRAN}")
  endif()
endfunction()
