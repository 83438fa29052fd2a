# These tests and ../conformance are built into the command. Lavapipe can draw them all.
foreach name, flags : setups
  test(
    'pixels-' + name,
    dx9spv_command,
    args: ['selftest', '--validate', '--no-skips', '--only=@0@/'.format(name)],
    env: quick_lavapipe,
    suite: 'pixel',
    timeout: test_timeout,
  )
endforeach

# What the other versions change is buffers, discarding and the list of variables.
foreach version : ['1.1', '1.2', '1.4', '1.5']
  test(
    'pixels-spirv-' + version,
    dx9spv_command,
    args: ['test', '--validate', '--no-skips', '--features=all', '--spirv-version=' + version,
           'tests/pixel/constants', 'tests/pixel/discard', 'tests/pixel/samplers'],
    env: quick_lavapipe,
    workdir: meson.project_source_root(),
    suite: 'pixel',
    timeout: test_timeout,
  )
endforeach

# The guide's shaders that are ready at once. Only here do planes in the block become clip distances.
test(
  'pixels-ready-at-once',
  dx9spv_command,
  args: ['test', '--validate', '--no-skips', '--features=all', '--packed-constants',
         '--uniform-state=alpha-test,fog-mode,clip-enable,point-sprites,projection,' + state_values,
         'tests/pixel/discard', 'tests/pixel/position', 'tests/conformance/state'],
  env: quick_lavapipe,
  workdir: meson.project_source_root(),
  suite: 'pixel',
  timeout: test_timeout,
)
