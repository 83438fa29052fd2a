subdir('dependencies')

library_sources = []
tool_sources = [] # the parts that no game waits for
subdir('base')
subdir('bytecode')
subdir('asm')
subdir('check')
subdir('ir')
subdir('lift')
subdir('spirv')
subdir('api')
subdir('effect')

# Renames every internal global to dx9spv__name, so that none can collide with a host's.
private_names = custom_target(
  input: library_sources + tool_sources,
  output: 'private_names.h',
  command: [python, files('private_names.py'), '@OUTPUT@', '@INPUT@'],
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

# The shared library stays under 200 KB. -O3, padding and unwind tables would make it 40% larger.
compact_args = cc.get_supported_arguments('-falign-functions=1', '-falign-jumps=1')
shared_args = ['-DDX9SPV_BUILDING_SHARED']
if host_machine.system() == 'linux' and not get_option('debug')
  shared_args += '-fno-asynchronous-unwind-tables'
endif

# The C library clears a few hundred bytes sooner than the string instructions that GCC would use.
compact_args += cc.get_supported_arguments('-mstringop-strategy=libcall')

library_args = private_names_args + exact_float_args + compact_args
library_settings = {
  'include_directories': private_includes,
  'dependencies': [m_dep, spirv_headers_dep],
  'gnu_symbol_visibility': 'hidden',
}
is_optimized = get_option('optimization') in ['2', '3']
for_speed = is_optimized ? ['optimization=2'] : []
for_size = is_optimized ? ['optimization=s'] : []

tool_objects = {}
foreach kind, args : {'static': library_args, 'shared': library_args + shared_args}
  tools = static_library(
    kind + '_tools',
    tool_sources + [private_names],
    c_args: args,
    override_options: for_size,
    pic: kind == 'shared' or get_option('b_staticpic'),
    build_by_default: false,
    kwargs: library_settings,
  )
  tool_objects += {kind: tools.extract_all_objects(recursive: false)}
endforeach

# The command and the tests link the static library, so it is there whatever is installed.
library_kind = get_option('default_library')
static_lib = static_library(
  'dx9spv',
  library_sources + [private_names],
  objects: tool_objects['static'],
  c_args: library_args,
  override_options: for_speed,
  install: standalone and library_kind != 'shared',
  build_by_default: library_kind != 'shared',
  kwargs: library_settings,
)
installed_lib = static_lib
if library_kind == 'shared' or (library_kind == 'both' and standalone)
  shared_lib = shared_library(
    'dx9spv',
    library_sources + [private_names],
    objects: tool_objects['shared'],
    c_args: library_args + shared_args,
    override_options: for_speed,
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
  install_subdir('../include/dx9spv', install_dir: get_option('includedir'))
  import('pkgconfig').generate(
    installed_lib,
    description: 'Translates Direct3D 9 shader bytecode to SPIR-V',
    libraries_private: m_dep,
  )
endif

if build_command
  subdir('tools')
endif
