cmake_minimum_required(VERSION 3.16)
project(host LANGUAGES C)

if(SINGLE_FILE)
  add_subdirectory("${SINGLE_FILE}" dx9spv)
  add_executable(digest ../../portability/digest.c ../../support/files.c)
  target_include_directories(digest PRIVATE ../..)
  target_link_libraries(digest PRIVATE dx9spv::dx9spv)
else()
  find_package(dx9spv 1.0 REQUIRED)
endif()

add_executable(host host.c)
target_link_libraries(host PRIVATE dx9spv::dx9spv)
