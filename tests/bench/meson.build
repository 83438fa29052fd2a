# Both translators are linked statically, so that neither pays for calls through a table.
mojoshader_dep = dependency('mojoshader', static: true, include_type: 'system', required: false)
if not mojoshader_dep.found() or host_machine.system() != 'linux'
  subdir_done()
endif

build_description = '@0@ @1@, -O@2@'.format(cc.get_id(), cc.version(), get_option('optimization'))
own_shaders = meson.project_build_root() / 'tests/support/shaders/bytecode'

small_host = executable('small_host', 'small_host.c', dependencies: dx9spv_dep, link_args: '-s')

bench = executable(
  'bench',
  'apply.c',
  'apply_mojoshader.c',
  'apply_ours.c',
  'common.c',
  'contender.c',
  'driver.c',
  'effects.c',
  'fixed.c',
  'footprint.c',
  'generate.c',
  'inputs.c',
  'main.c',
  'memory.c',
  'module.c',
  'mojoshader.c',
  'ours.c',
  'partner.c',
  'pipeline.c',
  'radv.c',
  'relocate.c',
  'scaling.c',
  'screen.c',
  'size.c',
  'speed.c',
  'table.c',
  'threads.c',
  'timing.c',
  c_args: [
    '-D_GNU_SOURCE',
    '-DBUILD_DESCRIPTION="@0@"'.format(build_description),
    '-DOWN_SHADERS="@0@"'.format(own_shaders),
    '-DSMALL_HOST="@0@"'.format(small_host.full_path()),
  ],
  link_depends: small_host,
  dependencies: [
    effect_builder_dep,
    fixed_scenes_dep,
    mojoshader_dep,
    spirv_headers_dep,
    support_dep,
    threads_dep,
    volk_dep,
  ],
)

# It checks what the benchmark counts, never a time. Sanitizers would move the stack that it paints.
if get_option('b_sanitize') == 'none'
  test('bench', find_program('check.sh'), args: bench, timeout: test_timeout)
endif
