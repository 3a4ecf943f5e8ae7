cmake_minimum_required(VERSION 3.21)
project(hss_mfem CXX)

find_package(hss REQUIRED)
find_package(MFEM REQUIRED CONFIG)
# The MFEM in the Python wheel names libraries of the machine that built it. A shared one needs none.
get_target_property(mfem_type mfem TYPE)
if(mfem_type STREQUAL "SHARED_LIBRARY")
  set_property(TARGET mfem PROPERTY INTERFACE_LINK_LIBRARIES "")
endif()

foreach(program two_rings vector_potential)
  add_executable(${program} ${program}.cpp)
  target_compile_features(${program} PRIVATE cxx_std_17)
  target_link_libraries(${program} PRIVATE hss::hss mfem)
endforeach()
