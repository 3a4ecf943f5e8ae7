cmake_minimum_required(VERSION 3.21)
project(hss_mpi_tests C Fortran)

find_package(hss REQUIRED COMPONENTS mpi)

add_executable(laws laws.c)
target_link_libraries(laws PRIVATE hss::mpi m)
add_executable(failures failures.c)
target_link_libraries(failures PRIVATE hss::mpi_static)
add_executable(module module.f90)
target_link_libraries(module PRIVATE hss::mpi_fortran)
