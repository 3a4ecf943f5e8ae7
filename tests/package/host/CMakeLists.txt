# A host that gets hss from GIT_URL, from the folder SOURCES or else from an installation, and links
# it both ways from each of LANGUAGES.
cmake_minimum_required(VERSION 3.21)
project(host LANGUAGES ${LANGUAGES})

if(GIT_URL)
  include(FetchContent)
  FetchContent_Declare(hss GIT_REPOSITORY "${GIT_URL}" GIT_TAG main)
  FetchContent_MakeAvailable(hss)
elseif(SOURCES)
  add_subdirectory("${SOURCES}" hss EXCLUDE_FROM_ALL)
else()
  find_package(hss ${WANTED} REQUIRED)
  # Large projects look for a package more than once.
  find_package(hss REQUIRED)
endif()

enable_testing()
function(add_program name source)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE ${ARGN})
  add_test(NAME ${name} COMMAND ${name})
endfunction()

if(C IN_LIST LANGUAGES)
  add_program(c_shared main.c hss::hss m)
  add_program(c_static main.c hss::hss_static)
endif()
if(CXX IN_LIST LANGUAGES)
  add_program(cxx_shared main.cpp hss::hss)
  add_program(cxx_static main.cpp hss::hss_static)
  # Solvers that load as plug-ins put the static library inside a shared one.
  add_library(plugin MODULE main.cpp)
  target_link_libraries(plugin PRIVATE hss::hss_static)
endif()
if(Fortran IN_LIST LANGUAGES)
  add_program(fortran_shared first.f90 hss::fortran)
  add_program(fortran_static first.f90 hss::fortran_static)
endif()
