cmake_minimum_required(VERSION 3.21)
project(mumps_examples Fortran)

find_package(hss REQUIRED)

option(STATIC "Link everything statically" OFF)
set(hss_target hss::fortran)
if(STATIC)
  set(hss_target hss::fortran_static)
  set(CMAKE_FIND_LIBRARY_SUFFIXES .a)
  add_link_options(-static)
endif()

# Sequential MUMPS, which has no CMake package.
find_path(MUMPS_INCLUDE_DIR dmumps_struc.h REQUIRED)
find_library(MUMPS_LIBRARY NAMES dmumps_seq dmumps REQUIRED)
find_library(MUMPS_COMMON_LIBRARY NAMES mumps_common_seq mumps_common REQUIRED)
find_library(MUMPS_MPI_STUBS NAMES mpiseq_seq mpiseq REQUIRED)

# CMake leaves system directories off the command line, but Fortran's INCLUDE does not search them.
add_library(host STATIC grids.f90 nodal_solver.f90)
target_compile_options(host PRIVATE "-I${MUMPS_INCLUDE_DIR}")
target_link_libraries(host PUBLIC ${MUMPS_LIBRARY} ${MUMPS_COMMON_LIBRARY} ${MUMPS_MPI_STUBS})

# A static MUMPS does not say what it needs: LAPACK, and whichever orderings it was built with.
if(MUMPS_LIBRARY MATCHES "\\.a$")
  foreach(ordering pord esmumps scotch scotcherr metis)
    find_library(MUMPS_${ordering} NAMES ${ordering}_seq ${ordering})
    if(MUMPS_${ordering})
      target_link_libraries(host PUBLIC ${MUMPS_${ordering}})
    endif()
  endforeach()
  set(BLA_STATIC ${STATIC})
  find_package(LAPACK REQUIRED)
  target_link_libraries(host PUBLIC LAPACK::LAPACK pthread)
endif()

foreach(program wire quarter)
  add_executable(${program} ${program}.f90)
  target_link_libraries(${program} PRIVATE host ${hss_target})
endforeach()
