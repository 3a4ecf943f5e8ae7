cmake_minimum_required(VERSION 3.21)
project(ring_coil C)

find_package(hss REQUIRED COMPONENTS mpi)
find_package(PkgConfig REQUIRED)
pkg_check_modules(PETSC REQUIRED IMPORTED_TARGET PETSc)

add_executable(ring_coil ring_coil.c source_field.c scalar_potential.c)
target_link_libraries(ring_coil PRIVATE hss::mpi PkgConfig::PETSC m)
