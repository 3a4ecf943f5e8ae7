cmake_minimum_required(VERSION 3.21)
project(mumps_examples Fortran)

find_package(hss REQUIRED)

# Sequential MUMPS, which has no CMake package.
find_path(MUMPS_INCLUDE_DIR dmumps_struc.h REQUIRED)
find_library(MUMPS_LIBRARY NAMES dmumps_seq dmumps REQUIRED)
find_library(MUMPS_COMMON_LIBRARY NAMES mumps_common_seq mumps_common REQUIRED)
find_library(MUMPS_MPI_STUBS NAMES mpiseq_seq mpiseq REQUIRED)

# CMake leaves system directories off the command line, but Fortran's INCLUDE does not search them.
add_library(host STATIC grids.f90 nodal_solver.f90)
target_compile_options(host PRIVATE "-I${MUMPS_INCLUDE_DIR}")
target_link_libraries(host PUBLIC ${MUMPS_LIBRARY} ${MUMPS_COMMON_LIBRARY} ${MUMPS_MPI_STUBS})

foreach(program wire quarter)
  add_executable(${program} ${program}.f90)
  target_link_libraries(${program} PRIVATE host hss::fortran)
endforeach()
