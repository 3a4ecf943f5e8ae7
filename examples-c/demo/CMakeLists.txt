cmake_minimum_required(VERSION 3.21)
project(demo C)

find_package(hss REQUIRED)

add_executable(demo main.c domain.c knot.c picture.c verify.c)
target_link_libraries(demo PRIVATE hss::hss m)
