# The half that needs no SDL; the tests also build it by itself.
fna_effect_sources = files('allocation.c', 'apply.c', 'effect.c', 'log.c', 'view.c')
fna_includes = include_directories('..')

sdl3_dep = dependency(
  'sdl3',
  version: '>=3.2',
  required: get_option('fna').disable_auto_if(not standalone),
  include_type: 'system',
)
if not sdl3_dep.found()
  subdir_done()
endif

fna_args = ['-DFNA_BUILDING_SHARED']
fna_sources = fna_effect_sources + files('device.c', 'program.c', 'sdl.c', 'shader.c')
fna_deps = [sdl3_dep]
if cc.get_argument_syntax() == 'msvc'
  fna_args += cc.get_supported_arguments('/experimental:c11atomics')
endif
if host_machine.system() not in ['windows', 'cygwin', 'darwin']
  fna_args += '-DFNA_PRELOADABLE'
  fna_sources += files('../tools/os/loaded_library.c')
  fna_deps = [
    sdl3_dep.partial_dependency(compile_args: true, includes: true),
    cc.find_library('dl', required: false),
  ]
endif

# It holds its own copy of the library, so that a player needs one file.
fna_lib = shared_library(
  'dx9spv-fna',
  fna_sources,
  c_args: fna_args,
  include_directories: public_includes,
  link_with: static_lib,
  dependencies: [fna_deps, m_dep],
  gnu_symbol_visibility: 'hidden',
  install: true,
)
