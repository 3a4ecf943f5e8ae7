cmake_minimum_required(VERSION 3.21)
project(first Fortran)

find_package(hss REQUIRED)

add_executable(first first.f90)
target_link_libraries(first PRIVATE hss::fortran)
