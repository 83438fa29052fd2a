# What the project needs from outside: the system's copy, or else the wrap in subprojects/.
use_system = get_option('wrap_mode') != 'forcefallback'
forced_wraps = get_option('force_fallback_for')

m_dep = cc.find_library('m', required: false)

# Those that are headers alone. For each wrap: the pkg-config name that leads to the system's copy,
# a header, and all that is needed from there.
header_libraries = {'spirv-headers': ['SPIRV-Headers', 'spirv/unified1/spirv.h', ['spirv']]}
if build_command
  header_libraries += {
    # volk loads Vulkan at run time, so the command starts without it.
    'vulkan-headers': ['vulkan', 'vulkan/vulkan.h', ['vulkan', 'vk_video']],
    # To pkg-config, volk is an unrelated signal-processing library.
    'volk': ['vulkan', 'volk.c', ['volk.c', 'volk.h']],
    'stb': ['stb', 'stb_image_write.h', ['stb_image_write.h', 'stb_image.h', 'stb_easy_font.h']],
  }
endif

header_deps = {}
foreach wrap, library : header_libraries
  may_use_system = use_system and wrap not in forced_wraps
  if may_use_system and cc.has_header(library[1])
    header_deps += {wrap: declare_dependency()}
    continue
  endif
  native = dependency(library[0], native: true, required: false, method: 'pkg-config')
  if may_use_system and native.found() and run_command(
    python,
    'borrow_headers.py',
    native.get_variable(pkgconfig: 'includedir'),
    meson.current_build_dir() / wrap,
    library[2],
    check: false,
  ).returncode() == 0
    borrowed = include_directories(wrap, is_system: true)
    header_deps += {wrap: declare_dependency(include_directories: borrowed)}
  else
    header_deps += {wrap: subproject(wrap).get_variable('headers_dep')}
  endif
endforeach
spirv_headers_dep = header_deps['spirv-headers']

if not build_command
  subdir_done()
endif

threads_dep = dependency('threads')
stb_dep = header_deps['stb']

vulkan_headers_dep = header_deps['vulkan-headers']
volk_deps = [header_deps['volk'], vulkan_headers_dep, cc.find_library('dl', required: false)]
volk_dep = declare_dependency(
  link_with: static_library('volk', 'volk_source.c', dependencies: volk_deps),
  dependencies: volk_deps,
)

# Optional: without it the command neither prints nor validates SPIR-V. It takes minutes to build,
# so its wrap is used only when asked for.
if use_system and 'spirv-tools' not in forced_wraps
  spirv_tools_dep = dependency('SPIRV-Tools', required: false, allow_fallback: false)
else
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

if not spirv_tools_dep.found()
  warning(
    'Without SPIRV-Tools, the command will neither print SPIR-V as text nor validate it.',
    'Install it, or add --force-fallback-for=spirv-tools to fetch and build it.',
  )
  subdir_done()
endif

# Its interface is C, but it is written in C++.
cxx_runtime_dep = cc.find_library('stdc++', required: false)
if not cxx_runtime_dep.found()
  cxx_runtime_dep = cc.find_library('c++', required: false)
endif
spirv_tools_dep = declare_dependency(
  compile_args: '-DHAVE_SPIRV_TOOLS',
  dependencies: [spirv_tools_dep, cxx_runtime_dep, m_dep],
)
