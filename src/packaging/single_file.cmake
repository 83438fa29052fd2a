# add_subdirectory() this folder, and link dx9spv::dx9spv.
cmake_minimum_required(VERSION 3.16)
project(dx9spv LANGUAGES C)

add_library(dx9spv STATIC dx9spv.c)
add_library(dx9spv::dx9spv ALIAS dx9spv)
target_include_directories(dx9spv PUBLIC "${CMAKE_CURRENT_SOURCE_DIR}")
set_target_properties(dx9spv PROPERTIES C_STANDARD 11 C_STANDARD_REQUIRED ON C_EXTENSIONS OFF
                                        POSITION_INDEPENDENT_CODE ON)
if(UNIX)
  target_link_libraries(dx9spv PRIVATE m)
endif()

# The x87 unit's extended precision would change the bits of folded constants.
include(CheckSymbolExists)
check_symbol_exists(__i386__ "" DX9SPV_IS_I386)
if(DX9SPV_IS_I386 AND NOT MSVC)
  target_compile_options(dx9spv PRIVATE -msse2 -mfpmath=sse)
endif()
