cmake_minimum_required(VERSION 3.21)
project(ring C Fortran)

find_package(hss REQUIRED COMPONENTS mpi)

add_executable(ring ring.f90)
target_link_libraries(ring PRIVATE hss::mpi_fortran)
