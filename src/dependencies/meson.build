# What the project needs from outside: the system's copy, or else the wrap in subprojects/.
use_system = get_option('wrap_mode') != 'forcefallback'
forced_wraps = get_option('force_fallback_for')

m_dep = cc.find_library('m', required: false)

use_system_spirv = use_system and 'spirv-headers' not in forced_wraps
if use_system_spirv and cc.has_header('spirv/unified1/spirv.h')
  spirv_headers_dep = declare_dependency()
elif use_system_spirv and dependency('SPIRV-Headers', native: true, required: false).found()
  # The build machine's copy suits any target, but the C library beside it must stay off a cross
  # compiler's path. So the two headers are copied out.
  native_include_dir = dependency('SPIRV-Headers', native: true).get_variable(
    pkgconfig: 'includedir',
  )
  subdir('spirv/unified1')
  spirv_headers_dep = declare_dependency(
    include_directories: include_directories('.', is_system: true),
  )
else
  spirv_headers_dep = subproject('spirv-headers').get_variable('spirv_headers_dep')
endif

if not build_command
  subdir_done()
endif

threads_dep = dependency('threads')
libpng_dep = dependency('libpng', include_type: 'system')

# Headers only: volk loads Vulkan at run time, so the command starts without it.
if use_system and 'vulkan-headers' not in forced_wraps and cc.has_header('vulkan/vulkan.h')
  vulkan_headers_dep = declare_dependency()
else
  vulkan_headers_dep = subproject('vulkan-headers').get_variable('vulkan_headers_dep')
endif

# Not dependency('volk'): that is the name of an unrelated signal-processing library.
if use_system and 'volk' not in forced_wraps and cc.has_header('volk.c')
  volk_source_dep = declare_dependency()
else
  volk_source_dep = subproject('volk').get_variable('volk_source_dep')
endif
volk_dep = declare_dependency(
  link_with: static_library(
    'volk',
    'volk_source.c',
    dependencies: [volk_source_dep, vulkan_headers_dep],
  ),
  dependencies: [volk_source_dep, vulkan_headers_dep, cc.find_library('dl', required: false)],
)

spirv_tools_dep = dependency('', required: false)
if use_system and 'spirv-tools' not in forced_wraps
  spirv_tools_dep = dependency('SPIRV-Tools', required: false, allow_fallback: false)
endif
if not spirv_tools_dep.found()
  add_languages('cpp', native: false)
  spirv_headers_root = subproject('spirv-headers').get_variable('source_root')
  cmake = import('cmake')
  cmake_options = cmake.subproject_options()
  cmake_options.add_cmake_defines({
    'SPIRV-Headers_SOURCE_DIR': spirv_headers_root,
    'SPIRV_SKIP_EXECUTABLES': true,
    'SPIRV_SKIP_TESTS': true,
    'SPIRV_WERROR': false,
  })
  # Meson drops an include path that leads into another subproject.
  cmake_options.append_compile_args('cpp', '-I' + spirv_headers_root / 'include')
  cmake_options.set_install(false)
  spirv_tools = cmake.subproject('spirv-tools', options: cmake_options)
  spirv_tools_dep = spirv_tools.dependency('SPIRV-Tools-static', include_type: 'system')
endif

# Its interface is C, but it is written in C++.
cxx_runtime_dep = cc.find_library('stdc++', required: false)
if not cxx_runtime_dep.found()
  cxx_runtime_dep = cc.find_library('c++', required: false)
endif
spirv_tools_dep = declare_dependency(dependencies: [spirv_tools_dep, cxx_runtime_dep, m_dep])

if build_tests
  cmocka_dep = dependency('cmocka', include_type: 'system')
endif
