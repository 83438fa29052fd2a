state_switches = 'alpha-test,fog-mode,clip-enable,point-sprites,texture-types,unbound,projection'
state_values = 'alpha-reference,fog-values,clip-planes,point-size,bump,half-pixel'
all_state = ','.join(state_switches, state_values, 'shadow,fetch4,vertex-formats,booleans')

# Every way to translate must draw the same pixels. These are the set-ups of `dx9spv selftest`, as
# flags of `dx9spv test`.
setups = {
  'baked': [],
  'specialized': [
    '--specialized-state=' + all_state, '--booleans-in-state', '--first-specialization-id=1000',
    '--features=all', '--spirv-version=1.6', '--convert-vertices', '--half-pixel-in-shader',
    '--split-constants', '--separate-samplers',
  ],
  'uniform': [
    '--uniform-state=' + all_state, '--booleans-in-state', '--plain-vulkan',
    '--convert-vertices', '--half-pixel-in-shader', '--general-modules',
  ],
  'second-layout': [
    '--bind=vs.constants=2:7', '--bind=vs.integers=2:8', '--bind=vs.state=2:3',
    '--bind=vs.textures=0:200', '--bind=vs.samplers=3:10', '--bind=ps.constants=2:1',
    '--bind=ps.integers=3:0', '--bind=ps.state=0:0', '--bind=ps.textures=0:100',
    '--bind=ps.samplers=1:0', '--shared-samplers', '--fill-sampler-gaps', '--packed-constants',
    '--split-constants', '--booleans-in-state',
    '--specialized-state=' + state_switches, '--uniform-state=' + state_values,
    '--features=demote,clip-distance,preserve-nan', '--spirv-version=1.3', '--float=strict',
    '--always-link', '--flip-y',
    '--integer-vertices', '--no-invariant-position', '--debug-names', '--debug-source',
  ],
}

setup_arguments = []
foreach name, flags : setups
  setup_arguments += name + '=' + ' '.join(flags)
endforeach

# The command's own source, so that a changed test relinks nothing else.
built_in_tests = custom_target(
  input: 'embed_tests.py',
  output: 'built_in.c',
  depfile: 'built_in.d',
  command: [python, '@INPUT@', '@OUTPUT@', '@DEPFILE@', meson.project_source_root() / 'tests',
            setup_arguments],
)

# harness.h needs only the public headers, so its users are spared the library's private names.
harness_dep = declare_dependency(
  link_with: static_library(
    'harness',
    'bindings.c',
    'bytecode.c',
    'device_state.c',
    'failure_picture.c',
    'fixed_stages.c',
    'harness.c',
    'listing.c',
    'pictures.c',
    'probe.c',
    'renderer.c',
    'report.c',
    'run.c',
    'texels.c',
    'translation.c',
    'vertex_input.c',
    dependencies: [shader_test_dep, gpu_dep, print_dep, stb_dep, m_dep],
  ),
  sources: driver_leaks,
  include_directories: private_includes,
  dependencies: dx9spv_dep,
)
