# How other builds find an installed copy, and the single file for those that vendor it.
install_subdir('../../include/dx9spv', install_dir: get_option('includedir'))

import('pkgconfig').generate(
  installed_lib,
  description: 'Translates Direct3D 9 shader bytecode to SPIR-V',
  libraries_private: m_dep,
)

fs = import('fs')
libdir = get_option('libdir')
cmake_dir = libdir / 'cmake/dx9spv'
steps_to_prefix = []
foreach step : cmake_dir.split('/')
  steps_to_prefix += '..'
endforeach
is_dll = library_kind != 'static' and host_machine.system() == 'windows'

cmake_package = {
  'version': meson.project_version(),
  'pointer_size': cc.sizeof('void *'),
  'to_prefix': fs.is_absolute(libdir) ? get_option('prefix') : '/'.join(steps_to_prefix),
  'includes': get_option('includedir'),
  'kind': library_kind == 'static' ? 'STATIC' : 'SHARED',
  'library': (is_dll ? get_option('bindir') : libdir) / fs.name(installed_lib.full_path()),
  'import_library': cc.get_argument_syntax() == 'msvc' ? 'dx9spv.lib' : 'libdx9spv.dll.a',
}
foreach name : ['dx9spv-config.cmake', 'dx9spv-config-version.cmake']
  configure_file(
    input: name + '.in',
    output: name,
    configuration: cmake_package,
    install_dir: cmake_dir,
  )
endforeach

# The archive's own copy of the script runs, so that uncommitted changes stay out.
meson.add_dist_script(
  python,
  '-c',
  '''import os, subprocess, sys
root = os.environ["MESON_PROJECT_DIST_ROOT"]
subprocess.check_call([sys.executable, "-B", root + "/src/packaging/single_file.py"])''',
)
