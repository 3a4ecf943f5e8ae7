# A host that installs static libraries of its own, which link hss, as a package for user/.
cmake_minimum_required(VERSION 3.21)
project(solver Fortran)

find_package(hss REQUIRED)

foreach(kind fortran fortran_static)
  add_library(with_${kind} STATIC solver.f90)
  target_link_libraries(with_${kind} PRIVATE hss::${kind})
  install(TARGETS with_${kind} EXPORT solver)
endforeach()
install(EXPORT solver NAMESPACE solver:: FILE solverConfig.cmake DESTINATION lib/cmake/solver)
