cmake_minimum_required(VERSION 3.21)
project(user Fortran)

find_package(hss REQUIRED)
find_package(solver REQUIRED)

foreach(kind fortran fortran_static)
  add_executable(with_${kind} main.f90)
  target_link_libraries(with_${kind} PRIVATE solver::with_${kind})
endforeach()
