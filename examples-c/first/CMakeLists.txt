cmake_minimum_required(VERSION 3.21)
project(first C)

find_package(hss REQUIRED)

add_executable(first first.c)
target_link_libraries(first PRIVATE hss::hss)
