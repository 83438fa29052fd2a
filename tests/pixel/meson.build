# Every way to translate must draw the same pixels. Each line runs these tests and ../conformance.
second_layout = [
  '--bind=vs.constants=2:7', '--bind=vs.state=2:3', '--bind=vs.textures=0:200',
  '--bind=vs.samplers=3:10', '--bind=ps.constants=2:1', '--bind=ps.state=0:0',
  '--bind=ps.textures=0:100', '--bind=ps.samplers=1:0', '--separate-samplers', '--packed-constants',
]
switches = 'alpha-test,fog-mode,clip-enable,point-sprites,shadow,unbound,projection'
values = 'alpha-reference,fog-values,clip-planes,point-size,bump,half-pixel'

ways_to_translate = {
  'baked': [],
  'specialized': ['--specialized-state=all', '--features=all', '--spirv-version=1.6',
                  '--convert-vertices', '--half-pixel-in-shader', '--first-specialization-id=1000'],
  'uniform': ['--uniform-state=all', '--plain-vulkan', '--convert-vertices',
              '--half-pixel-in-shader'],
  'second-layout': [second_layout, '--specialized-state=' + switches, '--uniform-state=' + values,
                    '--features=all', '--spirv-version=1.3', '--float=strict', '--always-link',
                    '--flip-y', '--no-invariant-position', '--debug-names'],
}

foreach name, flags : ways_to_translate
  test(
    'pixels-' + name,
    dx9spv_command,
    args: ['test', '--validate', flags, 'tests/conformance', 'tests/pixel'],
    env: quick_lavapipe,
    workdir: meson.project_source_root(),
    suite: 'pixel',
    timeout: test_timeout,
  )
endforeach

# What the other versions change is buffers, discarding and the list of variables.
foreach version : ['1.1', '1.2', '1.4', '1.5']
  test(
    'pixels-spirv-' + version,
    dx9spv_command,
    args: ['test', '--validate', '--features=all', '--spirv-version=' + version,
           'tests/pixel/constants', 'tests/pixel/discard', 'tests/pixel/samplers'],
    env: quick_lavapipe,
    workdir: meson.project_source_root(),
    suite: 'pixel',
    timeout: test_timeout,
  )
endforeach
