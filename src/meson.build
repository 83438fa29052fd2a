subdir('dependencies')

library_sources = []
subdir('base')
subdir('bytecode')
subdir('asm')
subdir('check')
subdir('ir')
subdir('lift')
subdir('spirv')
subdir('api')
subdir('fixed')
subdir('compress')
subdir('effect')

# Renames every internal global to dx9spv__name, so that none can collide with a host's.
private_names = custom_target(
  input: library_sources,
  output: 'private_names.h',
  command: [python, files('packaging/private_names.py'), '@OUTPUT@', '@INPUT@'],
)
private_names_args = [
  cc.get_argument_syntax() == 'msvc' ? '/FI' : '-include',
  private_names.full_path(),
]

# Folded constants must have the same bits on every machine: no fused or extended arithmetic.
exact_float_args = cc.get_supported_arguments('-ffp-contract=off')
if host_machine.cpu_family() == 'x86'
  exact_float_args += cc.get_supported_arguments('-msse2')
  exact_float_args += cc.get_argument_syntax() == 'gcc' ? ['-mfpmath=sse'] : []
endif

library_args = private_names_args + exact_float_args
library_settings = {
  'include_directories': private_includes,
  'dependencies': [m_dep, spirv_headers_dep],
  'gnu_symbol_visibility': 'hidden',
}

# The command and the tests link the static library, so it is there whatever is installed.
library_kind = get_option('default_library')
static_lib = static_library(
  'dx9spv',
  library_sources + [private_names],
  c_args: library_args,
  install: standalone and library_kind != 'shared',
  build_by_default: library_kind != 'shared',
  kwargs: library_settings,
)
installed_lib = static_lib
if library_kind == 'shared' or (library_kind == 'both' and standalone)
  shared_lib = shared_library(
    'dx9spv',
    library_sources + [private_names],
    c_args: library_args + ['-DDX9SPV_BUILDING_SHARED'],
    version: meson.project_version(),
    install: true,
    kwargs: library_settings,
  )
  installed_lib = shared_lib
endif

dx9spv_dep = declare_dependency(
  include_directories: public_includes,
  link_with: library_kind == 'shared' and not standalone ? shared_lib : static_lib,
  dependencies: m_dep,
)
meson.override_dependency('dx9spv', dx9spv_dep)

# For tests that include the headers under src/.
dx9spv_internal_dep = declare_dependency(
  sources: private_names,
  compile_args: private_names_args,
  include_directories: private_includes,
  link_with: static_lib,
  dependencies: [m_dep, spirv_headers_dep],
)

if standalone
  subdir('packaging')
endif

subdir('fna')
if build_command
  subdir('tools')
endif
