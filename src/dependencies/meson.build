# What the project needs from outside: the system's copy, or else the wrap in subprojects/.

m_dep = cc.find_library('m', required: false)

if cc.has_header('spirv/unified1/spirv.h')
  spirv_headers_dep = declare_dependency()
else
  spirv_headers_dep = dependency('SPIRV-Headers', include_type: 'system')
endif

if not build_command
  subdir_done()
endif

threads_dep = dependency('threads')
libpng_dep = dependency('libpng', include_type: 'system')

# Headers only: volk loads Vulkan at run time, so the command starts without it.
vulkan_headers_dep = declare_dependency()

# Debian ships volk as source, beside its header.
volk_dep = declare_dependency(
  link_with: static_library(
    'volk',
    'volk_source.c',
    dependencies: vulkan_headers_dep,
    override_options: ['warning_level=0', 'werror=false'],
    c_args: '-w',
  ),
  dependencies: [vulkan_headers_dep, cc.find_library('dl', required: false)],
)

# Its interface is C, but it is written in C++.
spirv_tools_dep = declare_dependency(
  dependencies: [dependency('SPIRV-Tools'), cc.find_library('stdc++'), m_dep],
)

if build_tests
  cmocka_dep = dependency('cmocka', include_type: 'system')
endif
